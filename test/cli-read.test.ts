import { defineSolver, defineTask } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { createEngine } from '@spindrift/scheduler';
import { expect } from 'vitest';
import { z } from 'zod';
import { test } from './cli.js';

test('read turns a pair of instrument files into a result, which reads back as it is', async ({ project }) => {
  project.write('data/a b.PAR', 'RES 2\rGST 3300\rGSI 100\rMF 9.5\r');
  project.write('data/a b.spc', Buffer.from([0, 0, 1, 0, 255, 255, 255, 255]));
  expect((await project.run(['read', 'data/a b.spc', '--out', 'a.json', '--out', 'a.csv'])).status).toBe(0);
  const result = JSON.parse(project.read('a.json'));
  expect(result).toMatchObject({
    solver: null,
    task: 'read',
    variables: {
      field: { unit: 'mT', values: [330, 340] },
      spectrum: { values: [256, -1] },
      frequency: { values: [9.5] },
    },
  });
  const engine = createEngine({ plugins: [], readers });
  const again = (path) => engine.read(path, { directory: project.directory });
  expect(JSON.parse(JSON.stringify(await again('a.json')))).toEqual(result);
  const { field, spectrum } = JSON.parse(JSON.stringify((await again('a.csv')).variables));
  expect([field, spectrum]).toEqual([result.variables.field, result.variables.spectrum]);
});

test('--columns names the columns of a table', async ({ project }) => {
  project.write('t.txt', '1 3300 5 0.5\n2 3310 6 0.25\n');
  const { stdout } = await project.run('read t.txt --columns skip,field/G,spectrum,sigma --out -');
  expect(JSON.parse(stdout).variables).toMatchObject({
    field: { unit: 'G', values: [3300, 3310] },
    spectrum: { values: [5, 6], error: [0.5, 0.25] },
  });
});

test("read uses a plugin's own reader", async ({ project }) => {
  const reader = `{ name: 'tally', summary: '', extensions: ['tally'], read: ({ bytes }) => ({
    variables: { size: { dims: [], shape: [], unit: '1', values: Float64Array.of(bytes.length) } } }) }`;
  project.install('tally', `export default { name: 'tally', tasks: {}, kernels: {}, readers: [${reader}] };`);
  project.write('a.tally', '1 2 3');
  expect(JSON.parse((await project.run('read a.tally --out -')).stdout).variables.size.values).toEqual([5]);
});

test('a bad file ends read with status 2 and writes nothing', async ({ project }) => {
  project.write('a.par', 'RES 2');
  const { status, stderr } = await project.run('read a.par --out a.json');
  expect([status, project.names()]).toEqual([2, ['a.par']]);
  expect(stderr).toContain('a.par: its partner is missing; cannot read a.spc: there is no such file');
});

test('an engine takes files from memory before the disk, and refuses a folder', async ({ project }) => {
  project.write('t.txt', '1 2');
  const { read } = createEngine({ plugins: [], readers });
  const { directory } = project;
  expect((await read('t.txt', { directory, files: { 't.txt': '3 4' } })).variables.column1.values[0]).toBe(3);
  await expect(read('node_modules', { directory })).rejects.toThrow('cannot read node_modules: it is a folder');
});

test("a task gets data from the job's folder, and the file's warnings become the job's", async ({ project }) => {
  const copy = defineTask({
    summary: '',
    input: () => z.strictObject({ system: z.strictObject({ file: z.string() }) }),
    outputs: { y: { dims: ['row'], unit: '1', description: '' } },
    plots: [],
    example: { system: { file: '' } },
    prepare: ({ system }, { readData }) => readData(system.file, { columns: [{ name: 'y' }] }),
    estimate: () => ({ bytes: 0, operations: 0, advice: '' }),
    run: async ({ variables }) => ({ y: variables.y.values }),
  });
  const solver = defineSolver({ name: 'own', version: '1', summary: '', module: '', tasks: { copy }, kernels: {} });
  project.write('jobs/t.txt', '1\n2\nEnd\n');
  const job = { solver: 'own', task: 'copy', system: { file: 't.txt' } };
  const result = await createEngine({ plugins: [solver], readers }).run(job, { directory: project.path('jobs') });
  expect([...result.variables.y.values]).toEqual([1, 2]);
  expect(result.warnings).toEqual([expect.stringContaining('t.txt: line 3')]);
});
