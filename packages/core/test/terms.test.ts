import { clebschGordan } from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';
import {
  along,
  axesOf,
  dot,
  expectClose,
  identity,
  inFrame,
  megahertzMatrix,
  MHZ,
  plus,
  product,
  spinMatrices,
  times,
  type Matrix,
} from './matrices.js';
import { refusal, systemOf } from './support.js';

// CODATA 2022, in MHz/T.
const [BOHR, NUCLEAR, FREE_G] = [13996.2449171, 7.6225932188, 2.00231930436092];
const ANGLES = [25, 70, -140];
const frame = `${ANGLES.join(' ')} deg`;
const electron = (spin: number, more = {}) => ({ type: 'electron', spin, ...more });
const matrixOf = (spins: object[], ...terms: object[]) => megahertzMatrix(systemOf({ spins, terms }));
const square = (a: Matrix) => product(a, a);
const weighted = (values: number[], spin: Matrix[]) => spin.map((part, i) => times(values[i], part));

describe('the Zeeman term', () => {
  const field = [0.1, -0.2, 0.35] as const;
  const fieldInFrame = axesOf(ANGLES).map((axis) => axis.reduce((sum, x, i) => sum + x * field[i], 0));
  const zeeman = (spin: object) => megahertzMatrix(systemOf({ spins: [spin] }), field);
  const [[half], [one]] = [spinMatrices(0.5), spinMatrices(1)];

  test('of an electron is +μ_B B·g·S', () => {
    expectClose(zeeman({ type: 'electron' }), times(BOHR * FREE_G, along(field, half)), 1e-10);
    const turned = along(fieldInFrame, weighted([2, 2.1, 2.4], inFrame(one, ANGLES)));
    expectClose(zeeman(electron(1, { g: [2, 2.1, 2.4], gFrame: frame })), times(BOHR, turned), 1e-10);
    const skew = [
      [0, 3, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    expectClose(zeeman(electron(1, { g: skew })), times(3 * BOHR * field[0], one[1]), 1e-10);
  });

  test('of a nucleus or muon is −γ B·(1 + δ)·I, with the sign of γ', () => {
    expectClose(zeeman({ type: '15N' }), times(0.566378 * NUCLEAR, along(field, half)), 1e-5);
    expectClose(zeeman({ type: 'muon' }), times(-135.53881, along(field, half)), 1e-7);
    const shifted = along(fieldInFrame, weighted([1.0001, 1.0002, 0.9995], inFrame(one, ANGLES)));
    expectClose(
      zeeman({ type: '2H', gamma: '6 MHz/T', shift: '100 200 -500 ppm', shiftFrame: frame }),
      times(-6, shifted),
    );
  });

  test('is B·S in natural units', () => {
    const system = systemOf({ units: 'natural', spins: [electron(1)], terms: [{ kind: 'field', h: [1, 0, 0] }] });
    expectClose(times(MHZ, megahertzMatrix(system, [0, 0, 2])), along([1, 0, 2], one));
  });
});

describe('terms of two spins', () => {
  const [S, I] = spinMatrices(1.5, 1);
  const pair = [electron(1.5, { name: 'e' }), { name: 'N', type: '14N' }];
  const between = ['e', 'N'];
  const rows = ['1 2 3 MHz', '4 5 6 MHz', '7 8 10 MHz'];
  const full = dot(S, [along([1, 2, 3], I), along([4, 5, 6], I), along([7, 8, 10], I)]);

  test('hyperfine', () => {
    const turned = dot(weighted([10, 20, 90], inFrame(S, ANGLES)), inFrame(I, ANGLES));
    expectClose(matrixOf(pair, { kind: 'hyperfine', between, tensor: '10 20 90 MHz', frame }), turned);
    expectClose(
      matrixOf(pair, { kind: 'hyperfine', between, tensor: '1 mT' }),
      times((BOHR * FREE_G) / 1000, dot(S, I)),
      1e-10,
    );
    for (const order of [between, [1, 0]])
      expectClose(matrixOf(pair, { kind: 'hyperfine', between: order, tensor: rows }), full);
  });

  test.each([
    [undefined, 1],
    ['+J', 1],
    ['-J', -1],
    ['-2J', -2],
  ])('exchange in the convention %s', (convention, factor) => {
    expectClose(
      matrixOf([electron(1.5), electron(1)], { kind: 'exchange', between: [0, 1], J: rows, convention }),
      times(factor, full),
    );
  });

  test('exchange follows the order of between, and its frame', () => {
    const [a, b] = [inFrame(I, ANGLES), inFrame(S, ANGLES)];
    const J = ['0 3 0 MHz', '0 0 0 MHz', '0 0 0 MHz'];
    expectClose(matrixOf(pair, { kind: 'exchange', between: [1, 0], J, frame }), times(3, product(a[0], b[1])));
  });

  test('scalar', () => {
    expectClose(
      matrixOf([{ type: '23Na' }, { type: '2H' }], { kind: 'scalar', between: [0, 1], J: '7 Hz' }),
      times(7e-6, dot(S, I)),
    );
  });

  test('dzyaloshinskii-moriya', () => {
    const [a, b] = [inFrame(S, ANGLES), inFrame(I, ANGLES)];
    const cross = [
      [1, 2],
      [2, 0],
      [0, 1],
    ].map(([i, j]) => plus(product(a[i], b[j]), times(-1, product(a[j], b[i]))));
    expectClose(
      matrixOf(pair, { kind: 'dzyaloshinskii-moriya', between, D: '1 2 -3 MHz', frame }),
      along([1, 2, -3], cross),
    );
  });

  test('dipolar, with an anisotropic moment', () => {
    const spins = [
      electron(1.5, { g: [2, 3, 4], position: '1 1 1 angstrom' }),
      { type: '14N', gamma: '3 MHz/T', position: '3 4 7 angstrom' },
    ];
    // Moments over h in MHz/T, at a distance of 7 Å.
    const [m, n] = [weighted([-2 * BOHR, -3 * BOHR, -4 * BOHR], S), weighted([3, 3, 3], I)];
    const direction = [2 / 7, 3 / 7, 6 / 7];
    const bracket = plus(dot(m, n), times(-3, product(along(direction, m), along(direction, n))));
    expectClose(matrixOf(spins, { kind: 'dipolar' }), times((1e-7 * 6.62607015e-34 * 1e6) / 7e-10 ** 3, bracket), 1e-9);
  });

  test('two free electrons 1 nm apart have the dipolar frequency 52.04 MHz', () => {
    const spins = [electron(0.5, { position: '0 0 0 nm' }), electron(0.5, { position: '0 0 1 nm' })];
    expect(-2 * matrixOf(spins, { kind: 'dipolar', between: [0, 1] })[0][0][0]).toBeCloseTo(52.04, 2);
  });

  test('count couples every copy, and dipolar every pair', () => {
    const [e, a, b] = spinMatrices(0.5, 0.5, 0.5);
    const protons = [electron(0.5), { type: '1H', count: 2 }];
    expectClose(
      matrixOf(protons, { kind: 'hyperfine', between: [0, 1], tensor: '5 MHz' }),
      times(5, plus(dot(e, a), dot(e, b))),
    );
    const three = ['0 0 0 nm', '0 1 0 nm', '1 1 2 nm'].map((position) => ({ type: '1H', position }));
    const each = [
      [0, 1],
      [2, 0],
      [1, 2],
    ].map((two) => ({ kind: 'dipolar', between: two }));
    expectClose(matrixOf(three, { kind: 'dipolar' }), matrixOf(three, ...each));
  });
});

describe('terms of one spin', () => {
  const [S] = spinMatrices(2.5);
  const [x, y, z] = inFrame(S, ANGLES);
  const casimir = times(2.5 * 3.5, identity(6));
  const rhombic = plus(square(x), times(-1, square(y)));

  test('zero-field', () => {
    const expected = plus(times(300, plus(square(z), times(-1 / 3, casimir))), times(40, rhombic));
    expectClose(matrixOf([electron(2.5)], { kind: 'zero-field', D: '300 MHz', E: '40 MHz', frame }), expected);
    expectClose(
      matrixOf([electron(2.5)], { kind: 'stevens', B: { '2,0': '100 MHz', '2,2': '40 MHz' }, frame }),
      expected,
    );
  });

  test('quadrupole', () => {
    const bracket = plus(times(3, square(z)), times(-1, casimir), times(0.3, rhombic));
    expectClose(
      matrixOf([{ type: '17O' }], { kind: 'quadrupole', coupling: '8 MHz', eta: 0.3, frame }),
      times(8 / 40, bracket),
    );
  });

  test('field', () => {
    expectClose(matrixOf([electron(2.5)], { kind: 'field', h: '1 2 3 MHz', frame }), along([1, 2, 3], [x, y, z]));
  });

  test('anisotropy', () => {
    expectClose(matrixOf([electron(2.5)], { kind: 'anisotropy', K: '2 MHz', frame }), times(-2, square(z)));
    expectClose(
      matrixOf([electron(2.5)], { kind: 'anisotropy', K: '2 MHz', axis: [3, 0, 4] }),
      times(-2, square(along([0.6, 0, 0.8], S))),
    );
  });

  test('without site a term covers every site', () => {
    const [a, b] = spinMatrices(1, 0.5);
    const spins = [electron(1), electron(0.5)];
    expectClose(matrixOf(spins, { kind: 'field', h: '0 0 1 MHz' }), plus(a[2], b[2]));
    expectClose(matrixOf(spins, { kind: 'field', site: 1, h: '0 0 1 MHz' }), b[2]);
  });
});

describe('Stevens operators', () => {
  const J = 3.5;
  const [S] = spinMatrices(J);
  const operator = (k: number, q: number, more = {}) =>
    matrixOf([electron(J)], { kind: 'stevens', B: { [`${k},${q}`]: '1 MHz' }, ...more });
  /** For each k and q, the coefficient of the highest power of J_z in P, which fixes the normalisation. */
  const LEADING = { 2: [3, 1, 1], 4: [35, 7, 7, 1, 1], 6: [231, 33, 33, 11, 11, 1, 1] };
  const all = Object.entries(LEADING).flatMap(([k, row]) => row.map((leading, q) => [Number(k), q, leading]));

  test.each(all)('O_%i^%i is a spherical tensor with the usual normalisation', (k, q, leading) => {
    const cosine = operator(k, q);
    const elements = Array.from({ length: 8 - q }, (_, i) => cosine[i][i + q][0]);
    // The Wigner-Eckart theorem fixes them up to a factor.
    const shape = elements.map((_, i) => clebschGordan(J, J - i - q, k, q, J, J - i));
    expectClose(
      elements,
      shape.map((value) => (value * elements[0]) / shape[0]),
    );

    const up = plus(S[0], times(0, S[1], 1));
    const raised = product(identity(8), ...Array<Matrix>(q).fill(up));
    let differences = elements.map((element, i) => element / raised[i][i + q][0]);
    for (let order = 1; order <= k - q; order++)
      differences = differences.slice(1).map((next, i) => (differences[i] - next) / order);
    expect(differences[0] * (q === 0 ? 1 : 2)).toBeCloseTo(leading, 9);

    // cos q(φ − 90°/q) = sin qφ
    if (q > 0) expectClose(operator(k, -q), operator(k, q, { frame: `${90 / q} 0 0 deg` }));
  });

  test('a frame turns the spin operators within the term', () => {
    const [x, y, z] = inFrame(S, ANGLES);
    const cube = (sign: number) => product(...Array<Matrix>(3).fill(plus(x, times(0, y, sign))));
    const difference = plus(cube(1), times(-1, cube(-1)));
    expectClose(operator(4, -3, { frame }), times(0, plus(product(z, difference), product(difference, z)), -0.25));
  });

  test('a rank above 2S vanishes', () => {
    const B = { '2,0': '1 MHz' };
    expectClose(
      matrixOf([electron(1)], { kind: 'stevens', B: { ...B, '4,0': '5 MHz' } }),
      matrixOf([electron(1)], { kind: 'stevens', B }),
    );
  });
});

test.each([
  [{ kind: 'stevens', B: { '4,5': '1 MHz' } }, 'B.4,5: expected "k,q"'],
  [{ kind: 'stevens', B: { '2,2': '1 MHz', '2,+2': '1 MHz' } }, 'a second time'],
  [{ kind: 'quadrupole', site: 1, coupling: '1 MHz' }, 'site: a quadrupole term needs a spin of at least 1'],
  [{ kind: 'scalar', between: [0, 1], J: '1 Hz' }, 'between: a scalar coupling joins nuclei'],
  [{ kind: 'dipolar' }, 'dipolar needs the position of the spin'],
  [{ kind: 'anisotropy', K: '1 K', axis: [0, 0, 0] }, 'axis: cannot be the zero vector'],
])('%j is refused', (term, message) => {
  expect(refusal(() => matrixOf([electron(1), { type: '1H' }], term))).toContain(message);
});
