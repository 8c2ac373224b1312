/** The step, the samples and the powder average of a propagated cluster. */
import { added, apart, largest, scaled } from '../arrays.js';
import type { StaticFunction } from '../static/static-function.js';
import { EXTRA_STEPS, stepped } from '../static/stepped.js';
import { fastestFrequency, statesOf, type Cluster } from './cluster.js';
import { POWDER_SLACK, type Runner } from './exact.js';
import { pairsOf } from './gates.js';
import { overPowder, type Averaged, type Specimen } from './powder.js';
import { propagate, type Propagation } from './propagate.js';
import { VIEWS, type Crystallite } from './view.js';

/** The scatter of the samples is kept in so many groups. */
export const GROUPS = 32;
const UNIT_OPERATIONS = 5e8;
const MOST_HALVINGS = 8;

type Table = Float64Array[];

export interface Sampling {
  readonly samples: number;
  readonly seed: number;
  readonly tolerance: number;
  /** If given, G0 is wanted only at the ends of so many equal intervals. */
  readonly intervals?: number;
}

export interface Sampled {
  readonly mean: StaticFunction;
  /** The changes of any result from the mean to each of these add in quadrature to its standard error. */
  readonly displaced: readonly StaticFunction[];
}

/** Operations for one step of one state. */
export function stepCost(cluster: Cluster): number {
  const { spins } = cluster;
  return pairsOf(cluster).reduce(
    (sum, { sites }) => sum + 500 + 8 * statesOf(spins) * statesOf(sites.map((site) => spins[site] ?? 0)),
    0,
  );
}

/** Enough to interpolate between them. Hopping repeats any error in the muon's own precession, so that counts twice. */
export function firstSteps(cluster: Cluster, field: number, horizon: number, precesses: boolean): number {
  const { larmor, total } = fastestFrequency(cluster, field);
  return 2 * Math.ceil(Math.max(8, (horizon * (total + (precesses ? larmor : 0))) / 3));
}

/** Where nothing is interpolated, steps need follow only the local field. */
function stepsOnto(intervals: number, cluster: Cluster, horizon: number): number {
  return 2 * intervals * Math.ceil(Math.max(4, horizon * fastestFrequency(cluster, 0).local) / (2 * intervals));
}

/** Shortens the step until its error, from one random state, is well below that of sampling. */
async function controlledSteps(
  pilot: Propagation,
  samples: number,
  { map }: Runner,
): Promise<{ steps: number; warning?: string }> {
  const { horizon, cluster, intervals } = pilot;
  const allowed = Math.min(1e-3, 0.2 / Math.sqrt(statesOf(cluster.spins) * samples));
  let { steps } = pilot;
  let [[coarse], [fine]] = await map(propagate, [{ ...pilot, steps: steps / 2 }, pilot]);
  for (let halvings = 0; ; halvings++) {
    const points = intervals ?? steps;
    const [a, b] = [coarse, fine].map((table) => stepped(table, horizon).deficit(horizon / points, points + 1));
    const error = apart(a, b) / 3;
    // The error is of second order in the step.
    const [multiple, factor] = [intervals ?? 1, Math.sqrt(Math.max(1, error / allowed))];
    if (factor < 1.5) return { steps: multiple * Math.ceil((factor * steps) / multiple) };
    if (halvings === MOST_HALVINGS)
      return { steps, warning: `the step of the propagation leaves an error of about ${error.toPrecision(2)}` };
    steps *= 2;
    [coarse, [[fine]]] = [fine, await map(propagate, [{ ...pilot, steps }])];
  }
}

