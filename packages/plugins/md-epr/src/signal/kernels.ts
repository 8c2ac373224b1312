import { lazyKernels } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/signal.js';

export const kernels = lazyKernels<Exports>(bytes);
