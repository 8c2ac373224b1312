import type { Solver } from '@spindrift/core';
import { createEngine } from '@spindrift/scheduler';
import type { Measurement, Trial } from '../suite.js';
import { bestTime } from '../timing.js';
import exponential from './exponential.js';
import { recording } from './replay.js';

const ALLOWED_SECONDS = 0.3e-3;

export function sweep(points: number, backend: 'inline' | 'workers', solver: Solver = exponential): Trial {
  const { run, dispose } = createEngine({ plugins: [solver], backend });
  return {
    async run(repetition) {
      const values = { from: `${1 + 1e-9 * repetition} 1/s`, to: '2 1/s', points };
      const { variables } = await run({
        solver: 'exponential',
        task: 'decay',
        experiment: { time: { from: '0 s', to: '3 s', points: 16 } },
        sweep: [{ name: 'rate', path: 'system.rate', values }],
      });
      return variables.signal.values;
    },
    dispose,
  };
}

export async function allowance(points: number): Promise<Measurement> {
  const { solver, replay } = recording(exponential);
  const values = await sweep(points, 'inline', solver).run(0);
  const { seconds } = await bestTime({ run: () => replay().then(() => values) });
  return { seconds: seconds + ALLOWED_SECONDS * points, values };
}
