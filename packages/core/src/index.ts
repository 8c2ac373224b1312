// Writing a solver
export type { Dataset, Output, Outputs } from './dataset.js';
export type { Gpu, GpuStage, GpuWork } from './gpu.js';
export { floatBits, shaderTables } from './shader-tables.js';
export { JobError, type JobPath } from './job/error.js';
export { componentsOf, componentsSchema, type Component } from './job/mixture.js';
export { gridKeys, gridSchema } from './job/grid.js';
export { below } from './job/shapes.js';
export type { Quantities } from './job/quantities.js';
export type { Vocabulary } from './job/vocabulary.js';
export type { FileContent, OutputFormat } from './output-format.js';
export type { DropInCommand, DropInPlan } from './command.js';
export { defineKernel, defineSolver, defineTask } from './solver.js';
export type {
  Estimate,
  JobFor,
  Kernel,
  KernelContext,
  PrepareContext,
  ResultFor,
  Solver,
  Task,
  TaskContext,
} from './solver.js';

// Sampled solvers
export { Ensemble, errorOverPeak, GROUPS, type Sampled } from './ensemble/ensemble.js';
export { sampleEnsemble, samplingKeys } from './ensemble/sampling.js';
export type { SampleBlock, Sampling, SamplingOutcome } from './ensemble/sampling.js';

// Jobs, units and results
export { constants } from './constants.js';
export { formatBytes } from './format.js';
export type { Job } from './job/job.js';
export type { Fit, FitData, Sweep } from './job/study.js';
export {
  labelled,
  RESULT_FORMAT,
  variable,
  type PlotHint,
  type Provenance,
  type Result,
  type Variable,
} from './result.js';
export { unitScale, type QuantityKind } from './units/kinds.js';
export type { UnitSystem } from './units/quantity.js';

// Data files
export { readData, type ReadFile } from './data/read.js';
export type { Column, Conditions, Data, DataFile, ReadContext, Reader, ReadOptions } from './data/reader.js';
export { quoted } from './job/error.js';
export { parseOrExplain } from './job/explain.js';
export type { DataResult } from './result.js';
export { isUnit, unitRatio } from './units/unit.js';

// Spin systems and the three contracts
export { liouvilleBasis, listedBasis, productBasis, type Basis } from './bases/basis.js';
export { fixedSzBasis, forEachElement, zeemanBasis, type SpinBasis } from './bases/spin-basis.js';
export { wignerBasis, wignerRanks, type WignerLimits } from './bases/wigner-basis.js';
export {
  applied,
  cross,
  dot,
  inMolecule,
  isotropicPart,
  rotation,
  tensorOf,
  transposed,
  vectorOf,
  type Orientation,
  type Tensor,
  type Vector,
} from './geometry.js';
export {
  couplingMatrix,
  couplingRank,
  scaledCoupling,
  type Coupling,
  type CouplingForm,
} from './hamiltonian/coupling.js';
export { Hamiltonian } from './hamiltonian/hamiltonian.js';
export { esdirkPropagator, type ImplicitGenerator } from './propagators/esdirk.js';
export { chebyshevPropagator } from './propagators/chebyshev.js';
export { exactPropagator } from './propagators/exact.js';
export { heunPropagator, type StochasticEquation } from './propagators/heun.js';
export { krylovPropagator } from './propagators/krylov.js';
export { padePropagator, type BandedGenerator } from './propagators/pade.js';
export type { LinearGenerator, Propagator, PropagatorSettings, Stepper } from './propagators/propagator.js';
export { radauPropagator, type RadauStages, type StiffGenerator } from './propagators/radau.js';
export { isotope, isotopesOf, type Isotope } from './spins/isotopes.js';
export { kronecker, spinRotation, transformed } from './spins/operators.js';
export { spinKeys, type Site } from './spins/spin.js';
export { spinSystem, type SpinSystem } from './spins/system.js';
export { stevensCoefficients, stevensOperator } from './terms/stevens.js';
export { defineTerm, spinReference, termKeys, type ParsedTerm, type TermKind } from './terms/term.js';
export type { AddedTerms, AnyTermInput, TermInput } from './terms/index.js';

// Lattices
export { bondCount, forEachBond, shells, type Bonds } from './lattice/bonds.js';
export type { Lattice } from './lattice/lattice.js';
export { layoutOf, type Layout } from './lattice/layout.js';
export { listCouplings, placeTerm } from './lattice/place-term.js';
export type { PlaceableTerm, PlacedCouplings, RepeatedCoupling } from './lattice/place-term.js';

// Hosting solvers
export { labelDataset } from './dataset.js';
export { suggest } from './job/error.js';
export { plainCopy } from './job/job.js';
export { toJsonSchema, type JsonSchema } from './job/json-schema.js';
export { resolvePath, withValue } from './job/paths.js';
export { isRecord, readAxis } from './job/shapes.js';
export { JobValidator, type ValidJob } from './job/validate.js';
export { kernelContext } from './kernel-context.js';
export { Registry, unknownSolver, type Parts, type Token } from './registry.js';
export { splitQuantity } from './units/quantity.js';
export { readMatrix } from './lattice/matrix-file.js';
