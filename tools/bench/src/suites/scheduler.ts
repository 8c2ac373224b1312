import type { Suite, Workload } from '../suite.js';

const POINTS = 10_000;

const fits = () => import('../scheduler/fit.js');
const sweeps = () => import('../scheduler/sweep.js');

function sweep(backend: 'inline' | 'workers'): Workload {
  return {
    name: `sweep-${POINTS}-${backend}`,
    prepare: async () => (await sweeps()).sweep(POINTS, backend),
    baselines: [
      {
        name: 'its model + 0.3 ms a point',
        goal: 1,
        tolerance: 0,
        measure: async () => (await sweeps()).allowance(POINTS),
      },
    ],
  };
}

export const scheduler: Suite = {
  solver: 'scheduler',
  workloads: [
    {
      name: 'fit-two-components',
      prepare: async () => (await fits()).fit({ backend: 'inline' }),
      baselines: [
        { name: 'its model alone', goal: 1 / 1.1, tolerance: 0, prepare: async () => (await fits()).modelOfFit() },
      ],
    },
    {
      name: 'fit-two-workers',
      prepare: async () => (await fits()).fit({ backend: 'workers', workers: 2 }),
      baselines: [
        {
          name: 'one worker',
          goal: 1.6,
          tolerance: 0,
          prepare: async () => (await fits()).fit({ backend: 'workers', workers: 1 }),
        },
      ],
    },
    sweep('inline'),
    sweep('workers'),
  ],
};
