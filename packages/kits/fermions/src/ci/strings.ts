/** Determinants as pairs of strings (Handy 1980): all α creators in ascending order, then all β creators. */

/** All ways to put some electrons of one spin into the orbitals. */
export interface Strings {
  readonly electrons: number;
  readonly count: number;
  /** Bit p is orbital p. Ascending. */
  readonly masks: Int32Array;
  /** The place of a mask in `masks`. */
  readonly indexOf: Int32Array;
  /** For each string I, `linkCount` times: J, p·n + q, the packed pair (pq), and the sign ⟨I|a†_p a_q|J⟩. */
  readonly links: Int32Array;
  readonly linkCount: number;
}

/** A vector in it is the row-major matrix [α string, β string]. */
export interface CiSpace {
  readonly orbitals: number;
  readonly alpha: Strings;
  readonly beta: Strings;
  readonly dimension: number;
}

export function binomial(n: number, k: number): number {
  let value = k < 0 || k > n ? 0 : 1;
  for (let i = 0; i < k; i++) value = (value * (n - i)) / (i + 1);
  return Math.abs(value);
}

/** The places of the set bits, ascending. */
export function bitsOf(mask: number): number[] {
  const bits: number[] = [];
  for (; mask; mask &= mask - 1) bits.push(31 - Math.clz32(mask & -mask));
  return bits;
}

/** The sign of taking an operator of orbital p past the creators before it. */
export function signBelow(mask: number, p: number): number {
  let sign = 1;
  for (mask &= (1 << p) - 1; mask; mask &= mask - 1) sign = -sign;
  return sign;
}

export const packedPair = (p: number, q: number): number => (p > q ? (p * (p + 1)) / 2 + q : (q * (q + 1)) / 2 + p);

const known = new Map<string, Strings>();

export function stringsOf(orbitals: number, electrons: number): Strings {
  const key = `${orbitals} ${electrons}`;
  const earlier = known.get(key);
  if (earlier) return earlier;
  const indexOf = new Int32Array(1 << orbitals).fill(-1);
  const masks = indexOf.map((_, mask) => mask).filter((mask) => bitsOf(mask).length === electrons);
  masks.forEach((mask, i) => (indexOf[mask] = i));
  const links: number[] = [];
  for (const mask of masks) {
    for (const p of bitsOf(mask)) {
      const rest = mask ^ (1 << p);
      for (let q = 0; q < orbitals; q++) {
        if (rest & (1 << q)) continue;
        const sign = signBelow(rest, p) * signBelow(rest, q);
        links.push(indexOf[rest | (1 << q)], p * orbitals + q, packedPair(p, q), sign);
      }
    }
  }
  const linkCount = electrons * (orbitals - electrons + 1);
  const strings = { electrons, count: masks.length, masks, indexOf, links: Int32Array.from(links), linkCount };
  known.set(key, strings);
  return strings;
}

/** The determinants of up to 16 orbitals with so many α and β electrons. */
export function ciSpace(orbitals: number, alphaElectrons: number, betaElectrons: number): CiSpace {
  const [alpha, beta] = [stringsOf(orbitals, alphaElectrons), stringsOf(orbitals, betaElectrons)];
  return { orbitals, alpha, beta, dimension: alpha.count * beta.count };
}
