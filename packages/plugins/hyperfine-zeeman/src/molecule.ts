/** What every model of the rotor gives, and all that the spin structure needs. */
import type { DenseMatrix } from '@spindrift/numerics';

export interface Nucleus {
  readonly name: string;
  readonly type: string;
  readonly spin: number;
  /** g·μ_N/h, in kHz/mT. */
  readonly gamma: number;
  readonly charge: number;
}

/** (PΨ)(X₀, X₁, …) = Ψ(X_p[0], X_p[1], …), so that P_p·P_q belongs to i → p[q[i]]. */
export type Permutation = readonly number[];

/** One irreducible multiplet, whose partners have exactly one energy. */
export interface Level {
  readonly J: number;
  /** In kHz, above the lowest state of J = 0. */
  readonly energy: number;
  /** Complex, for each permutation of the group. */
  readonly matrices: readonly DenseMatrix[];
  readonly parity?: number;
  readonly meanDistance?: number;
  /** The change of the energy from a smaller basis. */
  readonly convergence?: number;
  /** Whether the degenerate vibration of X₃ is excited. */
  readonly isBent?: boolean;
}

/** With the unit of their elements. All but the electric dipole are Cartesian tensors with two indices. */
export const OPERATOR_UNITS = {
  'spin-spin': 'kHz',
  'spin-rotation': 'kHz',
  quadrupole: 'kHz',
  'rotational-zeeman': '1',
  shielding: 'ppm',
  polarizability: 'bohr3',
  'electric-dipole': 'debye',
} as const;
export type OperatorKind = keyof typeof OPERATOR_UNITS;

export interface Operator {
  readonly kind: OperatorKind;
  /** Ascending. */
  readonly sites: readonly number[];
}

export const ranksOf = (kind: OperatorKind): number[] => (kind === 'electric-dipole' ? [1] : [0, 1, 2]);
export const keyOf = ({ kind, sites }: { kind: string; sites: readonly number[] }): string => `${kind} ${sites.join()}`;

export interface Molecule {
  readonly nuclei: readonly Nucleus[];
  /** The identity is first. */
  readonly group: readonly Permutation[];
  /** Within one J, in the order that numbers them. Those that the Pauli principle forbids are among them. */
  readonly levels: readonly Level[];
  readonly operators: readonly Operator[];
  /** In kHz, from V = 0. */
  readonly zeroPoint?: number;
  /** ⟨bra‖T‖ket⟩ between the partners of two levels, complex; none if it vanishes. */
  reduced(this: void, operator: number, rank: number, bra: number, ket: number): DenseMatrix | undefined;
}

export const sizeOf = ({ matrices }: Level): number => matrices[0].rows;
