import { defineTask, JobError, kernelContext, type Ensemble, type TaskContext } from '@spindrift/core';
import { npyHeader } from '@spindrift/formats';
import {
  experimentKeys,
  momentsOf,
  optionsOfOthers,
  QUENCH_OUTPUTS,
  QUENCH_PLOTS,
  quenchDataset,
  systemKeys,
  type Quench,
} from '@spindrift/quench';
import { z } from 'zod';
import { runOnCpu } from '../cpu/run.js';
import { problemOf } from '../problem.js';
import { optionsSchema } from '../schema.js';
import { solveAll, STEP_OUTPUTS, stepOutputs, type Solution } from '../solve.js';
import { ISING_CHAIN, TIMES } from './examples.js';
import { prepareExact } from './prepare.js';

const CHUNK_BYTES = 2 ** 26;

/** The observables, from the rows that `observer` writes. */
export function observed(quench: Quench, source: Float64Array | Ensemble, warn?: (message: string) => void) {
  return quenchDataset(quench, momentsOf(quench, 1), source, { warn });
}

/** The checks that need the state itself. */
export function checkObserved({ source, steps, unit: { plan } }: Solution, warn: (message: string) => void): void {
  const { quench, precision } = plan;
  if (!(source instanceof Float64Array)) return;
  const at = momentsOf(quench, 1);
  const hasNoSpin =
    quench.times[0] === 0 &&
    Math.hypot(...source.subarray(at.total, at.total + 3)) < (precision === 'single' ? 1e-5 : 1e-8);
  if (quench.observables.includes('squeezing') && hasNoSpin)
    throw new JobError(
      ['experiment', 'observables'],
      'squeezing needs a total spin, but that of this initial state is zero',
    );
  const error = Math.max(steps.error || 0, precision === 'single' ? 1e-7 : 1e-15);
  const isLost = (k: number): boolean =>
    Math.hypot(source[k * at.width + at.amplitude], source[k * at.width + at.amplitude + 1]) < error;
  if (at.amplitude >= 0 && quench.times.some((_, k) => isLost(k)))
    warn(
      `the return amplitude falls below the error of the state, ${error.toExponential(1)}; loschmidtRate means nothing at those times`,
    );
}

function* stateFile(
  { state: kept, unit, steps }: Solution,
  { linearAlgebra, propagator }: TaskContext,
): Generator<Uint8Array> {
  const again = { ...unit, schedules: steps.schedules, keepsState: true };
  const state = kept ?? runOnCpu(again, { ...kernelContext(linearAlgebra), propagator }).state ?? new Float64Array();
  yield npyHeader(state instanceof Float32Array ? 'complex64' : 'complex128', [state.length / 2]);
  for (let at = 0; at < state.byteLength; at += CHUNK_BYTES)
    yield new Uint8Array(state.buffer, state.byteOffset + at, Math.min(CHUNK_BYTES, state.byteLength - at));
}

export const quench = defineTask({
  summary: 'A state is prepared, evolves under H, and is measured',
  naturalUnits: true,
  input: (words) =>
    z
      .strictObject({
        system: z.strictObject(systemKeys(words)),
        experiment: z.strictObject(experimentKeys(words)),
        options: optionsSchema(words).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  ignoredOptions: optionsOfOthers('trotter'),
  outputs: { ...QUENCH_OUTPUTS, ...STEP_OUTPUTS },
  plots: QUENCH_PLOTS,
  attachments: { '.npy': 'The last state of a run without samples, for NumPy' },
  example: { system: ISING_CHAIN, experiment: { initial: 'up', time: TIMES } },

  async prepare(input, context) {
    const prepared = await prepareExact(input, context);
    return problemOf(prepared.quench, { kind: 'quench' }, input.options, context);
  },
  estimate: ({ estimate }) => estimate,
  async run(problem, context) {
    const job = problem.plan.quench;
    const [solution] = await solveAll([problem], context, (ensemble) => context.partial(observed(job, ensemble)));
    checkObserved(solution, context.warn);
    if (!job.isMixed) context.attach('.npy', () => stateFile(solution, context));
    return { ...observed(job, solution.source, context.warn), ...stepOutputs([solution]) };
  },
});
