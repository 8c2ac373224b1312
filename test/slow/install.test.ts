import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { readJobFile } from '@spindrift/formats';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { createEngine } from 'spindrift';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { PACKAGES, ROOT } from '../../tools/packages.mjs';
import { pack, project, projectWith, repository, TSC } from './project.js';

const NAMES = PACKAGES.map(({ manifest }) => manifest.name);
const SOLVERS = PACKAGES.flatMap(({ manifest }) => manifest.spindrift?.solver ?? []).sort();
const { value: job } = await readJobFile(readFileSync(`${ROOT}examples/sle/01-nitroxide.yaml`), 'job');
const { variables } = await createEngine({ linearAlgebra: 'embedded' }).run(job);
const tarballs = await pack();

function expectOnWorkers(json) {
  const result = JSON.parse(json);
  expect(result.provenance.backend).toBe('workers');
  expect(result.variables.spectrum.values).toEqual(Array.from(variables.spectrum.values));
}

/** What every kind of install must do. `opening` is the source that gives a program its `engine`. */
function itWorks(here, opening, solvers) {
  test('the command runs a job on worker threads, and draws it', async () => {
    expectOnWorkers(
      await here.run('npx spindrift run job.yaml --backend workers --linear-algebra embedded -o - -o a.svg'),
    );
    expect(here.read('a.svg')).toContain('<path');
  });

  test('the command lists the solvers', async () => {
    expect((await here.run('npx spindrift list')).match(/^\S+/gm)).toEqual(solvers);
  });

  test('a program imports it, and the compiler infers its types', async () => {
    here.write(
      'main.ts',
      `${opening}
      const { solver, task, system, experiment } = ${JSON.stringify(job)} as const;
      const spins = [...system.spins];
      const result = await engine.run({ solver, task, system: { ...system, spins }, experiment });
      result.variables.spectrum.values satisfies Float64Array;
      console.log(JSON.stringify(result));
      export async function mistakes() {
        // @ts-expect-error there is no such variable
        void result.variables.spectra;
        // @ts-expect-error there is no such task
        await engine.run({ solver, task: 'cw', system: { spins }, experiment });
        // @ts-expect-error a frequency has a unit
        await engine.run({ solver, task, system: { spins }, experiment: { frequency: 9.5 } });
        // @ts-expect-error there is no such kind of term
        await engine.run({ solver, task, system: { spins, terms: [{ kind: 'hyperfin' }] }, experiment });
      }`,
    );
    // Without skipLibCheck, so that our declaration files are checked too.
    await here.run(`${TSC} main.ts`);
    expectOnWorkers(await here.run('node main.js'));
  });
}

const OPTIONS = `backend: 'workers', linearAlgebra: 'embedded'`;
const WHOLE = `import { createEngine, run } from 'spindrift';
  const engine = createEngine({ ${OPTIONS} });
  run satisfies typeof engine.run;`;

