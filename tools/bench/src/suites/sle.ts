import { measureEasySpin } from '../peers/easyspin.js';
import { measurePython } from '../peers/python.js';
import type { Baseline, Prepare, Suite, Workload } from '../suite.js';
import { chiliCall, job, slowed, type Model, type Settings } from './sle/model.js';

const TOLERANCE = 1e-3;

const isotropic = (correlationTime: number): Model['diffusion'] => {
  const rate = 1 / (6 * correlationTime);
  return [rate, rate, rate];
};

const NITROXIDE: Model = {
  spin: 0.5,
  g: [2.008, 2.0061, 2.0027],
  hyperfine: [16, 16, 86],
  diffusion: isotropic(10e-9),
  frequency: 9.8,
  field: { from: 344.7577265, to: 353.5713891, points: 1024 },
  harmonic: 1,
  gaussian: 0.1,
  lorentzian: 0,
};

const SPIN_LABEL = {
  spin: 0.5,
  g: [2.009, 2.006, 2.002],
  hyperfine: [20, 20, 100],
  frequency: 9.5,
  field: { from: 330, to: 347, points: 1021 },
  harmonic: 1,
  gaussian: 0.15,
  lorentzian: 0.05,
} as const;

const TILTED: Model = {
  ...SPIN_LABEL,
  hyperfineFrame: [0, 15, 30],
  diffusion: [2e7, 5e7, 2e8],
  diffusionFrame: [20, 50, 0],
};

const MOMD: Model = {
  ...SPIN_LABEL,
  diffusion: [6e7, 6e7, 1.5e8],
  potential: [
    { L: 2, M: 0, K: 0, lambda: 1.8 },
    { L: 2, M: 0, K: 2, lambda: -0.5 },
  ],
};

/** The system of Fig. 3 of Lehner and Stoll (2020). */
const GADOLINIUM: Model = {
  spin: 3.5,
  g: [2, 2, 2],
  zeroField: 500,
  diffusion: isotropic(1e-9),
  frequency: 9.2,
  field: { from: 180, to: 480, points: 601 },
  harmonic: 0,
  gaussian: 2,
  lorentzian: 0,
};

/** Without `workers`, on the calling thread. */
function ours(model: Model, workers?: number): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/sle');
    const backend = workers ? 'workers' : 'inline';
    const engine = createEngine({ plugins: [plugin], backend, workers, linearAlgebra: 'embedded' });
    return {
      run: async (repetition) =>
        (await engine.run(job(slowed(model, 1 + 1e-9 * repetition)))).variables.spectrum.values,
      dispose: () => engine.dispose(),
    };
  };
}

/**
 * The settings were lowered one by one for as long as the spectrum stayed within the tolerance of one converged far
 * beyond it. The sweep is the faster of the two.
 */
function scipy(model: Model, settings: Settings): Baseline {
  const input = { model, settings: { ...settings, tolerance: TOLERANCE } };
  return { name: 'SciPy', goal: 3, tolerance: 2 * TOLERANCE, measure: (paths) => measurePython('sle', input, paths) };
}

/** `chili` is up to 5 % off here by its own approximations, so the tolerance only catches a different system. */
function chili(model: Model, LLMK?: readonly number[]): Baseline {
  return {
    name: LLMK ? `chili ${LLMK.join(' ')}` : 'chili',
    goal: 10,
    tolerance: 0.1,
    shapeOnly: true,
    measure: (paths) => measureEasySpin(chiliCall(model, LLMK), paths),
  };
}

function oneThread(name: string, model: Model, settings: Settings, ...peers: Baseline[]): Workload {
  return { name, prepare: ours(model), baselines: [scipy(model, settings), ...peers] };
}

export const sle: Suite = {
  solver: 'sle',
  workloads: [
    oneThread(
      'nitroxide-x-band',
      NITROXIDE,
      { basis: { evenL: 6, oddL: 3, M: 2, K: 2 }, sweep: 'nodes', nodes: 2 },
      chili(NITROXIDE),
    ),
    oneThread(
      'tilted-tensors',
      TILTED,
      { basis: { evenL: 4, oddL: 3, M: 2, K: 3 }, sweep: 'nodes', nodes: 2 },
      chili(TILTED, [6, 5, 2, 4]),
      chili(TILTED, [12, 11, 4, 10]),
    ),
    oneThread(
      'momd',
      MOMD,
      { basis: { evenL: 6, oddL: 3, M: 6, K: 4 }, sweep: 'nodes', nodes: 2, directors: 7 },
      chili(MOMD, [8, 5, 6, 4]),
    ),
    oneThread(
      'gadolinium',
      GADOLINIUM,
      { basis: { evenL: 8, oddL: 0, M: 4, K: 0 }, sweep: 'shift-invert' },
      chili(GADOLINIUM, [20, 0, 4, 0]),
    ),
    {
      name: 'momd-two-workers',
      prepare: ours(MOMD, 2),
      baselines: [{ name: 'one worker', goal: 1.7, tolerance: 0, prepare: ours(MOMD, 1) }],
    },
    // Slower motion that needs about ten times the basis: 2380 states for 225, and 5829 for 663.
    oneThread('nitroxide-large', slowed(NITROXIDE, 30), {
      basis: { evenL: 24, oddL: 11, M: 3, K: 8 },
      sweep: 'nodes',
      nodes: 3,
    }),
    oneThread('tilted-tensors-large', slowed(TILTED, 50), {
      basis: { evenL: 16, oddL: 11, M: 3, K: 7 },
      sweep: 'nodes',
      nodes: 3,
    }),
  ],
};
