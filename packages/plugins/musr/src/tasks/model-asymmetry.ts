import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { added, same, scaled } from '../arrays.js';
import { MUON_GAMMA } from '../constants.js';
import { curveOf, mixtureOf, type Curve, type CurveChoices, type Mixture } from '../curve.js';
import { estimate } from '../estimate.js';
import { poseProblem, type Problem, type Site } from '../problem.js';
import { factorKeys, mountingKeys, optionsSchema, systemSchema, timeAxis } from '../schema.js';
import type { Context } from '../statics.js';
import { columns, DAT } from './columns.js';

type Model = Problem & { readonly alpha: number };

function withFactors({ relaxation, precession }: Site, times: Float64Array, { values, error }: Mixture): Mixture {
  if (!relaxation && !precession) return { values, error };
  const factors = times.map(
    (t) =>
      (relaxation ? Math.exp(-((relaxation.rate * t) ** relaxation.exponent)) : 1) *
      (precession ? Math.cos(MUON_GAMMA * precession.field * t + precession.phase) : 1),
  );
  return {
    values: values.map((value, i) => value * factors[i]),
    error: error?.map((value, i) => value * Math.abs(factors[i])),
  };
}

/** What detectors of the efficiency ratio α show: ((α − 1) + (α + 1)A)/((α + 1) + (α − 1)A). */
function detected({ sites, times, alpha }: Model, curves: readonly Mixture[]): Mixture {
  const { values, error } = mixtureOf(
    sites,
    sites.map((site, k) => withFactors(site, times, curves[k])),
  );
  const shown = new Float64Array(values.length);
  for (let i = 0; i < shown.length; i++)
    shown[i] = (alpha - 1 + (alpha + 1) * values[i]) / (alpha + 1 + (alpha - 1) * values[i]);
  return {
    values: shown,
    error: error?.map((value, i) => (4 * alpha * value) / (alpha + 1 + (alpha - 1) * values[i]) ** 2),
  };
}

async function curvesOf(model: Model, context: Context): Promise<Curve[]> {
  const frozen = context.frozen as CurveChoices[] | undefined;
  const curves: Curve[] = [];
  for (const [k, site] of model.sites.entries())
    curves.push(await curveOf(model, site, model.fields[0], context, frozen?.[k]));
  return curves;
}

/** G of a site in a neighbouring model: the same, or moved to first order at a fixed hop rate, or else on the same grids. */
async function movedCurve(model: Model, other: Model, k: number, curve: Curve, context: Context): Promise<Mixture> {
  const [site, moved] = [model.sites[k], other.sites[k]];
  if (
    site.hopRate === moved.hopRate &&
    same([model.fields, model.mounting, model.options], [other.fields, other.mounting, other.options])
  ) {
    if (same(site.source, moved.source)) return curve;
    if (curve.response) return { values: added(curve.values, 1, await curve.response(moved)) };
  }
  return curveOf(other, moved, other.fields[0], context, curve.choices);
}

export const modelAsymmetry = defineTask({
  summary: 'The asymmetry that the detectors would show: the model for fits',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words, factorKeys(words)),
      experiment: z.strictObject({
        time: timeAxis(words),
        field: words.scalar('field', 'non-negative').prefault('0 mT').describe('The magnitude of the applied field'),
        ...mountingKeys(words),
        alpha: z
          .number()
          .positive()
          .default(1)
          .describe('The efficiency ratio F/B that the data have not been corrected for'),
      }),
      options: optionsSchema(words),
    }),
  outputs: {
    time: { dims: ['time'], unit: 'us', description: 'The axis' },
    asymmetry: { dims: ['time'], unit: '1', description: 'At each time, not averaged over a bin' },
  },
  plots: [{ kind: 'lines', x: 'time', y: ['asymmetry'] }],
  attachments: DAT,
  example: {
    system: {
      components: [
        { weight: 0.2, static: { model: 'kubo-toyabe', delta: '0.39 1/us' }, hopRate: '0.2 1/us' },
        { weight: 0.03 },
      ],
    },
    experiment: { time: { from: '0 us', to: '12 us', points: 121 } },
  },

  async prepare({ system, experiment, options }, context): Promise<Model> {
    const input = { system, experiment: { ...experiment, field: Float64Array.of(experiment.field) }, options };
    return { ...(await poseProblem(input, context)), alpha: experiment.alpha };
  },
  estimate: (model: Model) => estimate(model),

  async run(model, context) {
    const curves = await curvesOf(model, context);
    context.freeze(curves.map(({ choices }) => choices));
    const [time, asymmetry] = [scaled(model.times, 1e6), detected(model, curves)];
    context.attach('.dat', () => columns(time, asymmetry.values));
    return { time, asymmetry };
  },

  async linearResponse(model, neighbours, context) {
    const curves = await curvesOf(model, context);
    const { values } = detected(model, curves);
    const changeTo = async (other: Model) => {
      if (!same(model.times, other.times)) return undefined;
      const moved = await Promise.all(curves.map((curve, k) => movedCurve(model, other, k, curve, context)));
      return { asymmetry: added(detected(other, moved).values, -1, values) };
    };
    return Promise.all(neighbours.map(changeTo));
  },
});
