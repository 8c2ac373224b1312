import type { Job } from '@spindrift/core';
import { measureC } from '../peers/c.js';
import { requireHardware } from '../peers/gpu.js';
import { measureQsim } from '../peers/qsim.js';
import type { Baseline, Prepare, Suite } from '../suite.js';

const STEP = 0.05;

const ising =
  (sites: number, steps: number) =>
  (nudge: number): Job => ({
    solver: 'trotter',
    task: 'quench',
    system: {
      units: 'natural',
      lattice: { shape: 'chain', size: [sites], periodic: true },
      terms: [
        { kind: 'exchange', J: [0, 0, -1] },
        { kind: 'field', h: [-nudge, 0, 0] },
      ],
    },
    experiment: { initial: 'up', time: steps * STEP, observables: ['loschmidt'] },
    options: { order: 2, timeStep: STEP, precision: 'single' },
  });

const dipolar =
  (sites: number, samples: number) =>
  (nudge: number): Job => ({
    solver: 'trotter',
    task: 'correlation',
    system: {
      units: 'natural',
      lattice: { shape: 'chain', size: [sites] },
      terms: [{ kind: 'exchange', J: [1, 1, -2 * nudge], power: 3 }],
    },
    experiment: { a: { axis: 'x' }, b: { axis: 'x' }, time: { from: 0, to: 2, points: 21 } },
    options: { samples },
  });

function ours(job: (nudge: number) => Job, backend: 'inline' | 'workers' | 'webgpu', workers?: number): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/trotter');
    const engine = createEngine({ plugins: [plugin], backend, workers });
    return {
      async run(repetition) {
        const { returnProbability, correlationReal } = (await engine.run(job(1 + 1e-9 * repetition))).variables;
        return (returnProbability ?? correlationReal).values;
      },
      dispose: () => engine.dispose(),
    };
  };
}

/** Up to a phase, a bond is a controlled phase and a turn of each end about z. The outer halves of H_z are left out. */
function isingCircuit(sites: number, steps: number): string[][] {
  const all = Array.from({ length: sites }, (_, site) => site);
  const bonds = (parity: number): string[] =>
    all.filter((site) => site % 2 === parity).map((site) => `cp ${site} ${(site + 1) % sites} ${-STEP}`);
  const turns = (axis: string): string[] => all.map((site) => `r${axis} ${site} ${-STEP}`);
  return Array.from({ length: steps }, () => [turns('x'), turns('z'), bonds(0), bonds(1)]).flat();
}

const loop = (work: string, real: string, args: readonly number[]) =>
  measureC('trotter/loop.c', [`-DWORK=${work}`, `-DREAL=${real}`], args);

function isingBaselines(sites: number, steps: number, check?: () => Promise<void>): Baseline[] {
  const measure = async () => {
    await check?.();
    return loop('ising', 'float', [sites, steps, STEP]);
  };
  return [{ name: 'C, a sweep for each rotation', goal: 5, tolerance: 1e-3, measure }];
}

function twoWorkers(name: string, job: (nudge: number) => Job) {
  const baselines = [{ name: 'one worker', goal: 1.7, tolerance: 0, prepare: ours(job, 'workers', 1) }];
  return { name, prepare: ours(job, 'workers', 2), baselines };
}

export const trotter: Suite = {
  solver: 'trotter',
  workloads: [
    {
      name: 'ising-22',
      prepare: ours(ising(22, 50), 'inline'),
      baselines: [
        { name: 'qsim', goal: 1.5, tolerance: 1e-3, measure: (paths) => measureQsim(paths, 22, isingCircuit(22, 50)) },
        ...isingBaselines(22, 50),
        // We sweep once for each step, once to start and once to finish.
        { name: 'memory alone', goal: 0, tolerance: null, measure: () => loop('stream', 'float', [22, 52, 0]) },
      ],
    },
    { name: 'ising-25', prepare: ours(ising(25, 8), 'inline'), baselines: isingBaselines(25, 8) },
    {
      name: 'dipolar-20',
      prepare: ours(dipolar(20, 1), 'inline'),
      baselines: [
        {
          name: 'C, a sweep for each rotation',
          goal: 1,
          tolerance: 1e-5,
          measure: () => loop('dipolar', 'double', [20, 20, 0.1]),
        },
      ],
    },
    twoWorkers('one-state-two-workers', ising(22, 50)),
    twoWorkers('samples-two-workers', dipolar(12, 64)),
    {
      name: 'ising-webgpu',
      prepare: ours(ising(22, 50), 'webgpu'),
      baselines: isingBaselines(22, 50, requireHardware),
    },
  ],
};
