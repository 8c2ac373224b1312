import type { Job, Solver } from '@spindrift/core';
import { createEngine, type EngineOptions } from '@spindrift/scheduler';
import sle from '@spindrift/sle';
import type { Trial } from '../suite.js';
import { recording } from './replay.js';

type Placing = Pick<EngineOptions, 'backend' | 'workers'>;

/** A nitroxide in two environments, with these correlation times in ns. */
function mixture(times: readonly number[], weights = [1, 1]): Job {
  return {
    solver: 'sle',
    task: 'cw-spectrum',
    system: {
      spins: [
        { name: 'e', type: 'electron', g: [2.0088, 2.0061, 2.0027] },
        { name: 'N', type: '14N' },
      ],
      terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '17 16 96 MHz' }],
      components: times.map((time, i) => ({
        weight: weights[i],
        motion: { model: 'brownian', correlationTime: `${time} ns` },
      })),
    },
    experiment: {
      frequency: '9.4 GHz',
      field: { from: '328 mT', to: '342 mT', points: 701 },
      linewidth: { gaussian: '0.15 mT', lorentzian: '0.03 mT' },
    },
  };
}

async function twoComponents(solver: Solver, placing: Placing): Promise<Required<Trial>> {
  const { variables } = await createEngine<Solver>({ plugins: [sle], backend: 'inline' }).run(
    mixture([0.6, 7], [0.15, 0.85]),
  );
  const peak = Math.max(...variables.spectrum.values);
  let state = 1;
  // Park and Miller (1988), with the multiplier of 1993.
  const noise = (): number => 0.02 * peak * ((state = (state * 48271) % 2147483647) / 2147483647 - 0.5);
  const data = {
    values: Array.from(variables.spectrum.values, (value) => value + noise()),
    scale: 'each',
    baseline: 0,
  } as const;
  const vary = [0, 1].map((i) => ({ path: `system.components.${i}.motion.correlationTime`, spacing: 'log' as const }));
  const { run, dispose } = createEngine({ plugins: [solver], linearAlgebra: 'embedded', ...placing });
  return {
    async run(repetition) {
      const result = await run({
        ...mixture([1, 4].map((time) => time * (1 + 1e-9 * repetition))),
        fit: { data, vary },
      });
      return result.variables['fit.data0.model'].values;
    },
    dispose,
  };
}

export function fit(placing: Placing): Promise<Trial> {
  return twoComponents(sle, placing);
}

export async function modelOfFit(): Promise<Trial> {
  const { solver, replay } = recording(sle);
  const values = await (await twoComponents(solver, { backend: 'inline' })).run(0);
  return { run: () => replay().then(() => values) };
}
