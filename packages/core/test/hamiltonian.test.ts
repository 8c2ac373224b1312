import { sparseOperator, sparseToDense, withWorkspace } from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';
import { fixedSzBasis, liouvilleBasis, productBasis, wignerBasis, zeemanBasis, type Basis } from '../src/index.js';
import { expectClose } from './matrices.js';
import { refusal, systemOf } from './support.js';

const SPINS = [1, 0.5, 1.5];
const natural = (terms: object[]) =>
  systemOf({ units: 'natural', spins: SPINS.map((spin) => ({ type: 'electron', spin })), terms }).hamiltonian;
const AXIAL = [
  { kind: 'exchange', between: [0, 2], J: [1, 0, 0.3] },
  { kind: 'exchange', between: [0, 2], J: [0, 1, 0] },
  { kind: 'dzyaloshinskii-moriya', between: [2, 1], D: [0, 0, 0.7] },
  { kind: 'zero-field', site: 2, D: 0.4, frame: [1, 0, 0] },
];
const GENERAL = [
  ...AXIAL,
  {
    kind: 'exchange',
    between: [1, 0],
    J: [
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ],
  },
  { kind: 'anisotropy', K: 0.9, axis: [1, 2, 3] },
  { kind: 'field', h: [0.1, 0.2, 0.3] },
];

describe('bases', () => {
  const wigner = wignerBasis({ evenL: 4, oddL: 1, M: 2, K: 1 });
  test.each<[string, Basis<unknown>, number]>([
    ['Zeeman', zeemanBasis(SPINS), 24],
    ['fixed S_z', fixedSzBasis(Array(10).fill(0.5), 1), 210],
    ['fixed S_z of mixed spins', fixedSzBasis(SPINS, 0), 6],
    ['fixed S_z that no state has', fixedSzBasis(SPINS, 0.5), 0],
    ['Wigner', wigner, 1 + 9 + 15 + 15],
    ['Liouville', liouvilleBasis(zeemanBasis([0.5, 1])), 36],
    ['product', productBasis(wigner, zeemanBasis([1])), 120],
  ])('%s numbers each of its states once', (_, basis, dimension) => {
    expect(basis.dimension).toBe(dimension);
    for (let index = 0; index < dimension; index++) expect(basis.indexOf(basis.label(index))).toBe(index);
  });

  test('m falls, the last site runs fastest, and other states are −1', () => {
    expect([0, 1, 4].map(zeemanBasis(SPINS).label)).toEqual([
      [1, 0.5, 1.5],
      [1, 0.5, 0.5],
      [1, -0.5, 1.5],
    ]);
    for (const label of [
      [2, 0.5, 0.5],
      [0.5, 0.5, 0.5],
      [1, 0.5],
    ])
      expect(zeemanBasis(SPINS).indexOf(label)).toBe(-1);
    expect(fixedSzBasis(SPINS, 0).indexOf([1, 0.5, 0.5])).toBe(-1);
    expect(wigner.indexOf({ L: 3, M: 0, K: 0 })).toBe(-1);
    expect(productBasis(wigner, zeemanBasis([1])).indexOf([{ L: 2, M: 0, K: 0 }, [2]])).toBe(-1);
  });
});

test.each([
  ['all states', natural(GENERAL), zeemanBasis(SPINS), [0.3, -0.2, 1] as const],
  ['a sector', natural(AXIAL), fixedSzBasis(SPINS, 1), [0, 0, 1] as const],
])('dense, sparse and matrix-free forms agree on %s', (_, hamiltonian, basis, field) => {
  const size = basis.dimension;
  const vector = Array.from({ length: 2 * size }, (_, i) => Math.sin(i * i + 1));
  const sparse = hamiltonian.matrix(basis, field);
  const { data } = sparseToDense(sparse);
  const expected = new Float64Array(2 * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const [re, im] = data.subarray(2 * (i * size + j));
      expected[2 * i] += re * vector[2 * j] - im * vector[2 * j + 1];
      expected[2 * i + 1] += re * vector[2 * j + 1] + im * vector[2 * j];
    }
  }
  withWorkspace((workspace) => {
    for (const operator of [sparseOperator(sparse, workspace), hamiltonian.operator(basis, field)]) {
      const image = workspace.float64(2 * size).fill(7);
      operator.apply(workspace.float64(vector), image);
      expectClose(image, expected);
    }
  });
});

test('a sector is that block of the whole matrix', () => {
  const [whole, sector] = [zeemanBasis(SPINS), fixedSzBasis(SPINS, -1)];
  const { data } = sparseToDense(natural(AXIAL).matrix(whole, [0, 0, 2]));
  const states = Array.from({ length: sector.dimension }, (_, i) => whole.indexOf(sector.label(i)));
  const block = states.flatMap((i) =>
    states.flatMap((j) => [...data.subarray(2 * (24 * i + j), 2 * (24 * i + j) + 2)]),
  );
  expectClose(sparseToDense(natural(AXIAL).matrix(sector, [0, 0, 2])).data, block);
});

test('a term that breaks the symmetry of a basis is refused by name', () => {
  const sector = fixedSzBasis(SPINS, 0);
  const tilted = natural([...AXIAL, { kind: 'anisotropy', site: 2, K: 1, axis: [1, 0, 1] }]);
  expect(refusal(() => tilted.matrix(sector))).toContain('the anisotropy term leads out of the basis');
  expect(refusal(() => natural(AXIAL).operator(sector, [1, 0, 0]))).toContain('the zeeman term leads out');
  expect(() => tilted.matrix(zeemanBasis([1, 1, 1]))).toThrow('other spins');
});

describe('classical spins', () => {
  const vectors = [0.6, 0, 0.8, 0, 1, 0, -0.48, 0.6, 0.64];

  test('have the energy of the formulas', () => {
    const terms = [
      { kind: 'exchange', between: [0, 2], J: 2 },
      { kind: 'dzyaloshinskii-moriya', between: [0, 1], D: [0, 0, 3] },
      { kind: 'anisotropy', site: 0, K: 5 },
    ];
    const expected = 2 * (-0.288 + 0.512) + 3 * 0.6 - 5 * 0.64 + 7 * 1.6;
    expect(natural(terms).classical(vectors, [0, 7, 0]).energy).toBeCloseTo(expected, 12);
  });

  test('feel the field −∂E/∂S', () => {
    const at = (values: number[]) => natural(GENERAL).classical(values, [1, 2, 3]);
    // A central difference is exact for a quadratic energy.
    const gradient = vectors.map((x, i) => at(vectors.with(i, x - 0.5)).energy - at(vectors.with(i, x + 0.5)).energy);
    expectClose(at(vectors).effectiveField, gradient);
  });

  test('refuse a term without a classical form', () => {
    expect(refusal(() => natural([{ kind: 'stevens', B: { '2,0': 1 } }]).classical(vectors))).toContain('stevens');
  });
});
