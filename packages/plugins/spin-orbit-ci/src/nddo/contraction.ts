/** The derivatives of the integrals, contracted pair by pair with densities that are fixed in the atomic basis. */
import { inner } from '@spindrift/numerics';
import { diatomicAt } from './diatomic.js';
import { frameOf, TILTS, turn, type Generator } from './frame.js';
import { chargesOf, PRODUCT_OF, type Integrals, type Site } from './integrals.js';

/** Of E = weight·E_core + tr h·oneBody + Σ tr X·G[Y] + ½ Σ products_mn (m|n). */
export interface Densities {
  readonly weight: number;
  readonly oneBody: Float64Array;
  readonly meanFields: readonly (readonly [x: Float64Array, y: Float64Array])[];
  readonly products: Float64Array;
}

/** The change of Σ density·block as the frame tilts, for a block of these rows and columns. */
function torque(
  tilt: Generator,
  density: Float64Array,
  values: Float64Array,
  width: number,
  rows: number,
  columns: number,
): number {
  let sum = 0;
  for (const { row, column, value } of tilt) {
    if (row < rows)
      for (let k = 0; k < columns; k++) sum += value * density[row * width + k] * values[column * width + k];
    if (row < columns)
      for (let k = 0; k < rows; k++) sum += value * density[k * width + row] * values[k * width + column];
  }
  return sum;
}

/** Adds what tr X·G[Y] has of each (μν|λσ) of two atoms. */
function addMeanField(
  pairs: Float64Array,
  one: Site,
  other: Site,
  size: number,
  { x, y, ofX, ofY }: Record<'x' | 'y' | 'ofX' | 'ofY', Float64Array>,
): void {
  const { orbitals: rows, products: left } = one.element;
  const { orbitals: columns, products: right } = other.element;
  for (let i = 0, m = one.product; i < left; i++, m++)
    for (let j = 0, n = other.product; j < right; j++, n++) pairs[10 * i + j] += ofX[m] * ofY[n] + ofY[m] * ofX[n];
  const corner = one.orbital * size + other.orbital;
  for (let p = 0; p < rows; p++) {
    for (let q = 0; q < columns; q++) {
      const own = x[corner + p * size + q];
      for (let r = 0; r < rows; r++)
        for (let s = 0; s < columns; s++)
          pairs[10 * PRODUCT_OF[4 * p + r] + PRODUCT_OF[4 * q + s]] -= own * y[corner + r * size + s];
    }
  }
}

/** ∂E/∂R as [atom, axis], in eV/bohr. */
export function contract(integrals: Integrals, { weight, oneBody, meanFields, products }: Densities): Float64Array {
  const { sites, size, positions, first } = integrals;
  const [gradient, charges] = [new Float64Array(positions.length), chargesOf(integrals, oneBody)];
  const fields = meanFields.map(([x, y]) => ({ x, y, ofX: chargesOf(integrals, x), ofY: chargesOf(integrals, y) }));
  const [pairs, bonds] = [new Float64Array(100), new Float64Array(16)];
  const addPair = (atom: number, partner: number): void => {
    const one = sites[atom];
    const other = sites[partner];
    const a = one.element;
    const b = other.element;
    const frame = frameOf(positions, atom, partner);
    const { repulsion, resonance, screening, gaussians } = diatomicAt(a, b, frame.distance);
    // What is left of an earlier pair, beyond this one's rows and columns, meets only zeros.
    for (let i = 0, m = one.product; i < a.products; i++, m++)
      for (let j = 0, n = other.product; j < b.products; j++, n++)
        pairs[10 * i + j] =
          products[m * first.length + n] - (j ? 0 : b.valence * charges[m]) - (i ? 0 : a.valence * charges[n]);
    pairs[0] += weight * screening[0];
    for (const field of fields) addMeanField(pairs, one, other, size, field);
    for (let p = 0; p < a.orbitals; p++)
      for (let q = 0; q < b.orbitals; q++) bonds[4 * p + q] = 2 * oneBody[(one.orbital + p) * size + other.orbital + q];
    turn(pairs, frame.products, pairs, 10, a.products, b.products, true);
    turn(bonds, frame.orbitals, bonds, 4, a.orbitals, b.orbitals, true);
    const cores = screening[1] * repulsion.values[0] + gaussians[1];
    const along = weight * cores + inner(pairs, repulsion.slopes) + inner(bonds, resonance.slopes);
    const across = TILTS.map(
      (tilt) =>
        torque(tilt.products, pairs, repulsion.values, 10, a.products, b.products) +
        torque(tilt.orbitals, bonds, resonance.values, 4, a.orbitals, b.orbitals),
    );
    const { axes, distance } = frame;
    for (let k = 0; k < 3; k++) {
      const slope = (across[0] * axes[0][k] + across[1] * axes[1][k]) / distance + along * axes[2][k];
      gradient[3 * partner + k] += slope;
      gradient[3 * atom + k] -= slope;
    }
  };
  for (let atom = 0; atom < sites.length; atom++)
    for (let partner = 0; partner < atom; partner++) addPair(atom, partner);
  return gradient;
}
