export {
  COMPONENTS,
  componentsOfRank,
  IDENTITY,
  nested,
  overlap,
  times,
  transposed,
  turned,
  type Flat,
} from './tensors.js';
export { diffusionKeys, diffusionRates, tumblingModes } from './tumbling.js';
