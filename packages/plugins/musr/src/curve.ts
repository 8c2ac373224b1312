/** G(t) of one site in one field. */
import { added } from './arrays.js';
import { fastestFrequency } from './cluster/cluster.js';
import { continuous, SETTLING_HOPS, type Hopped, type TimeGrid } from './hopping/continuous.js';
import { discrete } from './hopping/discrete.js';
import type { Problem, Site } from './problem.js';
import type { StaticFunction } from './static/static-function.js';
import { standardError, staticsOf, type ClusterChoices, type Context } from './statics.js';

/** Up to this phase a cluster's G0 is followed to the last time whatever the hop rate, so that one G0 serves them all. */
const CHEAP_RADIANS = 2000;

export interface CurveChoices extends ClusterChoices {
  readonly horizon?: number;
  readonly grid?: TimeGrid;
}

export interface Curve {
  readonly values: Float64Array;
  readonly error?: Float64Array;
  readonly choices: CurveChoices;
  /** The first-order change towards a site with the same hop rate and a slightly different G0. */
  readonly response?: (site: Site) => Promise<Float64Array>;
}

/** Fast hopping needs only the beginning of G0. */
export function horizonOf({ lastTime, options }: Problem, { source, hopRate }: Site, field: number): number {
  if (!('cluster' in source) || options.method === 'discrete') return lastTime;
  const needed = Math.max(
    (2 * SETTLING_HOPS) / hopRate,
    CHEAP_RADIANS / 4 / fastestFrequency(source.cluster, field).total,
  );
  let horizon = lastTime;
  while (horizon / 4 > needed) horizon /= 4;
  return horizon;
}

export async function curveOf(
  problem: Problem,
  site: Site,
  field: number,
  context: Context,
  frozen: CurveChoices = {},
): Promise<Curve> {
  const { times, lastTime, options } = problem;
  if (site.source.kind === 'constant' || lastTime === 0)
    return { values: new Float64Array(times.length).fill(1), choices: {} };
  const horizon = frozen.horizon ?? horizonOf(problem, site, field);
  const statics = await staticsOf(problem, site, field, horizon, context, frozen);
  const hopping = { hopRate: site.hopRate, times, lastTime, tolerance: options.tolerance };
  const hop = (staticFunction: StaticFunction, grid?: TimeGrid): Hopped | undefined =>
    options.timeStep === undefined
      ? continuous(staticFunction, hopping, grid)
      : discrete(staticFunction, hopping, options.timeStep);
  const again = (): Promise<Curve> => {
    if (horizon >= lastTime) throw new Error('the static function ends before the last time');
    return curveOf(problem, site, field, context, { horizon: lastTime });
  };

  const hopped = hop(statics.mean, frozen.grid);
  if (!hopped) return again();
  const error = standardError(
    statics,
    hopped.values,
    (displaced) => hop(displaced, hopped.grid)?.values ?? times.map(() => NaN),
  );
  if (error?.some(Number.isNaN)) return again();
  if (hopped.miss) context.warn(`hopping missed options.tolerance: ${hopped.miss}; ask for shorter times`);

  const { carrier, gridSize, steps, intervals } = statics;
  const precessing = (envelope: Float64Array): Float64Array =>
    carrier ? envelope.map((value, i) => value * Math.cos(carrier * times[i])) : envelope;
  const choices = { horizon, gridSize, steps, intervals, grid: hopped.grid };
  const { response } = hopped;
  return {
    values: precessing(hopped.values),
    error,
    choices,
    response:
      response &&
      (async (other) => precessing(response((await staticsOf(problem, other, field, horizon, context, choices)).mean))),
  };
}

export interface Mixture {
  readonly values: Float64Array;
  readonly error?: Float64Array;
}

/** Σ weight·part. Errors add linearly, since the parts share their random numbers. */
export function mixtureOf(sites: readonly Site[], parts: readonly Mixture[]): Mixture {
  if (sites.length === 1 && sites[0].weight === 1) return parts[0];
  const zeros: Float64Array = new Float64Array(parts[0].values.length);
  return parts.reduce<Mixture>(
    (sum, { values, error }, k) => ({
      values: added(sum.values, sites[k].weight, values),
      error: error ? added(sum.error ?? zeros, Math.abs(sites[k].weight), error) : sum.error,
    }),
    { values: zeros },
  );
}
