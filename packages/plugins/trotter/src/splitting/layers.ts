/**
 * Turns one-site unitaries and diagonal factors into layers. Each unitary is (diagonal)·(real rotation)·(diagonal),
 * and its diagonals join the factors before and after it. A rotation lacks its cosine, which goes into the next
 * constant: for the butterflies of 45°, as an exact power of two, so that the norm does not drift.
 */
import type { Layer } from '../machine.js';

/** E(b) = constant + Σ singles_i·b_i + Σ pairs_k·b_i·b_j, over the bits b and the coupled pairs k = (i, j). */
export interface BitEnergies {
  constant: number;
  readonly singles: Float64Array;
  readonly pairs: Float64Array;
}

/** A complex 2 × 2 matrix, row by row: a unitary times any positive number. */
export type Turn = ArrayLike<number>;

const NO_TURN = [1, 0, 0, 0, 0, 0, 1, 0];
const ROUNDING = 4 * Number.EPSILON;

function multiply(into: Float64Array, at: number, re: number, im: number): void {
  const old = into[at];
  into[at] = old * re - into[at + 1] * im;
  into[at + 1] = old * im + into[at + 1] * re;
}

/** Multiplies by the phase of x/y. */
function turnBy(into: Float64Array, at: number, x: number, xi: number, y: number, yi: number): void {
  const re = x * y + xi * yi;
  const im = xi * y - x * yi;
  const size = Math.sqrt(re * re + im * im);
  multiply(into, at, re / size, im / size);
}

export class LayerBuilder {
  readonly #sites: number;
  readonly #pairs: readonly (readonly number[])[];
  readonly #emit: (layer: Layer) => void;
  readonly #layer: Layer;
  /** What waits, in the order in which it acts: the layer's c and f with exp(−i·angles), and then the turns. */
  readonly #angles: BitEnergies;
  readonly #turns: Float64Array;
  /** The c and f that follow the rotations. */
  readonly #after: Float64Array;
  /** The factors 1/√2 that are owed. */
  #roots = 0;

  constructor(sites: number, pairs: readonly (readonly number[])[], emit: (layer: Layer) => void) {
    this.#sites = sites;
    this.#pairs = pairs;
    this.#emit = emit;
    const ones = (length: number): Float64Array => new Float64Array(2 * length).map((_, k) => 1 - (k % 2));
    this.#layer = { factors: ones(1 + sites + sites ** 2), tangents: new Float64Array(sites) };
    this.#after = ones(1 + sites);
    this.#angles = { constant: 0, singles: new Float64Array(sites), pairs: new Float64Array(pairs.length) };
    this.#turns = new Float64Array(8 * sites).map((_, k) => NO_TURN[k % 8]);
  }

  turn(site: number, m: Turn): void {
    const u = this.#turns;
    for (let at = 8 * site; at < 8 * site + 4; at += 2) {
      const a = u[at];
      const b = u[at + 1];
      const c = u[at + 4];
      const d = u[at + 5];
      u[at] = m[0] * a - m[1] * b + m[2] * c - m[3] * d;
      u[at + 1] = m[0] * b + m[1] * a + m[2] * d + m[3] * c;
      u[at + 4] = m[4] * a - m[5] * b + m[6] * c - m[7] * d;
      u[at + 5] = m[4] * b + m[5] * a + m[6] * d + m[7] * c;
    }
  }

