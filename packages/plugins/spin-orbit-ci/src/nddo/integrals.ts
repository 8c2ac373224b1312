/** The integrals of a molecule. Only products of two orbitals on one atom carry charge. */
import { packedPair } from '@spindrift/fermions';
import { realMatrix, total, type DenseMatrix } from '@spindrift/numerics';
import { diatomicAt } from './diatomic.js';
import { oneCentre, PRODUCTS, type Element } from './element.js';
import { frameOf, turn } from './frame.js';

export interface Site {
  readonly element: Element;
  /** The places of its first orbital and its first product. */
  readonly orbital: number;
  readonly product: number;
}

export interface Integrals {
  readonly sites: readonly Site[];
  /** In bohr. */
  readonly positions: Float64Array;
  /** The number of orbitals. */
  readonly size: number;
  /** The two orbitals of each product. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly oneBody: Float64Array;
  /** (μν|λσ) over the products: a block for each two atoms. */
  readonly repulsion: DenseMatrix;
  /** The repulsion of the cores, and what turns an energy into a heat of formation. */
  readonly constant: number;
}

/** The product of the orbitals p and q of an atom is PRODUCT_OF[4p + q]. */
export const PRODUCT_OF = Int32Array.from({ length: 16 }, (_, at) => packedPair(at >> 2, at & 3));

export function integralsOf(elements: readonly Element[], positions: Float64Array): Integrals {
  let [size, count] = [0, 0];
  const sites = elements.map((element) => {
    const site = { element, orbital: size, product: count };
    [size, count] = [size + element.orbitals, count + element.products];
    return site;
  });
  const [first, second] = [0, 1].map((k) =>
    Int32Array.from(
      sites.flatMap(({ element, orbital }) => PRODUCTS.slice(0, element.products).map((pair) => orbital + pair[k])),
    ),
  );
  const [oneBody, repulsion] = [new Float64Array(size * size), realMatrix(count, count)];
  const [attraction, block, { data }] = [new Float64Array(count), new Float64Array(100), repulsion];
  let constant = total(elements.map(({ reference }) => reference));
  sites.forEach(({ element: a, orbital, product }, atom) => {
    for (let p = 0; p < a.orbitals; p++) oneBody[(orbital + p) * (size + 1)] = p ? a.given.UPP : a.given.USS;
    for (let i = 0; i < a.products; i++)
      for (let j = 0; j < a.products; j++) data[(product + i) * count + product + j] = oneCentre(a, i, j);
    for (let partner = 0; partner < atom; partner++) {
      const other = sites[partner];
      const b = other.element;
      const frame = frameOf(positions, atom, partner);
      const local = diatomicAt(a, b, frame.distance);
      turn(block, frame.products, local.repulsion.values, 10, a.products, b.products);
      for (let i = 0, row = product; i < a.products; i++, row++)
        for (let j = 0, column = other.product; j < b.products; j++, column++)
          data[row * count + column] = data[column * count + row] = block[10 * i + j];
      for (let i = 0; i < a.products; i++) attraction[product + i] -= b.valence * block[10 * i];
      for (let j = 0; j < b.products; j++) attraction[other.product + j] -= a.valence * block[j];
      constant += local.screening[0] * block[0] + local.gaussians[0];
      turn(block, frame.orbitals, local.resonance.values, 4, a.orbitals, b.orbitals);
      for (let p = 0, row = orbital; p < a.orbitals; p++, row++)
        for (let q = 0, column = other.orbital; q < b.orbitals; q++, column++)
          oneBody[row * size + column] = oneBody[column * size + row] = block[4 * p + q];
    }
  });
  attraction.forEach((value, m) => {
    oneBody[second[m] * size + first[m]] = oneBody[first[m] * size + second[m]] += value;
  });
  return { sites, positions, size, first, second, oneBody, repulsion, constant };
}

/** The charge that a symmetric density puts on each product. */
export function chargesOf({ first, second, size }: Integrals, density: Float64Array): Float64Array {
  const charges = new Float64Array(first.length);
  for (let m = 0; m < charges.length; m++)
    charges[m] = (first[m] === second[m] ? 1 : 2) * density[first[m] * size + second[m]];
  return charges;
}
