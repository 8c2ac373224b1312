import {
  constants,
  cross,
  Hamiltonian,
  JobValidator,
  layoutOf,
  listCouplings,
  placeTerm,
  Registry,
  unitScale,
} from '@spindrift/core';
import { alone, embeddedLinearAlgebra, SparseBuilder, withWorkspace } from '@spindrift/numerics';
import osoLbfgs from '@spindrift/oso-lbfgs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byDiagonalisation, byExpansion } from '../dist/itinerant/density.js';
import { apart, FILM, film, ITINERANT, job, RANDOM, run, SKYRMION, stored } from './support.js';

const MEV = unitScale('meV', 'energy');
const validator = new JobValidator(new Registry({ plugins: [osoLbfgs] }));
const lattices = fc.record({
  shape: fc.constantFrom('cubic', 'triangular', 'honeycomb', 'kagome', 'bcc'),
  size: fc.tuple(fc.integer({ min: 3, max: 7 }), fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 3 })),
  periodic: fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
});
const at = (values, site) => Array.from(values.subarray(3 * site, 3 * site + 3));
const torques = (spins, gradient) =>
  Array.from({ length: spins.length / 3 }, (_, i) => cross(at(spins, i), at(gradient, i))).flat();
const MIXED = [
  { kind: 'exchange', J: ['1 0.2 0 meV', '0.5 -2 0.1 meV', '0 0.3 3 meV'] },
  { kind: 'dzyaloshinskii-moriya', D: '1.5 meV', type: 'neel' },
  { kind: 'dzyaloshinskii-moriya', D: '0.1 0.2 0.3 meV', pairs: [[2, 0]] },
  { kind: 'exchange', J: '0.3 meV', power: 2 },
  { kind: 'anisotropy', K: '0.7 meV', axis: [1, 2, 3] },
  { kind: 'anisotropy', K: '2 meV', site: 1 },
  { kind: 'field', h: '1 2 3 meV', site: 2 },
  { kind: 'field', h: '0.3 0 -1 meV' },
];

async function expectCoreAgrees(system) {
  const { spins, torque, energy, energyTerms } = await run('evaluate', system, { initial: RANDOM });
  const { lattice, terms } = validator.validate(job('evaluate', system)).input.system;
  const layout = layoutOf({ lattice }, 'laboratory');
  const placed = await Promise.all(terms.map((term) => placeTerm(term, layout, { warn() {} })));
  const couplings = placed.flatMap((part) => listCouplings(part, layout.lattice));
  const classical = (kind?) =>
    new Hamiltonian(
      [],
      couplings.filter((one) => one.kind === (kind ?? one.kind)),
    );
  const all = new Hamiltonian(Array(layout.count).fill(0.5), couplings).classical(spins);
  expect(energy[0]).toBeCloseTo(all.energy / MEV, 8);
  expect(
    apart(
      torque,
      torques(
        spins,
        all.effectiveField.map((b) => -b / MEV),
      ),
    ),
  ).toBeLessThan(1e-11);
  const kinds = ['exchange', 'dzyaloshinskii-moriya', 'anisotropy', 'field'];
  expect(
    apart(energyTerms, [...kinds.map((kind) => classical(kind).classical(spins).energy / MEV), 0, 0]),
  ).toBeLessThan(1e-8);
}

test("energies and torques are those of the core's Hamiltonian, on any lattice", () =>
  fc.assert(
    fc.asyncProperty(lattices, (lattice) => expectCoreAgrees({ lattice, terms: MIXED })),
    { numRuns: 12 },
  ));

test('rows longer than a stretch join up', () => expectCoreAgrees(film(0, { size: [601, 3] })));

test('the FFT gives the direct dipolar sum, with copies and unequal moments', () =>
  fc.assert(
    fc.asyncProperty(lattices, async ({ size, periodic }) => {
      const [vectors, moments, images] = [
        [
          [1, 0, 0.2],
          [0.3, 1.1, 0],
          [0, 0.1, 0.9],
        ],
        [2, 3],
        [2, 1, 1],
      ];
      const lattice = {
        vectors,
        basis: [
          [0, 0, 0],
          [0.4, 0.5, 0.3],
        ],
        size,
        periodic,
        constant: '3 angstrom',
        moment: ['2 uB', '3 uB'],
      };
      const { spins, position, torque } = await run(
        'evaluate',
        { lattice, terms: [{ kind: 'dipolar', images }] },
        { initial: RANDOM },
      );
      const strength =
        (constants.vacuumPermeability * constants.bohrMagneton ** 2) / (4 * Math.PI * 27e-30 * constants.hbar * MEV);
      const [first, second, third] = images.map((n, d) =>
        periodic[d] ? Array.from({ length: 2 * n + 1 }, (_, m) => (m - n) * size[d]) : [0],
      );
      const shifts = first.flatMap((a) =>
        second.flatMap((b) =>
          third.map((c) => [0, 1, 2].map((x) => a * vectors[0][x] + b * vectors[1][x] + c * vectors[2][x])),
        ),
      );
      const sites = spins.length / 3;
      for (const i of [0, 3, sites - 1]) {
        const gradient = [0, 0, 0];
        for (let j = 0; j < sites; j++) {
          for (const shift of shifts) {
            const r = shift.map((x, axis) => x + position[3 * j + axis] - position[3 * i + axis]);
            const [length, e] = [Math.hypot(...r), at(spins, j)];
            const along = (r[0] * e[0] + r[1] * e[1] + r[2] * e[2]) / length ** 2;
            if (length > 1e-9)
              r.forEach(
                (x, axis) =>
                  (gradient[axis] +=
                    (strength * moments[i % 2] * moments[j % 2] * (e[axis] - 3 * along * x)) / length ** 3),
              );
          }
        }
        expect(apart(at(torque, i), cross(at(spins, i), gradient))).toBeLessThan(1e-13);
      }
    }),
    { numRuns: 8 },
  ));