  /** Emits the turns so far, if they rotate anything. Diagonal factors may follow. */
  settle(): void {
    const { tangents } = this.#layer;
    let steepest = 0;
    for (let site = 0; site < this.#sites; site++)
      steepest = Math.max(steepest, (tangents[site] = this.#decompose(site)));
    if (steepest > 2) {
      // Large tangents would overflow f32, so rotate twice by half the angle.
      tangents.forEach((t, site) => (tangents[site] = Math.tan(Math.atan(t) / 2)));
      this.#rotate();
    }
    if (steepest > 0) this.#rotate();
    const [{ factors }, after] = [this.#layer, this.#after];
    for (let at = 0; at < after.length; at += 2) {
      turnBy(factors, at, after[at], after[at + 1], 1, 0);
      after[at] = 1;
      after[at + 1] = 0;
    }
  }

  /** exp(−i·duration·E), after `settle`. */
  phase({ constant, singles, pairs }: BitEnergies, duration: number): void {
    const angles = this.#angles;
    angles.constant += duration * constant;
    for (let i = 0; i < singles.length; i++) angles.singles[i] += duration * singles[i];
    for (let k = 0; k < pairs.length; k++) angles.pairs[k] += duration * pairs[k];
  }

  /** diag(up, down) on every site, after `settle`. */
  damp(up: number, down: number): void {
    const { factors } = this.#layer;
    multiply(factors, 0, up ** this.#sites, 0);
    for (let site = 0; site < this.#sites; site++) multiply(factors, 2 + 2 * site, down / up, 0);
  }

  /** For a phase that belongs to no site. */
  shift(angle: number): void {
    this.#angles.constant += angle;
  }

  finish(): void {
    this.settle();
    this.#layer.tangents.fill(0);
    if (this.#roots > 0) multiply(this.#layer.factors, 0, Math.SQRT1_2, 0);
    this.#roots = 0;
    this.#flush();
  }

  /** [[a, b], [c, d]] ∝ diag(p₀, p₁)·[[1, −t], [t, 1]]·diag(1, q). Takes the turn out, and returns t. */
  #decompose(site: number): number {
    const [u, at, after] = [this.#turns, 8 * site, this.#after];
    const [a2, c2] = [u[at] ** 2 + u[at + 1] ** 2, u[at + 4] ** 2 + u[at + 5] ** 2];
    const isDiagonal = c2 <= ROUNDING ** 2 * a2;
    const isFlip = a2 <= ROUNDING ** 2 * c2;
    // Phases are normalised only as ratios. For the frames these are 1, i, −1 or −i, with no rounded 1/√2.
    const [p0, p0i] = isFlip ? [1, 0] : [u[at], u[at + 1]];
    const [p1, p1i] = isDiagonal ? [1, 0] : [u[at + 4], u[at + 5]];
    // q comes from the larger of d and b, whose phase is known better.
    if (a2 >= c2) turnBy(this.#layer.factors, 2 + 2 * site, u[at + 6], u[at + 7], p1, p1i);
    else turnBy(this.#layer.factors, 2 + 2 * site, -u[at + 2], -u[at + 3], p0, p0i);
    turnBy(after, 2 + 2 * site, p1, p1i, p0, p0i);
    multiply(after, 0, p0, p0i);
    // Many small entries could underflow together.
    if (Math.abs(after[0]) + Math.abs(after[1]) < 1e-100) multiply(after, 0, 1e100, 0);
    for (let k = 0; k < 8; k++) u[at + k] = NO_TURN[k];
    return isDiagonal ? 0 : Math.abs(c2 - a2) <= ROUNDING * a2 ? 1 : Math.sqrt(c2 / a2);
  }

  #rotate(): void {
    const { factors, tangents } = this.#layer;
    this.#flush();
    let cosines = 1;
    for (const t of tangents) {
      if (t === 1) this.#roots++;
      else cosines /= Math.sqrt(1 + t * t);
    }
    factors[0] = cosines / (1 << (this.#roots >> 1));
    this.#roots &= 1;
  }

  #flush(): void {
    const [{ factors }, angles, sites] = [this.#layer, this.#angles, this.#sites];
    // Neighbours in the lists often have the same angle.
    let [known, re, im] = [0, 1, 0];
    const set = (angle: number): void => {
      if (angle === known) return;
      known = angle;
      re = Math.cos(angle);
      im = -Math.sin(angle);
    };
    for (let k = 0; k <= sites; k++) {
      set(k === 0 ? angles.constant : angles.singles[k - 1]);
      multiply(factors, 2 * k, re, im);
    }
    for (let k = 0; k < this.#pairs.length; k++) {
      const [i, j] = this.#pairs[k];
      const [above, below] = [2 * (1 + sites * (1 + i) + j), 2 * (1 + sites * (1 + j) + i)];
      set(angles.pairs[k]);
      factors[above] = factors[below] = re;
      factors[above + 1] = factors[below + 1] = im;
    }
    this.#emit(this.#layer);
    for (let k = 0; k < 2 + 2 * sites; k++) factors[k] = 1 - (k % 2);
    angles.constant = 0;
    angles.singles.fill(0);
    angles.pairs.fill(0);
  }
}
