import type { AnyMotion, Detection } from '@spindrift/epr';
import { leavingRates } from '@spindrift/epr';
import type { Setting } from '../setting.js';

/** One component in a field sweep. */
export interface Line extends Setting {
  readonly detection: Detection;
  /** Of the microwaves, in rad/s. */
  readonly frequency: number;
  /** r, of the Lorentzian width, in 1/s. */
  readonly relaxation: number;
  /** The fields between which its lines lie. */
  readonly lines: readonly [number, number];
}

/** The factor on the signal is exp(−rt − gaussianRate·t²). */
function gaussianRate({ detection }: Line): number {
  return (detection.slope * detection.gaussian) ** 2 / (16 * Math.LN2);
}

export function broadening(line: Line, time: number): number {
  return Math.exp(-time * (line.relaxation + gaussianRate(line) * time));
}

/** When the broadening alone has brought the signal down to 1e-4; infinite if there is none. */
export function fadingTime(line: Line): number {
  const [exponent, r] = [Math.log(1e4), line.relaxation];
  return (2 * exponent) / (r + Math.sqrt(r * r + 4 * gaussianRate(line) * exponent));
}

/** The longest time in which the label surely forgets its orientation, as far as it does. A file gives none. */
export function longestCorrelationTime(motion: AnyMotion): number {
  const slowest = (rates: readonly number[] = [0]): number => 6 * Math.min(...rates);
  const own =
    motion.model === 'brownian'
      ? slowest(motion.rates)
      : motion.model === 'jump'
        ? Math.min(...leavingRates(motion))
        : 0;
  return 1 / (own + slowest(motion.tumbling));
}
