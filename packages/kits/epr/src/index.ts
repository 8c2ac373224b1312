export { axisRange, defaultAxis, shownRange } from './axis.js';
export { largestDifference, largestMagnitude } from './curves.js';
export type { Director, WeightedDirector } from './directors.js';
export {
  energyOverKT,
  fieldSweepSchema,
  frequencySweepSchema,
  linewidthSchema,
  SPECTRUM_OPTIONS,
  type SweptKind,
} from './experiment.js';
export { fieldRange, frequencyRange, spectralExtent, type Extent } from './extent.js';
export { FEWEST_POINTS, LineGrid, sampledRange, type Detection } from './line-grid.js';
export { brownianMotion, type BrownianMotion } from './motion/brownian.js';
export { jumpMotion, jumpProcess, leavingRates, rateOperator } from './motion/jump.js';
export type { JumpMotion, JumpProcess } from './motion/jump.js';
export { anyMotionOf, anyMotionSchema, motionModels, motionOf } from './motion/motion.js';
export type { AnyMotion, AnyMotionKeys, Motion, MotionKeys } from './motion/motion.js';
export { longestMotionStep, pathModel, type InnerMotion, type PathModel, type PathSeed } from './paths/model.js';
export { PATH_CHUNK, Paths } from './paths/paths.js';
export { markovPaths, recordedPaths, type Windows } from './paths/recorded.js';
export { fixedStart, pathStarts, type PathStart } from './paths/starts.js';
export { packPathData, packPathStarts, PATH_BYTES, pathsWgsl } from './paths/wgsl.js';
export { signalGrid, signalTransform, type SignalSampling } from './signal-transform.js';
export { exactSweep, sweepNodes } from './sweep-nodes.js';
export { trajectoryKeys, type TrajectoryKeys } from './trajectory/keys.js';
export { markovModel, type MarkovModel } from './trajectory/markov.js';
export type { Run } from './trajectory/run.js';
export { readRuns } from './trajectory/runs.js';
