import type { Job } from '@spindrift/core';
import { measurePython } from '../peers/python.js';
import type { Suite, Workload } from '../suite.js';

const FINE = { elements: 12, degree: 10, radius: 40, first: 0.05 };
const COARSE = { elements: 5, degree: 7, radius: 24, first: 0.2 };

function lithium(name: string, task: 'energy' | 'all-order', maxL: number): Workload {
  const [variables, mesh] =
    task === 'energy' ? [['pairEnergy', 'thirdOrderByL'], FINE] : [['energy', 'contact'], COARSE];
  return {
    name,
    async prepare() {
      const { createEngine } = await import('@spindrift/scheduler');
      const { default: plugin } = await import('@spindrift/atomic-perturbation');
      const engine = createEngine({ plugins: [plugin], backend: 'inline' });
      const options = { maxL, extrapolate: task === 'energy' };
      const job: Job = { solver: 'atomic-perturbation', task, system: { nucleus: '7Li' }, options };
      return {
        async run() {
          const result = await engine.run(job);
          return variables.flatMap((variable) => [...result.variables[variable].values]);
        },
      };
    },
    baselines: [
      {
        name: 'NumPy',
        goal: 1,
        tolerance: 1e-6,
        measure: (paths) => measurePython('atomic-perturbation', { task, maxL, mesh }, paths),
      },
    ],
  };
}

export const atomicPerturbation: Suite = {
  solver: 'atomic-perturbation',
  workloads: [
    lithium('energy-lithium', 'energy', 10),
    lithium('all-order-lithium', 'all-order', 4),
    // 381 channels in place of 42.
    lithium('all-order-ten-times', 'all-order', 10),
  ],
};
