import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { DataResult, Job, Solver } from '@spindrift/core';
import { ONE_THREAD } from '../environment.js';
import { Unavailable, type Prepare, type Suite, type Workload } from '../suite.js';
import { solveBlocks } from './pickett.js';

const COMMAND = fileURLToPath(new URL('../../../../bin/spindrift.js', import.meta.url));
const CONTOUR = 'rovibronic/jet-contour.txt';
/** In MHz. */
const [LOWER, UPPER, ORIGIN] = [{ A: 3119.4, B: 1232.96, C: 883.9 }, { A: 3027, B: 1224, C: 872 }, 3e7];

const withUnit = (constants: object, unit: string): object =>
  Object.fromEntries(Object.entries(constants).map(([key, value]) => [key, `${value as number} ${unit}`]));

function bandOf(lower: object, upper: object, unit: string, symmetry?: string): object {
  return {
    type: 'asymmetric-top',
    initial: ['lower'],
    states: [
      { name: 'S0', manifold: 'lower', constants: withUnit(lower, unit) },
      { name: 'S1', manifold: 'upper', symmetry, constants: withUnit(upper, unit) },
    ],
    moments: [{ bra: 'S1', ket: 'S0', axis: 'b', strength: '1 D' }],
  };
}

/** One whole process in a folder of its own. It gives the text of the file `output`. */
function runIn(files: Record<string, string>, [command, ...rest]: readonly string[], output: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'rovibronic-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    execFileSync(command, rest, { cwd: folder, env: ONE_THREAD, stdio: 'ignore' });
    return readFileSync(join(folder, output), 'latin1');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `cutoff` is SPCAT's least log intensity. */
function largeBand(name: string, jMax: number, temperature: number, cutoff: number): Workload {
  const job = {
    solver: 'rovibronic',
    task: 'spectrum',
    system: bandOf(LOWER, { Origin: ORIGIN, ...UPPER }, 'MHz'),
    experiment: {
      temperature: `${temperature} K`,
      wavenumber: { from: '970 cm-1', to: '1030 cm-1', points: 20001 },
      linewidth: { gaussian: '0.012 cm-1' },
    },
    options: { jMax },
  };
  const constants = [LOWER, UPPER].flatMap((own, v) =>
    Object.values(own).map((value, i) => `${i + 1}00${v}${v} ${value} 1e-37`),
  );
  const files = {
    'job.var': [
      'band',
      '7 100 0 0 0 1E6 1 1',
      `a 1 2 0 ${jMax} 0 1 1 1 0 99 0`,
      ...constants,
      `11 ${ORIGIN} 1e-37`,
      '',
    ].join('\n'),
    'job.int': ['band', `0 999 91500 0 ${jMax} ${cutoff} -100 40000 ${temperature}`, '012 1', ''].join('\n'),
  };
  const command = [process.execPath, COMMAND, 'run', 'job.json', '--backend', 'inline', '--out', 'out.json'];
  return {
    name,
    prepare: () =>
      Promise.resolve({
        run: () =>
          (JSON.parse(runIn({ 'job.json': JSON.stringify(job) }, command, 'out.json')) as DataResult).variables.spectrum
            .values,
      }),
    baselines: [
      {
        name: 'SPCAT, listing alone',
        goal: 1,
        tolerance: null,
        measure({ pickett }) {
          if (!pickett) throw new Unavailable('give --pickett FOLDER');
          const start = performance.now();
          const { length } = runIn(files, [join(pickett, 'spcat'), 'job'], 'job.cat');
          return Promise.resolve({ seconds: (performance.now() - start) / 1000, values: [length] });
        },
      },
      {
        name: 'LAPACK on the same blocks',
        goal: 1,
        tolerance: null,
        measure: (paths) => solveBlocks(files['job.var'], Array<number>(jMax + 1).keys(), paths),
      },
    ],
  };
}

const DISTORTION = { DJ: 2e-7, DK: 1e-6, deltaJ: 5e-8, deltaK: 4e-7 };
const VARIED = [
  ...['Origin', 'A', 'B', 'C'].map((key) => `system.states.S1.constants.${key}`),
  'experiment.temperature',
  'experiment.linewidth.gaussian',
];

function contourFit(hasDerivatives: boolean): Prepare {
  return async ({ data = '' }) => {
    const [{ createEngine }, { readers }, { default: plugin }] = await Promise.all([
      import('@spindrift/scheduler'),
      import('@spindrift/formats'),
      import('@spindrift/rovibronic'),
    ]);
    const plain: Solver = { ...plugin, tasks: { spectrum: { ...plugin.tasks.spectrum, linearResponse: undefined } } };
    const engine = createEngine({
      plugins: [hasDerivatives ? plugin : plain],
      readers,
      backend: 'inline',
      linearAlgebra: 'embedded',
    });
    const system = bandOf(
      { A: 0.1889, B: 0.0872, C: 0.0597, ...DISTORTION },
      { Origin: 37813.78, A: 0.178, B: 0.0861, C: 0.0583, ...DISTORTION },
      'cm-1',
      'B2',
    );
    return {
      async run(repetition) {
        const job: Job = {
          solver: 'rovibronic',
          task: 'spectrum',
          system: { ...system, pointGroup: 'C2v', weights: { ee: 10, eo: 10, oe: 6, oo: 6 } },
          experiment: { temperature: `${2.6 + 1e-9 * repetition} K`, linewidth: { gaussian: '0.11 cm-1' } },
          options: { jMax: 24 },
          fit: {
            data: {
              file: join(data, CONTOUR),
              columns: [{ name: 'wavenumber' }, { name: 'spectrum' }],
              scale: true,
              baseline: 0,
            },
            vary: VARIED.map((path) => ({ path })),
          },
        };
        return (await engine.run(job)).variables['fit.data0.model'].values;
      },
      dispose: () => engine.dispose(),
    };
  };
}

export const rovibronic: Suite = {
  solver: 'rovibronic',
  workloads: [
    largeBand('large-band', 120, 100, -6.5),
    largeBand('large-band, ten times the lines', 260, 470, -5.5),
    {
      name: 'contour-fit',
      files: [CONTOUR],
      prepare: contourFit(true),
      baselines: [{ name: 'simulations for each parameter', goal: 1, tolerance: 1e-5, prepare: contourFit(false) }],
    },
  ],
};
