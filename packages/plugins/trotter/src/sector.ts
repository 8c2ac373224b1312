/** Where H conserves the total S_z and ψ(0) has one value of it, only the states with its sum of digits are needed. */
import { configurationCounts, digitSum, MOST_AROUND_SECTOR, termThatChangesM } from '@spindrift/clusters';
import type { InitialState } from '@spindrift/quench';
import type { Hamiltonian } from './hamiltonian.js';

export interface Sector {
  /** The index of ψ(0) in the whole space. */
  readonly start: number;
  readonly dimension: number;
}

export function sectorOf({ space, parts, damping }: Hamiltonian, initial: InitialState): Sector | undefined {
  if (initial.kind !== 'product' || damping.length > 0 || space.dimension > MOST_AROUND_SECTOR) return undefined;
  if (!initial.directions.every((n) => n?.[0] === 0 && n[1] === 0)) return undefined;
  const terms = parts.flatMap((part) => part.terms.map((term) => ({ ...term, kinds: [] })));
  if (termThatChangesM({ spins: space.spins, terms, tolerance: 0 })) return undefined;
  const { sizes, strides } = space;
  const start = initial.directions.reduce(
    (sum, n, site) => sum + (n && n[2] < 0 ? (sizes[site] - 1) * strides[site] : 0),
    0,
  );
  return { start, dimension: configurationCounts(space.spins)[digitSum(space, start)] };
}
