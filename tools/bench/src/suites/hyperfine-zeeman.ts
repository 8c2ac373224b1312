import { join } from 'node:path';
import type { Job, Result } from '@spindrift/core';
import { measurePython } from '../peers/python.js';
import type { Paths, Prepare, Suite, Workload } from '../suite.js';

const SURFACE = 'hyperfine-zeeman/h3p-ppkt-2000.json';

function ours(
  jobOf: (nudge: number, paths: Paths) => Omit<Job, 'solver'>,
  valuesOf: (variables: Result['variables']) => ArrayLike<number>,
): Prepare {
  return async (paths) => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/hyperfine-zeeman');
    const engine = createEngine({ plugins: [plugin], backend: 'inline' });
    return {
      async run(repetition) {
        const job: Job = { solver: 'hyperfine-zeeman', ...jobOf(1 + 1e-12 * repetition, paths) };
        return valuesOf((await engine.run(job)).variables);
      },
    };
  };
}

/** `kept` are NumPy's functions in two and in three dimensions. */
function variational(
  name: string,
  jMax: number,
  maxEnergy: number,
  kept: readonly number[],
  tolerance: number,
): Workload {
  const jobOf = (nudge: number, { data = '' }: Paths) => ({
    task: 'rovibrational',
    system: {
      spins: Array(3).fill({ type: '1H' }) as object[],
      rotor: { model: 'triatomic', surface: { file: join(data, SURFACE) } },
    },
    experiment: { jMax, maxEnergy: `${maxEnergy * nudge} cm-1`, forbidden: true },
  });
  const measure = (paths: Paths) =>
    measurePython('hyperfine-zeeman', { surface: join(paths.data ?? '', SURFACE), jMax, maxEnergy, kept }, paths);
  return {
    name,
    files: [SURFACE],
    prepare: ours(jobOf, ({ energy, degeneracy }) =>
      [...energy.values].flatMap((own, k) => Array<number>(degeneracy.values[k]).fill(own)),
    ),
    baselines: [{ name: 'NumPy, contracted', goal: 1, tolerance, measure }],
  };
}

const scan = (points: number): Workload => ({
  name: `h3p-field-scan, ${points} fields`,
  prepare: ours(
    () => ({
      task: 'levels',
      system: {
        spins: ['0 -0.952627944', '0.825 0.476313972', '-0.825 0.476313972'].map((place) => ({
          type: '1H',
          position: `0 ${place} bohr`,
        })),
        rotor: { model: 'rigid', constants: '20.6 43.5 43.5 cm-1' },
        terms: [
          { kind: 'dipolar' },
          { kind: 'spin-rotation', site: 0, nuclearScale: 0.547808 },
          { kind: 'shielding', site: 0, tensor: '20.55 ppm' },
          { kind: 'rotational-zeeman', tensor: [0.9761, 0.9249, 0.9249] },
        ],
      },
      experiment: {
        levels: [2, 2, 4].flatMap((count, k) => Array.from({ length: count }, (_, index) => ({ J: k + 1, index }))),
        field: { from: '0 G', to: '45 G', points },
      },
      options: { jMax: 3 },
    }),
    ({ shift }) => shift.values,
  ),
  baselines: [
    {
      name: 'the aim of 0.3 s for 451',
      goal: 1,
      tolerance: null,
      measure: () => Promise.resolve({ seconds: (0.3 * points) / 451, values: [] }),
    },
  ],
});

export const hyperfineZeeman: Suite = {
  solver: 'hyperfine-zeeman',
  workloads: [variational('h3p-variational', 3, 600, [1000, 300], 5e-6), scan(451), scan(4510)],
};
