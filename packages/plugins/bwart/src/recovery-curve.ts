/** What both methods make of the signals of a recovery: tr(S_z·Δ), 0, tr(S_x·Δ) and ±tr(S_y·Δ) at each time. */
import { overlap } from '@spindrift/redfield';
import { fitExponentials, refit, type Exponentials } from './exponentials.js';
import type { Curve } from './line.js';
import { peakOf } from './matrices.js';
import type { Molecule } from './molecule.js';
import type { Operators, SpinVector } from './operators.js';
import type { Pulse } from './pulse.js';

export interface Recovery {
  readonly molecule: Molecule;
  readonly operators: Operators;
  readonly field: number;
  readonly spin: SpinVector;
  readonly pulse: Pulse;
  /** Ascending. */
  readonly times: Float64Array;
}

/** Any function of the mean signals, over ⟨S_z⟩ at equilibrium, with its error if they are sampled. */
export type Estimator = (statistic: (signals: Float64Array) => ArrayLike<number>) => Curve;

const UNSAMPLED_ERROR = 1e-4;

/** 1 − longitudinal */
export const deficitOf = (signals: Float64Array): Float64Array =>
  Float64Array.from({ length: signals.length / 4 }, (_, i) => -signals[4 * i]);

export function curvesOf(estimate: Estimator): { longitudinal: Curve; transverse: Curve } {
  return {
    longitudinal: estimate((signals) => deficitOf(signals).map((deficit) => 1 - deficit)),
    transverse: estimate((signals) =>
      deficitOf(signals).map((_, i) => Math.hypot(signals[4 * i + 2], signals[4 * i + 3])),
    ),
  };
}

/** A fit that the curve cannot support is left out. `terms` is their number in a frozen run. */
export function fitsOf(
  times: Float64Array,
  estimate: Estimator,
  terms: number | undefined,
  warn: (message: string) => void,
): { rate?: Curve; twoRates?: Curve; twoAmplitudes?: Curve } {
  const { values, error } = estimate(deficitOf);
  const distinct = new Set(times).size;
  if (distinct < 2 || peakOf(values) < 1e-9) {
    warn(`no rate is fitted: ${distinct < 2 ? 'that needs two times' : 'the pulse leaves S_z at equilibrium'}`);
    return {};
  }
  if (values[values.length - 1] / values[0] > 0.5)
    warn('the time axis is too short for rate: 1 − longitudinal has not fallen to half its first value');
  const estimated = ({ rates }: Exponentials): Curve =>
    estimate((signals) => {
      const fit = refit(times, deficitOf(signals), rates);
      return [...fit.rates, ...fit.amplitudes];
    });
  const part = (curve: Curve, from: number, to: number): Curve => ({
    values: curve.values.slice(from, to),
    ...(curve.error && { error: curve.error.slice(from, to) }),
  });
  const one = fitExponentials(times, values, 1);
  const rate = part(estimated(one), 0, 1);
  const noise = Math.max(UNSAMPLED_ERROR, error ? Math.sqrt(overlap(error, error) / error.length) : 0);
  if (terms === undefined ? one.rms <= noise || distinct < 5 : terms < 2) return { rate };
  const two = estimated(fitExponentials(times, values, 2));
  return { rate, twoRates: part(two, 0, 2), twoAmplitudes: part(two, 2, 4) };
}
