// Dense linear algebra. Matrices are row-major, strides count bytes, and a complex entry is (re, im).
// The loops over these kernels are in `src/dense/`: V8 optimises a function between calls, never during one.
export { multiplyRows, packRight } from './dense/product';
export { substitute } from './dense/triangular';
export { factorPanel } from './dense/lu';
export { reduceRow } from './dense/householder';
export { isolateEigenvalue, rotateRows } from './dense/ql';
export { secularRoot, secularVector } from './dense/secular';
export { copyNumbers, gatherColumns, largestMagnitude, scaleNumbers, scatterColumns } from './dense/entries';
