/** What kernels get, as plain data. Couplings are in rad/s; all else is in MHz and mT. */
import type { Coupling, Tensor, Vector } from '@spindrift/core';
import type { SampleKeys } from './schema.js';

export interface Strains {
  /** fwhm·∂H/∂p of each parameter, and their matrix of correlations. */
  readonly parameters: readonly (readonly Coupling[])[];
  readonly correlations: readonly (readonly number[])[];
  /** Γ² = n·absolute·n + ν²·n·relative·n */
  readonly absolute: Tensor;
  readonly relative: Tensor;
  readonly mosaic: number;
}

export type Populations =
  | { readonly basis: 'operator'; readonly density: readonly Coupling[] }
  | { readonly basis: 'eigen' | 'coupled'; readonly values: readonly number[] };

/** One isotopologue, with one total spin for each set of equivalent nuclei. */
export interface Block {
  readonly spins: readonly number[];
  readonly electrons: readonly number[];
  readonly couplings: readonly Coupling[];
  readonly weight: number;
  readonly strains?: Strains;
  readonly populations?: Populations;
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

export interface Line {
  readonly position: number;
  readonly area: number;
  /** The square of the FWHM that strain gives it. */
  readonly strain: number;
  /** ∂ν_uv/∂B in a field sweep, and otherwise 1. */
  readonly slope: number;
}

/** By transition, u·states + v; each list ascends. */
export type Lines = Map<number, Line[]>;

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
}

export function stateCount(spins: readonly number[]): number {
  return spins.reduce((all, spin) => all * (2 * spin + 1), 1);
}
