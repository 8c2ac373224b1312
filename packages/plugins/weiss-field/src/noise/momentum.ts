/** The noise of `site.ts` on a periodic lattice, where K is diagonal in momentum, so that one FFT makes it. */
import type { Lattice } from '@spindrift/core';
import {
  LANES,
  laneFourier,
  laneFourierCost,
  SparseBuilder,
  withWorkspace,
  type SparseMatrix,
} from '@spindrift/numerics';
import type { SpinHalfPart } from '@spindrift/quench';
import { bestShift, type Noise } from './noise.js';

export function isClosed({ size, periodic }: Lattice): boolean {
  return size.every((cells, direction) => cells === 1 || periodic[direction]);
}

/** The grid of the transform, where it applies and beats the dense matrix. */
export function fourierGrid({ pairs }: SpinHalfPart, lattice: Lattice | undefined): readonly number[] | undefined {
  if (!lattice || lattice.basis.length > 1 || !isClosed(lattice) || pairs.length > 0) return undefined;
  const { size } = lattice;
  return laneFourierCost(size) < size[0] * size[1] * size[2] ? size : undefined;
}

/** λ_k, the transform of the first row of K. */
function eigenvaluesOf({ rows, rowStart, column, real }: SparseMatrix, grid: readonly number[]): Float64Array {
  return withWorkspace((workspace) => {
    const data = workspace.float64(2 * rows * LANES);
    for (let k = 0; k < rowStart[1]; k++) data[column[k] * LANES] = real[k];
    laneFourier(grid, 'double', workspace)(data, 1);
    return Float64Array.from({ length: rows }, (_, k) => data[k * LANES]);
  });
}

function opposite(k: number, [length, ...others]: readonly number[]): number {
  return length === undefined
    ? 0
    : ((length - (k % length)) % length) + length * opposite(Math.floor(k / length), others);
}

/** The coefficients are √(λ_k/N)·g_k, with g_−k = conj(g_k). The root of a negative λ puts that mode into Q. */
export function momentumNoise(coupling: SparseMatrix, grid: readonly number[]): Noise {
  const { rows } = coupling;
  const eigenvalues = eigenvaluesOf(coupling, grid);
  const shift = bestShift(coupling, eigenvalues);
  const builder = new SparseBuilder(2 * rows, rows);
  let power = 0;
  for (let k = 0; k < rows; k++) {
    const partner = opposite(k, grid);
    const [lower, upper] = [Math.min(k, partner), Math.max(k, partner)];
    const value = (eigenvalues[lower] + shift) / rows;
    const size = Math.sqrt(Math.abs(value) / (k === partner ? 1 : 2));
    builder.add(value > 0 ? k : rows + k, lower, size);
    if (k !== partner) builder.add(value > 0 ? rows + k : k, upper, Math.sign((partner - k) * value) * size);
    power += Math.abs(value);
  }
  return { maps: [builder.build()], grid, shift, power };
}
