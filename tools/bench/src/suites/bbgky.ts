import type { Job } from '@spindrift/core';
import { requireHardware } from '../peers/gpu.js';
import { measurePython } from '../peers/python.js';
import type { Prepare, Suite, Workload } from '../suite.js';
import { bestTime } from '../timing.js';

/** An open square, from spins along x. Both sides take `stride` steps of Runge–Kutta from one output to the next. */
interface Model {
  readonly side: number;
  readonly J: readonly number[];
  readonly power: number;
  readonly h: readonly number[];
  readonly order: number;
  /** 4 for the scheme s11, and 8 for all. */
  readonly points: number;
  readonly samples: number;
  readonly timeStep: number;
  readonly stride: number;
  readonly outputs: number;
}

const IONS: Model = {
  ...{ side: 8, J: [0, 0, -1], power: 1, h: [-1, 0, 0], order: 2, points: 8 },
  ...{ samples: 256, timeStep: 0.02, stride: 5, outputs: 3 },
};
const DIPOLES: Model = {
  ...{ side: 32, J: [-1, -1, 0], power: 3, h: [0, 0, 0], order: 1, points: 4 },
  ...{ samples: 2048, timeStep: 0.1, stride: 1, outputs: 6 },
};

function quench({ side, J, power, h, order, points, samples, timeStep, stride, outputs }: Model, nudge: number): Job {
  const terms = [
    { kind: 'exchange', J: J.map((value) => value * nudge), power },
    { kind: 'field', h },
  ];
  const time = { from: 0, to: (outputs - 1) * stride * timeStep, points: outputs };
  return {
    solver: 'bbgky',
    task: 'quench',
    system: { units: 'natural', lattice: { shape: 'square', size: [side, side] }, terms },
    experiment: { initial: { direction: [1, 0, 0] }, time, observables: ['squeezing'] },
    options: { correlationOrder: order, sampling: points === 8 ? 'all' : 's11', samples, timeStep },
  };
}

function ours(model: Model, backend: 'inline' | 'workers' | 'webgpu', workers?: number): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/bbgky');
    const engine = createEngine({ plugins: [plugin], backend, workers });
    return {
      run: async (repetition) => (await engine.run(quench(model, 1 + 1e-9 * repetition))).variables.squeezing.values,
      dispose: () => engine.dispose(),
    };
  };
}

function oneThread(name: string, model: Model, goal: number): Workload {
  return {
    name,
    prepare: ours(model, 'inline'),
    baselines: [{ name: 'NumPy', goal, tolerance: 1e-9, measure: (paths) => measurePython('bbgky', model, paths) }],
  };
}

function twoWorkers(name: string, model: Model): Workload {
  const baselines = [{ name: 'one worker', goal: 1.7, tolerance: 0, prepare: ours(model, 'workers', 1) }];
  return { name, prepare: ours(model, 'workers', 2), baselines };
}

export const bbgky: Suite = {
  solver: 'bbgky',
  workloads: [
    oneThread('ions-64', IONS, 3),
    oneThread('ions-196', { ...IONS, side: 14, samples: 128, stride: 2, outputs: 2 }, 3),
    oneThread('dtwa-1024', DIPOLES, 1),
    oneThread('dtwa-4096', { ...DIPOLES, side: 64, samples: 512, outputs: 3 }, 1),
    twoWorkers('ions-64-two-workers', IONS),
    twoWorkers('dtwa-1024-two-workers', DIPOLES),
    {
      name: 'dtwa-1024-webgpu',
      prepare: ours(DIPOLES, 'webgpu'),
      baselines: [
        {
          name: 'one thread',
          goal: 1,
          tolerance: 1e-4,
          async measure(paths) {
            await requireHardware();
            return bestTime(await ours(DIPOLES, 'inline')(paths));
          },
        },
      ],
    },
  ],
};
