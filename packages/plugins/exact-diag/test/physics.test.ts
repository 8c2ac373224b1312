import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { close, everyEnergy, exchange, ring, run, values } from './support.js';

const sum = (list) => list.reduce((all, x) => all + x, 0);
const coupling = fc.integer({ min: -10, max: 10 }).map((n) => n / 7);
const extra = fc.oneof(
  coupling.map((J) => exchange(J, { shell: 2 })),
  coupling.map((J) => exchange([0, 0, J])),
  coupling.map((J) => exchange([J, 0, 0])),
  coupling.map((h) => ({ kind: 'field', h: [0, 0, h] })),
  coupling.map((h) => ({ kind: 'field', h: [0.3, h, 0] })),
  coupling.map((D) => ({ kind: 'dzyaloshinskii-moriya', D: [0, 0, D] })),
  coupling.map((J) => ({ kind: 'chirality', between: [0, 1, 3], J })),
);
const systems = fc
  .tuple(
    fc.constantFrom([6, 0.5], [5, 0.5], [4, 1]),
    fc.array(extra, { maxLength: 2 }),
    fc.constantFrom(undefined, 'auto'),
  )
  .map(([[size, spin], terms, symmetry]) => ring(size, [exchange(1), ...terms], { spin, symmetry }));
const plain = (system) => ({ ...system, symmetry: 'none' });
const holds = (property) => fc.assert(fc.asyncProperty(systems, property), { numRuns: 12 });

describe('symmetry changes nothing', () => {
  test('in the levels, by either method', () =>
    holds(async (system) => {
      const all = await everyEnergy(plain(system));
      expect(await everyEnergy(system)).toEqual(close(all));
      const pairs = [
        [0, 1],
        [0, 2],
      ];
      const dense = await values('lowest', plain(system), { count: 7, pairs }, { method: 'dense' });
      const lanczos = await values('lowest', system, { count: 7, pairs }, { method: 'lanczos' });
      expect(lanczos.energy).toEqual(close(all.slice(0, 7)));
      expect(lanczos.correlation).toEqual(close(dense.correlation, 6));
    }));

  test('in the structure factor, whose transverse parts obey the sum rule', () =>
    holds(async (system) => {
      const {
        size: [size],
        spin,
      } = system.lattice;
      const q = Array.from({ length: size }, (_, n) => [n / size]);
      let weight = 0;
      for (const component of 'xyz') {
        const experiment = { q, energy: [0.3, 1.1], broadening: 0.3, component };
        const own = await values('structure-factor', system, experiment);
        weight += sum(own.staticStructureFactor) / size;
        if (component !== 'y') continue;
        expect(own.structureFactor).toEqual(
          close((await values('structure-factor', plain(system), experiment)).structureFactor, 6),
        );
      }
      expect(weight).toBeCloseTo(spin * (spin + 1), 7);
    }));
});

test('M, χ and C are derivatives of the free energy, whatever commutes', () =>
  holds(async (system) => {
    const [T, B, step] = [0.7, 0.4, 1e-4];
    const experiment = { temperature: [T - step, T, T + step], field: [B - step, B, B + step], direction: [1, 0, 2] };
    const { energy, entropy, magnetization, chi, heatCapacity } = await values('thermodynamics', system, experiment);
    const free = (i) => energy[i] - T * entropy[i];
    const slopes = [free(3) - free(5), magnetization[5] - magnetization[3], energy[7] - energy[1]];
    expect(slopes.map((change) => change / (2 * step))).toEqual(close([magnetization[4], chi[4], heatCapacity[4]], 6));
  }));

test('sampling agrees with the whole spectrum in a transverse field', async () => {
  const system = ring(8, [exchange([1, 1, 0.4])], { symmetry: 'none' });
  const experiment = { temperature: [0.6, 2], field: 0.8, direction: [1, 0, 1] };
  const full = await values('thermodynamics', system, experiment);
  const { variables } = await run('thermodynamics', system, experiment, {
    method: 'ftlm',
    samples: 60,
    lanczosSteps: 25,
  });
  for (const name of ['energy', 'heatCapacity', 'entropy', 'magnetization', 'chi']) {
    variables[name].values.forEach((value, i) => {
      expect(Math.abs(value - full[name][i]), name).toBeLessThan(4 * variables[name].error[i]);
      expect(variables[name].error[i], name).toBeLessThan(0.06 * Math.abs(value));
    });
  }
});

test('a powder in no field has a third of the trace of χ, and a mixture adds', async () => {
  const spins = [{ type: 'electron', spin: 1, g: [2, 2.1, 2.3] }, { type: 'electron' }];
  const terms = [{ kind: 'zero-field', site: 0, D: '3 cm-1', E: '0.5 cm-1' }, exchange('1 cm-1', { between: [0, 1] })];
  const chi = async (system, direction) =>
    (await values('thermodynamics', system, { temperature: '4 K', direction })).chi[0];
  const axes = await Promise.all(
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((axis) => chi({ spins, terms }, axis)),
  );
  const components = [
    { weight: 2, terms },
    { weight: 0.5, spins: [{ type: 'electron', g: 2 }] },
  ];
  expect(await chi({ spins, components }, 'powder')).toBeCloseTo((2 * sum(axes)) / 3 + (0.5 * 0.3751484) / 4, 6);
});

