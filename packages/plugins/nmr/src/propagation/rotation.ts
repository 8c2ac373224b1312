/** Ideal pulses about y on a whole ρ, spin by spin. */
import { address, wignerSmallD, withWorkspace } from '@spindrift/numerics';
import type { ProductBasis } from '../spins/basis.js';
import { kernels } from './memory.js';

/** Returns the factor by which the result must still be multiplied. */
export function rotate(
  basis: ProductBasis,
  isotopes: readonly number[],
  flip: number,
  whole: number,
  columns: number,
): number {
  const { dimension, strides, molecule } = basis;
  const [size, cosine] = [16 * dimension * dimension * columns, Math.cos(flip / 2)];
  let factor = 1;
  for (const site of basis.sitesOf(isotopes)) {
    const [{ spin }, near] = [molecule.nuclei[site], 16 * strides[site] * columns];
    // Near 180° the tangent is huge, but so is every term that matters: only overflow is to be feared.
    if (spin === 0.5 && factor * cosine * cosine > 1e-250) {
      kernels().rotateHalves(whole, size, near * dimension, near, Math.tan(flip / 2));
      factor *= cosine * cosine;
    } else if (spin > 0)
      withWorkspace((workspace) => {
        const levels = 2 * spin + 1;
        const matrix = workspace.float64(levels * levels);
        matrix.forEach(
          (_, at) => (matrix[at] = wignerSmallD(spin, spin - Math.floor(at / levels), spin - (at % levels), flip)),
        );
        for (const stride of [near, near * dimension])
          kernels().rotateSite(whole, size, stride, levels, address(matrix), workspace.reserve(16 * levels));
      });
  }
  return factor;
}
