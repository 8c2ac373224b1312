export { Boltzmann } from './boltzmann.js';
export { elementOf, gTensor, principalAxes, transitionMoments } from './doublets.js';
export { diagonalOf, response, responseTerms, splitByGap, type ResponseTerms } from './response.js';
export { BOHR, BOLTZMANN, MOLAR_MOMENT, WAVENUMBER } from './units.js';
export { withChoices, type Context } from './context.js';
export { frameAlong, frameOf } from './frames.js';
export { directionsOf, powderAverage, type Averaged, type Direction } from './powder.js';
