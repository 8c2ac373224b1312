import { lazyKernels, splitKernels } from '@spindrift/numerics';
import { bytes, type Exports } from './generated/lattice.js';

export const kernels = lazyKernels<Exports>(bytes);
export const split = splitKernels<Exports>(bytes);
