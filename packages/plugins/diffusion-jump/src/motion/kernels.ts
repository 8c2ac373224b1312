import { lazyKernels, Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/implicit.js';

export const kernels = lazyKernels<Exports>(bytes);

/** Holds the tables of each degree for the life of the thread. */
export const tables = new Workspace();
