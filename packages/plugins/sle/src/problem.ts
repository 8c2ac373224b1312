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
