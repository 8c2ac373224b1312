/** The integrals of two atoms in their own frame, with z from A to B, and their slopes along z. */
import { packedPair } from '@spindrift/fermions';
import { BOHR } from '@spindrift/molecules';
import { HARTREE } from '../units.js';
import { PRODUCTS, type Element } from './element.js';
import { slaterOverlap } from './overlap.js';

/** Rows belong to A and columns to B. */
export interface Block {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

export interface Diatomic {
  /** (μν|λσ), 10 × 10 over the products. */
  readonly repulsion: Block;
  /** h_μλ, 4 × 4. */
  readonly resonance: Block;
  /** The repulsion of the cores is `screening`·(ss|ss) + `gaussians`; each with its slope. */
  readonly screening: Float64Array;
  readonly gaussians: Float64Array;
  /** Fills all of these for a distance in bohr. */
  setDistance(this: void, distance: number): void;
}

type Charge = readonly [charge: number, radius: number, x: number, y: number, z: number];

/** The point charges that stand for a product (Dewar and Thiel 1977). */
function chargesOf({ separations: [d1, d2], radii }: Element, product: number): Charge[] {
  const [u, v] = PRODUCTS[product];
  const at = (charge: number, rank: number, alongU: number, alongV = 0): Charge => {
    const along = (axis: number): number => (axis === u ? alongU : axis === v ? alongV : 0);
    return [charge, radii[rank], along(1), along(2), along(3)];
  };
  if (u === 0) return [at(1, 0, 0)];
  if (v === 0) return [at(0.5, 1, d1), at(-0.5, 1, -d1)];
  if (u === v) return [at(1, 0, 0), at(0.25, 2, 2 * d2), at(0.25, 2, -2 * d2), at(-0.5, 2, 0)];
  return [1, -1].flatMap((a) => [1, -1].map((b) => at((a * b) / 4, 2, a * d2, b * d2)));
}

/** How a product changes sign with x and with y. Only products of one parity repel. */
const PARITY = PRODUCTS.map(([p, q]) => (p % 3) ^ (q % 3));
const [XX, XY, YY] = [packedPair(1, 1), packedPair(1, 2), packedPair(2, 2)];

/** For each two charges: the place of the integral, q·q′, the offset along z, and the rest under the root. */
function chargePairs(a: Element, b: Element): Float64Array {
  const [left, right] = [a, b].map((own) => PRODUCTS.slice(0, own.products).map((_, k) => chargesOf(own, k)));
  const terms: number[] = [];
  left.forEach((first, i) => {
    right.forEach((second, j) => {
      if (PARITY[i] !== PARITY[j] || i === XY) return;
      for (const p of first) {
        for (const q of second) {
          const rest = (p[1] + q[1]) ** 2 + (p[2] - q[2]) ** 2 + (p[3] - q[3]) ** 2;
          terms.push(10 * i + j, HARTREE * p[0] * q[0], q[4] - p[4], rest);
        }
      }
    });
  });
  return Float64Array.from(terms);
}

function resonancesOf(a: Element, b: Element) {
  const shells = ({ shell: n, given, orbitals }: Element) => [
    { n, l: 0, zeta: given.ZS, beta: given.BETAS },
    ...(orbitals > 1 ? [{ n, l: 1, zeta: given.ZP, beta: given.BETAP }] : []),
  ];
  return shells(a).flatMap((p) =>
    shells(b).flatMap((q) =>
      (p.l && q.l ? [false, true] : [false]).map((isPi) => ({
        places: isPi ? [5, 10] : [12 * p.l + 3 * q.l],
        beta: (p.beta + q.beta) / 2,
        overlap: slaterOverlap(p, q, isPi),
      })),
    ),
  );
}

/** Adds the terms of one of the two cores. */
function addCore({ screening, gaussians }: Diatomic, own: Element, other: Element, distance: number): void {
  const [r, charges, { ALP }] = [distance * BOHR, own.valence * other.valence, own.given];
  const decay = charges * Math.exp(-ALP * r);
  const isHydride = other.symbol === 'H' && (own.symbol === 'N' || own.symbol === 'O');
  screening[0] += charges / 2 + decay * (isHydride ? r : 1);
  screening[1] += BOHR * decay * (isHydride ? 1 - ALP * r : -ALP);
  for (const { height, exponent, centre } of own.gaussians) {
    const term = (charges / r) * height * Math.exp(-exponent * (r - centre) ** 2);
    gaussians[0] += term;
    gaussians[1] -= BOHR * term * (1 / r + 2 * exponent * (r - centre));
  }
}

function makeDiatomic(a: Element, b: Element): Diatomic {
  const [repulsion, resonance] = [100, 16].map((n) => ({ values: new Float64Array(n), slopes: new Float64Array(n) }));
  const [terms, resonances] = [chargePairs(a, b), resonancesOf(a, b)];
  const [screening, gaussians] = [new Float64Array(2), new Float64Array(2)];
  const diatomic = { repulsion, resonance, screening, gaussians, setDistance };
  function setDistance(distance: number): void {
    const { values, slopes } = repulsion;
    for (const sums of [values, slopes, screening, gaussians]) sums.fill(0);
    for (let at = 0; at < terms.length; at += 4) {
      const z = distance + terms[at + 2];
      const inverse = 1 / (z * z + terms[at + 3]);
      const energy = terms[at + 1] * Math.sqrt(inverse);
      values[terms[at]] += energy;
      slopes[terms[at]] -= energy * z * inverse;
    }
    // The charges' own (xy|xy) would make the energy depend on the orientation.
    for (const own of [values, slopes]) own[11 * XY] = (own[11 * XX] - own[10 * XX + YY]) / 2;
    for (const { places, beta, overlap } of resonances) {
      const found = overlap(distance);
      for (const place of places) {
        resonance.values[place] = beta * found[0];
        resonance.slopes[place] = beta * found[1];
      }
    }
    addCore(diatomic, a, b, distance);
    addCore(diatomic, b, a, distance);
  }
  return diatomic;
}

const known = new WeakMap<Element, WeakMap<Element, Diatomic>>();

/** Its arrays hold until the next call for the same elements. */
export function diatomicAt(a: Element, b: Element, distance: number): Diatomic {
  const partners = known.get(a) ?? new WeakMap<Element, Diatomic>();
  const diatomic = partners.get(b) ?? makeDiatomic(a, b);
  known.set(a, partners.set(b, diatomic));
  diatomic.setDistance(distance);
  return diatomic;
}