test('dipoles that are chosen as pairs have the moments of the lattice', async () => {
  const lattice = { shape: 'chain', size: [9], constant: '2 angstrom', moment: '3 uB' };
  const [all, pairs] = await Promise.all(
    [{}, { power: 0 }].map((keys) =>
      run('evaluate', { lattice, terms: [{ kind: 'dipolar', ...keys }] }, { initial: RANDOM }),
    ),
  );
  expect(apart(all.torque, pairs.torque)).toBeLessThan(1e-12);
});

test.each([
  { shape: 'square' },
  { shape: 'triangular' },
  { shape: 'honeycomb' },
  { shape: 'kagome' },
  {
    vectors: [
      [0, 1, 0],
      [0.9, -0.5, 0],
      [0, 0, 1],
    ],
  },
  {
    vectors: [
      [0, 1, 0],
      [1, 0, 0],
      [0, 0, 1],
    ],
    basis: [
      [0, 0, 0],
      [0.5, 0.5, 0],
      [0, 0, 0.5],
    ],
  },
])('the charge on %j is −vorticity, and whole for any periodic state', async (cell) => {
  const system = { lattice: { ...cell, size: [12, 12], periodic: true } };
  for (const vorticity of [1, -2]) {
    const { topologicalCharge, chargeDensity } = await run('evaluate', system, {
      initial: { ...SKYRMION, vorticity, center: [0.3, 0.2] },
    });
    expect(topologicalCharge[0]).toBeCloseTo(-vorticity, 10);
    expect(chargeDensity.reduce((a, b) => a + b)).toBeCloseTo(-vorticity, 10);
  }
  const [charge] = (await run('evaluate', system, { initial: RANDOM })).topologicalCharge;
  expect(charge).toBeCloseTo(Math.round(charge), 9);
});

test('a spiral has its closed-form energy', async () => {
  const initial = { kind: 'spiral', wavevector: [1 / 8, 0, 0], axis: [1, 0, 0] };
  const { energyTerms } = await run('evaluate', film(8), { initial });
  expect(apart(energyTerms, [-640 * (1 + Math.SQRT1_2), -320 * Math.SQRT1_2, 0, 0, 0, 0])).toBeLessThan(1e-10);
});

test("the ferromagnet's curvatures are its magnons, each twice", async () => {
  const { curvature } = await run('evaluate', film(12, {}, [FILM[0], FILM[2]]), {}, { modes: 11 });
  const magnon = 20 * (1 - Math.cos(Math.PI / 6));
  expect(apart(curvature, [2, 2, ...Array(8).fill(2 + magnon), 2 + 2 * magnon])).toBeLessThan(1e-7);
});

test('the Chebyshev series gives the density of the diagonalisation', () => {
  const builder = new SparseBuilder(5, 5);
  for (let i = 0; i < 5; i++) for (const j of [1, 4]) builder.add(i, (i + j) % 5, 0.2);
  const blocks = Float64Array.from({ length: 20 }, (_, i) => 0.5 * Math.sin(i * i) - (i % 4 ? 0 : 0.4));
  const exact = byDiagonalisation(builder.build(), 0.2, embeddedLinearAlgebra)(blocks);
  const series = withWorkspace((workspace) => byExpansion(builder.build(), 0.2, -0.4, 1.8, alone, workspace)(blocks));
  expect(apart(series.traces, exact.traces)).toBeLessThan(1e-11);
  expect(series.band).toBeCloseTo(exact.band, 11);
});

test('the itinerant torque is the slope of its energy, beside a vacancy', async () => {
  const system = { lattice: { shape: 'square', size: [3, 2] }, itinerant: ITINERANT };
  const spins = (await run('evaluate', system, { initial: RANDOM })).spins.fill(0, 3, 6);
  const turned = (angle) => {
    const copy = spins.slice();
    copy.set([
      spins[0] * Math.cos(angle) - spins[1] * Math.sin(angle),
      spins[1] * Math.cos(angle) + spins[0] * Math.sin(angle),
    ]);
    return run('evaluate', system, { initial: stored(copy) });
  };
  const [back, here, ahead] = await Promise.all([-1e-3, 0, 1e-3].map(turned));
  expect((ahead.energy[0] - back.energy[0]) / 2e-3).toBeCloseTo(here.torque[2], 4);
  expect(here.moment[1]).toBe(0);
});