/** The weighted mean, and the samples' deviations from the mean of their own crystallite, summed by group. */
async function averageOf(
  pilot: Propagation,
  crystallites: readonly Crystallite[],
  samples: number,
  { reduce }: Runner,
) {
  const { size, axes } = VIEWS[pilot.view];
  const each = Math.max(2, Math.ceil(samples / crystallites.length));
  const block = Math.min(1024, Math.ceil(UNIT_OPERATIONS / (stepCost(pilot.cluster) * pilot.steps * axes)));
  const inputs = crystallites.flatMap((crystallite, index) =>
    Array.from({ length: Math.ceil(each / block) }, (_, k): Propagation => ({
      ...pilot,
      crystallite,
      first: index * each + k * block,
      samples: Math.min(block, each - k * block),
    })),
  );
  const zeros = (): Table => Array.from({ length: size * size }, () => new Float64Array(pilot.steps + EXTRA_STEPS + 1));
  const plus = (a: Table, factor: number, b: Table): Table => a.map((channel, c) => added(channel, factor, b[c]));
  let [mean, own] = [zeros(), zeros()];
  const groups = Array.from({ length: Math.min(GROUPS, each * crystallites.length) }, zeros);
  // Deviations from a common mean sum to zero, so g groups of n samples hold only (g − 1)/g of their variance.
  const filled = Math.min(each, groups.length);
  const scale = Math.sqrt(filled / (filled - 1)) / each;

  await reduce(
    propagate,
    inputs,
    (_, tables, unit) => {
      const {
        first,
        crystallite: { weight },
      } = inputs[unit];
      tables.forEach((table, k) => {
        const group = (first + k) % groups.length;
        groups[group] = plus(groups[group], weight * scale, table);
        own = plus(own, 1 / each, table);
      });
      const end = first + tables.length;
      if (end % each !== 0) return undefined;
      for (let k = 0; k < filled; k++) {
        const group = (end - each + k) % groups.length;
        groups[group] = plus(groups[group], -weight * scale * Math.ceil((each - k) / groups.length), own);
      }
      [mean, own] = [plus(mean, weight, own), zeros()];
      return undefined;
    },
    undefined,
  );
  const variances = mean.map((channel, c) =>
    groups.reduce(
      (sum, group) =>
        added(
          sum,
          1,
          group[c].map((x) => x * x),
        ),
      scaled(channel, 0),
    ),
  );
  return {
    mean,
    displaced: groups.map((group) => plus(mean, 1, group)),
    noise: Math.sqrt(largest(variances.map(largest))),
  };
}

export async function sampledStatic(
  specimen: Specimen,
  horizon: number,
  { samples, seed, tolerance, intervals }: Sampling,
  runner: Runner,
  frozen: { readonly gridSize?: number; readonly steps?: number } = {},
): Promise<Averaged<Sampled> & { steps: number }> {
  const { cluster, view } = specimen;
  const crystallite = specimen.crystallites(2).at(-1) as Crystallite;
  const guess = intervals
    ? stepsOnto(intervals, cluster, horizon)
    : firstSteps(cluster, Math.hypot(...crystallite.field), horizon, VIEWS[view].size > 1);
  const pilot: Propagation = {
    cluster,
    view,
    crystallite,
    horizon,
    steps: guess,
    intervals,
    seed,
    first: 0,
    samples: 1,
  };
  const { steps, warning } = frozen.steps ? { steps: frozen.steps } : await controlledSteps(pilot, samples, runner);
  const averaged = await overPowder<Awaited<ReturnType<typeof averageOf>>>(
    specimen,
    {
      cost: 2 * VIEWS[view].axes * steps * stepCost(cluster),
      agreements: 1,
      average: (crystallites) => averageOf({ ...pilot, steps }, crystallites, samples, runner),
      compare: (coarse, fine) => ({
        difference: apart(coarse.mean, fine.mean),
        allowed: Math.max(POWDER_SLACK * tolerance, 3 * Math.hypot(coarse.noise, fine.noise)),
      }),
    },
    frozen.gridSize,
  );
  const { mean, displaced } = averaged.value;
  return {
    value: { mean: stepped(mean, horizon), displaced: displaced.map((table) => stepped(table, horizon)) },
    gridSize: averaged.gridSize,
    steps,
    warning: averaged.warning ?? warning,
  };
}
