import type { Detection, Director } from '@spindrift/epr';
import type { Sweep } from './model.js';
import type { Sample } from './sample.js';
import type { Options } from './schema.js';

/** A sample in an experiment. */
export interface Measurement extends Sample {
  readonly sweep: Sweep;
  readonly detection: Detection;
  /** Roughly where along x its lines lie. */
  readonly lines: readonly [number, number];
  /** A field and a frequency at which it resonates. */
  readonly resonance: { readonly field: number; readonly frequency: number };
  readonly director: Director | 'powder';
  readonly options: Options;
}

/** What `cw-spectrum` and `frequency-spectrum` have in common. */
export interface SpectrumProblem {
  readonly measurements: readonly Measurement[];
  readonly isMixture: boolean;
  /** Where the spectrum is wanted, in x. */
  readonly axis: Float64Array;
  /** The axis as it is returned. */
  readonly coordinate: Float64Array;
  /** The thermal factor at x. */
  polarisation(this: void, x: number): number;
}

/** Widens a range that is much narrower than the lines, since derivatives on it would drown in rounding. */
export function shownRange(
  [from, to]: readonly [number, number],
  lines: readonly [number, number],
  width: number,
): { from: number; to: number } {
  const missing = Math.max(0, Math.max(width, (lines[1] - lines[0]) / 10) - (to - from));
  return { from: from - missing / 2, to: to + missing / 2 };
}
