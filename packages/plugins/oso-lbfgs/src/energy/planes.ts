/** Vector fields as the kernels hold them: a plane for each axis, and in it all cells of one basis site after another. */
import type { Lattice } from '@spindrift/core';
import { address, type Team, type Workspace } from '@spindrift/numerics';
import { cellCount } from '../model/model.js';
import { split } from '../wasm.js';

/** The bytes of each plane in one thread's piece. */
const SPAN = 8 * 8192;

/** (−1)^k/(2k + 1)! and (−1)^k/(2k + 2)!, from the highest k down. They are enough for a turn by π. */
const TERMS = 16;
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const SERIES = Array.from({ length: TERMS }, (_, i) => TERMS - 1 - i).flatMap((k) =>
  [1, 2].map((more) => (-1) ** k / factorial(2 * k + more)),
);

export class Planes {
  readonly cells: number;
  readonly sites: number;
  /** The numbers in a plane, padded with zeros. */
  readonly stride: number;
  readonly #pieces: number;
  readonly #series: Float64Array;
  readonly #sums: Float64Array;

  constructor(
    readonly lattice: Lattice,
    readonly team: Team,
    readonly workspace: Workspace,
  ) {
    this.cells = cellCount(lattice);
    this.sites = this.cells * lattice.basis.length;
    const whole = 8 * Math.ceil(this.sites / 8);
    // Planes a multiple of 4 kB apart would compete for the same lines of the cache.
    this.stride = whole % 512 === 0 ? whole + 24 : whole;
    this.#pieces = Math.ceil((8 * this.stride) / SPAN);
    this.#series = workspace.float64(SERIES);
    this.#sums = workspace.float64(2 * this.#pieces);
  }

  /** Where a site of the job's numbering lies in a plane. */
  placeOf(site: number): number {
    const { length } = this.lattice.basis;
    return length === 1 ? site : (site % length) * this.cells + Math.floor(site / length);
  }

  zeros(fields = 1): Float64Array {
    return this.workspace.float64(3 * this.stride * fields);
  }

  /** From three numbers for each site. */
  load(vectors: Float64Array, into = this.zeros()): Float64Array {
    for (let site = 0; site < this.sites; site++)
      for (let axis = 0; axis < 3; axis++) into[this.placeOf(site) + axis * this.stride] = vectors[3 * site + axis];
    return into;
  }

  unload(field: Float64Array): Float64Array {
    const vectors = new Float64Array(3 * this.sites);
    for (let site = 0; site < this.sites; site++)
      for (let axis = 0; axis < 3; axis++) vectors[3 * site + axis] = field[this.placeOf(site) + axis * this.stride];
    return vectors;
  }

  /** Turns each spin by the rotation vector step·p, of which the longest is `angle`. */
  rotate(to: Float64Array, spins: Float64Array, p: Float64Array, step: number, angle: number): void {
    let terms = 1;
    while (terms < TERMS && angle ** (2 * terms) * Math.abs(SERIES[2 * (TERMS - 1 - terms)]) > 1e-16) terms++;
    const series = address(this.#series) + 16 * (TERMS - terms);
    split(
      this.team,
      'rotate',
      this.#pieces,
      SPAN,
      8 * this.stride,
      address(to),
      address(spins),
      address(p),
      step,
      series,
      terms,
    );
  }

  /** The largest length in p, and Σ p·t. */
  measure(p: Float64Array, t: Float64Array): { largest: number; slope: number } {
    const sums = this.#sums;
    split(this.team, 'measure', this.#pieces, SPAN, 8 * this.stride, address(p), address(t), address(sums));
    let [square, slope] = [0, 0];
    for (let at = 0; at < sums.length; at += 2) {
      square = Math.max(square, sums[at]);
      slope += sums[at + 1];
    }
    return { largest: Math.sqrt(square), slope };
  }
}
