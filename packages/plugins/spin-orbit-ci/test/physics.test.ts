import { applied, cross, rotation } from '@spindrift/core';
import { gaussLegendre, inner, range, total } from '@spindrift/numerics';
import { createSurface } from '@spindrift/spin-orbit-ci';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { slaterOverlap } from '../dist/nddo/overlap.js';
import { atomsOf, close, engine, file, FOUR, HSIBR, HSIBR_AT, run } from './support.js';

const KCAL = 23.060548;
const between = (limit, length) =>
  fc.array(
    fc.integer({ min: -1000, max: 1000 }).map((k) => (k * limit) / 1000),
    { minLength: length, maxLength: length },
  );
const triples = (flat) => range(flat.length / 3).map((a) => [...flat.slice(3 * a, 3 * a + 3)]);

const CH2I = [0, 0, 0, 2.05, 0.1, 0, -0.5, 0.93, 0.2, -0.55, -0.9, 0.3];
const HNSO = [0, 0, 0, 1.55, 0, 0.1, 2.2, 1.3, -0.2, -0.5, 0.8, 0.4];
const SPIN_ORBIT = { C: 28.6, N: 70, O: 151, S: 1382, I: 5069 };

test.each([
  ['C I H H', CH2I, 'am1', { electrons: 5, orbitals: 4 }, { doublet: 2, quartet: 1 }, 'Q1'],
  [
    'C I H H',
    CH2I,
    'rm1',
    { electrons: 5, orbitals: 5, occupation: 'integer' },
    { doublet: 3, quartet: 1, sextet: 1 },
    'D1',
  ],
  ['N S O H', HNSO, 'pm3', { electrons: 6, orbitals: 6, width: 1.5 }, { singlet: 2, triplet: 2, quintet: 1 }, 'S1'],
  ['N S O H', HNSO, 'mndo', { electrons: 2, orbitals: 2, occupation: 'equal' }, 'all', 'T1'],
])(
  'gradients are the slopes of the energies, with no net force or torque: %s %#',
  (names, at, hamiltonian, active, states, label) => {
    fc.assert(
      fc.property(between(0.04, 12), between(1, 12), fc.nat(5), (shift, direction, mixed) => {
        const surface = createSurface({
          elements: names.split(' '),
          hamiltonian,
          active,
          states,
          spinOrbit: SPIN_ORBIT,
        });
        const [step, target] = [2e-4, [mixed, label]];
        const moved = (k) => at.map((x, i) => x + shift[i] + k * step * direction[i]);
        const { gradient } = surface.at(moved(0), { target });
        const heats = [-2, -1, 1, 2].map((k) => surface.at(moved(k), { target }).targetHeat);
        target.forEach((_, t) => {
          const own = gradient.subarray(12 * t, 12 * t + 12);
          const slope =
            inner(
              [1, -8, 8, -1],
              heats.map((heat) => heat[t]),
            ) /
            (12 * step * KCAL);
          expect(inner(own, direction)).toBeCloseTo(slope, 5);
          const torques = triples(own).map((force, a) => cross(triples(moved(0))[a], force));
          for (const vectors of [triples(own), torques])
            expect(range(3).map((k) => total(vectors.map((vector) => vector[k])))).toEqual(close([0, 0, 0], 6));
        });
      }),
      { seed: 1, numRuns: 2 },
    );
  },
);

test('the option finite-difference gives the analytic gradient', async () => {
  const [system, experiment] = [
    { ...HSIBR, active: { electrons: 4, orbitals: 3 } },
    { ...FOUR, target: [2, 'S1'] },
  ];
  const { gradient } = await run('gradient', system, experiment, { method: 'finite-difference' });
  expect(gradient).toEqual(close((await run('gradient', system, experiment)).gradient, 5));
});

test('nothing depends on where the molecule is, or how it is turned', async () => {
  const system = { ...HSIBR, charge: 2, active: { electrons: 4, orbitals: 4 } };
  const experiment = { states: { singlet: 2, triplet: 2, quintet: 1 } };
  const first = await run('states', system, experiment);
  await fc.assert(
    fc.asyncProperty(between(3, 3), between(5, 3), async (angles, shift) => {
      const x = triples(HSIBR_AT).flatMap((place) => applied(rotation(angles), place).map((own, k) => own + shift[k]));
      const turned = await run('states', { ...system, atoms: atomsOf('Si Br H', x) }, experiment);
      for (const name of ['mixedHeat', 'coupling', 'oscillatorStrength'])
        expect(turned[name]).toEqual(close(first[name], 4));
    }),
    { seed: 2, numRuns: 4 },
  );
});

