export { systemLinearAlgebra } from './dense/system.node.js';
