import { readJobFile } from '@spindrift/formats';
import Ajv from 'ajv';
import { describe, expect } from 'vitest';
import { JOB, test } from './cli.js';

const valueOf = async (text) => (await readJobFile(Buffer.from(text), 'job')).value;
const BROKEN = 'throw new Error("loaded");';

describe.concurrent('the commands about solvers', () => {
  test('--help and --version load neither the core nor a plugin', async ({ project }) => {
    project.install('broken', BROKEN);
    const node = project.without('@spindrift/core', '@spindrift/formats', '@spindrift/scheduler', '@spindrift/report');
    const [help, version] = await Promise.all(['--help', '--version'].map((flag) => project.run(flag, { node })));
    expect(help).toEqual({ status: 0, stdout: expect.stringContaining('describe <solver> [task]'), stderr: '' });
    expect(version.stdout).toMatch(/^\d+\.\d+\.\d+/);
  });

  test('a plain run loads no library for plots or files', async ({ project }) => {
    const node = project.without('./draw/figure.js', 'h5wasm', '@resvg/resvg-js', 'yaml');
    const input = JSON.stringify(await valueOf(JOB));
    expect(await project.run('run - --out a.json --summary', { input, node })).toMatchObject({ status: 0, stderr: '' });
  });

  test("list finds the project's plugins and those beside the command, without loading them", async ({ project }) => {
    project.install('broken', BROKEN);
    const { stdout, stderr } = await project.run('list');
    expect(stdout).toMatch(/^broken [^]*^sle [^]*^toy +A Lorentzian line.*\(toy-solver 1.2.3\)$/m);
    expect(stderr).toBe('');
  });

  test('a broken plugin is named, and does not stop the others', async ({ project }) => {
    project.install('broken', BROKEN);
    const [own, other] = await Promise.all([project.run('describe broken'), project.run('check job.yaml')]);
    expect([own.status, own.stderr]).toEqual([1, 'error: the plugin broken-solver cannot be loaded: loaded\n']);
    expect(other).toEqual({
      status: 0,
      stdout: expect.stringMatching(/valid\n.*1 kB.*\n.*1e6 operations/),
      stderr: '',
    });
  });

  test("a plugin's output format serves another solver", async ({ project }) => {
    const format = `{ ending: '.area', write: (result) => result.variables.area.values[0].toFixed(2) }`;
    project.install('extra', `export default { name: 'extra', tasks: {}, formats: [${format}] };`);
    await project.run('run job.yaml --out a.area');
    expect(project.read('a.area')).toBe('3.14');
  });

  test('a plugin can hand a job to its peer dependency', async ({ project }) => {
    const source = `import toy from 'toy-solver';
      const { line } = toy.tasks;
      const run = async (_, context) => ({
        area: (await context.run({ solver: 'toy', task: 'line', ...line.example })).variables.area,
      });
      const tasks = { line: { ...line, outputs: { area: line.outputs.area }, run } };
      export default { ...toy, name: 'outer', module: import.meta.url, tasks };`;
    project.install('outer', source, { peerDependencies: { 'toy-solver': '*' } });
    const { stdout, stderr } = await project.run('run job.yaml --set solver=outer');
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^outer line.*\n +area +3.142/), '']);
  });

  test('describe gives keys, units, defaults, outputs and attached files', async ({ project }) => {
    const { stdout } = await project.run('describe toy line');
    expect(stdout).toMatch(/width +Half width at half height \[scalar in mT, G, T; default "1 mT"\]/);
    expect(stdout).toMatch(/trouble .*none \| warn \| fail[^]*lines\[line, field\] [^]*_centre.res +The centre/);
  });

  test('the job from init is valid, also with its commented keys switched on', async ({ project }) => {
    const { stdout } = await project.run('init toy');
    expect(stdout).toContain('  # width: 1 mT  # Half width at half height\n');
    const jobs = [stdout, stdout.replace(/^( +)# /gm, '$1')];
    for (const input of jobs) expect(await project.run('check -', { input })).toMatchObject({ status: 0, stderr: '' });
  });

  test('the schema lets an editor tell right jobs from wrong ones', async ({ project }) => {
    const accepts = new Ajv({ strict: false }).compile(JSON.parse((await project.run('schema')).stdout));
    const job = await valueOf(JOB);
    const fit = { data: { file: 'a.txt' }, vary: [] };
    const nitroxide = await valueOf((await project.run('init sle')).stdout);
    const right = [job, nitroxide, { ...job, options: null }, { ...job, experiment: undefined, fit }];
    const wrong = [
      { ...nitroxide, system: { ...nitroxide.system, terms: [{ kind: 'hyperfin' }] } },
      { ...job, task: 'other' },
      { ...job, experiment: undefined },
      { ...job, system: { width: '1 mT' } },
      { ...job, system: { ...job.system, widht: '1 mT' } },
      { ...job, options: { units: 'many' } },
    ];
    expect([...right, ...wrong].map((one) => accepts(one))).toEqual([
      ...right.map(() => true),
      ...wrong.map(() => false),
    ]);
  });
});
