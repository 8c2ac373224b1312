import { bytes, type Exports } from '../generated/random.js';
import { address, lazyKernels } from '../memory.js';
import { seedWords, type RandomStream } from './threefry.js';

const kernels = lazyKernels<Exports>(bytes);

/** The samples that the SIMD kernels of ensembles treat at once: see `assembly/lib/lanes.ts`. */
export const LANES = 32;

/**
 * Fills an array of a `Workspace` with normal deviates, as [draw][4][lane], for `LANES` samples from `first` on. Each
 * pair (u, v) of a draw's uniform numbers gives √(−2 ln u)·(cos, sin)(2π(v − ½)), to within 3e-6.
 */
export function fillNormals(
  into: Float32Array,
  { seed, stream }: RandomStream,
  first: number,
  draw: number,
  draws: number,
): void {
  if (4 * LANES * draws > into.length) throw new RangeError('the array is too short for so many draws');
  const [low, high] = seedWords(seed);
  kernels().normals(address(into), low, high, stream, first, draw, draws);
}
