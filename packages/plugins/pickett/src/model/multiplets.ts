/**
 * The states of three to six equivalent spins on a ring (Pickett 2004). C moves each spin one site on, and σ turns the
 * ring over about site 0. A state with C = exp(±2πi·turns/n) is even ± i·odd, two real vectors with σ = 1 and σ = −1.
 */
import { clebschGordan } from '@spindrift/numerics';
import { minusOneTo, reducedMomentum, threeJ } from '@spindrift/rotor';
import { dot, remembered } from '../arrays.js';

export interface Multiplet {
  readonly total: number;
  /** From 0 to n/2. */
  readonly turns: number;
  /** It is not degenerate, and has only the odd vector. */
  readonly isOdd: boolean;
  /** Counts those that are alike in all three. */
  readonly copy: number;
  /** The even and the odd vector at M = total, in the product basis. */
  readonly vectors: readonly [Float64Array | undefined, Float64Array | undefined];
}

/** A tensor of one spin. */
export interface SiteTensor {
  readonly site: number;
  readonly rank: 1 | 2;
}

/** The size of the largest product basis. */
export const MOST_PRODUCTS = 2500;

function addTo(target: Float64Array, factor: number, other: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i++) target[i] += factor * other[i];
  return target;
}

class Ring {
  readonly multiplets: Multiplet[] = [];
  readonly #width: number;
  readonly #size: number;
  readonly #elements = new Map<string, number>();

  constructor(
    readonly spin: number,
    readonly count: number,
  ) {
    this.#width = 2 * spin + 1;
    this.#size = this.#width ** count;
    for (let total = (count * spin) % 1; total <= count * spin; total++) {
      const highest = this.#highestOf(total);
      for (let turns = 0; 2 * turns <= count; turns++)
        for (const isOdd of (2 * turns) % count === 0 ? [false, true] : [false])
          this.#addSpecies(highest, total, turns, isOdd);
    }
  }

  /** m + I of the spin at a site. */
  #digit(index: number, site: number): number {
    return Math.floor(index / this.#width ** site) % this.#width;
  }

  #sites(): number[] {
    return Array.from({ length: this.count }, (_, site) => site);
  }

  /** With the spin of each site j moved to shift + direction·j. */
  #permuted(vector: Float64Array, direction: number, shift: number): Float64Array {
    const { count } = this;
    const result = new Float64Array(this.#size);
    for (let i = 0; i < vector.length; i++) {
      if (vector[i] === 0) continue;
      let to = 0;
      for (let j = 0; j < count; j++)
        to += this.#digit(i, j) * this.#width ** ((count + shift + direction * j) % count);
      result[to] = vector[i];
    }
    return result;
  }

  /** The component q of a tensor, acting on a vector. */
  #acted(vector: Float64Array, { site, rank }: SiteTensor, q: number): Float64Array {
    const { spin } = this;
    const elements = Array.from({ length: this.#width }, (_, digit) => {
      const m = digit - spin;
      if (Math.abs(m + q) > spin || Math.abs(q) > rank) return 0;
      return minusOneTo(spin - m - q) * threeJ(spin, rank, spin, -m - q, q, m) * reducedMomentum(spin, rank);
    });
    const result = new Float64Array(this.#size);
    for (let i = 0; i < vector.length; i++) {
      const element = vector[i] === 0 ? 0 : elements[this.#digit(i, site)];
      if (element !== 0) result[i + q * this.#width ** site] = element * vector[i];
    }
    return result;
  }

  /** Vectors that span the states with Itot = M = total, by the projector of Löwdin (1964). */
  #highestOf(total: number): Float64Array[] {
    const { spin, count } = this;
    const sites = this.#sites();
    const stepped = (vector: Float64Array, q: number): Float64Array =>
      sites.map((site) => this.#acted(vector, { site, rank: 1 }, q)).reduce((sum, part) => addTo(sum, 1, part));
    const vectors: Float64Array[] = [];
    for (let i = 0; i < this.#size; i++) {
      if (sites.reduce((m, site) => m + this.#digit(i, site) - spin, 0) !== total) continue;
      const vector = new Float64Array(this.#size);
      vector[i] = 1;
      // I₋I₊ = −2 T₋₁T₁
      for (let j = count * spin; j > total; j--)
        addTo(vector, 2 / ((j - total) * (j + total + 1)), stepped(stepped(vector, 1), -1));
      vectors.push(vector);
    }
    return vectors;
  }

  #addSpecies(highest: readonly Float64Array[], total: number, turns: number, isOdd: boolean): void {
    const angle = (2 * Math.PI * turns) / this.count;
    const isDegenerate = (2 * turns) % this.count !== 0;
    const found: Float64Array[] = [];
    for (const seed of highest) {
      const vector = new Float64Array(this.#size);
      for (const j of this.#sites()) addTo(vector, Math.cos(j * angle), this.#permuted(seed, 1, j));
      addTo(vector, isOdd ? -1 : 1, this.#permuted(vector, -1, 0));
      for (const other of [...found, ...found]) addTo(vector, -dot(other, vector) / dot(other, other), other);
      const square = dot(vector, vector);
      if (square < 1e-6) continue;
      const own = vector.map((entry) => entry / Math.sqrt((isDegenerate ? 2 : 1) * square));
      // C·even = cos θ·even − sin θ·odd
      const partner = isDegenerate
        ? addTo(this.#permuted(own, 1, 1), -Math.cos(angle), own).map((entry) => -entry / Math.sin(angle))
        : undefined;
      const vectors = isOdd ? ([undefined, own] as const) : ([own, partner] as const);
      this.multiplets.push({ total, turns, isOdd, copy: found.push(own) - 1, vectors });
    }
  }

  /** The reduced element of one tensor, or of two coupled to `rank`, between one vector of each of two multiplets. */
  reduced(
    bra: Multiplet,
    ket: Multiplet,
    parts: readonly [number, number],
    tensors: readonly SiteTensor[],
    rank: number,
  ): number {
    const [left, right] = [bra.vectors[parts[0]], ket.vectors[parts[1]]];
    const q = bra.total - ket.total;
    if (!left || !right || Math.abs(q) > rank || bra.total + ket.total < rank) return 0;
    const key = JSON.stringify([this.multiplets.indexOf(bra), this.multiplets.indexOf(ket), parts, tensors, rank]);
    return remembered(this.#elements, key, () => {
      const [first, second] = [tensors[0], tensors.at(1)];
      let element = second ? 0 : dot(left, this.#acted(right, first, q));
      for (let p = -1; second && p <= 1; p++)
        if (Math.abs(q - p) <= 1)
          element +=
            clebschGordan(1, p, 1, q - p, rank) * dot(left, this.#acted(this.#acted(right, second, q - p), first, p));
      return Math.abs(element) < 1e-10 ? 0 : element / threeJ(bra.total, rank, ket.total, -bra.total, q, ket.total);
    });
  }
}

const rings = new Map<string, Ring>();

export function ringOf(spin: number, count: number): Ring {
  return remembered(rings, `${spin} ${count}`, () => new Ring(spin, count));
}