test('Slater overlaps are those of a quadrature, and have their slopes, also for nearly equal exponents', () => {
  const { nodes, weights } = gaussLegendre(80);
  const shell = fc.record({
    n: fc.integer({ min: 2, max: 5 }),
    l: fc.nat(1),
    zeta: fc.constantFrom(1.3, 1.3000001, 1.4, 3, 7),
  });
  fc.assert(
    fc.property(shell, shell, fc.integer({ min: 2, max: 6 }), fc.boolean(), (a, b, apart, wantsPi) => {
      const isPi = wantsPi && a.l + b.l === 2;
      const valueOf = ({ n, l, zeta }, r, z) =>
        Math.sqrt(((2 * l + 1) * (2 * zeta) ** (2 * n + 1)) / range(1, 2 * n + 1).reduce((all, k) => all * k)) *
        r ** (n - 1 - l) *
        Math.exp(-zeta * r) *
        (isPi ? Math.sqrt((r * r - z * z) / 2) : z ** l);
      const [half, reach] = [apart / 2, 60 / (apart * (a.zeta + b.zeta))];
      const terms = nodes.flatMap((t, i) =>
        nodes.map((eta, j) => {
          const xi = 1 + reach * (t + 1);
          const product =
            valueOf(a, half * (xi + eta), half * (xi * eta + 1)) * valueOf(b, half * (xi - eta), half * (xi * eta - 1));
          return (weights[i] * weights[j] * reach * half ** 3 * (xi * xi - eta * eta) * product) / 2;
        }),
      );
      const overlap = slaterOverlap(a, b, isPi);
      const slope = (overlap(apart + 1e-5)[0] - overlap(apart - 1e-5)[0]) / 2e-5;
      expect(overlap(apart)).toEqual(close([total(terms), slope], 8));
    }),
    { seed: 3, numRuns: 30 },
  );
});

test('the derivative coupling of H₂ is the turning of its CI vector', async () => {
  const system = (length) => ({
    atoms: atomsOf('H H', [0, 0, 0, 0, 0, length]),
    hamiltonian: 'mndo',
    active: { electrons: 2, orbitals: 2 },
  });
  const experiment = {
    states: 'all',
    target: 'S0',
    derivativeCouplings: [
      ['S0', 'S2'],
      ['S2', 'S0'],
      ['S0', 'T1'],
    ],
  };
  // S0 and S2 mix σg² and σu² through K, and S1 lies 2K above T1.
  const angleAt = async (length) => {
    const [s0, s1, s2, t1] = (await run('states', system(length), { states: 'all' })).excitation;
    return Math.asin((s1 - t1) / (s2 - s0)) / 2;
  };
  const slope = ((await angleAt(1.2001)) - (await angleAt(1.1999))) / 2e-4;
  const { derivativeCoupling: d } = await run('gradient', system(1.2), experiment);
  const own = Math.sign(d[5]) * slope;
  expect(d).toEqual(close([0, 0, -own, 0, 0, own, 0, 0, own, 0, 0, -own, 0, 0, 0, 0, 0, 0], 6));
});

test('a surface keeps its phases while the molecule turns over', () => {
  const definition = { ...HSIBR, elements: ['Si', 'Br', 'H'], spinOrbit: { Si: 650.6, Br: 796.2 }, ...FOUR };
  const surface = createSurface(definition);
  const points = range(17).map((k) => {
    const x = triples(HSIBR_AT).flatMap((place) => applied(rotation([(k * Math.PI) / 16, 0, 0]), place));
    return surface.at(x, { derivativeCouplings: [['S0', 'S1']] });
  });
  points.slice(1).forEach((point, k) => {
    const cosine = (of) => inner(of(point), of(points[k])) / inner(of(point), of(point));
    const spinOrbit = (own) => [...own.hamiltonianReal.filter((_, at) => at % 9), ...own.hamiltonianImag];
    for (const of of [(own) => own.derivativeCoupling, spinOrbit]) expect(cosine(of)).toBeGreaterThan(0.95);
  });
});

test('a fit of ξ to energies has the errors that differences give', async () => {
  const job = (Br) => ({ ...HSIBR, spinOrbit: { Si: '650.6 cm-1', Br2: `${Br} cm-1` } });
  const [below, at, above] = await Promise.all(
    [799, 800, 801].map(async (xi) => (await run('states', job(xi), FOUR)).mixedExcitation),
  );
  const { variables } = await engine.run({
    solver: 'spin-orbit-ci',
    task: 'states',
    system: job(1500),
    experiment: FOUR,
    fit: {
      data: { variable: 'mixedExcitation', values: at.map((value) => `${value} cm-1`), sigma: '1 cm-1' },
      vary: [{ name: 'xi', path: 'system.spinOrbit.Br2' }],
    },
  });
  const error = 2 / Math.hypot(...above.map((value, k) => value - below[k]));
  expect([variables['fit.xi'].values[0], variables['fit.xi'].error[0]]).toEqual(close([800, error], 2));
});

test('the path of an optimisation is a geometry to scan', async () => {
  const system = { ...HSIBR, hamiltonian: 'mndo', active: { electrons: 2, orbitals: 2 } };
  const { result, targetHeat, warnings } = await run('optimize', system, { target: 'S0' });
  const { heatOfFormation } = await run('scan', {
    ...system,
    atoms: undefined,
    geometry: file('path.xyz', result.attachments['.xyz']()),
  });
  expect([heatOfFormation.at(-2), warnings]).toEqual([expect.closeTo(targetHeat[0], 6), '']);
  expect((await run('optimize', system, { target: 'S0' }, { maxIterations: 1 })).warnings).toMatch(/did not converge/);
});
