import { defineKernel } from '@spindrift/core';
import { finiteElements, gaussians, type RadialBasis, type RadialGaussian } from '@spindrift/fermions';
import { isOpen, type Shell } from '../configuration.js';
import { applied, Atom, dot, repulsionOf } from './energy.js';
import { converge } from './iterate.js';

/** What all states of a job share. */
export interface Setting {
  readonly charge: number;
  /** Where the radial functions are given. The finite elements end at the last. */
  readonly radii: Float64Array;
  readonly contractions?: readonly RadialGaussian[];
}

export interface State {
  readonly shells: readonly Shell[];
  /** Of the integrals of the open shells. */
  readonly coefficients: readonly number[];
}

const bases = new WeakMap<Setting, RadialBasis>();

/** Gives nothing if the field does not converge. */
export const solveState = defineKernel({
  cpu({ setting, state: { shells, coefficients } }: { setting: Setting; state: State }, { linearAlgebra }) {
    const { charge, radii, contractions } = setting;
    const basis =
      bases.get(setting) ??
      (contractions
        ? gaussians(contractions, linearAlgebra)
        : finiteElements(charge, radii[radii.length - 1], linearAlgebra));
    bases.set(setting, basis);
    const atom = new Atom(basis, charge, shells, repulsionOf(shells, coefficients));
    const orbitals = shells.every(({ n, l }) => n - l <= basis.size(l)) && converge(atom, linearAlgebra);
    if (!orbitals) return undefined;
    const each = (matrixOf: (shell: number) => Float64Array): number[] =>
      orbitals.map((own, a) => dot(own, applied(matrixOf(a), own)));
    const energy = atom.energy(orbitals);
    return {
      energy,
      virial: 1 - energy / atom.mean(orbitals, (_, l) => basis.kinetic(l)),
      orbitalEnergy: each((a) => atom.fock(a, orbitals)),
      meanRadius: each((a) => basis.potential(shells[a].l, (r) => r)),
      integral: atom.repulsion
        .filter(({ a, b }) => isOpen(shells[a]) && isOpen(shells[b]))
        .map((own) => atom.integral(own, orbitals)),
      radial: shells.flatMap(({ l }, a) => {
        const values = Array.from(radii, (r) => basis.valueAt({ l, coefficients: orbitals[a] }, r));
        const peak = Math.max(...values.map(Math.abs));
        const sign = Math.sign(values.find((value) => Math.abs(value) > 1e-3 * peak) ?? 1);
        return values.map((value) => sign * value);
      }),
    };
  },
});
