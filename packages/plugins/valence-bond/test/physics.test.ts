import { changeOrbitals, ciHamiltonian } from '@spindrift/fermions';
import { embeddedLinearAlgebra as la, inner, range, realMatrixOf, total } from '@spindrift/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Algebra } from '../dist/algebra.js';
import { combined } from '../dist/hamiltonian.js';
import { byDeterminants, byProjection } from '../dist/matrix-elements.js';
import { expansionOf } from '../dist/structures.js';
import { atomsOf, close, file, H4, hydrogens, run } from './support.js';

const BASES = ['kotani', 'rumer', 'serber', 'projected'];
const spins = fc.integer({ min: 1, max: 8 }).chain((n) =>
  fc.tuple(
    fc.constant(n),
    fc.nat(n >> 1).map((pairs) => n - 2 * pairs),
  ),
);

test('a spin function has its total spin, and comes back from any other basis', () =>
  fc.assert(
    fc.asyncProperty(
      spins,
      fc.constantFrom(...BASES),
      fc.constantFrom(...BASES),
      async ([electrons, twice], from, to) => {
        const system = { active: { electrons }, multiplicity: twice + 1 };
        const turn = (basis, coefficients, spinBasis) =>
          run('spin-basis', system, { spinFunction: { basis, coefficients } }, { spinBasis });
        const { functionCount } = await run('spin-basis', system);
        const given = await turn(
          from,
          range(functionCount).map((k) => Math.cos(k * k)),
          from,
        );
        const other = await turn(from, given.spinCoefficient, to);
        expect((await turn(to, other.spinCoefficient, from)).spinCoefficient).toEqual(close(given.spinCoefficient));
        expect(total(other.spinCorrelation)).toBeCloseTo((twice * (twice + 2)) / 4, 9);
        expect([other.spinWeight, other.spinWeightLowdin].map(total)).toEqual(close([1, 1]));
      },
    ),
    { numRuns: 12 },
  ));

test('the bases share their first or last functions, and the Rumer functions have their order', async () => {
  const [kotani, rumer, serber, projected] = await Promise.all(
    BASES.map((spinBasis) => run('spin-basis', { active: { electrons: 6 } }, {}, { spinBasis })),
  );
  expect(projected.expansion.slice(0, 20)).toEqual(close(kotani.expansion.slice(0, 20)));
  for (const other of [rumer, serber]) expect(other.expansion.slice(-20)).toEqual(close(kotani.expansion.slice(-20)));
  expect(rumer.result.variables.function.labels).toEqual([
    '1-6 2-5 3-4',
    '1-6 2-3 4-5',
    '1-2 3-6 4-5',
    '1-4 2-3 5-6',
    '1-2 3-4 5-6',
  ]);
});

test.each([
  [6, 0],
  [5, 1],
  [4, 2],
])('Eqs. 18 and 21 and the CI product agree for %i electrons with 2S = %i, with singular blocks', (n, twiceSpin) => {
  const [algebra, expansion] = [
    new Algebra(la),
    expansionOf({ electrons: n, orbitals: n, twiceSpin }, 'covalent', 'serber'),
  ];
  const factor = (pair) => Math.cos(1 + Math.floor(pair / n) * (pair % n));
  const orthonormal = {
    oneBody: realMatrixOf(n, n, (p, q) => Math.sin(p + q + p * q)).data,
    twoBody: realMatrixOf(n * n, n * n, (a, b) => Math.sin(factor(a) * factor(b) + factor(a) + factor(b))).data,
  };
  const lower = realMatrixOf(n, n, (p, q) => (p >= q && (p - q) % 2 === 0 ? 0.6 ** (p - q) : 0));
  const integrals = { ...combined(orthonormal, lower, algebra), overlap: algebra.overlaps(lower, lower) };
  const { space, structures } = expansion;
  const vectors = structures.map((_, k) =>
    changeOrbitals(space, lower.data, expansion.vectorOf(structures.map((_, l) => Number(k === l)))),
  );
  const images = vectors.map(ciHamiltonian(space, orthonormal, la).apply);
  for (const { hamiltonian, overlap } of [
    byDeterminants(expansion, integrals),
    byProjection(expansion, integrals, algebra),
  ]) {
    expect([...hamiltonian.data]).toEqual(close(vectors.flatMap((a) => images.map((b) => inner(a, b)))));
    expect([...overlap.data]).toEqual(close(vectors.flatMap((a) => vectors.map((b) => inner(a, b)))));
  }
});

const HIGH_L =
  'He S\n4.0 1\nHe S\n0.7 1\nHe P\n1.2 1\nHe D\n1.5 1\nHe F\n1.1 1\nHe G\n1.3 1\nH S\n0.6 1\nH D\n0.9 1\nH F\n0.8 1\n';

test.each([
  [true, -2.8221890019],
  [false, -2.8257539728],
])('with shells up to g (spherical: %s) the SCF is that of OpenMolcas 22.10, in any orientation', (spherical, energy) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 60 }), async (tilt, turn) => {
      const axis = [Math.sin(tilt) * Math.cos(turn), Math.sin(tilt) * Math.sin(turn), Math.cos(tilt)];
      const atoms = atomsOf(`He 1 1 1; H ${axis.map((x) => 1 + 0.8 * x).join(' ')}`);
      const system = {
        atoms,
        charge: 1,
        basis: { file: file('high.nw', HIGH_L), spherical },
        active: { electrons: 2 },
      };
      expect((await run('spin-coupled', system, {}, { starts: 1, maxIterations: 0 })).scfEnergy).toBeCloseTo(energy, 8);
    }),
    { numRuns: 1 },
  ),
);

