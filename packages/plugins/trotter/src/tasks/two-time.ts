/** The tasks `correlation` and `otoc`. */
import {
  componentsOf,
  componentsSchema,
  defineTask,
  JobError,
  spinReference,
  type JobPath,
  type PrepareContext,
} from '@spindrift/core';
import { range } from '@spindrift/numerics';
import {
  experimentKeys,
  initialSchema,
  inResultTime,
  QUENCH_OUTPUTS,
  systemKeys,
  termsSchema,
  type QuenchInput,
  type Words,
} from '@spindrift/quench';
import { z } from 'zod';
import { problemOf, type Problem } from '../problem.js';
import { optionsSchema, type Options } from '../schema.js';
import { solveAll, STEP_OUTPUTS, stepOutputs, type Solution } from '../solve.js';
import { ISING_CHAIN, TIMES } from './examples.js';
import { prepareExact } from './prepare.js';

const AXES = ['x', 'y', 'z'] as const;

function keysOf<Site extends z.ZodType>(words: Words, site: Site, [a, b]: readonly string[]) {
  const operator = z.strictObject({ axis: z.enum(AXES), site });
  return z.strictObject({
    a: operator.describe(a),
    b: operator.describe(b),
    time: experimentKeys(words).time,
    initial: initialSchema(words).prefault({ pattern: '?' }).describe('Infinite temperature if left out'),
  });
}

type Keys = z.output<ReturnType<typeof keysOf<z.ZodOptional<typeof spinReference>>>>;

async function pose(
  kind: 'correlation' | 'otoc',
  { units, system, experiment, options }: Omit<QuenchInput, 'experiment'> & { experiment: Keys; options: Options },
  context: PrepareContext,
  component?: number,
): Promise<Problem> {
  const { quench, layout } = await prepareExact(
    { units, system, experiment: { ...experiment, observables: [] } },
    context,
  );
  const [a, b] = (['a', 'b'] as const).map((key) => {
    const { axis, site } = experiment[key];
    const path = ['experiment', key, 'site'];
    const sites = site === undefined ? range(layout.count) : layout.sitesOf(site, path);
    if (kind === 'otoc' && sites.length > 1)
      throw new JobError(path, `stands for ${sites.length} spins, but an OTOC takes one`);
    if (kind === 'otoc' && quench.model.spins[sites[0]] !== 0.5)
      throw new JobError(
        path,
        `an OTOC of Pauli matrices needs spin 1/2, but this site has spin ${quench.model.spins[sites[0]]}`,
      );
    return { axis: AXES.indexOf(axis), sites };
  });
  if (kind === 'otoc' && quench.dissipation)
    throw new JobError(
      ['system', 'dissipation'],
      'cannot be reversed in time; the tasks quench and correlation take it',
    );
  return problemOf(quench, { kind, a, b }, options, context, component);
}

/** The real and the imaginary part of a weighted sum. The samples of different components are independent. */
function partsOfSum(solutions: readonly Solution[], weights: readonly number[]) {
  const sampled = solutions.map(({ source }) =>
    source instanceof Float64Array ? { values: source, error: undefined } : source.jackknife(),
  );
  const { times } = solutions[0].unit.plan.quench;
  return [0, 1].map((part) => ({
    values: times.map((_, t) => sampled.reduce((sum, { values }, k) => sum + weights[k] * values[2 * t + part], 0)),
    error: sampled.some(({ error }) => error)
      ? times.map((_, t) => Math.hypot(...sampled.map(({ error }, k) => weights[k] * (error?.[2 * t + part] ?? 0))))
      : undefined,
  }));
}

function sharedOutputs(solutions: readonly Solution[]) {
  const { quench } = solutions[0].unit.plan;
  return { time: inResultTime(quench, quench.times), ...stepOutputs(solutions) };
}

const curve = (description: string) => ({ dims: ['time'], unit: '1', description });

export const correlation = defineTask({
  summary: 'C(t) = ⟨A(t) B⟩, such as a free induction decay',
  naturalUnits: true,
  input(words) {
    const keys = systemKeys(words);
    const components = componentsSchema({ ...keys, terms: termsSchema(words).optional() });
    const site = spinReference.optional().describe('The sum over all sites if left out');
    return z
      .strictObject({
        system: z.strictObject({ ...keys, components }),
        experiment: keysOf(words, site, ['A, the spin operator at the time t', 'B, the spin operator at the time 0']),
        options: optionsSchema(words).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units }));
  },
  outputs: {
    time: QUENCH_OUTPUTS.time,
    correlationReal: curve('Re C'),
    correlationImag: curve('Im C'),
    ...STEP_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'time', y: ['correlationReal', 'correlationImag'], yLabel: 'C(t)' }],
  example: {
    system: ISING_CHAIN,
    experiment: { a: { axis: 'x' }, b: { axis: 'x' }, time: TIMES },
    options: { samples: 4 },
  },

  async prepare(input, context) {
    const components = componentsOf(input.system);
    const problems: Problem[] = [];
    for (const [index, { keys, pathOf }] of components.entries()) {
      const moved = ([, key, ...rest]: JobPath): JobPath =>
        key === undefined ? ['system'] : [...pathOf(String(key)), ...rest];
      try {
        problems.push(
          await pose('correlation', { ...input, system: { ...keys, terms: keys.terms ?? [] } }, context, index),
        );
      } catch (error) {
        throw error instanceof JobError && error.path[0] === 'system'
          ? new JobError(moved(error.path), error.reason)
          : error;
      }
    }
    return { problems, weights: components.map(({ weight }) => weight) };
  },
  estimate: ({ problems }) => ({
    ...problems[0].estimate,
    bytes: Math.max(...problems.map(({ estimate }) => estimate.bytes)),
    operations: problems.reduce((sum, { estimate }) => sum + estimate.operations, 0),
  }),
  async run({ problems, weights }, context) {
    const solutions = await solveAll(problems, context);
    const [correlationReal, correlationImag] = partsOfSum(solutions, weights);
    return { ...sharedOutputs(solutions), correlationReal, correlationImag };
  },
});

export const otoc = defineTask({
  summary: 'The out-of-time-order correlator F(t) = ⟨W(t) V W(t) V⟩',
  naturalUnits: true,
  input: (words) =>
    z
      .strictObject({
        system: z.strictObject(systemKeys(words)),
        experiment: keysOf(words, spinReference, ['W = 2·S of this site and axis', 'V = 2·S of this site and axis']),
        options: optionsSchema(words).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: { time: QUENCH_OUTPUTS.time, otocReal: curve('Re F'), otocImag: curve('Im F'), ...STEP_OUTPUTS },
  plots: [{ kind: 'lines', x: 'time', y: ['otocReal', 'otocImag'], yLabel: 'F(t)' }],
  example: {
    system: ISING_CHAIN,
    experiment: { a: { axis: 'z', site: 0 }, b: { axis: 'z', site: 1 }, time: TIMES },
    options: { samples: 4 },
  },

  prepare: (input, context) => pose('otoc', input, context),
  estimate: ({ estimate }) => estimate,
  async run(problem, context) {
    const solutions = await solveAll([problem], context);
    const [otocReal, otocImag] = partsOfSum(solutions, [1]);
    return { ...sharedOutputs(solutions), otocReal, otocImag };
  },
});
