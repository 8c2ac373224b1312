import { fixedSzBasis, Hamiltonian, kernelContext, tensorOf, zeemanBasis } from '@spindrift/core';
import {
  alone,
  embeddedLinearAlgebra as la,
  largest,
  range,
  sparseToDense,
  total,
  vectorLength,
  withWorkspace,
} from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';
import * as kit from '../src/index.js';

const context = kernelContext(la);
const bond = (i, j, J, more?) => ({
  kind: 'exchange',
  form: 'bilinear',
  sites: [i, j],
  tensor: tensorOf((a, b) => J * Number(a === b) + (more?.(a, b) ?? 0)),
});
const ring = (n, J, more?) => range(n).map((i) => bond(i, (i + 1) % n, J, more));
const complete = (n) => range(n).flatMap((i) => range(i).map((j) => bond(j, i, 1)));
const twisted = (a, b) => (a + b === 1 ? 0.3 * (b - a) : 0);
const field = (n, vector) => range(n).map((i) => ({ kind: 'field', form: 'linear', sites: [i], vector }));
const like = (n, spin) => Array(n).fill(spin);

const SYSTEMS = [
  ['a ring', like(8, 0.5), ring(8, 1), 16, 'spin'],
  ['a ring in a field', like(5, 1), [...ring(5, 1), ...field(5, [0, 0, 0.3])], 10, 'spin'],
  ['a twisted ring', like(6, 0.5), ring(6, 1, twisted), 6, 'm'],
  ['a ring in a tilted field', like(5, 0.5), [...ring(5, 1), ...field(5, [0.2, 0.4, 0.1])], 10, 'nothing'],
  ['a star', [1.5, 1, 1, 1], [1, 2, 3].map((i) => bond(0, i, -1)), 6, 'spin'],
  ['a complete graph', like(5, 1), complete(5), 120, 'spin'],
  ['unlike spins', [0.5, 1, 1.5, 2], [bond(0, 1, 1), bond(1, 2, 0.7), bond(2, 3, -0.4)], 1, 'spin'],
];

describe.each(SYSTEMS)('%s', (_, spins, couplings, order, conserves) => {
  const hamiltonian = new Hamiltonian(spins, couplings);
  const cluster = kit.clusterOf(hamiltonian);
  const group = kit.findGroup([cluster]);
  const irreps = kit.irrepsOf(group);
  const exact = la.eigenvaluesHermitian(sparseToDense(hamiltonian.matrix(zeemanBasis(spins))));

  test('shows its symmetry', () => {
    expect([group.length, cluster.conserves]).toEqual([order, conserves]);
    expect(total(irreps.map(({ dimension }) => dimension ** 2))).toBe(order);
  });

  test.each(['spin', 'm'])('has the levels of the whole matrix in its blocks by %s', (finest) => {
    const { distinct, blocks } = kit.partitionOf(cluster, irreps, finest);
    const solved = distinct.map((block) => kit.blockLevels(cluster, block, context));
    const levels = blocks.flatMap(({ spin, m = 0, irrep, solvedAs }) =>
      (spin === undefined ? [m] : range(2 * spin + 1).map((k) => spin - k))
        .flatMap((own) => like(irrep.dimension, own))
        .flatMap((own) => [...solved[solvedAs]].map((level) => level + cluster.constant + cluster.field * own)),
    );
    expect(levels.sort((a, b) => a - b)).toEqual([...exact].map((level) => expect.closeTo(level, 9)));
  });

  test.each(['dense', 'lanczos'])('gives true eigenvectors by %s', (method) => {
    for (const block of kit.partitionOf(cluster, irreps, 'spin').distinct.slice(0, 4)) {
      const search = { count: 3, method, tolerance: 1e-11, seed: 1 };
      const all = kit.blockLevels(cluster, block, context);
      withWorkspace((workspace) => {
        const { basis, states } = kit.lowestStates(cluster, block, search, context, workspace);
        expect(states.map(({ energy }) => energy)).toEqual([...all.slice(0, 3)].map((x) => expect.closeTo(x, 9)));
        expect(basis.indexOf(basis.label(basis.dimension - 1))).toBe(basis.dimension - 1);
        const whole = zeemanBasis(spins);
        const [x, y] = [0, 1].map(() => workspace.float64(2 * whole.dimension));
        kit.forEachAmplitude(basis, block.isReal, states[0].vector, (digits, re, im) =>
          x.set([re, im], 2 * whole.indexOf(digits.map((digit, site) => spins[site] - digit))),
        );
        hamiltonian.operator(whole).apply(x, y);
        const energy = states[0].energy + cluster.constant + cluster.field * (block.spin ?? block.m ?? 0);
        expect(Math.hypot(...x)).toBeCloseTo(1, 9);
        expect(Math.hypot(...y.map((value, i) => value - energy * x[i]))).toBeLessThan(1e-8);
      });
    }
  });
});

