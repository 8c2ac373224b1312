import type { Level } from '../levels/level.js';
import type { Rotors } from '../levels/rotor.js';
import { bridgesOf, type Bridge, type Space } from '../levels/space.js';
import { weighted } from '../model/elements.js';

/** A complex number for a real column: its size, with the sign of its larger part. */
export const signedSize = (re: number, im = 0): number =>
  Math.sign(Math.abs(im) > Math.abs(re) ? im : re) * Math.hypot(re, im);

/** The dipole from one space to another. It acts on one level at a time, and is then projected on others. */
export class Transition {
  /** The squared norm of μ|ket⟩, which bounds every strength from that level. */
  total = 0;
  /** The real and the imaginary part of the last amplitude. */
  real = 0;
  imaginary = 0;
  readonly #bridges: Bridge[][];
  /** μ|ket⟩: its real parts, then its imaginary parts. */
  readonly #image: Float64Array;
  readonly #touched: Int32Array;
  readonly #isTouched: Uint8Array;
  #count = 0;
  /** By block: 1 if the image has a real part there, 2 if an imaginary one, 3 if both. */
  readonly #parts: Uint8Array;

  /** With `moments`, those stand in for the dipoles of the file. */
  constructor(
    rotors: Rotors,
    readonly to: Space,
    readonly from: Space,
    moments?: readonly number[],
  ) {
    const bridges = bridgesOf(rotors, rotors.model.dipoleChannels, to.sheets, from.sheets);
    const reweighted = ({ coupling: own, ...rest }: Bridge, values: readonly number[]): Bridge => ({
      ...rest,
      coupling: { ...own, matrix: weighted(own.patterns, values, own.bra, own.ket) },
    });
    this.#bridges = moments ? bridges.map((all) => all.map((bridge) => reweighted(bridge, moments))) : bridges;
    this.#image = new Float64Array(2 * to.size);
    this.#touched = new Int32Array(2 * to.size + 1);
    this.#isTouched = new Uint8Array(2 * to.size);
    this.#parts = new Uint8Array(to.blocks.length);
  }

  /** Adds μ acting on the shares, or on i times them. */
  #add(functions: readonly number[], shares: readonly number[], least: number, isImaginary: boolean): void {
    const { sheets, sheetOf } = this.from;
    const { size } = this.to;
    const image = this.#image;
    const touched = this.#touched;
    const isTouched = this.#isTouched;
    let count = this.#count;
    for (let i = 0; i < functions.length; i++) {
      if (Math.abs(shares[i]) < least) continue;
      const sheet = sheetOf[functions[i]];
      const f = functions[i] - sheets[sheet].offset;
      const bridges = this.#bridges[sheet];
      for (let b = 0; b < bridges.length; b++) {
        const { to, factor, coupling } = bridges[b];
        const { start, bra, value } = coupling.matrix;
        const width = to.rotor.size;
        const share = factor * shares[i];
        for (let e = start[f], end = start[f + 1]; e < end; e++) {
          const isTurned = bra[e] >= width;
          const at = to.offset + bra[e] - (isTurned ? width : 0) + (isTurned === isImaginary ? 0 : size);
          touched[count] = at;
          count += 1 - isTouched[at];
          isTouched[at] = 1;
          image[at] += isTurned && isImaginary ? -share * value[e] : share * value[e];
        }
      }
    }
    this.#count = count;
  }

  /** Shares below `least` are left out. */
  actOn({ functions, real, imaginary }: Level, least: number): void {
    const { size, blockOf } = this.to;
    const image = this.#image;
    const touched = this.#touched;
    while (this.#count > 0) {
      const at = touched[--this.#count];
      image[at] = this.#isTouched[at] = 0;
    }
    this.#add(functions, real, least, false);
    if (imaginary) this.#add(functions, imaginary, least, true);
    const parts = this.#parts.fill(0);
    let total = 0;
    for (let i = 0; i < this.#count; i++) {
      const at = touched[i];
      const block = blockOf[at < size ? at : at - size];
      if (block >= 0) parts[block] |= at < size ? 1 : 2;
      total += image[at] * image[at];
    }
    this.total = total;
  }

  reaches({ block }: Level): boolean {
    return this.#parts[block.index] !== 0;
  }

  /** |⟨bra‖μ‖ket⟩|² */
  strength({ block, functions, real, imaginary }: Level): number {
    const parts = this.#parts[block.index];
    const { size } = this.to;
    this.real = parts & 1 ? this.#project(functions, real, 0) : 0;
    this.imaginary = parts & 2 ? this.#project(functions, real, size) : 0;
    if (imaginary) {
      this.real += this.#project(functions, imaginary, size);
      this.imaginary -= this.#project(functions, imaginary, 0);
    }
    return this.real * this.real + this.imaginary * this.imaginary;
  }

  #project(functions: readonly number[], shares: readonly number[], offset: number): number {
    const image = this.#image;
    let sum = 0;
    for (let i = 0; i < functions.length; i++) sum += shares[i] * image[offset + functions[i]];
    return sum;
  }
}
