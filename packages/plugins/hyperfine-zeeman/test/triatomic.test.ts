import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import solver from '@spindrift/hyperfine-zeeman';
import { createEngine } from '@spindrift/scheduler';
import { expect, test } from 'vitest';
import { at, close, level, run, save, values } from './support.js';

const ROUGH = { tolerance: '0.3 cm-1' };
const [BOND, ANGLE] = [1.81, (104.5 * Math.PI) / 180];
const WATER = {
  form: 'valence-polynomial',
  re: `${BOND} bohr`,
  a: '1.18 1/bohr',
  thetaE: '104.5 deg',
  unit: 'cm-1',
  terms: [
    [2, 0, 0, 42400],
    [0, 2, 0, 42400],
    [0, 0, 2, 18500],
  ],
};
const triatomic = (types, surface, terms = [], more = {}) => ({
  spins: types.map((type) => ({ type })),
  rotor: { model: 'triatomic', surface, ...more },
  terms,
});
const pairs = (...all) => all.reduce((sum, r) => sum + 30000 * (1 - Math.exp(-0.8 * (r - 1.65))) ** 2, 0);
const H2O = ['16O', '1H', '1H'];

test('a stiff triatomic has the spin structure and the line strengths of a rigid rotor', async () => {
  const terms = [
    { kind: 'dipolar' },
    { kind: 'spin-rotation', site: 1, tensor: ['33 0 0 kHz', '0 35 48 kHz', '0 20 31 kHz'], nuclearScale: 0.1 },
    { kind: 'rotational-zeeman', tensor: [0.645, 0.657, 0.718] },
    { kind: 'electric-dipole', vector: '0 0 2 debye' },
  ];
  const stiff = triatomic(
    H2O,
    { ...WATER, cap: '1e9 cm-1', terms: WATER.terms.map(([i, j, k, c]) => [i, j, k, 400 * c]) },
    terms,
  );
  const [y, z] = [BOND * Math.sin(ANGLE / 2), BOND * Math.cos(ANGLE / 2)];
  const [m, M] = [1.007276, 15.990526];
  const [Iy, Iz] = [((2 * m * M) / (2 * m + M)) * z * z, 2 * m * y * y];
  const constants = `${[Iy + Iz, Iy, Iz].map((inertia) => 60.19968 / inertia).join(' ')} cm-1`;
  const rigid = {
    spins: [at('16O', [0, 0, 0]), at('1H', [0, y, z]), at('1H', [0, -y, z])],
    rotor: { model: 'rigid', constants },
    terms,
  };
  const line = { kind: 'electric', lower: level(1, 0), upper: level(1, 2), field: '2 mT' };
  const options = { jMax: 1, tolerance: '3 cm-1' };
  const [own, expected] = [
    await values('transitions', stiff, line, options),
    await values('transitions', rigid, line, { jMax: 1 }),
  ];
  expect(own.origin).toEqual(close(expected.origin, 1));
  expect(own.offset).toEqual(close(expected.offset, 0));
  expect(own.strength).toEqual(close(expected.strength, 1));
});

test('the levels do not depend on which nucleus is the apex of a surface given as a function', async () => {
  const energies = async (types) =>
    values('rovibrational', triatomic(types, pairs), { jMax: 1, maxEnergy: '200 cm-1' }, { tolerance: '0.1 cm-1' });
  const [first, second] = [await energies(['2H', '1H', '1H']), await energies(['1H', '1H', '2H'])];
  expect(second.energy).toEqual(close(first.energy, 1));
  expect([first.spinWeight, second.spinWeight]).toEqual([
    [3, 3, 9, 9],
    [3, 3, 9, 9],
  ]);
});

test('a sweep with a function for its surface stays on the calling thread', async () => {
  const engine = createEngine({ plugins: [solver], backend: 'workers', workers: 1 });
  const system = triatomic(['2H', '1H', '1H'], pairs, [], { masses: '2 1 1 u' });
  const sweep = [{ name: 'mass', path: 'system.rotor.masses.0', values: '2 3 u' }];
  const job = {
    solver: 'hyperfine-zeeman',
    task: 'rovibrational',
    system,
    experiment: { jMax: 0, maxEnergy: '1 cm-1' },
    options: ROUGH,
    sweep,
  };
  const [light, heavy] = (await engine.run(job).finally(engine.dispose)).variables.zeroPoint.values;
  expect(heavy).toBeLessThan(light);
});

test('points give the expansion that they were taken from', async () => {
  const shapes = [1.6, 1.8, 2.1].flatMap((a) =>
    [1.6, 1.8, 2.1].flatMap((b) => [90, 105, 120].map((theta) => [a, b, theta])),
  );
  save(
    'g.txt',
    shapes
      .map(([a, b, theta]) =>
        [a, b, theta, 0.6 + (a - 1.8) * (b - 1.8), 0, 0, 0, 0.01 * (theta - 105), 0, 0, 0, 0].join(' '),
      )
      .join('\n'),
  );
  const expansion = {
    r12: '1.8 bohr',
    r13: '1.8 bohr',
    theta: '105 deg',
    terms: [
      ['xx', 0, 0, 0, 0.6],
      ['xx', 1, 1, 0, 1],
      ['yy', 0, 0, 1, 0.01],
    ],
  };
  const states = (keys) =>
    values(
      'levels',
      triatomic(H2O, WATER, [{ kind: 'rotational-zeeman', ...keys }]),
      { levels: [level(1, 1)], field: '1 T' },
      { ...ROUGH, jMax: 1 },
    );
  const fitted = await states({ points: { file: 'g.txt' } });
  expect(fitted.shift).toEqual(close((await states({ expansion })).shift, 6));
  expect(Math.abs(fitted.shift[0])).toBeGreaterThan(100);
  expect(fitted.surfaceResidual).toEqual(close([0], 9));
});

test.each([
  [triatomic(H2O, { ...WATER, re: '1.8 1.9 bohr' }), /surface.*permutation symmetry/],
  [triatomic(H2O, WATER, [], { masses: '16 1 2 u' }), /masses.*permutation symmetry/],
  [triatomic(H2O, WATER, [{ kind: 'electric-dipole', vector: '1 0 0 debye' }]), /terms.0.*plane/],
  [triatomic(H2O, { ...WATER, terms: [[0, 0, 0, 1]] }), /surface.*no minimum/],
  [triatomic(['1H', '1H'], WATER), /three nuclei/],
])('refusal %#', (system, message) =>
  expect(run('rovibrational', system, { jMax: 0, maxEnergy: '1 cm-1' })).rejects.toThrow(message),
);

const { H3_SURFACE } = process.env;

test.runIf(H3_SURFACE)('H3+ on a published surface has the levels of an uncontracted calculation', async () => {
  const file = resolve(H3_SURFACE);
  const script = join(import.meta.dirname, 'uncontracted.py');
  const [ground, bend, stretch] = JSON.parse(
    execFileSync('/usr/bin/python3', [script, file, '1.0075372'], { encoding: 'utf8' }),
  );
  const system = triatomic(['1H', '1H', '1H'], { file }, [], { masses: '1.0075372 u' });
  const { zeroPoint, energy, degeneracy } = await values('rovibrational', system, {
    jMax: 0,
    maxEnergy: '3300 cm-1',
    forbidden: true,
  });
  expect([...zeroPoint, ...energy]).toEqual(close([ground, 0, bend - ground, stretch - ground], 3));
  expect(degeneracy).toEqual([1, 2, 1]);
});
