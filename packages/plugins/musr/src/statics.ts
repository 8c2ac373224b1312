/** G0 of one site in one field, whatever its source. */
import type { TaskContext } from '@spindrift/core';
import { exactStatic } from './cluster/exact.js';
import { specimenOf, type Specimen } from './cluster/powder.js';
import { sampledStatic } from './cluster/sampled.js';
import { MUON_GAMMA } from './constants.js';
import { kept } from './kept.js';
import type { Problem, Site, Source } from './problem.js';
import { zeroFieldFMuF } from './static/f-mu-f.js';
import { longitudinalKuboToyabe, transverseKuboToyabe } from './static/kubo-toyabe.js';
import type { StaticFunction } from './static/static-function.js';
import { tabulated } from './static/tabulated.js';

const MOST_INTERVALS = 32;

export type Context = Pick<TaskContext, 'map' | 'reduce' | 'readFile' | 'warn' | 'frozen' | 'freeze' | 'signal'>;
type ClusterSource = Extract<Source, { isSampled: boolean }>;

/** What a cluster settled on: the size of its powder grid, and the steps of its propagation. */
export interface ClusterChoices {
  readonly gridSize?: number;
  readonly steps?: number;
  readonly intervals?: number;
}

export interface Statics extends ClusterChoices {
  readonly mean: StaticFunction;
  /** If sampled: the changes of a result from the mean to each of these add in quadrature to its standard error. */
  readonly displaced?: readonly StaticFunction[];
  /** G0 is `mean` times a precession at this frequency. */
  readonly carrier?: number;
}

export function specimenFor({ mounting }: Problem, source: ClusterSource, field: number, hopRate: number): Specimen {
  return specimenOf(
    source.cluster,
    field,
    source.kind === 'f-mu-f' ? { ...mounting, crystal: undefined } : mounting,
    hopRate > 0,
  );
}

/** Without hopping, a few evenly spaced times are all that a propagation must hit. */
function intervalsOf({ times, lastTime, options }: Problem, { source, hopRate }: Site): number | undefined {
  if (hopRate > 0 || options.method === 'discrete' || !('cluster' in source) || !source.isSampled || times.length === 0)
    return undefined;
  for (let intervals = 1; intervals <= MOST_INTERVALS; intervals++)
    if (times.every((t) => Math.abs((((t / lastTime) * intervals + 0.5) % 1) - 0.5) < 1e-12)) return intervals;
  return undefined;
}

/** A cluster's G0 is known up to `horizon`. */
export async function staticsOf(
  problem: Problem,
  site: Site,
  field: number,
  horizon: number,
  context: Context,
  frozen: ClusterChoices = {},
): Promise<Statics> {
  const [{ mounting, options }, { source, hopRate }] = [problem, site];
  if (source.kind === 'constant') return { mean: transverseKuboToyabe(0, 0) };
  if (source.kind === 'tabulated') return { mean: tabulated(source.spline, source.damping) };
  if (source.kind === 'kubo-toyabe') {
    const [{ delta, lambda }, omega] = [source, MUON_GAMMA * field];
    return mounting.isTransverse
      ? { mean: transverseKuboToyabe(delta, lambda), carrier: omega }
      : { mean: longitudinalKuboToyabe(delta, lambda, omega) };
  }
  if (source.kind === 'f-mu-f' && field === 0) return { mean: zeroFieldFMuF(source.distance) };

  const specimen = specimenFor(problem, source, field, hopRate);
  const { samples, seed, tolerance } = options;
  const intervals = frozen.steps && !frozen.intervals ? undefined : intervalsOf(problem, site);
  if (intervals !== frozen.intervals) frozen = { gridSize: frozen.gridSize };
  const identity = JSON.stringify([
    source,
    field,
    mounting,
    specimen.view,
    horizon,
    intervals,
    samples,
    seed,
    tolerance,
  ]);
  const keyOf = ({ gridSize, steps }: ClusterChoices): string => `${gridSize} ${steps} ${identity}`;
  const statics = await kept(
    context,
    keyOf(frozen),
    async (): Promise<Statics & { bytes: number; warning?: string }> => {
      if (source.isSampled) {
        const { value, ...rest } = await sampledStatic(specimen, horizon, { ...options, intervals }, context, frozen);
        return {
          ...value,
          ...rest,
          intervals,
          bytes: 8 * rest.steps * value.mean.size ** 2 * (1 + value.displaced.length),
        };
      }
      const { value, ...rest } = await exactStatic(specimen, horizon, tolerance, context, frozen.gridSize);
      return { mean: value, ...rest, bytes: 240 * value.cost * value.size ** 2 };
    },
  );
  // A fit asks for the same again with these choices frozen.
  await kept(context, keyOf(statics), () => Promise.resolve(statics));
  if (statics.warning) context.warn(statics.warning);
  return statics;
}

/** The standard error of `values`, which `compute` gives for the mean. */
export function standardError(
  { displaced }: Statics,
  values: Float64Array,
  compute: (staticFunction: StaticFunction) => Float64Array,
): Float64Array | undefined {
  if (!displaced) return undefined;
  const variance = new Float64Array(values.length);
  for (const staticFunction of displaced)
    compute(staticFunction).forEach((value, i) => (variance[i] += (value - values[i]) ** 2));
  return variance.map(Math.sqrt);
}
