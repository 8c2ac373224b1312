/** H(t) − iΓ as small matrices, one for each part of the model and each set of sites. */
import { ascending } from '@spindrift/clusters';
import { couplingMatrix, listCouplings } from '@spindrift/core';
import { asComplex } from '@spindrift/numerics';
import { modulationBound, type Model, type Modulation, type Quench } from '@spindrift/quench';
import { dampingOf } from './dissipation.js';
import { weightedSum, type LocalTerm, type Operator } from './operators.js';
import { spaceOf, type Space } from './space.js';

export interface Hamiltonian {
  readonly model: Model;
  readonly space: Space;
  /** The sites of each term ascend. */
  readonly parts: readonly { readonly modulation?: Modulation; readonly terms: Operator }[];
  /** −iΓ = −(i/2) Σ L†L, which is diagonal: one term for each site, or none. */
  readonly damping: Operator;
  readonly isDriven: boolean;
}

export function hamiltonianOf(model: Model, dissipation?: Quench['dissipation']): Hamiltonian {
  const space = spaceOf(model.spins);
  const parts = model.parts.map((part) => {
    const terms = new Map<string, LocalTerm>();
    for (const coupling of listCouplings(part, model.lattice)) {
      const given = { sites: coupling.sites, matrix: asComplex(couplingMatrix(coupling, model.spins, [0, 0, 0])) };
      const { sites, matrix } = ascending(given, model.spins);
      const earlier = terms.get(sites.join());
      terms.set(sites.join(), { sites, matrix: earlier ? weightedSum([earlier.matrix, matrix], [1, 1]) : matrix });
    }
    return {
      modulation: part.modulation,
      terms: [...terms.values()].filter(({ matrix }) => matrix.data.some((value) => value !== 0)),
    };
  });
  const damping = dissipation ? dampingOf(space, dissipation) : [];
  return { model, space, parts, damping, isDriven: parts.some(({ modulation }) => modulation) };
}

/** The spectrum of a Hermitian operator lies within these: the sums of its terms' Gershgorin bounds. */
export function boundsOf(operator: Operator): { lowest: number; highest: number } {
  let [lowest, highest] = [0, 0];
  for (const { matrix } of operator) {
    const { rows, data } = matrix;
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < rows; i++) {
      let radius = 0;
      for (let j = 0; j < rows; j++)
        if (j !== i) radius += Math.hypot(data[2 * (i * rows + j)], data[2 * (i * rows + j) + 1]);
      least = Math.min(least, data[2 * i * (rows + 1)] - radius);
      most = Math.max(most, data[2 * i * (rows + 1)] + radius);
    }
    lowest += least;
    highest += most;
  }
  return { lowest, highest };
}

/** The largest eigenvalue of Γ. */
export function largestDamping(damping: Operator): number {
  return damping.reduce((sum, { matrix }) => sum - matrix.data.reduce((least, value) => Math.min(least, value), 0), 0);
}

/** About the fastest rate at which one site changes, which sets the step of a product formula. */
export function localRate({ space, parts, damping }: Hamiltonian): number {
  const squares = space.spins.map(() => 0);
  let drive = 0;
  for (const { modulation, terms } of parts) {
    if (modulation && 'period' in modulation) drive = Math.max(drive, (2 * Math.PI) / modulation.period);
    for (const term of terms) {
      const { lowest, highest } = boundsOf([term]);
      for (const site of term.sites) squares[site] += (modulationBound(modulation) * (highest - lowest)) ** 2;
    }
  }
  return Math.sqrt(Math.max(...squares)) + drive + (2 * largestDamping(damping)) / squares.length;
}
