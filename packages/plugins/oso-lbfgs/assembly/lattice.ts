/** A vector field is three planes of `stride` bytes: x, y and z of every site. */
export {
  gatherColumns,
  gatherModes,
  multiplyModes,
  scatterColumns,
  scatterModes,
  tangle,
  untangle,
} from './kernels/convolution';
export { expandSite } from './kernels/expansion';
export { heatBath } from './kernels/heat-bath';
export { combineHistory, recordHistory } from './kernels/history';
export { implicitStep, measure, project, rotate } from './kernels/rotation';
export { stencil } from './kernels/stencil';
