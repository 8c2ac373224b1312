// Each term against a closed form, or against the same molecule described in another way.
import { expect, test } from 'vitest';
import { apart, axis, band, inUnit, KELVIN, peakOf, run, state, STRENGTHS, total, values } from './support.js';

const MAGNETON = 0.46686447783;
const rising = (list) => list.toSorted((a, b) => a - b);
/** The lowest energies at one J, or F. This task sums no partition function, so it needs no B. */
const energiesAt = async (system, j, count) =>
  values(await run('field-levels', system, { m: j, count }, { jMax: j }), 'energy');
const linear = (constants, more) => ({ type: 'linear', states: [state('X', constants, more)] });
const top = (constants, more, keys) => ({ type: 'symmetric-top', states: [state('X', constants, more)], ...keys });
const pairOf = (a, b, coupling) => [-1, 1].map((sign) => (a + b) / 2 + sign * Math.hypot((a - b) / 2, coupling));

test.each([
  // Λ·Σ·(Σ² − 41/20) at Σ = −3/2 and −1/2, with Ω = ∓1/2
  ['eta', linear({ eta: 1 }, { lambda: 'Pi', spin: 1.5 }), 0.5, [-0.3, -0.3, 0.9, 0.9]],
  // 6, −4 and 1 at |Σ| = 0, 1 and 2 (Brown and Milton 1976)
  ['theta', linear({ theta: 1 }, { spin: 2 }), 2, [-4, -4, 1, 1, 6]],
  // ⟨3/2|H|1/2⟩ = √3 √3, and ⟨1/2|H|−1/2⟩ = −(3/2)·2·2
  ['gammaS', linear({ gammaS: 1 }, { spin: 1.5 }), 1.5, [...pairOf(0, 6, 3), ...pairOf(0, -6, 3)]],
  ['RSquaredH', linear({ B: 1, D: 0.01 }, { lambda: 'Delta', RSquaredH: true }), 2, [1.96, 1.96]],
  // K·l = −1 is split by ±q·N(N + 1)/2
  ['qMinus', top({ qMinus: 1, B: 9, C: 9 }, { symmetry: 'E' }, { pointGroup: 'C4v' }), 1, [17, 18, 18, 18, 19]],
  // K = 0 meets K·l = −1 by r·(2K + 1)·√(N(N + 1))
  ['r', top({ r: 1, B: 9, C: 9 }, { symmetry: 'E' }), 1, [18 - Math.SQRT2, 18, 18, 18 + Math.SQRT2]],
])('%s has its closed form', async (_, system, j, expected) =>
  expect(apart(await energiesAt(system, j, expected.length), rising(expected))).toBeLessThan(1e-12),
);

test('N+^6 splits K = 3 of a symmetric top', async () => {
  const perturbations = [{ op: 'N+^6', bra: 'X', ket: 'X', value: '0.001 cm-1' }];
  expect(
    apart(await energiesAt(top({ B: 1, C: 2 }, {}, { perturbations }), 3, 5), [12, 13, 16, 21 - 0.72, 21 + 0.72]),
  ).toBeLessThan(1e-12);
});

test('deltaKs is the product that defines it', async () => {
  const radical = (more, perturbations) => ({
    type: 'asymmetric-top',
    states: [state('X', { A: 3, B: 1.3, C: 0.9, ...more }, { spin: 0.5 })],
    perturbations,
  });
  // N₊² + N₋² = 2(Nx² − Ny²)
  const products = [
    ['Nx^2', 0.2],
    ['Ny^2', -0.2],
  ].map(([op, value]) => ({ op: `${op} Nz Sz`, bra: 'X', ket: 'X', value: `${value} cm-1` }));
  const [own, expected] = await Promise.all(
    [radical({ deltaKs: 0.1 }), radical({}, products)].map((system) => energiesAt(system, 2.5, 12)),
  );
  expect(apart(own, expected)).toBeLessThan(1e-12);
});

test('Homog joins equal Ω of a singlet and a triplet', async () => {
  const states = [state('X', { Origin: 3 }, { lambda: 'Pi' }), state('a', { LambdaSS: 6 }, { manifold: 'X', spin: 1 })];
  const perturbations = [{ op: 'Homog', bra: 'a', ket: 'X', value: '2 cm-1' }];
  const expected = rising([-8, ...pairOf(3, 4, 2), ...pairOf(3, 4, 2)]);
  expect(apart(await energiesAt({ type: 'linear', states, perturbations }, 1, 5), expected)).toBeLessThan(1e-12);
});

