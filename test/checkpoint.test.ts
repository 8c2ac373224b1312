import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine } from '@spindrift/scheduler';
import { expect } from 'vitest';
import { jobOf, test, unbroken, until, valuesOf } from './chores.js';
import chores from './fixtures/chores.js';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** Runs on this thread, and counts the units that it had to compute. */
async function counted(project, job, { version = '1.0.0', ...options } = {}) {
  let computed = 0;
  const { cpu } = chores.kernels.term;
  chores.kernels.term.cpu = (input) => (computed++, cpu(input));
  const engine = createEngine({
    plugins: [{ ...chores, version }],
    backend: 'inline',
    linearAlgebra: 'embedded',
    ...options,
  });
  const run = engine.run(job, { checkpoint: project.path('kept'), directory: project.directory });
  return { values: valuesOf(await run.finally(() => (chores.kernels.term.cpu = cpu))), computed };
}

const FIT = {
  vary: [{ name: 'scale', path: 'system.scale' }],
  data: [{ variable: 'total', values: [1.2], sigma: 0.1 }],
};

test.concurrent.for([
  ['units', jobOf({ units: 30, milliseconds: 30 }), 'SIGKILL'],
  [
    'a sweep',
    jobOf(
      { milliseconds: 30 },
      { sweep: [{ name: 'scale', path: 'system.scale', values: { from: 1, to: 2, points: 30 } }] },
    ),
    'SIGINT',
  ],
  ['a fit', jobOf({ units: 3, milliseconds: 20 }, { system: { scale: 1 }, fit: FIT }), 'SIGKILL'],
])('a run of %s goes on after a signal, to the same bits', async ([, job, signal], { lab }) => {
  const first = lab.run(job, '--checkpoint kept --backend workers --workers 1');
  await until(() => lab.logged('end').length >= 15);
  first.child.kill(signal);
  expect((await first.ended).status).toBeNull();
  const second = lab.run(job, '--checkpoint kept --backend inline');
  const { values, stderr } = await second.ended;
  expect(values).toEqual(await unbroken(job));
  expect(Number(/going on from (\d+)/.exec(stderr)[1])).toBeGreaterThanOrEqual(3);
  if (!job.fit) expect(lab.logged('end').length).toBeLessThanOrEqual(31);
});

test.concurrent('a long unit goes on from its saved state', async ({ lab, project }) => {
  const job = jobOf({ steps: 150, milliseconds: 20 });
  const first = lab.run(job, '--checkpoint kept --backend workers');
  await until(() => lab.logged('end').includes(lab.logged('saving')[0]));
  first.child.kill('SIGKILL');
  await first.ended;
  const second = lab.run(job, '--checkpoint kept --backend inline');
  expect((await second.ended).values).toEqual(await unbroken(job));
  expect(lab.logged('end', second)[0]).toBe(lab.logged('saving', first).at(-1) + 1);
  expect(filesIn(project.path('kept'), '.state')).toEqual([]);
});

test.concurrent('a disk that takes no more fails the run, and spoils nothing', async ({ lab }) => {
  const job = jobOf(
    { units: 40, padding: 1000 },
    { sweep: [{ name: 'scale', path: 'system.scale', values: { from: 1, to: 2, points: 100 } }] },
  );
  const full = await lab.run(job, '--checkpoint kept', { before: 'ulimit -f 16', env: { CHORES_LOG: '' } }).ended;
  expect(full).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/cannot write the checkpoint .* largest size/),
  });
  expect(await lab.run(job, '--checkpoint kept').ended).toMatchObject({
    values: await unbroken(job),
    stderr: expect.stringContaining('going on'),
  });
});

test('a torn, altered or foreign entry is computed again', async ({ project }) => {
  const job = jobOf({ units: 20 });
  const { values } = await counted(project, job);
  expect(await counted(project, job)).toEqual({ values, computed: 0 });
  const [file] = filesIn(project.path('kept'), '.units');
  const bytes = readFileSync(file);
  const starts = [...bytes.toString('latin1').matchAll(/SPINUNIT/g)].map(({ index }) => index);
  bytes[starts[3] + 9] ^= 1;
  bytes[starts[8] - 3] ^= 1;
  bytes.fill(0, starts[12], starts[13]);
  writeFileSync(file, bytes.subarray(0, -5));
  expect(await counted(project, job)).toEqual({ values, computed: 4 });
  expect(await counted(project, job)).toEqual({ values, computed: 0 });

  // The same units, of a job that differs only in a key that they do not see.
  project.write('zero.txt', '0');
  const other = { ...job, system: { file: 'zero.txt' } };
  await counted(project, other);
  const [foreign] = filesIn(project.path('kept'), '.units').filter((name) => !name.startsWith(join(file, '..')));
  cpSync(file, foreign);
  expect(await counted(project, other)).toEqual({ values, computed: 20 });
});

test('a changed job, file, version or provider gets no old units', async ({ project }) => {
  const sweep = [{ name: 'scale', path: 'system.scale', values: [1, 2, 3] }];
  const job = jobOf({ units: 2 }, { system: { file: 'offset.txt' }, sweep });
  for (const [offset, changed, settings, computed] of [
    [1, job, {}, 6],
    [1, { sweep, ...job }, {}, 0],
    [2, job, {}, 6],
    [1, job, {}, 0],
    [1, job, { version: '1.0.1' }, 6],
    [1, { ...job, options: { units: 3 } }, {}, 9],
  ]) {
    project.write('offset.txt', String(offset));
    expect(await counted(project, changed, settings)).toEqual({
      values: await unbroken(changed, project.directory),
      computed,
    });
  }
  const { linearAlgebra } = await createEngine({ plugins: [] }).devices();
  expect((await counted(project, job, { linearAlgebra })).computed).toBe(linearAlgebra === 'embedded' ? 0 : 6);
});

test('format 1 opens, and a later one is refused', async ({ project }) => {
  const job = jobOf({ units: 3, table: 2000 });
  cpSync(new URL('fixtures/checkpoint-1', import.meta.url), project.path('kept'), { recursive: true });
  expect(await counted(project, job)).toMatchObject({
    values: { total: [expect.closeTo(Math.sin(2) + Math.sin(2 + Math.SQRT2), 14)] },
    computed: 0,
  });
  writeFileSync(filesIn(project.path('kept'), '.json')[0], '{"format": 2}');
  await expect(counted(project, job)).rejects.toThrow('has format 2');
});

test('a file in place of the folder is refused', async ({ project }) => {
  project.write('kept', 'text');
  await expect(counted(project, jobOf({}))).rejects.toThrow(/cannot keep a checkpoint in .*: it is not a folder/);
});
