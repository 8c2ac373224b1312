import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { scaled } from '../arrays.js';
import { exactIntegral } from '../cluster/exact.js';
import { MUON_LIFETIME } from '../constants.js';
import type { Mixture } from '../curve.js';
import { estimate, integralHorizon } from '../estimate.js';
import { overFields } from '../fields.js';
import { lifetimeAverage, MOST_POINTS, transformedSlope } from '../hopping/lifetime.js';
import { poseProblem, requireSource, type Problem, type Site } from '../problem.js';
import { fieldAxis, mountingKeys, optionsSchema, systemSchema } from '../schema.js';
import type { StaticFunction } from '../static/static-function.js';
import { specimenFor, standardError, staticsOf, type ClusterChoices, type Context } from '../statics.js';

async function integralOf(
  problem: Problem,
  site: Site,
  field: number,
  context: Context,
  frozen?: ClusterChoices,
): Promise<Mixture & { choices: ClusterChoices }> {
  const { source, hopRate } = site;
  const { tolerance } = problem.options;
  if ('cluster' in source && !source.isSampled) {
    const specimen = specimenFor(problem, source, field, hopRate);
    const { value, gridSize, warning } = await exactIntegral(specimen, hopRate, tolerance, context, frozen?.gridSize);
    if (warning) context.warn(warning);
    return { values: Float64Array.of(value), choices: { gridSize } };
  }

  const p = 1 / MUON_LIFETIME + hopRate;
  const statics = await staticsOf(problem, site, field, integralHorizon(hopRate), context, frozen);
  const { mean, carrier, gridSize, steps } = statics;
  const unknown = Math.exp(-p * mean.horizon);
  if (source.kind === 'tabulated' && unknown > tolerance)
    context.warn(
      `${unknown.toPrecision(2)} of the integral's weight lies beyond static.time, where the table is held at its last value`,
    );
  const average = (staticFunction: StaticFunction): Float64Array => {
    const { slope, isResolved } = transformedSlope(staticFunction, p, carrier);
    if (!isResolved)
      context.warn(
        `the integral missed options.tolerance: ${MOST_POINTS} points do not resolve the fastest oscillation`,
      );
    return Float64Array.of(lifetimeAverage(slope, hopRate));
  };
  const values = average(mean);
  return { values, error: standardError(statics, values, average), choices: { gridSize, steps } };
}

export const integral = defineTask({
  summary: "The polarisation averaged over the muon's life: repolarisation curves and level crossings",
  input: (words) =>
    z.strictObject({
      system: systemSchema(words, {}),
      experiment: z.strictObject({ field: fieldAxis(words), ...mountingKeys(words) }).prefault({}),
      options: optionsSchema(words),
    }),
  outputs: {
    field: { dims: ['field'], unit: 'mT', description: 'The applied field' },
    integral: { dims: ['field'], unit: '1', description: '(1/τμ) ∫ G(t) exp(−t/τμ) dt; with an error if sampled' },
  },
  plots: [{ kind: 'lines', x: 'field', y: ['integral'] }],
  example: {
    system: {
      spins: [
        { name: 'mu', type: 'muon' },
        { name: 'e', type: 'electron' },
      ],
      terms: [{ kind: 'hyperfine', between: ['e', 'mu'], tensor: '4463.3 MHz' }],
    },
    experiment: { field: { from: '1 mT', to: '3 T', points: 41, spacing: 'log' } },
  },

  prepare(input, context) {
    requireSource(input.system);
    return poseProblem(input, context);
  },
  estimate,
  run: async (problem, context) => ({
    field: scaled(problem.fields, 1e3),
    integral: await overFields<ClusterChoices>(problem, context, (site, field, frozen) =>
      integralOf(problem, site, field, context, frozen),
    ),
  }),
});
