/** The basis of one manifold and one F, and the matrices of operators in it. */
import type { Basis } from '@spindrift/core';
import type { Model } from '../model/model.js';
import type { Operator } from './algebra.js';
import type { Path } from './coupling.js';
import { Entries } from './entries.js';
import type { BasisFunction } from './family.js';

/** A sum that cancels to this share of its terms is zero. */
const ROUNDING = 1e-11;

export class Shell implements Basis<BasisFunction> {
  readonly dimension: number;
  /** For each primitive, the two functions that may hold it and its coefficient in each. */
  readonly #holders: Int32Array;
  readonly #coefficients: Float64Array;
  /** For each path, the middle of its primitives with l ≥ 0, and their number. */
  readonly #middles: number[] = [];
  readonly #widths: number[] = [];
  readonly #isLinear: boolean;

  constructor(
    { type, states }: Model,
    readonly manifold: number,
    readonly f: number,
    readonly paths: readonly Path[],
    readonly functions: readonly BasisFunction[],
  ) {
    this.dimension = functions.length;
    this.#isLinear = type === 'linear';
    let size = 0;
    for (const { state, n } of paths) {
      const reach = this.#isLinear ? states[state].spin : n;
      this.#middles.push(size + reach);
      this.#widths.push(2 * reach + 1);
      size += 4 * reach + 2;
    }
    this.#holders = new Int32Array(2 * size).fill(-1);
    this.#coefficients = new Float64Array(2 * size);
    const hold = (primitive: number, index: number, coefficient: number): void => {
      const at = 2 * primitive + Number(this.#holders[2 * primitive] >= 0);
      this.#holders[at] = index;
      this.#coefficients[at] = coefficient;
    };
    functions.forEach(({ path, k, l, sigma, mirror, twin }, index) => {
      hold(this.#primitive(path, k, l, sigma), index, mirror ? Math.SQRT1_2 : 1);
      if (mirror || twin) hold(this.#primitive(path, -k, -l, -sigma), index, mirror * Math.SQRT1_2 + twin);
    });
  }

  label(index: number): BasisFunction {
    return this.functions[index];
  }

  indexOf(label: BasisFunction): number {
    return this.functions.indexOf(label);
  }

  #primitive({ index }: Path, k: number, l: number, sigma: number): number {
    return this.#middles[index] + (l < 0 ? this.#widths[index] : 0) + (this.#isLinear ? sigma : k);
  }

  /**
   * The elements from the functions of one state of `source` into this shell, between like nuclear spins.
   * `partners` is for a tensor of odd parity: the symmetry that each leads to, where the twin of an E function may stand in.
   */
  matrixOf(operator: Operator, source: Shell, state: number, partners?: readonly number[]): Entries {
    const [entries, { functions }] = [new Entries(), this];
    const [holders, coefficients] = [this.#holders, this.#coefficients];
    // The real part, the imaginary part, and the sum of the magnitudes.
    const sums = new Float64Array(3 * this.dimension);
    const touched = new Int32Array(this.dimension);
    let [ket, symmetry, count] = [source.functions[0], 0, 0];
    const visit = operator((path, k, l, sigma, re, im) => {
      const first = 2 * this.#primitive(path, k, l, sigma);
      for (let at = first; at < first + 2 && holders[at] >= 0; at++) {
        const row = holders[at];
        const bra = functions[row];
        if (bra.symmetry !== symmetry || bra.species !== ket.species || bra.weight !== ket.weight) continue;
        if (bra.twin !== 0 && !partners && (bra.k !== k || bra.l !== l)) continue;
        if (sums[3 * row + 2] === 0) touched[count++] = row;
        sums[3 * row] += coefficients[at] * re;
        sums[3 * row + 1] += coefficients[at] * im;
        sums[3 * row + 2] += Math.abs(re) + Math.abs(im) + 0.01;
      }
    });
    for (let column = 0; column < source.dimension; column++) {
      ket = source.functions[column];
      const { path, k, l, sigma, mirror } = ket;
      if (path.state !== state) continue;
      symmetry = partners ? partners[ket.symmetry] : ket.symmetry;
      visit(path, k, l, sigma, mirror ? Math.SQRT1_2 : 1, 0);
      if (mirror) visit(path, 0 - k, 0 - l, 0 - sigma, mirror * Math.SQRT1_2, 0);
      for (; count > 0; count--) {
        const at = 3 * touched[count - 1];
        const least = ROUNDING * sums[at + 2];
        const re = Math.abs(sums[at]) > least ? sums[at] : 0;
        const im = Math.abs(sums[at + 1]) > least ? sums[at + 1] : 0;
        if (re !== 0 || im !== 0) entries.add(at / 3, column, re, im);
        sums[at] = sums[at + 1] = sums[at + 2] = 0;
      }
    }
    return entries;
  }
}
