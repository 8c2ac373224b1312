import { complexMatrix, range, type LinearAlgebra } from '@spindrift/numerics';
import type { Amplitudes } from './machine.js';
import { indicesOf, type Space } from './space.js';

/** The state is read in slabs of about so many amplitudes. */
const SLAB = 2 ** 18;

/** Both sides of a pure state have one entropy, so the smaller is used. */
export function smallerSide(space: Space, subsystem: readonly number[]): { sites: number[]; size: number } {
  const size = subsystem.reduce((all, site) => all * space.sizes[site], 1);
  const isSmaller = size ** 2 <= space.dimension;
  const sites = range(space.sizes.length).filter((site) => subsystem.includes(site) === isSmaller);
  return { sites, size: isSmaller ? size : space.dimension / size };
}

/** −Tr ρ ln ρ, with ρ = M·M† for the amplitudes as a matrix M. */
export function entropyOf(
  space: Space,
  amplitudes: Amplitudes,
  subsystem: readonly number[],
  linearAlgebra: LinearAlgebra,
): number {
  const { sites, size } = smallerSide(space, subsystem);
  const others = range(space.sizes.length).filter((site) => !sites.includes(site));
  let cut = 0;
  for (let width = 1; cut < others.length && width < Math.max(256, SLAB / size); cut++)
    width *= space.sizes[others[cut]];
  const [rows, columns, slabs] = [sites, others.slice(0, cut), others.slice(cut)].map((some) => indicesOf(space, some));

  const slab = complexMatrix(size, columns.length);
  const density = complexMatrix(size, size);
  for (const first of slabs) {
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < columns.length; j++, at += 2) {
        const from = 2 * (first + rows[i] + columns[j]);
        slab.data[at] = amplitudes[from];
        slab.data[at + 1] = amplitudes[from + 1];
      }
    }
    const { data } = linearAlgebra.multiply(slab, slab, { b: 'adjoint' });
    for (let k = 0; k < data.length; k++) density.data[k] += data[k];
  }
  const weights = linearAlgebra.eigenvaluesHermitian(density).filter((weight) => weight > 0);
  const norm = weights.reduce((sum, weight) => sum + weight);
  return weights.reduce((sum, weight) => sum - (weight / norm) * Math.log(weight / norm), 0);
}
