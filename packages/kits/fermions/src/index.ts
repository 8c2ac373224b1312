export { gaunt, gauntProduct, gauntSquare, ranksBetween } from './angular.js';
export { determinantBasis, squaredNorm, twoBodyMatrix, type SpinOrbital } from './determinants.js';
export { chargeOf, ELEMENTS } from './elements.js';
export { finiteElements } from './radial/finite-elements.js';
export { gaussians, type RadialGaussian } from './radial/gaussians.js';
export { radialGrid, type RadialGrid } from './radial/grid.js';
export type { RadialBasis, RadialFunction } from './radial/basis.js';
