import { defineTask, type TaskContext, type Vector } from '@spindrift/core';
import { z } from 'zod';
import { estimateOf, fieldsOfSearch } from '../cost.js';
import { hasGpuForm } from '../gpu/descend.js';
import { inField } from '../model/model.js';
import { experimentKeys, minimiserKeys, modesKey, systemSchema, type Words } from '../schema.js';
import { descend, relax, type Relaxation, type Relaxed } from '../units.js';
import { EXAMPLE, problemOf, settingsOf, STANDING, startOf } from './problem.js';
import {
  ATTACHMENTS,
  attachStates,
  checkStates,
  curvatureOf,
  optional,
  output,
  stacker,
  STATE_OUTPUTS,
  stateVariables,
  TEXTURE,
} from './report.js';

const OUTPUTS = {
  ...STATE_OUTPUTS,
  initialEnergy: output([], 'meV', 'Before the minimisation'),
  iterations: output([], '1', 'Steps taken'),
  evaluations: output([], '1', 'Calls of energy and gradient, line searches included'),
  scfSteps: optional([], '1', 'Steps towards self-consistency of the itinerant model'),
  energyHistory: { ...output(['iteration'], 'meV', 'At the start and after each iteration'), mayBeMissing: true },
  appliedField: optional(['field', 'axis'], 'T', 'Of a field history, whose other variables gain its first dimension'),
  field: optional(['field'], 'T', 'Its part along the line of its strongest field'),
  parallelMagnetization: optional(['field'], '1', 'The magnetization along that line'),
};

/** The early iterations, which a GPU can take, and then the rest in double precision. */
async function inTwoStages(unit: Relaxation, context: Pick<TaskContext, 'map'>): Promise<Relaxed> {
  const { maxIterations, maxEvaluations } = unit.settings;
  const [start] = await context.map(relax, [{ ...unit, settings: STANDING }]);
  const [early] = await context.map(descend, [
    { ...unit, settings: { ...unit.settings, maxEvaluations: maxEvaluations - 2 } },
  ]);
  const spent = early.evaluations + 1;
  const settings = {
    ...unit.settings,
    maxIterations: maxIterations - early.energies.length,
    maxEvaluations: maxEvaluations - spent,
  };
  const [end] = await context.map(relax, [{ ...unit, spins: early.spins, settings }]);
  const energies = Float64Array.from([...early.energies, ...end.energies]).fill(start.energy, 0, 1);
  return { ...end, energies, evaluations: end.evaluations + spent };
}

/** The unit vector along the strongest field, with its largest component positive. */
function lineOf(fields: readonly Vector[]): number[] {
  const strongest = fields.reduce((a, b) => (Math.hypot(...b) > Math.hypot(...a) ? b : a));
  const sign = Math.sign(strongest.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  return sign === 0 ? [0, 0, 1] : strongest.map((part) => (sign * part) / Math.hypot(...strongest));
}

export const minimize = defineTask({
  summary: 'The local minimum below a state, or one for each field of a history',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: systemSchema(words),
        experiment: z
          .strictObject({
            ...experimentKeys(words),
            field: z
              .union([words.vector('field'), z.array(words.vector('field')).min(1)])
              .optional()
              .describe('B, or a list in which each minimisation starts from the one before'),
          })
          .prefault({}),
        options: z
          .strictObject({
            ...minimiserKeys(words),
            modes: modesKey(),
            precision: z
              .enum(['double', 'single'])
              .optional()
              .describe('single lets a GPU take the early iterations; the end is always double'),
          })
          .prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: OUTPUTS,
  attachments: ATTACHMENTS,
  plots: [{ kind: 'lines', x: 'field', y: ['parallelMagnetization'] }, TEXTURE],
  example: EXAMPLE,

  async prepare(input, context) {
    const { experiment, options } = input;
    const isHistory = Array.isArray(experiment.field?.[0]);
    const given = (isHistory ? experiment.field : [experiment.field]) as (Vector | undefined)[];
    const problem = await problemOf(input, given[0], context);
    const isSingle = context.precision(options.precision) === 'single';
    const isStaged = isSingle && options.method === 'lbfgs' && hasGpuForm(problem.model) && options.maxEvaluations > 3;
    if (isSingle && !isStaged)
      context.warn(
        'this job runs wholly on the CPU in double precision: the GPU takes only lbfgs, with short-range terms that repeat in every cell',
      );
    const fields = given.map((field) => field ?? problem.field);
    return { ...problem, fields, isHistory, isStaged, settings: settingsOf(options, problem, context) };
  },
  estimate: ({ model, modes, fields: { length }, settings }) =>
    estimateOf(model, {
      working: fieldsOfSearch(settings.method === 'lbfgs' ? settings.memory : 0),
      kept: 3 + 7 * length,
      evaluations: length * Math.min(settings.maxIterations + 5, settings.method === 'lbfgs' ? 300 : 5000),
      modes,
    }),
  async run(problem, context) {
    const { model, pinned, fields, settings, scales, modes, isHistory } = problem;
    const states: (Relaxed & { curvature?: Float64Array })[] = [];
    let { spins } = startOf(problem);
    for (const field of fields) {
      const sample = { model: inField(model, scales.field(field)), spins, pinned };
      const [state] = problem.isStaged
        ? [await inTwoStages({ ...sample, settings }, context)]
        : await context.map(relax, [{ ...sample, settings }]);
      spins = state.spins;
      states.push({
        ...state,
        curvature: modes > 0 ? (await curvatureOf({ ...sample, spins }, modes, scales, context)).values : undefined,
      });
      context.progress(states.length / fields.length);
    }

    const still = states.filter(({ energies, ending }) => energies.length === 1 && ending === 'converged').length;
    if (still > 0)
      context.warn(
        `the start is already stationary${isHistory ? ` at ${still} of ${fields.length} fields` : ''}, and may be a maximum or a saddle; tilt it or the field, or look at options.modes`,
      );
    checkStates(states, 'field', scales, context);
    attachStates(
      model.lattice,
      states.map((state) => state.spins),
      (n) => `Minimum in the field ${fields[n].join(' ')}`,
      context,
    );

    const lead = isHistory ? 'field' : undefined;
    const each = stacker(states, scales, lead);
    const longest = states.reduce((most, { energies }) => Math.max(most, energies.length), 0);
    const variables = stateVariables(states, problem, lead);
    const [line, unit] = [lineOf(fields), scales.isNatural ? '1' : 'T'];
    const along = (vectors: ArrayLike<number>): number[] =>
      fields.map((_, n) => line.reduce((sum, part, axis) => sum + part * vectors[3 * n + axis], 0));
    return {
      ...variables,
      initialEnergy: each(OUTPUTS.initialEnergy, ({ energies }) => energies[0]),
      iterations: each(OUTPUTS.iterations, ({ energies }) => energies.length - 1),
      evaluations: each(OUTPUTS.evaluations, ({ evaluations }) => evaluations),
      energyHistory: each(OUTPUTS.energyHistory, ({ energies }) =>
        new Float64Array(longest).map((_, n) => energies[n] ?? NaN),
      ),
      ...(model.itinerant && { scfSteps: each(OUTPUTS.scfSteps, ({ itinerant }) => itinerant?.steps ?? 0) }),
      ...(isHistory && {
        appliedField: { values: fields.flat(), shape: [fields.length, 3], unit },
        field: { values: along(fields.flat()), unit },
        parallelMagnetization: along(variables.magnetization.values),
      }),
    };
  },
});