test('each freedom lowers the energy, and all structures together are CASSCF', async () => {
  const pairing = { structures: ['1-2 3-4'] };
  const gvb = await run('spin-coupled', H4, pairing, { orthogonal: 'strong' });
  const [paired, coupled, cas] = [
    await run('spin-coupled', H4, pairing),
    await run('spin-coupled', H4),
    await run('casvb', H4),
  ];
  const ladder = [gvb.scfEnergy, gvb.energy, paired.energy, coupled.energy, cas.casEnergy];
  ladder.slice(1).forEach((energy, k) => expect(energy).toBeLessThan(ladder[k] - 1e-6));
  expect([2, 3, 6, 7].map((at) => gvb.orbitalOverlap[at])).toEqual(close([0, 0, 0, 0]));
  expect((await run('spin-coupled', H4, pairing, { orthogonal: [[1, 3], [4, 1], '2-3', '2-4'] })).energy).toBeCloseTo(
    gvb.energy,
    9,
  );
  expect(
    (await run('spin-coupled', H4, { spinFunction: { basis: 'kotani', coefficients: [0, 2] } })).energy,
  ).toBeCloseTo(paired.energy, 9);
  expect(paired.spinWeight).toEqual(close([0, 1]));
  expect(coupled.lowestCurvature).toBeGreaterThan(0.01);
  const all = await run('vbscf', H4);
  expect([all.energy, all.function.length]).toEqual(close([cas.casEnergy, 20]));
  expect([gvb, paired, coupled, cas].map(({ warnings }) => warnings).join('')).toBe('');
});

test('breathing orbitals that symmetry makes orthogonal give the two configurations of CASSCF', async () => {
  const system = { atoms: atomsOf('Be 0 0 0'), basis: '6-31g', active: { electrons: 2, guess: ['Be1 2s', 'Be1 2pz'] } };
  const options = { core: 'frozen', followInstability: false };
  const [breathing, cas] = [
    await run('vbscf', system, { structures: ['1:', '2:'] }, { ...options, breathing: true }),
    await run('casvb', system, {}, options),
  ];
  expect(breathing.energy).toBeCloseTo(cas.casEnergy, 8);
  const common = await run('vbscf', system, { structures: ['1:', '2:'] }, options);
  expect(breathing.naturalOccupation).toEqual(close(common.naturalOccupation, 5));
});

test('the default guess finds the lower minimum of singlet CH2, which its first start misses', async () => {
  const system = { atoms: atomsOf('C 0 0 0; H 0 0.87 0.71; H 0 -0.87 0.71'), basis: '6-31g', active: { electrons: 6 } };
  const [first, best] = [await run('spin-coupled', system, {}, { starts: 1 }), await run('spin-coupled', system)];
  expect(best.energy).toBeLessThan(first.energy - 0.005);
  expect(best.otherEnergy).toContainEqual(expect.closeTo(first.energy, 7));
});

test('a saddle point is left downhill, or kept on request', async () => {
  const system = {
    atoms: atomsOf('Be 0 0 0'),
    basis: '6-31g',
    active: { electrons: 2, guess: ['Be1 2s', { 'Be1 2s': 1, 'Be1 1s': 0.2 }] },
  };
  const [kept, left] = [
    await run('spin-coupled', system, {}, { followInstability: false }),
    await run('spin-coupled', system),
  ];
  expect(kept.lowestCurvature).toBeLessThan(0);
  expect(kept.warnings).toMatch(/ends at a saddle point/);
  expect(left.energy).toBeLessThan(kept.energy - 0.005);
  expect(left.warnings).toMatch(/breaks the symmetry/);
});

test('weights follow the order of the guess, and a scan through frames keeps it', async () => {
  const frame = (z) => `3\n\nH 0 0 0\nH 0 0 ${z}\nH 0 0 2.6\n`;
  const { active, ...last } = hydrogens('H 0 0 0; H 0 0 1; H 0 0 2.6');
  const system = { geometry: file('path.xyz', [0.7, 0.85, 1].map(frame).join('')), basis: '6-31g', active };
  const { point, spinWeight, spinPopulation } = await run('scan', system, {}, { spinBasis: 'rumer' });
  const mirrored = { ...last, active: { ...active, guess: active.guess.toReversed() } };
  expect(point).toEqual([0, 1, 2]);
  expect((await run('spin-coupled', mirrored, {}, { spinBasis: 'rumer' })).spinWeight).toEqual(
    close(spinWeight.slice(4).reverse(), 5),
  );
  expect(spinWeight[5]).toBeGreaterThan(0.8);
  expect(total(spinPopulation)).toBeCloseTo(3, 9);
});

test('where the orbitals merge below a saddle point, as in N2, that point is returned', async () => {
  const guess = ['z', 'x', 'y'].flatMap((axis) => [`N1 2p${axis}`, `N2 2p${axis}`]);
  const system = { atoms: atomsOf('N 0 0 0; N 0 0 1.1'), basis: 'sto-3g', active: { electrons: 6, guess } };
  const [kept, followed] = [
    await run('spin-coupled', system, {}, { followInstability: false }),
    await run('spin-coupled', system),
  ];
  expect(followed.energy).toBeCloseTo(kept.energy, 9);
  expect(followed.warnings).toMatch(/^the optimisation stays at a saddle point[^\n]*$/);
});
