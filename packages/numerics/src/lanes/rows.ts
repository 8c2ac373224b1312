/** Ensembles keep each quantity as a row of `LANES` numbers, one for each sample: see `assembly/lib/lanes.ts`. */
import { bytes, type Exports } from '../generated/lanes.js';
import { lazyKernels, type Workspace } from '../memory.js';

export type Precision = 'double' | 'single';
export type Reals = Float32Array | Float64Array;

export const kernels = lazyKernels<Exports>(bytes);

/** So many zeros, or a copy of the given values, in that precision. */
export function reals(workspace: Workspace, precision: Precision, source: number | ArrayLike<number>): Reals {
  return precision === 'single' ? workspace.float32(source) : workspace.float64(source);
}

/** The bytes of a row that kernels go through for so many samples: whole pairs of vectors. */
export function laneWidth(lanes: number, precision: Precision): number {
  return 32 * Math.ceil(lanes / (precision === 'single' ? 8 : 4));
}
