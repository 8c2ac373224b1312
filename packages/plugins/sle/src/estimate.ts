import type { Estimate } from '@spindrift/core';
import type { Measurement, SpectrumProblem } from './problem.js';
import { MOST_FACTOR_BYTES } from './response/shift-invert.js';
import {
  firstReach,
  functionCount,
  grown,
  hasAxialMedium,
  INDICES,
  isOriented,
  limitsOf,
  roughSupport,
  strideOf,
} from './search/limits.js';
import { liouvilleDimension } from './spins/equivalent.js';

/** Krylov vectors and the scratch rows of the Kronecker products; the sparse factors; the spin matrices. */
const BYTES = { state: 500, orientation: 4000, coherence: 1000, fixed: 1e6 };
const OPERATIONS_PER_STATE_AND_STEP = 250;
/** What the kernels of one thread can address, less room for the grid. */
export const MOST_BYTES = 3.5e9;

function sizeOf(measurement: Measurement): { bytes: number; operations: number; states: number } {
  const { options, body, extent, groups, director, sweep, resonance } = measurement;
  const reach = grown(firstReach(measurement, roughSupport(body), options.tolerance), INDICES, strideOf(measurement));
  const limits = options.basis === 'auto' ? limitsOf({ ...reach, L: Math.min(reach.L, 1e4) }) : options.basis;
  const { zeeman, couplings } = extent;
  const hasK =
    measurement.frames.length > 1 ||
    zeeman.rhombicity + couplings.rhombicity > 0 ||
    body.rates[0] !== body.rates[1] ||
    body.potential.some(({ K }) => K !== 0);
  const isotropic = zeeman.anisotropy + couplings.anisotropy === 0 && body.potential.length === 0;
  // Symmetry usually leaves a half of the functions, or a quarter.
  const orientations = isotropic
    ? 1
    : functionCount({ ...limits, K: hasK ? limits.K : 0 }, hasAxialMedium(measurement)) / 2;
  const coherences = liouvilleDimension(groups) * measurement.frames.length;
  const states = orientations * coherences * (options.highField ? 0.25 : 0.75);
  // Strong couplings in a field sweep are factorised, in dense blocks of two L each.
  const isStrong = sweep.field[1] !== 0 && !options.highField && couplings.range[1] > 0.2 * resonance.frequency;
  const factors = isStrong ? Math.min(MOST_FACTOR_BYTES, (16 * states * states) / (1 + limits.evenL / 2)) : 0;
  const azimuths = measurement.isFixed ? 300 : body.potential.some(({ M }) => M !== 0) ? 6 : 1;
  const runs = director === 'powder' && isOriented(measurement) ? 4 + 6 * azimuths : 2;
  return {
    states,
    bytes:
      BYTES.fixed + factors + BYTES.state * states + BYTES.orientation * orientations + BYTES.coherence * coherences,
    operations: runs * (40 + 5 * limits.evenL) * (OPERATIONS_PER_STATE_AND_STEP * states + 4 * factors),
  };
}

export function estimateSpectrum({ measurements, axis }: SpectrumProblem): Estimate {
  const sizes = measurements.map(sizeOf);
  const states = Math.max(...sizes.map((size) => size.states));
  return {
    bytes: Math.max(...sizes.map(({ bytes }) => bytes)) + 8 * axis.length * (4 + measurements.length),
    operations: sizes.reduce((sum, { operations }) => sum + operations, 0),
    mostBytes: MOST_BYTES,
    advice: `its basis has about ${states.toPrecision(2)} states; leave out weakly coupled nuclei, set options.highField, or add a linewidth`,
  };
}
