import type { Model, Moment, Perturbation, State } from '../model/model.js';
import type { Operator, Tensor } from './algebra.js';
import type { Path } from './coupling.js';

/** |k l σ⟩ + mirror·|−k −l −σ⟩, normalised. */
export interface BasisFunction {
  readonly path: Path;
  readonly k: number;
  readonly l: number;
  readonly sigma: number;
  /** 0 if the primitive stands alone. */
  readonly mirror: number;
  /** Of an E pair, which is computed once: the phase with which the mirrored primitive stands for this function. */
  readonly twin: number;
  /** An index into `Family.symmetries`. */
  readonly symmetry: number;
  readonly weight: number;
  /** The species of the nuclear spins, which nothing changes. */
  readonly species: number;
  /** Within its path and symmetry, the set whose labels follow the order of the energies. */
  readonly subBasis: number;
}

export interface Quanta {
  readonly n: number;
  readonly j: number;
  /** 1 for F1. */
  readonly component: number;
  readonly omega?: number;
  /** Ka, or |K| of a symmetric top. */
  readonly ka?: number;
  readonly kc?: number;
  /** The sign of K·l. */
  readonly l?: number;
}

/** What differs among linear molecules and the two kinds of top. It knows no value of a constant. */
export interface Family {
  readonly symmetries: readonly string[];
  /** Those of weight zero too. */
  functionsOf(path: Path): BasisFunction[];
  /** The symmetry that a tensor of odd parity leads to. */
  partnerOf(symmetry: number): number;
  /** The operator of a state's constant, or of one of a nucleus in it. */
  term(state: number, name: string, nucleus?: number): Operator;
  /** Its part from one state into the other, or into itself; the adjoint is added. */
  perturbation(perturbation: Perturbation): { readonly from: number; readonly operator: Operator };
  /** From the ket into the bra, at unit strength. */
  moment(moment: Moment): Tensor;
  /** The magnetic moment of electrons and rotation, in μB. */
  magneticMoment(state: State, index: number): Tensor;
  /** The labels of one sub-basis, by rising energy. */
  labels(model: Model, functions: readonly BasisFunction[]): Quanta[];
}

/** Whether the pairs of equivalent nuclei have an odd total spin, which swaps the weights. */
export function swapsWeights({ members, multiplets }: Path): boolean {
  return members.reduce((sum, { count }, m) => sum + (count === 2 ? multiplets[m].spin : 0), 0) % 2 === 1;
}
