/** The derivatives of the integrals, contracted pair by pair with densities that are fixed in the atomic basis. */
import { inner } from '@spindrift/numerics';
import { diatomicAt, type Block } from './diatomic.js';
import { frameOf, TILTS, turn, type Generator } from './frame.js';
import { chargesOf, PRODUCT_OF, type Integrals } from './integrals.js';

/** Of E = weight·E_core + tr h·oneBody + Σ tr X·G[Y] + ½ Σ products_mn (m|n). */
export interface Densities {
  readonly weight: number;
  readonly oneBody: Float64Array;
  readonly meanFields: readonly (readonly [x: Float64Array, y: Float64Array])[];
  readonly products: Float64Array;
}

/** The change of Σ density·block as the frame tilts. */
function torque(tilt: Generator, density: Float64Array, { values }: Block, width: number): number {
  let sum = 0;
  for (const { row, column, value } of tilt)
    for (let k = 0; k < width; k++)
      sum +=
        value *
        (density[row * width + k] * values[column * width + k] + density[k * width + row] * values[k * width + column]);
  return sum;
}

/** ∂E/∂R as [atom, axis], in eV/bohr. */
export function contract(integrals: Integrals, { weight, oneBody, meanFields, products }: Densities): Float64Array {
  const { sites, size, positions, first } = integrals;
  const [gradient, charges] = [new Float64Array(positions.length), chargesOf(integrals, oneBody)];
  const fields = meanFields.map(([x, y]) => ({ x, y, ofX: chargesOf(integrals, x), ofY: chargesOf(integrals, y) }));
  const [pairs, bonds] = [new Float64Array(100), new Float64Array(16)];
  sites.forEach((one, atom) => {
    for (let partner = 0; partner < atom; partner++) {
      const other = sites[partner];
      const [a, b] = [one.element, other.element];
      const frame = frameOf(positions, atom, partner);
      const local = diatomicAt(a, b, frame.distance);
      const corner = one.orbital * size + other.orbital;
      pairs.fill(0);
      bonds.fill(0);
      for (let i = 0, m = one.product; i < a.products; i++, m++) {
        for (let j = 0, n = other.product; j < b.products; j++, n++) {
          let sum = products[m * first.length + n];
          for (const { ofX, ofY } of fields) sum += ofX[m] * ofY[n] + ofY[m] * ofX[n];
          pairs[10 * i + j] = sum - (j ? 0 : b.valence * charges[m]) - (i ? 0 : a.valence * charges[n]);
        }
      }
      pairs[0] += weight * local.screening[0];
      for (let p = 0; p < a.orbitals; p++) {
        for (let q = 0; q < b.orbitals; q++) {
          const at = corner + p * size + q;
          bonds[4 * p + q] = 2 * oneBody[at];
          for (const { x, y } of fields)
            for (let r = 0; r < a.orbitals; r++)
              for (let s = 0; s < b.orbitals; s++)
                pairs[10 * PRODUCT_OF[4 * p + r] + PRODUCT_OF[4 * q + s]] -= x[at] * y[corner + r * size + s];
        }
      }
      turn(pairs, frame.products, pairs, 10, a.products, b.products, true);
      turn(bonds, frame.orbitals, bonds, 4, a.orbitals, b.orbitals, true);
      const cores = local.screening[1] * local.repulsion.values[0] + local.gaussians[1];
      const along = weight * cores + inner(pairs, local.repulsion.slopes) + inner(bonds, local.resonance.slopes);
      const [x, y] = TILTS.map(
        (tilt) =>
          (torque(tilt.products, pairs, local.repulsion, 10) + torque(tilt.orbitals, bonds, local.resonance, 4)) /
          frame.distance,
      );
      for (let k = 0; k < 3; k++) {
        const slope = x * frame.axes[0][k] + y * frame.axes[1][k] + along * frame.axes[2][k];
        gradient[3 * partner + k] += slope;
        gradient[3 * atom + k] -= slope;
      }
    }
  });
  return gradient;
}
