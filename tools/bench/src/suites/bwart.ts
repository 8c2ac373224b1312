import type { Job } from '@spindrift/core';
import { requireHardware } from '../peers/gpu.js';
import { measurePython } from '../peers/python.js';
import type { Prepare, Suite, Workload } from '../suite.js';
import { bestTime } from '../timing.js';

/** A ¹⁵N nitroxide at 250 MHz. Hyperfine couplings are in MHz, and the rest in SI units. */
const MODEL = { g: [2.002, 2.006, 2.009], hyperfine: [24.766, 23.193, 125.795], diffusion: 2.61799e7, field: 8.92e-3 };
const [TIME_STEP, STRIDE, SAMPLES] = [1e-10, 40, 2048];

function inversion(steps: number, samples: number, nudge: number): Job {
  const spins = [
    { name: 'e', type: 'electron', g: MODEL.g },
    { name: 'N', type: '15N' },
  ];
  const terms = [{ kind: 'hyperfine', between: ['e', 'N'], tensor: `${MODEL.hyperfine.join(' ')} MHz` }];
  const time = { from: '0 s', to: `${steps * TIME_STEP} s`, points: steps / STRIDE + 1 };
  return {
    solver: 'bwart',
    task: 'recovery',
    system: { spins, terms, motion: { model: 'brownian', diffusion: `${nudge * MODEL.diffusion} 1/s` } },
    experiment: { field: `${MODEL.field} T`, pulse: { angle: '180 deg' }, time },
    options: { samples, timeStep: `${TIME_STEP} s` },
  };
}

function ours(steps: number, samples: number, backend: 'inline' | 'workers' | 'webgpu', workers?: number): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/bwart');
    const engine = createEngine({ plugins: [plugin], backend, workers, linearAlgebra: 'embedded' });
    return {
      run: async (repetition) =>
        (await engine.run(inversion(steps, samples, 1 + 1e-9 * repetition))).variables.longitudinal.values,
      dispose: () => engine.dispose(),
    };
  };
}

/** The two sides draw different paths, so they agree only within the sampling error. */
function oneThread(name: string, steps: number): Workload {
  const input = { ...MODEL, samples: SAMPLES, timeStep: TIME_STEP, stride: STRIDE, steps };
  return {
    name,
    prepare: ours(steps, SAMPLES, 'inline'),
    baselines: [
      {
        name: 'NumPy, Liouville space',
        goal: 20,
        tolerance: 0.03,
        measure: (paths) => measurePython('bwart', input, paths),
      },
    ],
  };
}

export const bwart: Suite = {
  solver: 'bwart',
  workloads: [
    oneThread('recovery-200-steps', 200),
    oneThread('recovery-2000-steps', 2000),
    {
      name: 'recovery-two-workers',
      prepare: ours(2000, SAMPLES, 'workers', 2),
      baselines: [{ name: 'one worker', goal: 1.8, tolerance: 0, prepare: ours(2000, SAMPLES, 'workers', 1) }],
    },
    {
      name: 'recovery-webgpu',
      prepare: ours(2000, 16 * SAMPLES, 'webgpu'),
      baselines: [
        {
          name: 'one thread',
          goal: 1,
          tolerance: 1e-3,
          async measure(paths) {
            await requireHardware();
            return bestTime(await ours(2000, 16 * SAMPLES, 'inline')(paths));
          },
        },
      ],
    },
  ],
};