const chain = (spin, count, areEquivalent) =>
  Array.from({ length: count }, (_, i) => ({ spin, equivalentToNext: areEquivalent && i < count - 1 }));

test.each([
  ['linear', { B: 1, q: 0.1 }, { lambda: 'Pi' }, { a: 0.02, eQq0: 0.1, eQq2: 0.2 }],
  ['asymmetric-top', { A: 3, B: 1.3, C: 0.9 }, {}, { chiAA: 0.1, chiBB: 0.2, chiAB: 0.3, Caa: 0.01 }],
])(
  'three equivalent quadrupoles in a %s molecule are three that are coupled one by one',
  async (type, constants, more, own) => {
    const states = [state('X', constants, { ...more, hyperfine: Array(3).fill(inUnit(own)) })];
    const [together, separate] = await Promise.all(
      [true, false].map(async (areEquivalent) => {
        const energies = await energiesAt({ type, nuclei: chain(1, 3, areEquivalent), states }, 1, 14);
        // An E pair is listed once in the first, and twice in the second.
        return energies.filter((energy, i) => i === 0 || energy - energies[i - 1] > 1e-9).slice(0, 8);
      }),
    );
    expect(apart(together, separate)).toBeLessThan(1e-12);
  },
);

test.each([
  ['C3v', 1.5, { A1: 24, A2: 24, E: 40 }],
  ['D3h', 1, { A1: 10, A2: 1, E: 8 }],
  ['D4h', 0.5, { A1: 1, A2: 3, B1: 6, B2: 0, E: 3 }],
])('a ring in %s with spins %s has the weights of group theory', async (pointGroup, spin, weights) => {
  const system = {
    ...top({ B: 2, C: 1.2 }, {}, { pointGroup }),
    moments: [{ bra: 'X', ket: 'X', rank: 2, component: 0 }],
  };
  const [listed, given] = await Promise.all(
    [{ nuclei: chain(spin, Number(pointGroup[1]), true) }, { weights }].map(
      async (own) =>
        values(
          await run('lines', { ...system, ...own }, { temperature: '1.5 K' }, { jMax: 0.5 }),
          'partitionFunction',
        )[0],
    ),
  );
  expect(listed / given).toBeCloseTo(1, 9);
});

test('a magnetic moment keeps the parity, and radiates as its constant says', async () => {
  const systemOf = (lambda, strength) => ({
    type: 'linear',
    states: [state('X', { B: 1 }), state('A', { Origin: 98, B: 1 }, { lambda })],
    moments: [{ bra: 'A', ket: 'X', strength }],
  });
  const result = await run('lines', systemOf('Sigma-', '2 uB'), { ...STRENGTHS, lines: ['A 1 + 1 - X 0 + 1'] });
  expect(result.variables.lineStrength.unit).toBe('uB2');
  expect(values(result, 'lineStrength')[0]).toBeCloseTo(4, 12);
  expect(values(result, 'einsteinA')[0] / ((2.69735e-11 * 1e6 * 4) / 3)).toBeCloseTo(1, 12);
  const pi = await run('lines', systemOf('Pi', '1 uB'), {
    ...STRENGTHS,
    lines: ['A 1 + 1 - X 0 + 1', 'A 1 - 1 - X 0 + 1'],
  });
  expect(apart(values(pi, 'lineStrength'), [2, 0])).toBeLessThan(1e-12);
  await expect(run('lines', systemOf('Sigma+', '1 uB'))).rejects.toThrow(/moments\.0/);
});

test('orbital, spin and nuclear moments have their Landé factors', async () => {
  const delta = await run('field-levels', linear({ B: 1 }, { lambda: 'Delta', gL: 0.9 }), { m: 2, count: 1 });
  expect(values(delta, 'magneticMoment')[0]).toBeCloseTo((-0.9 * 4 * 2) / 6, 12);
  const atom = { ...linear({ B: 1 }, { spin: 0.5, gS: 2.1 }), nuclei: [{ spin: 0.5, g: 5 }] };
  const result = await run('field-levels', atom, { field: '1 T', m: 1, count: 1 });
  expect(values(result, 'energy')[0]).toBeCloseTo((MAGNETON * (2.1 - 5 / 1836.152673)) / 2, 8);
});

const rotor = (B, more) => ({ ...linear({ B }, more), moments: [{ bra: 'X', ket: 'X', strength: '2 D' }] });

