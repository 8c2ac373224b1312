export { address, HEAP_BYTES, lazyKernels, withWorkspace, Workspace } from './memory.js';

export type { Eigensystem, LinearAlgebra, Operation } from './dense/linear-algebra.js';
export { complexMatrix, realMatrix, type DenseMatrix } from './dense/matrix.js';