test.each(NAMES)('publint finds no fault in %s', async (name) => {
  const tarball = new Uint8Array(readFileSync(tarballs[name])).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

test.each(PACKAGES.map(({ directory, manifest }) => [manifest.name, directory, manifest]))(
  '%s declares all that it imports',
  (name, directory, { dependencies, optionalDependencies, peerDependencies }) => {
    const files = readdirSync(`${directory}/dist`, { recursive: true }).filter((file) => /\.(js|d\.ts)$/.test(file));
    const imported = files
      .flatMap((file) => ts.preProcessFile(readFileSync(`${directory}/dist/${file}`, 'utf8')).importedFiles)
      .flatMap(({ fileName }) => /^(?!node:)(@[^/]+\/)?[^./#][^/]*/.exec(fileName)?.[0] ?? []);
    const declared = [name, ...Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })];
    expect([...new Set(imported)].filter((one) => !declared.includes(one))).toEqual([]);
  },
);

test.each(['@spindrift/scheduler', '@spindrift/report', '@spindrift/magnetism'])('%s loads by itself', async (name) => {
  const here = projectWith(name, [name], tarballs);
  // Nested, a package cannot lean on what another happens to depend on.
  await here.run('npm install --omit=optional --ignore-scripts --install-strategy=nested');
  expect(await here.run(`node -e "import('${name}').then((all) => console.log(Object.keys(all).length))"`)).toMatch(
    /^[1-9]/,
  );
});

describe('all tarballs', () => {
  const here = project('all');
  beforeAll(() => here.run(`npm install ${Object.values(tarballs).join(' ')}`));
  itWorks(here, WHOLE, SOLVERS);

  test('the optional parts come too', async () => {
    await here.run('npx spindrift run job.yaml -o a.nc');
    expect(here.read('a.nc').slice(1, 4)).toBe('HDF');
    expect(existsSync(here.path('node_modules/koffi'))).toBe(true);
  });
});

describe('the command and one solver, without optional parts or install scripts', () => {
  const here = projectWith('picked', ['@spindrift/cli', '@spindrift/sle'], tarballs);
  beforeAll(() => here.run('npm install --omit=optional --ignore-scripts'));
  const opening = `import { createEngine } from '@spindrift/scheduler';
    import sle from '@spindrift/sle';
    const engine = createEngine({ plugins: [sle], ${OPTIONS} });`;
  itWorks(here, opening, ['sle']);

  test('nothing else is installed', () => {
    const ours = readdirSync(here.path('node_modules/@spindrift'));
    expect(ours).toEqual(['cli', 'core', 'epr', 'formats', 'numerics', 'redfield', 'report', 'scheduler', 'sle']);
    const others = ['spindrift', 'koffi', 'h5wasm', 'webgpu', 'typescript', 'assemblyscript', 'esbuild'];
    expect(others.filter((name) => existsSync(here.path(`node_modules/${name}`)))).toEqual([]);
  });

  test.each([
    ['--set solver=md-epr', 'npm install @spindrift/md-epr'],
    ['-o a.nc', 'npm install h5wasm'],
    ['-o a.png', 'npm install @resvg/resvg-js'],
    ['--backend webgpu', 'npm install webgpu'],
    ['--linear-algebra lapack', 'npm install koffi'],
  ])('%s says what to install', async (flags, remedy) => {
    const outcome = await here.attempt(`npx spindrift run job.yaml ${flags}`);
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(remedy) });
  });

  test('the default linear algebra needs no optional part', async () => {
    expectOnWorkers(await here.run('npx spindrift run job.yaml --backend workers -o -'));
  });
});

describe('a git URL', () => {
  const here = project('git');
  beforeAll(async () => here.run(`npm install git+file://${(await repository('repository')).directory}`));
  itWorks(here, WHOLE, SOLVERS);

  test('the workbench builds, with the examples', async () => {
    await here.run('npx spindrift explore --build site');
    expect(here.read('site/catalogue.json')).toContain('sle/01-nitroxide.yaml');
  });

  // This install keeps its packages to itself, so the plugin gets second copies of them.
  test('a plugin with its own copy of the core uses its propagators, and refuses jobs', async () => {
    const plugin = projectWith('plugin', ['@spindrift/core', '@spindrift/numerics'], tarballs);
    await plugin.run('npm install --omit=optional');
    cpSync(`${ROOT}test/fixtures/outside`, plugin.path('outside'), { recursive: true });
    await plugin.run(`${TSC} outside/index.ts --outDir outside/dist`);
    here.write('spindrift.config.json', { plugins: [plugin.path('outside')] });
    await here.run('npx spindrift init precession > spin.yaml');
    const { variables } = JSON.parse(await here.run('npx spindrift run spin.yaml --set options.method=krylov -o -'));
    expect(variables.survival.values[5]).toBeCloseTo(0.5, 10);
    const refusal = await here.attempt(`npx spindrift run spin.yaml --set 'experiment.time.from=-1 us'`);
    expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/^spin.yaml:\d+:\d+: experiment.time/) });
  });
});
