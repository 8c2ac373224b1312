export { directionCosine } from './cosines.js';
export { TOP_CONSTANTS, type ConstantName } from './names.js';
export { AXIS, bodyComponent, cartesianPair, diagonal, element, ladder, MOMENTUM } from './operators.js';
export { product, ROTATION_VECTOR, scaled, sum, symmetrised, timesI } from './operators.js';
export type { Band, BodyAxis, RotorOperator } from './operators.js';
export { isTriangle, minusOneTo, nineJ, recoupling, reducedMomentum, sixJ, threeJ } from './symbols.js';
export { asymmetricLabels, wangBasis, wangElement, type WangFunction } from './wang.js';
