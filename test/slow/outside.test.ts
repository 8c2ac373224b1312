// What a package outside this repository can do with nothing but the public exports of the installed tarballs.
import { cpSync, rmSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../tools/packages.mjs';
import { folder, pack, project, TSC } from './project.js';

const here = project('lab');
const resultOf = async (flags, where = here) => JSON.parse(await where.run(`npx spindrift ${flags} -o -`));
const largestGap = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

beforeAll(async () => here.run(`npm install ${Object.values(await pack()).join(' ')}`));

describe('an outside package adds', () => {
  const AXIAL = `--set 'system.terms=[{kind: axial-hyperfine, between: [e, N], a: 50 MHz, T: 30 MHz}]'`;
  const PLAIN = `--set 'system.terms.0.tensor=20 20 110 MHz'`;
  /** A spin 1/2 in a transverse field of 1 MHz stays up with the probability cos²(π·1 MHz·t). */
  const errorOf = async (flags) => {
    const { time, survival } = (await resultOf(`run spin.yaml ${flags}`)).variables;
    return largestGap(
      survival.values,
      time.values.map((t) => Math.cos(Math.PI * 1e6 * t) ** 2),
    );
  };

  beforeAll(async () => {
    cpSync(`${ROOT}test/fixtures/outside`, here.path('outside'), { recursive: true });
    await here.run(
      `${TSC} outside/*.ts --outDir outside/dist --declaration --typeRoots ${ROOT}node_modules/@types --types node`,
    );
    await here.run(
      'npm pack ./outside && npm install ./outside-1.0.0.tgz && npx spindrift init precession > spin.yaml',
    );
  });

  test('a solver', async () => {
    expect(await errorOf('--set options.method=exact')).toBeLessThan(1e-12);
  });

  test('a propagator, which has the order that it states', async () => {
    // The phase error of order 4 shows in the probability; the loss of norm is of order 5.
    const order = Math.log2(
      (await errorOf('--set experiment.time.points=201')) / (await errorOf('--set experiment.time.points=401')),
    );
    expect(order).toBeCloseTo(4, 0);
  });

  test.each(['', `--backend workers --set 'sweep=[{name: f, path: experiment.frequency, values: 9.4 9.5 9.6 GHz}]'`])(
    'a term that sle accepts %s',
    async (flags) => {
      const axis = `--set 'experiment.field={from: 330 mT, to: 350 mT, points: 200}'`;
      const spectrumOf = async (term) =>
        (await resultOf(`run job.yaml ${term} ${axis} ${flags}`)).variables.spectrum.values;
      const [added, builtIn] = [await spectrumOf(AXIAL), await spectrumOf(PLAIN)];
      expect(largestGap(added, builtIn)).toBeLessThan(1e-9 * Math.max(...builtIn));
    },
  );

  test('a file format, which is written, read and fitted', async () => {
    const { variables } = await resultOf('run job.yaml -o a.bars');
    expect((await resultOf('read a.bars')).variables.spectrum).toEqual(variables.spectrum);
    const fit = `--set 'fit={data: {file: a.bars}, vary: [{name: tau, path: system.motion.correlationTime}]}'`;
    const fitted = await resultOf(`run job.yaml ${fit} --set 'system.motion.correlationTime=2.7 ns'`);
    expect(fitted.variables['fit.tau'].values[0]).toBeCloseTo(3, 2);
  });

  test('a backend, which the config file chooses', async () => {
    const inline = await resultOf('run job.yaml --linear-algebra embedded');
    const config = `import { processes } from 'outside/backend';
      export default { backend: processes, linearAlgebra: 'embedded' };`;
    here.write('spindrift.config.js', config);
    const { variables, provenance } = await resultOf('run job.yaml').finally(() =>
      rmSync(here.path('spindrift.config.js')),
    );
    expect([provenance.backend, variables]).toEqual(['processes', inline.variables]);
  });

  test('all of them to a typed program', async () => {
    here.write(
      'main.ts',
      `import sle from '@spindrift/sle';
      import precession from 'outside';
      import { processes } from 'outside/backend';
      import { createEngine } from 'spindrift';
      const { run } = createEngine({ plugins: [sle, precession], backend: processes });
      const spins = [{ type: 'electron' }, { type: '14N' }];
      const term = { kind: 'axial-hyperfine', between: [0, 1], a: '50 MHz', T: '30 MHz' } as const;
      const system = { spins, terms: [term], motion: { model: 'brownian', correlationTime: '1 ns' } } as const;
      const job = { solver: 'sle', task: 'cw-spectrum', system, experiment: { frequency: '9.5 GHz' } } as const;
      console.log((await run(job)).provenance.backend);
      // @ts-expect-error the term has no such key
      export const mistake = () => run({ ...job, system: { spins, terms: [{ kind: 'axial-hyperfine', b: '1 MHz' }] } });
      await createEngine({ plugins: [sle] }).run(job).catch((error) => console.log(error.message));`,
    );
    await here.run(`${TSC} main.ts --skipLibCheck`);
    expect(await here.run('node main.js')).toMatch(/^processes\n.*"axial-hyperfine" is not known/);
  });
});

describe('the package from new-plugin', () => {
  const made = folder('lab/my-solver');
  beforeAll(async () => {
    await here.run('npx spindrift new-plugin my-solver');
    await made.run('npm install');
  });

  test('passes its tests, with the conformance suite', async () => {
    expect(await made.run('NO_COLOR=1 npm test')).toMatch(/Tests +10 passed/);
  });

  test('runs, sweeps, fits and plots on workers', async () => {
    const run = (file, flags = '') => resultOf(`run examples/${file}.yaml --backend workers ${flags}`, made);
    expect((await run('01-triplet')).provenance).toMatchObject({
      backend: 'workers',
      versions: { 'my-solver': '0.1.0' },
    });
    expect((await run('02-sweep', '-o a.svg')).variables.heatCapacity.shape).toEqual([4, 101]);
    expect(made.read('a.svg')).toContain('<path');
    expect((await run('03-fit')).variables['fit.D'].values[0]).toBeCloseTo(3, 2);
  });

  test('packs, and is found in a project that installs it', async () => {
    await here.run('npm pack ./my-solver && npm install ./spindrift-my-solver-0.1.0.tgz');
    const { provenance } = await resultOf('run my-solver/examples/01-triplet.yaml --backend workers');
    expect(provenance.backend).toBe('workers');
  });
});
