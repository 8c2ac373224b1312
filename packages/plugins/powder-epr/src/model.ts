/** What kernels get, as plain data. Couplings are in rad/s; all else is in MHz and mT. */
import type { Coupling, Tensor, Vector } from '@spindrift/core';
import type { SampleKeys } from './schema.js';

/** Γ² = n·absolute·n + ν²·n·relative·n + the squared shifts that `parameters` and `mosaic` give a line. */
export interface Strains<Derivative> {
  /** fwhm·∂H/∂p of parameters that are not correlated. */
  readonly parameters: readonly Derivative[];
  readonly absolute: Tensor;
  readonly relative: Tensor;
  readonly mosaic: number;
}

/** A density of several members has the factors 1, n_i·n_j and n_i, for the direction n of the field. */
export type Populations<Density> = { readonly density: Density } | { readonly ascending: readonly number[] };

/** What sits on a site, and the factors of the couplings that are linear and quadratic in its spin. */
export interface Occupant {
  readonly spin: number;
  readonly linear: number;
  readonly quadratic: number;
}

/** One way to share equivalent sites among isotopes. Each isotope is a group, which has one of several total spins. */
export interface Composition {
  readonly weight: number;
  readonly groups: readonly (readonly (Occupant & { readonly share: number })[])[];
}

/** Equivalent nuclei that are not diagonalised with the electrons. In MHz and mT. */
export interface Satellite {
  /** So many such sets, independent of each other. */
  readonly copies: number;
  readonly compositions: readonly Composition[];
  /** A of S·A·I, with three rows for each electron. */
  readonly hyperfine: readonly Vector[];
  readonly zeeman: Tensor;
  readonly quadrupole: Tensor;
}

/** The lines of a satellite: from its own Hamiltonian in each level, to second order, or from the Breit–Rabi levels. */
export type Treatment = 'hybrid' | 'perturbation' | 'breit-rabi';

/** One isotopologue, with one total spin for each set of equivalent nuclei. The sites of satellites are empty. */
export interface Block {
  readonly spins: readonly number[];
  readonly electrons: readonly number[];
  readonly couplings: readonly Coupling[];
  readonly weight: number;
  readonly strains?: Strains<readonly Coupling[]>;
  readonly populations?: Populations<readonly (readonly Coupling[])[]>;
  readonly satellites: readonly Satellite[];
  readonly treatment: Treatment;
  /** The number of states that are kept, and the sites of each centre. */
  readonly subspace?: { readonly size: number; readonly centres: readonly (readonly number[])[] };
}

/** Sparse matrices on one pattern: (row, column) in `places`, and then (re, im) of every member in `values`. */
export interface Operator {
  readonly members: number;
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/** A block as matrices: H = zero + B·(n·moment). */
export interface Matrices extends Pick<Block, 'weight' | 'satellites' | 'treatment'> {
  readonly states: number;
  readonly nuclearStates: number;
  readonly zero: Operator;
  readonly moment: Operator;
  /** Each derivative has the three members of the moment, and then the zero-field one. */
  readonly strains?: Strains<Operator>;
  readonly populations?: Populations<Operator>;
  /** The components of each electron's spin, if there are satellites. */
  readonly spins: readonly Operator[];
  /** Bounds on the zero-field splitting, on |∂ν_uv/∂B|, and on how far the satellites move a line. */
  readonly spread: number;
  readonly steepest: number;
  readonly reach: number;
}

/** What sets the intensity of a line. */
export interface Probe {
  readonly mode: SampleKeys['mode'];
  /** Otherwise the microwave field is averaged about the static one. */
  readonly isCrystal: boolean;
  readonly thermalEnergy?: number;
  readonly ordering: number;
  /** The mean of exp(λ·P₂). */
  readonly orderingMean: number;
  readonly photoselection?: { readonly moment: Vector; readonly polarization: Vector };
}

/** The laboratory's axes in the molecule, as rows: the microwave field, y, and the static field. */
export type View = Tensor;

export interface WeightedView {
  readonly view: View;
  readonly weight: number;
  /** The curve to which it adds. */
  readonly part: number;
}

/** FWHM. With `share`, the shape is a pseudo-Voigt of width `gaussian`. */
export interface Linewidth {
  readonly gaussian: number;
  readonly lorentzian: number;
  readonly share?: number;
}

/** Where and how well the levels are followed along the field. */
export interface Search {
  readonly frequency: number;
  readonly from: number;
  readonly to: number;
  /** The error allowed in a transition's frequency, and in its intensity as a share of the strongest. */
  readonly accuracy: number;
  readonly intensityAccuracy: number;
  /** A transition this near the frequency counts as resonant. */
  readonly margin: number;
  readonly shortest: number;
  /** Otherwise a weak line may be less exact than a strong one. */
  readonly isEven?: boolean;
}

export function stateCount(spins: readonly number[]): number {
  return spins.reduce((all, spin) => all * (2 * spin + 1), 1);
}
