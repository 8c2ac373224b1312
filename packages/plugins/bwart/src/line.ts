/** One component in a sweep of the field or the frequency, x. */
import { sweepNodes, type Detection } from '@spindrift/epr';
import type { Molecule } from './molecule.js';

/** Plain data. F(B₀; x) = ∫₀^∞ s(t; B₀)·exp(i·(carrier − slope·x)·t − rt) dt, which is exact for a field x = B₀. */
export interface Sweep {
  readonly detection: Detection;
  /** r, of the Lorentzian width, in 1/s. */
  readonly relaxation: number;
  /** Of a field sweep, in rad/s. */
  readonly frequency?: number;
  /** The only field at which spins are propagated, unless the sweep `isExact`; then a typical one. */
  readonly field: number;
  readonly isExact: boolean;
}

export interface Line {
  readonly molecule: Molecule;
  readonly sweep: Sweep;
  readonly observed: readonly number[];
  /** S₊ is detected, or S₋ for a spin whose Zeeman energy falls with m. */
  readonly order: number;
  readonly weight: number;
  /** Its place among the components, which gives it random numbers of its own. */
  readonly index: number;
}

export interface Curve {
  readonly values: Float64Array;
  readonly error?: Float64Array;
}

export const carrierOf = ({ frequency, detection }: Sweep, field: number): number =>
  frequency === undefined ? 0 : frequency + detection.slope * field;

export const fieldsOf = ({ isExact, detection, field }: Sweep, nodes: number): number[] =>
  isExact ? sweepNodes(detection, nodes) : [field];

/** The factor on the signal is exp(−rt − gaussianRate·t²). */
const gaussianRate = ({ detection }: Sweep): number => (detection.slope * detection.gaussian) ** 2 / (16 * Math.LN2);

export const broadening = (sweep: Sweep, time: number): number =>
  Math.exp(-time * (sweep.relaxation + gaussianRate(sweep) * time));

/** When the broadening alone has brought the signal down to 1e-3, or 1e-4 for a derivative; infinite without any. */
export function fadingTime(sweep: Sweep): number {
  const [exponent, r] = [Math.log(sweep.detection.harmonic === 0 ? 1e3 : 1e4), sweep.relaxation];
  return (2 * exponent) / (r + Math.sqrt(r * r + 4 * gaussianRate(sweep) * exponent));
}
