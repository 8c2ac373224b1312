import { fileURLToPath } from 'node:url';
import type { Job } from '@spindrift/core';
import { measureC } from '../peers/c.js';
import { requireHardware } from '../peers/gpu.js';
import type { Prepare, Suite, Workload } from '../suite.js';

type Precision = 'double' | 'single';

/** The system of Fig. 2 of Sezer, Freed and Roux (2008). Hyperfine couplings are in MHz. */
const G = [2.00809, 2.00585, 2.00202];
const HYPERFINE = [17.375, 12.051, 103.41];
const DIFFUSION = [1e7, 3e7, 1e8];
const [FIELD, STEPS, TIME_STEP] = [0.34, 800, 0.25e-9];

function system(nudge: number): Job['system'] {
  return {
    spins: [
      { name: 'e', type: 'electron', g: G },
      { name: 'N', type: '14N' },
    ],
    terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: `${HYPERFINE.join(' ')} MHz` }],
    motion: { model: 'brownian', diffusion: `${DIFFUSION.map((rate) => rate / nudge).join(' ')} 1/s` },
  };
}

const signal =
  (samples: number, precision: Precision) =>
  (nudge: number): Job => ({
    solver: 'md-epr',
    task: 'fid',
    system: system(nudge),
    experiment: { field: `${FIELD} T`, time: { from: '0 s', to: `${STEPS * TIME_STEP} s`, points: STEPS + 1 } },
    options: { samples, precision, highField: true, timeStep: `${TIME_STEP} s` },
  });

/** With every default: second-order shifts, the exact sweep, and samples until the error is 1 % of the peak. */
const spectrum = (nudge: number): Job => ({
  solver: 'md-epr',
  task: 'cw-spectrum',
  system: system(nudge),
  experiment: { frequency: '9.5 GHz', linewidth: { gaussian: '0.2 mT', lorentzian: '0.05 mT' } },
});

const LABEL = fileURLToPath(new URL('../../../../examples/md-epr/label.txt', import.meta.url));

/** The windows of a table of 4000 frames, with added tumbling. */
const table = (nudge: number): Job => ({
  ...spectrum(nudge),
  system: {
    ...system(1),
    motion: { model: 'trajectory', file: LABEL, tumbling: { diffusion: `${1.8e7 / nudge} 1/s` } },
  },
  options: { samples: 100_000, highField: true, fieldSweep: 'linear', duration: '120 ns' },
});

function ours(job: (nudge: number) => Job, backend: 'inline' | 'workers' | 'webgpu', workers?: number): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/md-epr');
    const { readers } = await import('@spindrift/formats');
    const engine = createEngine({ plugins: [plugin], readers, backend, workers, linearAlgebra: 'embedded' });
    return {
      async run(repetition) {
        const { spectrum, signalReal, signalImag } = (await engine.run(job(1 + 1e-9 * repetition))).variables;
        return spectrum?.values ?? [...signalReal.values, ...signalImag.values];
      },
      dispose: () => engine.dispose(),
    };
  };
}

async function scalarArguments(samples: number): Promise<number[]> {
  const { constants } = await import('@spindrift/core');
  const [mean, perG] = [(G[0] + G[1] + G[2]) / 3, (constants.bohrMagneton * FIELD) / constants.hbar];
  const nuclearZeeman = -2 * Math.PI * 3.0777e6 * FIELD;
  const rates = [
    ...DIFFUSION,
    ...G.map((g) => (g - mean) * perG),
    ...HYPERFINE.map((a) => 2e6 * Math.PI * a),
    nuclearZeeman,
  ];
  return [samples, STEPS, ...rates.map((rate) => rate * TIME_STEP)];
}

function scalarC(
  samples: number,
  precision: Precision,
  goal: number,
  check?: () => Promise<void>,
): Workload['baselines'] {
  const flags = [`-DREAL=${precision === 'single' ? 'float' : 'double'}`];
  const measure = async () => {
    await check?.();
    return measureC('md-epr/signal.c', flags, await scalarArguments(samples));
  };
  return [{ name: 'scalar C', goal, tolerance: 3 / Math.sqrt(samples), measure }];
}

function oneThread(name: string, samples: number, precision: Precision): Workload {
  return { name, prepare: ours(signal(samples, precision), 'inline'), baselines: scalarC(samples, precision, 3) };
}

function twoWorkers(name: string, job: (nudge: number) => Job): Workload {
  const baselines = [{ name: 'one worker', goal: 1.8, tolerance: 0, prepare: ours(job, 'workers', 1) }];
  return { name, prepare: ours(job, 'workers', 2), baselines };
}

export const mdEpr: Suite = {
  solver: 'md-epr',
  workloads: [
    oneThread('brownian-double', 20_000, 'double'),
    oneThread('brownian-single', 20_000, 'single'),
    oneThread('brownian-large', 200_000, 'single'),
    twoWorkers('brownian-two-workers', signal(100_000, 'double')),
    twoWorkers('table-two-workers', table),
    twoWorkers('one-percent-two-workers', spectrum),
    {
      name: 'brownian-webgpu',
      prepare: ours(signal(200_000, 'single'), 'webgpu'),
      baselines: scalarC(200_000, 'single', 3, requireHardware),
    },
  ],
};
