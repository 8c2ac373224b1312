import { linearIrrep } from '@spindrift/clusters';
import { vectorOf, type Lattice, type Vector } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import type { NamedGroup } from './named.js';

/** The cells in each periodic direction, and 1 in an open one. */
export function periodsOf({ size, periodic }: Lattice): Vector {
  return vectorOf((d) => (periodic[d] ? size[d] : 1));
}

/** From the index n1 + L1 (n2 + L2 n3). */
export function cellAt(size: Vector, index: number): Vector {
  return [index % size[0], Math.floor(index / size[0]) % size[1], Math.floor(index / (size[0] * size[1]))];
}

/** Of whole numbers, taken modulo the size. */
export function indexOfCell(size: Vector, cell: readonly number[]): number {
  return size.reduceRight((index, length, d) => index * length + ((((cell[d] ?? 0) % length) + length) % length), 0);
}

/** The irrep of momentum n has U(a_d) ψ = exp(−2πi n_d/L_d) ψ. */
export function translationsOf(lattice: Lattice): NamedGroup {
  const { basis, size } = lattice;
  const periods = periodsOf(lattice);
  const shifts = range(periods[0] * periods[1] * periods[2]).map((index) => cellAt(periods, index));
  const cells = range(size[0] * size[1] * size[2]).map((index) => cellAt(size, index));
  const group = shifts.map((shift) =>
    cells.flatMap((cell) => {
      const first =
        basis.length *
        indexOfCell(
          size,
          vectorOf((d) => cell[d] + shift[d]),
        );
      return basis.map((_, site) => first + site);
    }),
  );
  const directions = Math.max(1, size.findLastIndex((length) => length > 1) + 1);
  const irreps = shifts.map((n) => {
    const angles = shifts.map((shift) => -2 * Math.PI * total(shift.map((a, d) => (a * n[d]) / periods[d])));
    const characters = angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    return { ...linearIrrep(group, characters), name: `k=${n.slice(0, directions).join()}` };
  });
  return { name: 'translation symmetry', generators: group.filter((_, g) => total(shifts[g]) === 1), irreps };
}
