import { defineKernel, Hamiltonian, zeemanBasis, type Coupling } from '@spindrift/core';
import { sparseToDense } from '@spindrift/numerics';

/** Plain data, since it travels to another thread. */
export interface LevelsInput {
  readonly spins: readonly number[];
  readonly couplings: readonly Coupling[];
  /** In tesla, along z. */
  readonly field: number;
}

/** One unit of work: the energies E/ħ at one field, in rad/s and ascending. */
export const levels = defineKernel({
  cpu({ spins, couplings, field }: LevelsInput, { linearAlgebra }): Float64Array {
    const matrix = new Hamiltonian(spins, couplings).matrix(zeemanBasis(spins), [0, 0, field]);
    return linearAlgebra.eigenvaluesHermitian(sparseToDense(matrix));
  },
});
