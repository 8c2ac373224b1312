import type { Irrep, Permutation } from '@spindrift/clusters';

export interface NamedIrrep extends Irrep {
  readonly name: string;
}

export interface NamedGroup {
  /** For messages: `translation symmetry`. */
  readonly name: string;
  readonly generators: readonly Permutation[];
  /** All of them, in the order of the `irrep` axis. */
  readonly irreps: readonly NamedIrrep[];
}
