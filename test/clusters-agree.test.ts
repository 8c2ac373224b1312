// exact-diag beside the other solvers that can treat a cluster.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from 'spindrift';
import { expect, onTestFinished, test } from 'vitest';

test('trotter starts from the ground state that exact-diag finds, and reads the same file', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const bonds = [0, 1, 2, 3, 4].map((i) => `['J', 'SdotS', ${i}, ${i + 1}]`);
  writeFileSync(
    join(directory, 'a.toml'),
    `Interactions = [${bonds}, [0.3, 'Sx', 0], [0.4, 'ScalarChirality', 1, 2, 3]]`,
  );
  const system = { units: 'natural', file: 'a.toml', couplings: { J: 1 } };
  const groundOf = [
    { kind: 'exchange', J: 1, pairs: [0, 1, 2, 3, 4].map((i) => [i, i + 1]) },
    { kind: 'field', site: 0, h: [0.3, 0, 0] },
    { kind: 'chirality', between: [1, 2, 3], J: 0.4 },
  ];
  const subsystem = [0, 1, 2];
  const exact = await run({ solver: 'exact-diag', task: 'lowest', system, experiment: { subsystem } }, { directory });
  const experiment = { initial: { groundOf }, time: 2, observables: ['energy', 'entanglement'], subsystem };
  const quench = await run({ solver: 'trotter', task: 'quench', system, experiment }, { directory });
  for (const name of ['energy', 'entanglement'])
    expect(quench.variables[name].values[0], name).toBeCloseTo(exact.variables[name].values[0], 6);
});

const electron = (spin, g = 2) => ({ type: 'electron', spin, g });
const TRIANGLE = [
  [0, 1],
  [1, 2],
  [2, 0],
].map((between) => ({ kind: 'exchange', J: '4 cm-1', between }));
const SPOKES = [0, 1, 2].map((site) => ({ kind: 'exchange', J: '-1.5 cm-1', between: [site, 3] }));

test.each([
  ['isotropic', { spins: [1, 1, 1, 1.5].map((spin) => electron(spin)), terms: [...TRIANGLE, ...SPOKES] }],
  [
    'anisotropic',
    {
      spins: [electron(0.5), electron(0.5), electron(0.5), electron(1, [2.1, 2.2, 2.4])],
      terms: [...TRIANGLE, ...SPOKES, { kind: 'zero-field', site: 3, D: '3 cm-1', E: '0.4 cm-1' }],
    },
  ],
])('magnetism and exact-diag give one %s powder the same M, χ and C', async (_, system) => {
  const experiment = { temperature: '3 20 K', field: '0.5 4 T' };
  const exact = await run({
    solver: 'exact-diag',
    task: 'thermodynamics',
    system,
    experiment: { ...experiment, direction: 'powder' },
  });
  for (const [task, name, more] of [
    ['magnetization', 'magnetization', {}],
    ['susceptibility', 'chi', { differential: true }],
    ['heat-capacity', 'heatCapacity', {}],
  ]) {
    const job = {
      solver: 'magnetism',
      task,
      system,
      experiment: { ...experiment, ...more },
      options: { tolerance: 1e-7 },
    };
    const own = (await run(job)).variables[name];
    const place = (i) => (own.dims[0] === 'temperature' ? i : 2 * (i % 2) + (i >> 1));
    own.values.forEach((value, i) => expect(value / exact.variables[name].values[place(i)], name).toBeCloseTo(1, 6));
  }
});
