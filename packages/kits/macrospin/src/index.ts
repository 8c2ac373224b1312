export { ensembleKernel } from './ensemble/kernel.js';
export { llgDrive, llgModel, llgSample, llgStep, SPIN_WGSL } from './ensemble/llg.js';
export type { EnsembleBlock, EnsemblePlan, LangevinKernels, LangevinModel, Stretch } from './ensemble/model.js';
export { Harmonics, type Three } from './harmonics.js';
export { macrospinOperator, type Macrospin, type MacrospinOperator } from './operator.js';
