import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { compare } from '../src/compare.js';
import { measureEasySpin } from '../src/peers/easyspin.js';
import { table } from '../src/table.js';

const peer = (name: string, values: number[], rest = {}) => ({
  name,
  goal: 3,
  tolerance: 0.1,
  measure: async () => ({ seconds: 2, values }),
  ...rest,
});

/** Our side always gives [1, −4] in half a second. */
async function run(workload: object, paths = {}) {
  const log: string[] = [];
  let processes = 0;
  const isolated = async () => {
    processes++;
    return { seconds: 0.5, peakMegabytes: 80, values: [1, -4] };
  };
  const suites = [{ solver: 's', workloads: [{ name: 'w', ...workload }] }];
  return { ...(await compare(suites, paths, (line) => log.push(line), isolated)), log, processes };
}

test('a workload with no baseline fails, since it would give no row', async () => {
  expect((await run({ baselines: [] })).failures).toEqual(['s/w has no baseline']);
});

test('gives a row for each baseline from one measurement of ours', async () => {
  const baselines = [peer('near', [1.25, -4]), peer('scaled', [0.25, -1], { shapeOnly: true, goal: 10 })];
  const { rows, failures, processes } = await run({ baselines });
  const common = { solver: 's', workload: 'w', seconds: 0.5, peakMegabytes: 80, baselineSeconds: 2, ratio: 4 };
  expect(rows).toEqual([
    { ...common, baseline: 'near', goal: 3, deviation: 0.0625 },
    { ...common, baseline: 'scaled', goal: 10, deviation: 0 },
  ]);
  expect({ failures, processes }).toEqual({ failures: [], processes: 1 });
  expect(table(rows).split('\n')).toEqual([
    'solver  workload    time  memory  baseline  its time  deviation  ratio  goal',
    's       w         500 ms   80 MB  near           2 s     6.3e-2      4     3  met',
    's       w         500 ms   80 MB  scaled         2 s     0.0e+0      4    10  missed',
  ]);
});

test.each([
  [[2, -4], /differ by 0.25/],
  [[NaN, -4], /differ by NaN/],
  [[1], /2 values and the baseline 1/],
])('fails on a baseline that gives %j, and goes on to the next', async (values, message) => {
  const { rows, failures } = await run({ baselines: [peer('wrong', values), peer('right', [1, -4])] });
  expect(failures).toEqual([expect.stringMatching(message)]);
  expect(rows.at(-1).baseline).toBe('right');
});

test('skips by name a peer that was not given, without measuring ours', async () => {
  const baselines = [peer('chili', [], { measure: (paths) => measureEasySpin({}, paths) })];
  const log = ['skipped s/w against chili: needs --easyspin DIR'];
  expect(await run({ baselines })).toEqual({ rows: [], failures: [], processes: 0, log });
});

test('runs a workload that reads files only when they are under --data', async () => {
  const data = fileURLToPath(new URL('.', import.meta.url));
  const baselines = [peer('p', [1, -4])];
  const files = ['compare.test.ts'];
  expect((await run({ files, baselines })).log).toEqual([
    'skipped s/w against p: needs compare.test.ts under --data DIR',
  ]);
  expect((await run({ files: ['absent'], baselines }, { data })).rows).toEqual([]);
  expect((await run({ files, baselines }, { data })).rows).toHaveLength(1);
});
