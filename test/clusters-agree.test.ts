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
