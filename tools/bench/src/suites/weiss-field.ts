import type { Job, Result } from '@spindrift/core';
import { measureC } from '../peers/c.js';
import type { Measurement, Prepare, Suite, Workload } from '../suite.js';

/** The error is that of the last of these outputs, at t = 2. */
const [GAMMA, OUTPUTS, SAMPLES] = [0.3, 21, 16_384];
const FIELD_TRAJECTORIES = 4000;

function quench(size: readonly number[], samples: number, nudge = 1): Job {
  const lattice = { shape: size.length > 1 ? 'square' : 'chain', size, periodic: true };
  const terms = [
    { kind: 'exchange', J: [0, 0, -1] },
    { kind: 'field', h: [-GAMMA * nudge, 0, 0] },
  ];
  return {
    solver: 'weiss-field',
    task: 'quench',
    system: { units: 'natural', lattice, terms },
    experiment: { initial: 'down', time: { from: 0, to: (OUTPUTS - 1) / 10, points: OUTPUTS } },
    options: { samples },
  };
}

async function engineOf(workers?: number): Promise<{ run(job: Job): Promise<Result>; dispose(): Promise<void> }> {
  const { createEngine } = await import('@spindrift/scheduler');
  const { default: plugin } = await import('@spindrift/weiss-field');
  return createEngine({ plugins: [plugin], backend: workers ? 'workers' : 'inline', workers });
}

function ours(size: readonly number[], samples: number, workers?: number): Prepare {
  return async () => {
    const engine = await engineOf(workers);
    return {
      run: async (repetition) => (await engine.run(quench(size, samples, 1 + 1e-9 * repetition))).variables.sx.values,
      dispose: () => engine.dispose(),
    };
  };
}

/** The time that the paper's recipe needs for our standard error, which falls as the root of the samples. */
async function toOurError([columns, rows = 1]: readonly number[], job: Job): Promise<Measurement> {
  const flags = ['-fcx-limited-range'];
  const { seconds, values } = await measureC('weiss-field/heun.c', flags, [columns, rows, GAMMA, SAMPLES, OUTPUTS]);
  const { error } = (await (await engineOf()).run(job)).variables.sx;
  const needed = SAMPLES * (values[2 * OUTPUTS - 1] / (error?.[OUTPUTS - 1] ?? NaN)) ** 2;
  return {
    seconds: (seconds * (FIELD_TRAJECTORIES + needed)) / (FIELD_TRAJECTORIES + SAMPLES),
    values: Array.from(values).slice(0, OUTPUTS),
  };
}

function againstC(name: string, size: readonly number[], tolerance: number): Workload {
  const measure = () => toOurError(size, quench(size, SAMPLES));
  return {
    name,
    prepare: ours(size, SAMPLES),
    baselines: [{ name: 'scalar C, to the same error', goal: 20, tolerance, measure }],
  };
}

/** Ten times the sites break down early, so only the two kinds of worker pool can be compared there. */
function twoWorkers(name: string, size: readonly number[], samples: number): Workload {
  const baselines = [{ name: 'one worker', goal: 1.7, tolerance: 0, prepare: ours(size, samples, 1) }];
  return { name, prepare: ours(size, samples, 2), baselines };
}

export const weissField: Suite = {
  solver: 'weiss-field',
  workloads: [
    againstC('ring-101', [101], 0.015),
    againstC('square-121', [11, 11], 0.08),
    twoWorkers('ring-101-two-workers', [101], 2 * SAMPLES),
    twoWorkers('ring-1024-two-workers', [1024], SAMPLES / 4),
  ],
};
