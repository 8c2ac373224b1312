import { describe, expect } from 'vitest';
import { test } from './cli.js';

/** The source of a plugin that is the toy solver with other keys. */
const variant = (keys) => `import toy from 'toy-solver';
  export default { ...toy, module: import.meta.url, ${keys} };`;
const provenanceOf = async (project, flags = '') =>
  JSON.parse((await project.run(`run job.yaml --out - ${flags}`.trim())).stdout).provenance;

describe.concurrent('the config file', () => {
  test('narrows the list', async ({ project }) => {
    project.write('spindrift.config.yaml', 'solvers: [sle, absent]');
    const [list, run] = await Promise.all([project.run('list'), project.run('run job.yaml')]);
    expect(list.stdout.match(/^\S+/gm)).toEqual(['sle']);
    expect(list.stderr).toMatch(/^warning: spindrift.config.yaml: solvers: .*npm install @spindrift\/absent/);
    expect([run.status, run.stderr]).toEqual([
      2,
      expect.stringContaining('left out of "solvers" in spindrift.config.yaml'),
    ]);
  });

  test('adds a local plugin, although another is missing', async ({ project }) => {
    project.write('lab/mine.mjs', variant(`name: 'mine'`));
    project.write('spindrift.config.mjs', `export default { solvers: [], plugins: ['./lab/mine.mjs', './gone.js'] };`);
    const { stdout, stderr } = await project.run('run job.yaml --set solver=mine --backend workers --out -');
    expect(JSON.parse(stdout)).toMatchObject({ solver: 'mine', provenance: { backend: 'workers' } });
    expect(stderr).toBe('warning: the plugin ./gone.js cannot be loaded: there is no such file or folder\n');
  });

  test('sets the backend, unless a flag does', async ({ project }) => {
    project.write('spindrift.config.json', { backend: 'workers' });
    const runs = await Promise.all([provenanceOf(project), provenanceOf(project, '--backend auto')]);
    expect(runs.map(({ backend }) => backend)).toEqual(['workers', 'inline']);
  });

  test('is not taken from beside a job', async ({ project }) => {
    project.write('gift/job.yaml', project.read('job.yaml'));
    project.write('gift/spindrift.config.mjs', 'throw new Error("evaluated");');
    expect(await project.run('check gift/job.yaml')).toMatchObject({ status: 0, stderr: '' });
  });

  test.for([
    ['yaml', 'workers: 2\nbacknd: inline', /^spindrift.config.yaml:2:1: backnd: unknown key; did you mean backend/],
    ['json', '{"backend": "worker"}', /^spindrift.config.json:1:2: backend: .*did you mean workers/],
    ['mjs', 'export default { backend: {} };', /^spindrift.config.mjs: backend: a backend needs a name/],
    ['mjs', 'export const backend = "inline";', /must be its default export/],
    ['mjs', 'export default {', /^cannot read spindrift.config.mjs/],
    ['ts', '', /must end in .js/],
  ])('is refused if it is wrong: %s %s', async ([ending, text, message], { project }) => {
    project.write(`spindrift.config.${ending}`, text);
    expect(await project.run('run job.yaml')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

describe.concurrent('a faulty plugin is named, and does not stop the others', () => {
  test.for([
    ['contract: 2', 'odd is built against contract 2, and this Spindrift has contract 1'],
    ['tasks: { line: {} }', 'the task line of odd has no function "input"'],
    ['readers: [null]', '"readers" of odd must be a list'],
    [`terms: [{ kind: 'hyperfine' }]`, 'two terms are named hyperfine'],
  ])('%s', async ([keys, fault], { project }) => {
    project.install('odd', variant(`name: 'odd', ${keys}`));
    const [own, all] = await Promise.all([project.run('run job.yaml --set solver=odd'), project.run('schema')]);
    const message = expect.stringContaining(`the plugin odd-solver cannot be loaded: ${fault}`);
    expect([own.status, own.stderr, all.status, all.stderr]).toEqual([1, message, 0, message]);
    expect(JSON.parse(all.stdout).properties.solver.enum).toContain('toy');
  });

  test('of two that clash, the later is left out', async ({ project }) => {
    for (const name of ['one', 'two'])
      project.install(name, variant(`name: '${name}', propagators: [{ name: 'same' }]`));
    expect(await project.run('schema')).toMatchObject({
      status: 0,
      stderr: 'warning: the plugin two-solver is left out: two propagators are named same\n',
    });
  });
});

test.for(['../up', 'Upper', 'node_modules', 'taken'])('new-plugin refuses the name %s', async (name, { project }) => {
  project.write('taken/notes.txt', 'mine');
  expect((await project.run(`new-plugin ${name}`)).status).toBe(2);
  expect(project.names()).toEqual(['taken']);
});
