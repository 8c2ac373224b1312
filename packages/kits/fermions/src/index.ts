export { gaunt, gauntProduct, gauntSquare, ranksBetween } from './angular.js';
export { determinantBasis, squaredNorm, twoBodyMatrix, type SpinOrbital } from './determinants.js';
export { chargeOf, ELEMENTS } from './elements.js';
export { finiteElements } from './radial/finite-elements.js';
export { gaussians, type RadialGaussian } from './radial/gaussians.js';
export { radialGrid, type RadialGrid } from './radial/grid.js';
export type { RadialBasis, RadialFunction } from './radial/basis.js';
export { pairDensity, spinFlipDensity, transitionDensity } from './ci/densities.js';
export { ciHamiltonian, type ActiveIntegrals, type CiHamiltonian } from './ci/hamiltonian.js';
export { lowestMultiplets, type Multiplet } from './ci/multiplets.js';
export { flipSpin, oneBodyOperator, projectOnOrbitals } from './ci/one-body.js';
export { changeOrbitals } from './ci/orbital-change.js';
export { lowerSpin, multipletCount, projectSpin } from './ci/spin.js';
export {
  binomial,
  bitsOf,
  ciSpace,
  packedPair,
  signBelow,
  stringsOf,
  type CiSpace,
  type Strings,
} from './ci/strings.js';
export { selfConsistent, type Attempt, type Cycle } from './self-consistent.js';
export { Shell, type SignedPermutation } from './shell.js';