test('a reflection halves the coupled multiplets', () => {
  const spins = [1.5, 1, 0.5, 2, 0.5, 1];
  const bonds = [
    [0, 1, 1],
    [0, 5, 1],
    [1, 2, -0.6],
    [5, 4, -0.6],
    [2, 3, 0.8],
    [4, 3, 0.8],
    [1, 5, 0.3],
    [1, 4, 0.2],
    [5, 2, 0.2],
    [0, 3, 0.45],
  ];
  const hamiltonian = new Hamiltonian(
    spins,
    bonds.map(([i, j, J]) => bond(i, j, J)),
  );
  const cluster = kit.clusterOf(hamiltonian);
  const irreps = kit.irrepsOf(kit.findGroup([cluster]));
  expect(irreps).toHaveLength(2);
  for (const block of kit.partitionOf(cluster, irreps, 'spin').distinct) {
    const search = { count: block.dimension, method: 'dense', tolerance: 1e-10, seed: 1 };
    const { states } = withWorkspace((workspace) => kit.lowestStates(cluster, block, search, context, workspace));
    expect([...kit.blockLevels(cluster, block, context)]).toEqual(
      states.map(({ energy }) => expect.closeTo(energy, 10)),
    );
  }
});

test('the flip halves m = 0', () => {
  const hamiltonian = new Hamiltonian(
    like(4, 1),
    ring(4, 1, (a, b) => (a * b === 4 ? 0.4 : 0)),
  );
  const cluster = kit.clusterOf(hamiltonian);
  const irreps = kit.irrepsOf(kit.findGroup([cluster]));
  const levels = [1, -1]
    .flatMap((flip) => kit.partitionOf(cluster, irreps, 'm', { m: 0, flip }).blocks)
    .flatMap((block) => like(block.irrep.dimension, [...kit.blockLevels(cluster, block, context)]).flat());
  const exact = la.eigenvaluesHermitian(sparseToDense(hamiltonian.matrix(fixedSzBasis(like(4, 1), 0))));
  expect(levels.sort((a, b) => a - b)).toEqual([...exact].map((level) => expect.closeTo(level, 10)));
});

test('one magnon on a ring whose codes leave no room for the element', () => {
  const cluster = kit.clusterOf(new Hamiltonian(like(50, 0.5), ring(50, 1)));
  const { blocks } = kit.partitionOf(cluster, kit.irrepsOf(kit.findGroup([cluster])), 'm', { m: -24 });
  const levels = blocks.flatMap((block) => [...kit.blockLevels(cluster, block, context)]);
  const expected = range(26).map((k) => expect.closeTo(11.5 - Math.cos((Math.PI * k) / 25), 10));
  expect(levels.sort((a, b) => a - b)).toEqual(expected);
});

test('a group that is too large gives way to a subgroup', () => {
  expect(kit.findGroup([kit.clusterOf(new Hamiltonian(like(9, 0.5), complete(9)))]).length).toBe(1440);
});

test('site projections follow the vector model', () => {
  const cluster = kit.clusterOf(new Hamiltonian([2, 0.5], [bond(0, 1, 1)]));
  const [block] = kit.partitionOf(cluster, [kit.trivialIrrep(2)], 'spin', { spin: 1.5 }).distinct;
  const [projections] = withWorkspace((workspace) => {
    const search = { count: 1, method: 'dense', tolerance: 1e-10, seed: 1 };
    const { basis, states } = kit.lowestStates(cluster, block, search, context, workspace);
    return kit.siteProjections(basis, true, [states[0].vector]);
  });
  expect(projections.map((z) => z / 1.5)).toEqual([expect.closeTo(1.2, 12), expect.closeTo(-0.2, 12)]);
});

test('sampled traces estimate those of the levels', () => {
  const cluster = kit.clusterOf(new Hamiltonian(like(10, 0.5), ring(10, 1)));
  const [block] = kit.partitionOf(cluster, [kit.trivialIrrep(10)], 'm', { m: 0 }).distinct;
  const levels = kit.blockLevels(cluster, block, context);
  const sampling = { random: { seed: 1, stream: 0 }, firstSample: 0, samples: 100, steps: 30, exact: 3 };
  const { exact, samples } = kit.sampleTraces(cluster, block, { ...sampling, operators: [cluster.terms] }, context);
  const sum = (traces, c) => total(traces.map((q) => total(q.columns[c].map((w, j) => w * Math.exp(-q.energies[j])))));
  const mean = (c) => sum(exact, c) + sum(samples, c) / 100;
  expect(mean(0) / total(levels.map((e) => Math.exp(-e)))).toBeCloseTo(1, 1);
  expect(mean(1) / total(levels.map((e) => e * Math.exp(-e)))).toBeCloseTo(1, 1);
});

test.each([
  ['real', undefined],
  ['complex', twisted],
])('the products in a plain sector of mixed spins are those of its rows, for a %s Hamiltonian', (kind, more) => {
  const spins = [1, 0.5, 1.5, ...like(9, 0.5), 1, 1];
  const cluster = kit.clusterOf(new Hamiltonian(spins, [...ring(14, 1, more), bond(11, 2, 0.7, more)]));
  withWorkspace((workspace) => {
    const basis = new kit.SymmetricBasis(spins, kit.trivialIrrep(14), { m: 0.5 }, workspace);
    const operator = new kit.BlockOperator(cluster.terms, { workspace, team: alone, isReal: kind === 'real' }, basis);
    const [x, byRows, bySector] = [0, 1, 2].map(() => workspace.float64(vectorLength(operator)));
    x.forEach((_, i) => (x[i] = Math.sin(i * i)));
    operator.apply(x, byRows);
    expect(operator.store(1e8)).toBe(8 * basis.dimension);
    operator.apply(x, bySector);
    expect(largest(byRows.map((value, i) => value - bySector[i]))).toBeLessThan(1e-13);
  });
});
