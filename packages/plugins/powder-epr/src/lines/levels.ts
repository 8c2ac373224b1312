import type { Matrices } from '../model.js';
import type { Oriented } from './oriented.js';

/** In mT. It stands in for zero field, where degenerate states have no slopes. */
export const LEAST_FIELD = 1e-5;

/** Transitions u < v are numbered v(v − 1)/2 + u. */
export const upperOf = (pair: number): number => Math.floor((1 + Math.sqrt(1 + 8 * pair)) / 2);
export const lowerOf = (pair: number): number => pair - (upperOf(pair) * (upperOf(pair) - 1)) / 2;

/** Where each quantity begins in the `data` of `Levels`. The energies are first, and their slopes ∂E/∂B follow. */
export class Layout {
  readonly states: number;
  readonly pairs: number;
  readonly populations: number;
  /** The shift of every level by each strain. */
  readonly shifts: number;
  /** w·Δp of every transition, with the weights of ordering and photoselection. */
  readonly amplitudes: number;
  /** For every level, `responseLength` numbers: what satellites feel of it. See `responses` in the assembly. */
  readonly responses: number;
  readonly responseLength: number;
  readonly length: number;

  constructor({ states: n, strains, spins }: Matrices) {
    this.states = n;
    this.pairs = (n * (n - 1)) / 2;
    this.populations = 2 * n;
    this.shifts = 3 * n;
    this.amplitudes = this.shifts + n * (strains ? strains.parameters.length + (strains.mosaic > 0 ? 2 : 0) : 0);
    this.responses = this.amplitudes + this.pairs;
    this.responseLength = spins.length && spins.length * (1 + 3 * spins.length) + 2;
    this.length = this.responses + n * this.responseLength;
  }
}

/** The eigenstates at one field and direction, in order of energy. A `Diagonaliser` makes and fills them. */
export class Levels {
  constructor(
    readonly layout: Layout,
    readonly data: Float64Array,
    readonly oriented: Oriented,
    readonly field: number,
  ) {}

  /** ν_uv */
  gap(u: number, v: number): number {
    return this.data[v] - this.data[u];
  }

  /** ∂ν_uv/∂B */
  slope(u: number, v: number): number {
    return this.data[this.layout.states + v] - this.data[this.layout.states + u];
  }

  amplitude(pair: number): number {
    return this.data[this.layout.amplitudes + pair];
  }

  /** Γ², the squared FWHM in frequency, of a transition that is detected at `frequency`. */
  strain(u: number, v: number, frequency: number): number {
    const { data, layout, oriented } = this;
    let sum = oriented.absolute + frequency * frequency * oriented.relative;
    for (let at = layout.shifts; at < layout.amplitudes; at += layout.states) {
      const shift = data[at + v] - data[at + u];
      sum += shift * shift;
    }
    return sum;
  }
}
