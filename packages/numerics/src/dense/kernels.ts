import { bytes, type Exports } from '../generated/dense.js';
import { lazyKernels } from '../memory.js';

export const kernels = lazyKernels<Readonly<Exports>>(bytes);
