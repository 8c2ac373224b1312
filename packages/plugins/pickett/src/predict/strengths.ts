import type { Level } from '../levels/level.js';
import type { Rotors } from '../levels/rotor.js';
import { bridgesOf, type Bridge, type Space } from '../levels/space.js';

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
  readonly #touched: number[] = [];
  /** By block: 1 if the image has a real part there, 2 if an imaginary one, 3 if both. */
  readonly #parts: Uint8Array;

  constructor(
    rotors: Rotors,
    readonly to: Space,
    readonly from: Space,
  ) {
    this.#bridges = bridgesOf(rotors, rotors.model.dipoleChannels, to.sheets, from.sheets);
    this.#image = new Float64Array(2 * to.size);
    this.#parts = new Uint8Array(to.blocks.length);
  }

  /** With `moments`, those stand in for the dipoles of the file. Shares below `least` are left out. */
  actOn({ functions, real, imaginary }: Level, least: number, moments?: readonly number[]): void {
    const {
      from,
      to: { size, blockOf },
    } = this;
    const [image, touched, parts] = [this.#image, this.#touched, this.#parts];
    for (const at of touched) image[at] = 0;
    touched.length = 0;
    parts.fill(0);
    for (let i = 0; i < functions.length; i++) {
      if (!imaginary && Math.abs(real[i]) < least) continue;
      const sheet = from.sheets[from.sheetOf[functions[i]]];
      const f = functions[i] - sheet.offset;
      for (const { to, factor, coupling } of this.#bridges[sheet.index]) {
        const { start, bra, value } = moments ? coupling.elements : coupling.matrix;
        const width = to.rotor.size;
        for (let e = start[f]; e < start[f + 1]; e++) {
          const element = factor * value[e] * (moments ? moments[coupling.elements.line[e]] : 1);
          const at = to.offset + (bra[e] < width ? bra[e] : bra[e] - width + size);
          if (image[at] === 0) touched.push(at);
          image[at] += element * real[i];
          if (!imaginary) continue;
          const turned = at < size ? at + size : at - size;
          touched.push(turned);
          image[turned] += (at < size ? element : -element) * imaginary[i];
        }
      }
    }
    this.total = 0;
    for (const at of touched) {
      const block = blockOf[at < size ? at : at - size];
      if (block >= 0) parts[block] |= at < size ? 1 : 2;
      this.total += image[at] * image[at];
    }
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
