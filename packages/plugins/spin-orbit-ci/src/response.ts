/** How the density of the SCF responds to a change of the Fock matrix, to first order. */
import { realMatrix, realMatrixOf, total, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import type { Model } from './model.js';
import type { Filling } from './occupations.js';

/** Orbitals closer than this, in eV, respond as degenerate ones. */
const SAME_LEVEL = 1e-6;

/** The filling is that of all orbitals. */
export interface Reference extends Filling {
  readonly energies: Float64Array;
  /** As columns. */
  readonly orbitals: DenseMatrix;
}

/**
 * Changes of the density vanish among the core orbitals and among the virtual ones. So they are kept as blocks, whose rows
 * are the orbitals above the core and whose columns are those below the virtual ones.
 */
export function blocksOf({ orbitals: { rows: size, data } }: Reference, { core, active }: Model, la: LinearAlgebra) {
  const top = core + active.orbitals;
  const upper = realMatrixOf(size, size - core, (mu, p) => data[mu * size + core + p]);
  const lower = realMatrixOf(size, top, (mu, q) => data[mu * size + q]);
  return {
    blockOf: (entry: (p: number, q: number) => number): Float64Array =>
      realMatrixOf(size - core, top, (row, q) => entry(core + row, q)).data,
    fromAtoms: (matrix: Float64Array): Float64Array =>
      la.multiply(upper, la.multiply(realMatrix(size, size, matrix), lower), { a: 'transpose' }).data,
    /** Of the symmetric matrix that has this block. */
    toAtoms(this: void, block: Float64Array): Float64Array {
      const half = realMatrix(size - core, top, block.slice());
      for (let row = 0; row < active.orbitals; row++) for (let q = core; q < top; q++) half.data[row * top + q] /= 2;
      const sum = la.multiply(la.multiply(upper, half), lower, { b: 'transpose' }).data;
      for (let i = 0; i < size; i++)
        for (let j = 0; j <= i; j++) sum[j * size + i] = sum[i * size + j] += sum[j * size + i];
      return sum;
    },
  };
}

export type Blocks = ReturnType<typeof blocksOf>;

/** R[M] as a block, for M in the atomic basis. */
export function responseOf(
  { energies, occupations, softness }: Reference,
  { core, active }: Model,
  blocks: Blocks,
): (fock: Float64Array) => Float64Array {
  const top = core + active.orbitals;
  const factors = blocks.blockOf((p, q) =>
    Math.abs(energies[q] - energies[p]) < SAME_LEVEL
      ? -(softness[p] + softness[q]) / 2
      : (occupations[q] - occupations[p]) / (energies[q] - energies[p]),
  );
  const [soft, diagonal] = [softness.subarray(core, top), (i: number): number => i * top + core + i];
  return (fock) => {
    const change = blocks.fromAtoms(fock);
    const fermiShift = total(soft) > 1e-200 ? total(soft.map((f, i) => f * change[diagonal(i)])) / total(soft) : 0;
    for (let at = 0; at < change.length; at++) change[at] *= factors[at];
    soft.forEach((f, i) => (change[diagonal(i)] += f * fermiShift));
    return change;
  };
}
