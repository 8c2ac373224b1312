/** The mean of a plan's signals: over random paths or, where nothing is random, over windows and directors. */
import { errorOverPeak, sampleEnsemble, type Ensemble, type TaskContext } from '@spindrift/core';
import { largestDifference } from '@spindrift/epr';
import { signals } from './signal/kernel.js';
import { operationsPerStep, signalsLength, type SignalPlan } from './signal/plan.js';
import { directorsOf, type SignalUnit } from './signal/unit.js';

export type Context = Pick<TaskContext, 'reduce' | 'warn'>;

export interface Curve {
  readonly values: Float64Array;
  readonly error?: Float64Array;
}

/** The samples of each round, or the directors of a powder. */
export type Effort = { readonly rounds: readonly number[] } | { readonly tilts: number };

export interface Average {
  /** Of the signals. */
  readonly mean: Float64Array;
  readonly curve: Curve;
  /** The number of signals in the mean. */
  readonly samples: number;
  readonly effort: Effort;
}

export interface Averaging {
  readonly plan: SignalPlan;
  readonly samples?: number;
  readonly frozen?: Effort;
  /** Chooses, in view of the mean and its noise, the linear map from signals to the curve. */
  detector(this: void, mean: Float64Array, noise: number): (signals: Float64Array) => Float64Array;
  /** Convergence is judged on so many values at the start of the curve. */
  readonly judged: number;
  onPartial?(this: void, curve: Curve, fraction: number): void;
}

const TARGET_ERROR = 0.01;
/** The change of a powder with 2¼ times the directors, over its peak, that counts as converged. */
const DIRECTOR_TOLERANCE = 0.005;
const [FIRST_TILTS, MOST_TILTS] = [4, 250];
/** Automatic sampling stops after about a quarter of an hour of one core. */
const MOST_OPERATIONS = 2e13;
const BLOCK = 1024;

export function isSampled({ paths }: SignalPlan): boolean {
  return paths.inner.kind !== 'recorded' || paths.tumbling !== undefined;
}

const mostPaths = (plan: SignalPlan): number => MOST_OPERATIONS / (operationsPerStep(plan) * Math.max(1, plan.steps));

async function sampled(
  { plan, samples, frozen, detector, judged, onPartial }: Averaging,
  context: Context,
): Promise<Average> {
  const summarise = (ensemble: Ensemble) => {
    const mean = ensemble.mean();
    return { mean, curve: ensemble.jackknife(detector(mean, 1 / Math.sqrt(ensemble.samples))) };
  };
  const outcome = await sampleEnsemble(context, {
    kernel: signals,
    input: (block) => ({ plan, block }),
    summarise,
    samples: frozen && 'rounds' in frozen ? frozen.rounds : samples,
    target: {
      errorOf: ({ curve }) =>
        errorOverPeak({ values: curve.values.subarray(0, judged), error: curve.error.subarray(0, judged) }),
      error: TARGET_ERROR,
      mostSamples: mostPaths(plan),
    },
    largestBlock: BLOCK,
    onPartial: onPartial && (({ curve }, fraction) => onPartial(curve, fraction)),
  });
  return { ...outcome.summary, samples: outcome.samples, effort: { rounds: outcome.rounds } };
}

async function overWindows({ plan, detector }: Averaging, tilts: number, context: Context): Promise<Average> {
  const { inner } = plan.paths;
  const samples = directorsOf(plan.paths, tilts).length * (inner.kind === 'recorded' ? inner.starts.length : 1);
  function* units(): Generator<SignalUnit> {
    for (let first = 0; first < samples; first += BLOCK)
      yield { plan, tilts, block: { first, count: Math.min(BLOCK, samples - first) } };
  }
  const add = (sum: Float64Array, part: Float64Array): Float64Array => {
    for (let i = 0; i < sum.length; i++) sum[i] += part[i];
    return sum;
  };
  const mean = await context.reduce(signals, units(), add, new Float64Array(signalsLength(plan)));
  return { mean, curve: { values: detector(mean, 0)(mean) }, samples, effort: { tilts } };
}

export async function averageSignals(averaging: Averaging, context: Context): Promise<Average> {
  const { plan, frozen, judged, onPartial } = averaging;
  if (isSampled(plan)) return await sampled(averaging, context);
  if (frozen && 'tilts' in frozen) return await overWindows(averaging, frozen.tilts, context);
  let coarse = await overWindows(averaging, FIRST_TILTS, context);
  if (plan.paths.director !== 'powder') return coarse;
  for (let tilts = 1.5 * FIRST_TILTS; ; tilts = Math.ceil(1.5 * tilts)) {
    onPartial?.(coarse.curve, 1 - FIRST_TILTS / tilts);
    const fine = await overWindows(averaging, tilts, context);
    const [before, after] = [coarse, fine].map(({ curve }) => curve.values.subarray(0, judged));
    const change = largestDifference(before, after) / largestDifference(after, new Float64Array(judged));
    if (!(change > DIRECTOR_TOLERANCE)) return fine;
    if (1.5 * tilts > MOST_TILTS || 4 * fine.samples > mostPaths(plan)) {
      context.warn(
        `not converged in the directors: the last refinement changed the result by ${(100 * change).toPrecision(2)} % of its peak; a larger linewidth helps`,
      );
      return fine;
    }
    coarse = fine;
  }
}

/** Σ weight·curve, for independent curves. */
export function mixture(parts: readonly { weight: number; curve: Curve }[]): Curve {
  const sum = (term: (weight: number, curve: Curve, i: number) => number): Float64Array =>
    parts[0].curve.values.map((_, i) => parts.reduce((all, { weight, curve }) => all + term(weight, curve, i), 0));
  const values = sum((weight, curve, i) => weight * curve.values[i]);
  if (parts.every(({ curve }) => !curve.error)) return { values };
  return { values, error: sum((weight, curve, i) => (weight * (curve.error?.[i] ?? 0)) ** 2).map(Math.sqrt) };
}

export function partOf({ values, error }: Curve, from: number, to: number): Curve {
  return { values: values.subarray(from, to), ...(error && { error: error.subarray(from, to) }) };
}