test('in crossed fields J = 1 is a three-level system, whose lines share their strength', async () => {
  // The second-order Stark shifts of J = 0, and of J = 1 along and across the field, over (μE)²/B.
  const stark = (2 * 300 * 1.6792005e-5) ** 2;
  const [ground, along, across] = [-1 / 6, 1 / 10, -1 / 20].map((own) => own * stark);
  const experiment = { ...STRENGTHS, electricField: '300 V/cm', field: '0.03 mT', angle: '90 deg' };
  const [all, parallel] = await Promise.all(
    ['random', 'parallel'].map((polarization) =>
      run('lines', rotor(1, { gr: 0.5 }), { ...experiment, polarization }, { jMax: 1, minIntensity: 1e-3 }),
    ),
  );
  const shifts = rising([across, ...pairOf(along, across, 0.5 * MAGNETON * 3e-5)]);
  const positions = values(all, 'position').slice(-3);
  expect(
    apart(
      positions,
      shifts.map((own) => 2 + own - ground),
    ),
  ).toBeLessThan(2e-9);
  expect(apart(values(all, 'intensity').slice(-3), [4 / 3, 4 / 3, 4 / 3])).toBeLessThan(1e-4);
  expect(apart(values(parallel, 'position'), [positions[1]])).toBeLessThan(1e-13);
  expect(values(parallel, 'intensity')[0]).toBeCloseTo(4, 3);
  const named = await run(
    'lines',
    rotor(1, { gr: 0.5 }),
    { ...experiment, lines: parallel.variables.line.labels },
    { jMax: 1 },
  );
  expect(values(named, 'position')).toEqual(values(parallel, 'position'));
});

test('given populations replace the thermal ones', async () => {
  const lines = ['X 1 e 1 - X 0 e 1', 'X 2 e 1 - X 1 e 1'];
  const result = await run('lines', rotor(1), {
    temperature: '2 K',
    lines,
    populations: { 'X 0 e 1': 0.1, 'X 1 e 1': 0.6 },
  });
  const thermal = Math.exp(-3 / KELVIN) / values(result, 'partitionFunction')[0];
  expect(apart(values(result, 'intensity'), [(4 / 3) * (0.1 - 0.2), (8 / 3) * (0.2 - thermal)])).toBeLessThan(1e-10);
});

test('each component of a mixture has its own Q and its abundance', async () => {
  const components = [
    { name: 'light', weight: 0.9, ...rotor(2) },
    { name: 'heavy', weight: 0.1, ...rotor(1) },
  ];
  const lines = components.map(({ name }) => `${name}: X 1 e 1 - X 0 e 1`);
  const result = await run('lines', { components }, { temperature: '2 K', lines });
  const boltzmann = (B, j) => Math.exp((-B * j * (j + 1)) / (2 * KELVIN));
  const sums = [2, 1].map((B) => total([0, 1, 2, 3, 4, 5, 6].map((j) => (2 * j + 1) * boltzmann(B, j))));
  const expected = [2, 1].map((B, i) => (components[i].weight * (4 / 3) * (1 - boltzmann(B, 1))) / sums[i]);
  expect(
    apart([...values(result, 'partitionFunction'), ...values(result, 'intensity')], [...sums, ...expected]),
  ).toBeLessThan(1e-9);
});

test.each(['hitran', 'einstein-a'])('the kernels give the %s spectrum of the listed lines', async (intensity) => {
  // Lines both ways between the manifolds, and within one.
  const moments = [
    ['A', 'b'],
    ['A', 'c'],
    ['X', 'a'],
  ].map(([bra, own]) => ({ bra, ket: 'X', axis: own }));
  const system = band({ Origin: 20 }, { initial: ['X', 'A'], moments });
  const [experiment, options] = [{ temperature: '9 K', intensity, range: ['1 cm-1', '90 cm-1'] }, { jMax: 8 }];
  const lines = await run('lines', system, experiment, options);
  const result = await run(
    'spectrum',
    system,
    { ...experiment, wavenumber: axis(18, 23, 51), linewidth: { lorentzian: '0.3 cm-1' } },
    options,
  );
  const [positions, heights] = [values(lines, 'position'), values(lines, 'intensity')];
  const expected = values(result, 'wavenumber').map((x) =>
    total(positions.map((own, line) => (heights[line] * 0.15) / Math.PI / (0.0225 + (x - own) ** 2))),
  );
  expect(peakOf(values(result, 'spectrum').map((own, i) => own / expected[i] - 1))).toBeLessThan(1e-4);
});
