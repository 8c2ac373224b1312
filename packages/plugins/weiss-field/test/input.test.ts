import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { engine, ising, job, ring, withOptions } from './support.js';

const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(directory, { recursive: true }));
const small = job(ring(4), ising(0.4), {}, { samples: 256 });

test.each([
  [{ block: 1 }, 'options.block: must be at least 2'],
  [{ samples: 248 }, 'at least 32 blocks, which is 256 samples'],
  [{ weissField: [0.4, 0, 0.4] }, 'at most 1/2'],
  [{ weissField: 'selfconsistent' }, 'did you mean self-consistent'],
  [{ timeStep: 1e-9 }, 'memory'],
])('refuses %j', async (options, message) => {
  await expect(engine.run(withOptions(small, options))).rejects.toThrow(message);
});

test('the field of a small lattice serves a larger one', async () => {
  const first = await engine.run(small);
  writeFileSync(join(directory, 'first.json'), JSON.stringify(first));
  const larger = job(ring(6), ising(0.4), { time: [0.6, 1] }, { samples: 256, weissField: { file: 'first.json' } });
  const { variables, warnings } = await engine.run(larger, { directory });
  const stored = first.variables.weissSz.values;
  expect(variables.weissSz.values[5]).toBeCloseTo((stored[4] + stored[8]) / 2, 12);
  expect(variables.weissSz.values[11]).toBeCloseTo(stored[8], 12);
  expect(warnings).toContainEqual(expect.stringContaining('keeps its last value'));

  writeFileSync(join(directory, 'table.txt'), '1 2\n3 4\n');
  await expect(engine.run(withOptions(small, { weissField: { file: 'table.txt' } }), { directory })).rejects.toThrow(
    'has no time',
  );
});

test('weights that leave the range of numbers cut the time axis', async () => {
  const options = { samples: 64, block: 2, weissField: 'none', precision: 'single' };
  const { variables, warnings } = await engine.run(job(ring(64), ising(0.4), { time: [0, 0.01, 40] }, options));
  expect([...variables.time.values]).toEqual([0, 0.01]);
  expect(variables.brokeDown.values[0]).toBe(1);
  expect(warnings).toContainEqual(expect.stringContaining('the time axis is cut'));
});

test('laboratory units give the same numbers as natural ones', async () => {
  const terms = [
    { kind: 'exchange', J: '0 0 -1 MHz' },
    { kind: 'field', h: '-0.4 0 0 MHz' },
  ];
  const observables = ['magnetization', 'energy'];
  const time = [0, 0.4, 0.8].map((t) => `${t / (2 * Math.PI)} us`);
  const natural = await engine.run({ ...small, experiment: { ...small.experiment, observables } });
  const { variables } = await engine.run({
    ...small,
    system: { lattice: ring(4), terms },
    experiment: { initial: 'down', time, observables },
  });
  for (const name of ['sy', 'energy'])
    expect(variables[name].values[2]).toBeCloseTo(natural.variables[name].values[2], 10);
  expect([variables.energy.unit, variables.time.unit, variables.breakdownTime.unit]).toEqual(['MHz', 'us', 'us']);
});

test('the options of the other solvers earn a warning', async () => {
  const { warnings } = await engine.run(withOptions(small, { order: 2, sampling: 'all' }));
  expect(warnings.filter((warning) => warning.includes('ignores it'))).toHaveLength(2);
});
