/** Where H conserves the total S_z and ψ(0) has one value of it, only the states with its sum of digits are needed. */
import { configurationCounts } from '@spindrift/clusters';
import type { InitialState } from '@spindrift/quench';
import type { Hamiltonian } from './hamiltonian.js';
import { elementsOf } from './operators.js';
import type { Space } from './space.js';

export interface Sector {
  /** The index of ψ(0) in the whole space. */
  readonly start: number;
  readonly dimension: number;
}

/** The whole space must still fit one array, for the entropy and for the state's file. */
export const MOST_AROUND_SECTOR = 2 ** 28;

export function digitSum({ sizes }: Space, index: number): number {
  let sum = 0;
  for (let site = 0; index > 0; index = Math.floor(index / sizes[site++])) sum += index % sizes[site];
  return sum;
}

export function sectorOf({ space, parts, damping }: Hamiltonian, initial: InitialState): Sector | undefined {
  if (initial.kind !== 'product' || damping.length > 0 || space.dimension > MOST_AROUND_SECTOR) return undefined;
  if (!initial.directions.every((n) => n?.[0] === 0 && n[1] === 0)) return undefined;
  const elements = parts.flatMap(({ terms }) => elementsOf(space, terms));
  if (elements.some(({ row, column }) => digitSum(space, row) !== digitSum(space, column))) return undefined;
  const { sizes, strides } = space;
  const start = initial.directions.reduce(
    (sum, n, site) => sum + (n && n[2] < 0 ? (sizes[site] - 1) * strides[site] : 0),
    0,
  );
  return { start, dimension: configurationCounts(space.spins)[digitSum(space, start)] };
}
