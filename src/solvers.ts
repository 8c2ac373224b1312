// Every solver, one to a line. The plugin generator adds to it.
export { default as bbgky } from '@spindrift/bbgky';
export { default as bwart } from '@spindrift/bwart';
export { default as fokkerPlanck } from '@spindrift/fokker-planck';
export { default as mdEpr } from '@spindrift/md-epr';
export { default as rovibronic } from '@spindrift/rovibronic';
export { default as sle } from '@spindrift/sle';
export { default as weissField } from '@spindrift/weiss-field';
export { default as diffusionJump } from '@spindrift/diffusion-jump';
export { default as trotter } from '@spindrift/trotter';
export { default as musr } from '@spindrift/musr';
export { default as osoLbfgs } from '@spindrift/oso-lbfgs';
export { default as powderEpr } from '@spindrift/powder-epr';
export { default as nmr } from '@spindrift/nmr';
export { default as magnetism } from '@spindrift/magnetism';
export { default as exactDiag } from '@spindrift/exact-diag';
export { default as pickett } from '@spindrift/pickett';
export { default as vectorCoupling } from '@spindrift/vector-coupling';
