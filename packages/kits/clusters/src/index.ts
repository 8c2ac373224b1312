export { SymmetricBasis } from './basis.js';
export { openBlock, partitionOf, projectionsOf, type Block, type Partition } from './blocks.js';
export {
  clusterOf,
  meanSquare,
  scaledTerms,
  termThatBreaksFlip,
  termThatChangesM,
  termThatChangesSpin,
} from './cluster.js';
export type { Cluster } from './cluster.js';
export { levelShifts } from './changes.js';
export { exchangeOf } from './coupled.js';
export { configurationCounts, dimensionCounter, type QuantumNumbers } from './dimensions.js';
export { cutIntoBlocks, digitSum, elementsOf, type BlockCut, type Element } from './elements.js';
export { blockLevels, ladderOperator, lowestStates, searchPlan, type BlockStates, type StateSearch } from './levels.js';
export { canNumber, denseCost, KERNEL_BYTES, krylovPlan, type Cost } from './memory.js';
export { correlations, forEachAmplitude, siteProjections } from './observables.js';
export { BlockOperator } from './operator.js';
export { sampleTraces, samplingPlan, type Traces, type TraceSampling } from './sampling.js';
export { MOST_AROUND_SECTOR, Sector, SHARED_DIMENSION, sumOfPieces } from './sector.js';
export { closure, compose, LARGEST_GROUP, tableOf, termThatBreaks } from './symmetry/group.js';
export type { Group, Permutation } from './symmetry/group.js';
export { irrepsOf, linearIrrep, trivialIrrep, type Irrep } from './symmetry/irreps.js';
export { findGroup } from './symmetry/search.js';
export { ascending, describeTerm, type Term } from './terms.js';
