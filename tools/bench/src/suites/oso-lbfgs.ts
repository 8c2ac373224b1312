import { join } from 'node:path';
import { measureC } from '../peers/c.js';
import type { Baseline, Prepare, Suite } from '../suite.js';
import { measureSpirit, open, type Setting } from './oso-lbfgs/setting.js';
import { paperTable } from './oso-lbfgs/table.js';

const PATCH = 'oso-lbfgs/made-random-patch-40.ovf';
const SKYRMION = { kind: 'skyrmion', radius: 5, helicity: '90 deg' };
const random = (side: number, iterations: number): Setting => ({ side, start: { kind: 'random' }, iterations });

const compared = ({ iterations, isPath }: Setting): number => (iterations || isPath ? 1 : 2);

/** Gives the barrier, or the first energy and, unless the search is cut short, the last. */
function ours(setting: Setting, workers?: number): Prepare {
  return async (paths) => {
    const { run, dispose } = await open(setting, paths, workers ? 'workers' : 'inline', workers);
    const { start, iterations: maxIterations = 1e6, isPath } = setting;
    const initial = typeof start === 'function' ? { file: start(paths) } : start;
    return {
      async run(repetition) {
        const maxRotation = `${0.3 * (1 + 1e-9 * repetition)} rad`;
        const { barrier, initialEnergy, energy } = (
          await (isPath
            ? run('path', { initial, final: { kind: 'uniform' } }, { maxRotation, images: 9, modes: 0 })
            : run('minimize', { initial }, { maxRotation, maxIterations }))
        ).variables;
        return isPath ? barrier.values : [initialEnergy.values[0], energy.values[0]].slice(0, compared(setting));
      },
      dispose,
    };
  };
}

function against(name: string, setting: Setting, tolerance: number, ...others: Baseline[]) {
  const measure: Extract<Baseline, { measure: unknown }>['measure'] = async (paths) => {
    const { seconds, values } = await measureSpirit(setting, paths);
    return { seconds, values: Array.from(values).slice(0, compared(setting)) };
  };
  return { name, prepare: ours(setting), baselines: [{ name: 'Spirit', goal: 1.5, tolerance, measure }, ...others] };
}

const inC = (side: number, iterations: number): Baseline => ({
  name: 'C, the same iteration',
  goal: 1,
  tolerance: 1e-3,
  async measure() {
    const { seconds, values } = await measureC('oso-lbfgs/quench.c', ['-ffast-math'], [side, iterations]);
    return { seconds, values: [values[0]] };
  },
});

export const osoLbfgs: Suite = {
  solver: 'oso-lbfgs',
  table: paperTable,
  workloads: [
    against('quench', random(500, 100), 1e-5, inC(500, 100)),
    against('dipolar', { ...random(256, 30), isDipolar: true }, 1e-5),
    { ...against('random-patch', { side: 40, start: ({ data = '' }) => join(data, PATCH) }, 2e-3), files: [PATCH] },
    against('spirit-collapse', { side: 16, start: SKYRMION, isPath: true }, 1e-4),
    { name: 'large-2000', prepare: ours(random(2000, 15)), baselines: [inC(2000, 15)] },
    {
      name: 'two-workers',
      prepare: ours(random(500, 100), 2),
      baselines: [{ name: 'one worker', goal: 1, tolerance: 0, prepare: ours(random(500, 100), 1) }],
    },
  ],
};
