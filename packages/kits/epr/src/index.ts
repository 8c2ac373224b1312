export { axisRange, defaultAxis } from './axis.js';
export { largestDifference } from './curves.js';
export { powderDirectors, type Director, type DirectorSymmetry, type WeightedDirector } from './directors.js';
export {
  energyOverKT,
  fieldSweepSchema,
  frequencySweepSchema,
  linewidthSchema,
  SPECTRUM_OPTIONS,
  type SweptKind,
} from './experiment.js';
export { fieldRange, frequencyRange, spectralExtent, type Extent } from './extent.js';
export { FEWEST_POINTS, LineGrid, type Detection } from './line-grid.js';
export { brownianMotion, motionSchema, type BrownianMotion } from './motion.js';
export { exactSweep, sweepNodes } from './sweep-nodes.js';