test('a magnon of momentum n has the energy that the sign convention gives it', async () => {
  const system = ring(7, [exchange(1), { kind: 'dzyaloshinskii-moriya', D: [0, 0, 0.5] }]);
  const { energy } = await values('lowest', system, { sectors: [1, -1].map((n) => ({ m: 2.5, momentum: [n] })) });
  // ψ = Σ exp(ikj) S_j⁻|↑…↑⟩, and D (S_j × S_j+1)_z = (iD/2) S_j⁺ S_j+1⁻ + h.c.
  const k = (2 * Math.PI) / 7;
  expect(energy).toEqual(close([1, -1].map((sign) => 0.75 + Math.cos(k) + 0.5 * sign * Math.sin(k))));
});

test('chirality splits the doublets of a triangle by √3/2', async () => {
  const system = ring(3, [{ kind: 'chirality', between: [0, 1, 2], J: 1 }]);
  const { energy, spin } = await values('spectrum', system);
  expect(spin).toEqual([0.5, 0.5, 1.5]);
  expect(energy.toSorted((a, b) => a - b)).toEqual(close([-1, 0, 1].map((sign) => (sign * Math.sqrt(3)) / 4)));
});

test('entanglement is that of a singlet, the W state and a lowered multiplet', async () => {
  const pair = { units: 'natural', lattice: { shape: 'chain', size: [2], spin: 1.5 }, terms: [exchange(1)] };
  expect((await values('lowest', pair, { subsystem: [0] })).entanglement).toEqual(close([Math.log(4)]));
  const sectors = [
    { m: 2, momentum: [1] },
    { spin: 3, m: 2 },
    { spin: 3, m: 0, spinFlip: 1 },
  ];
  const entropy = (weights) => -sum(weights.map((p) => p * Math.log(p)));
  const expected = [entropy([1 / 3, 2 / 3]), entropy([1 / 3, 2 / 3]), entropy([0.2, 0.6, 0.2])];
  expect((await values('lowest', ring(6), { sectors, subsystem: [1, 4] })).entanglement).toEqual(close(expected));
});

test.each([
  ['tetrahedron', 'A1 E T2', [2, 0, 1]],
  ['octahedron', 'A1g T1u Eg', [3, 2, 2]],
  ['cube', 'A1g T1u T2g A2u', [4, 3, 3, 3]],
  ['dodecahedron', 'Ag T1u Gg', [10, 9, 9]],
  ['icosidodecahedron', 'Ag T1u T2u', [15, 14, 14]],
])('the %s has its textbook irreps', async (shape, names, spins) => {
  const { variables } = await run('sectors', { units: 'natural', lattice: { shape }, terms: [exchange(1)] });
  const { labels } = variables.irrep;
  const found = names
    .replace('G', 'F')
    .split(' ')
    .map((name, i) => variables.dimension.values[spins[i] * labels.length + labels.indexOf(name)]);
  expect(found).toEqual(spins.map(() => 1));
});

test('the sectors of a hundred spins add up', async () => {
  const { dimensionSz, irrep } = await values('sectors', ring(100));
  expect(sum(dimensionSz.slice(0, irrep.length)) / Number(100891344545564193334812497256n)).toBeCloseTo(1, 12);
});

describe('refuses', () => {
  const icosahedron = (more = []) => ({
    units: 'natural',
    lattice: { shape: 'icosahedron', spin: 2 },
    terms: [exchange(1), ...more],
  });
  const within = (sector) => ({ sectors: [sector] });
  test.each([
    ['lowest', ring(6, [exchange([1, 1, 2])]), within({ spin: 0 }), /total spin: the exchange term/],
    [
      'lowest',
      ring(6, [exchange(1), { kind: 'field', h: [1, 0, 0] }]),
      within({ m: 0 }),
      /S_z: the field term on site 0/,
    ],
    [
      'lowest',
      ring(6, [exchange(1), exchange(1, { between: [3, 4] })]),
      within({ momentum: [1] }),
      /translation.*sites 3 and 4/,
    ],
    [
      'lowest',
      icosahedron([{ kind: 'zero-field', site: 2, D: 1 }]),
      within({ irrep: 'Hg' }),
      /I_h: the zero-field term on site 2/,
    ],
    ['lowest', ring(6), within({ m: 0.5 }), /sectors.0.m: has the wrong parity/],
    ['lowest', ring(6), within({ m: 1, spinFlip: 1 }), /only of the sector m = 0/],
    ['lowest', ring(6), within({ spin: 3, momentum: [1] }), /dimension is 0/],
    ['lowest', ring(6), { ...within({ spin: 2 }), count: 6 }, /count: is above the dimension 5/],
    ['lowest', icosahedron(), within({ irrep: 'Eg' }), /Ag, Au, T1g/],
    ['lowest', ring(4, undefined, { symmetry: { generators: [[1, 1, 2, 3]] } }), {}, /not a permutation/],
    ['lowest', ring(4, undefined, { symmetry: { generators: [[1, 0, 2, 3]] } }), {}, /does not have the symmetry/],
    ['lowest', ring(44), within({ m: 0 }), /largest block has the dimension/],
    ['lowest', ring(1e6), {}, /too many states/],
    ['spectrum', icosahedron(), {}, /dimension \d+; use the task lowest.*ftlm/],
    ['structure-factor', ring(4), { q: ['1 0 0 1/nm'], energy: 1, broadening: 1 }, /q/],
  ])('%s %#', (task, system, experiment, message) => expect(run(task, system, experiment)).rejects.toThrow(message));
});
