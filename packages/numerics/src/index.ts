export { besselJ } from './bessel.js';
export { chirpZ } from './chirp-z.js';
export { complex, polar, reciprocal, times, type Complex } from './complex.js';
export { fft, fftLength } from './fft.js';
export { realFft } from './real-fft.js';
export { addMultiple, fromRows, inner, joined, multiple, realMatrixOf, rowsOf } from './real.js';
export { Arnoldi } from './krylov/arnoldi.js';
export { gmres } from './krylov/gmres.js';
export { Lanczos } from './krylov/lanczos.js';
export { fillRandom, lanczosSteps, orthogonalise, ritzPairs, vectorLength } from './krylov/hermitian.js';
export type { HermitianOperator } from './krylov/hermitian.js';
export { degeneracyWidth, lowestEigenpairs } from './krylov/lowest-eigenpairs.js';
export { PencilLanczos } from './krylov/pencil-lanczos.js';
export { ContinuedFraction, hessenbergResolvent } from './krylov/resolvent.js';
export type { LinearOperator } from './linear-operator.js';
export { chebyshevInterpolation } from './chebyshev-interpolation.js';
export { binWidthOf, broaden, lagrange as sixPointWeights } from './lines/broaden.js';
export { profileOf, type Widths } from './lines/voigt.js';
export { largest, range, total } from './lists.js';
export { gaussLegendre } from './quadrature.js';
export { splineAt, splineThrough, type Spline } from './spline.js';
export { clebschGordan } from './rotation/clebsch-gordan.js';
export { greatestCommonDivisor, WignerGrid } from './rotation/wigner-grid.js';
export { bodyDerivative, collectTerms, type WignerSeries, type WignerTerm } from './rotation/wigner-series.js';
export { raising, wignerSmallD } from './rotation/wigner.js';
export { BandedLu } from './sparse/banded-lu.js';
export { blockTridiagonalInverse } from './sparse/block-tridiagonal.js';
export {
  forEachKroneckerEntry,
  KroneckerOperator,
  segmentStarts,
  type KroneckerSum,
  type KroneckerTerm,
} from './sparse/kronecker.js';
export { forEachEntry, SparseBuilder, sparseToDense, type SparseMatrix } from './sparse/matrix.js';
export { sparseOperator } from './sparse/operator.js';
export { sparseSum, sparseTimes, type SparseTerm } from './sparse/real.js';
export { addProduct, addScaled, dot, norm, scale } from './vector.js';
export { alone, splitKernels, type Team } from './team.js';
export { address, kernelMemory, kernelsOf, lazyKernels, withWorkspace, Workspace } from './memory.js';

export type { Eigensystem, LinearAlgebra, Operation } from './dense/linear-algebra.js';
export { asComplex, complexMatrix, identityMatrix, realMatrix, zeroMatrix, type DenseMatrix } from './dense/matrix.js';
export { eigenHermitianBatch, type MatrixBatch } from './dense/batch.js';
export { invertLower, pivotedCholesky, submatrix } from './dense/cholesky.js';
export { embeddedLinearAlgebra } from './dense/embedded.js';
export { generalEigenvalues } from './dense/eigenvalues.js';
export { matrixExponential } from './dense/exponential.js';

export { fillNormals, LANES } from './random/normals.js';
export { randomUniforms, randomWords, seedWords, type RandomStream } from './random/threefry.js';
export { RANDOM_WGSL } from './random/wgsl.js';
export { laneFourier, laneFourierCost } from './lanes/fourier.js';
export { laneProduct, type LaneProduct } from './lanes/product.js';
export { laneWidth, reals, type Precision, type Reals } from './lanes/rows.js';

export { orientationGrid, threeAngleSet } from './grids/grid.js';
export { solidAngle } from './grids/hull.js';
export { gridDiscrepancy, harmonicErrors } from './grids/merit.js';
export { ringGrid, type RingSymmetry } from './grids/rings.js';
export { GRID_KINDS, gridFault, gridPoints, type GridSpec, type OrientationGrid } from './grids/spec.js';
export { gridTriangles, splitTriangle, type SphericalTriangle } from './grids/triangles.js';
export { kramersEigenvalues } from './dense/quaternion.js';
