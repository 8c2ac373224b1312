import { factorOf, type Pattern } from '../model/elements.js';
import type { Level } from './level.js';
import type { Bridge, Sheet, Space } from './space.js';

/** Products of two shares below this are left out. */
const MINOR_SHARE = 1e-4;

/** ∂E/∂p = ⟨ψ|O|ψ⟩ of the levels of a space, for each of `count` parameter lines. */
export class Derivatives {
  /** The real parts of ψ, then the imaginary parts. A minor share is never the ket, so it counts twice as the bra. */
  readonly #shares: Float64Array;
  readonly #sums: Float64Array;
  /** The functions of one sheet that are kets. */
  readonly #kets: Int32Array;

  constructor(
    readonly space: Space,
    count: number,
    readonly minorForSpins = MINOR_SHARE,
  ) {
    this.#shares = new Float64Array(2 * space.size);
    this.#sums = new Float64Array(count);
    this.#kets = new Int32Array(space.size);
  }

  #add(sheet: Sheet, ketCount: number, { to, factor }: Bridge, pattern: Pattern): void {
    const { size } = this.space;
    const shares = this.#shares;
    const sums = this.#sums;
    const { members, scales, isUniform } = pattern;
    const { start, bra, value } = pattern.matrix;
    const width = to.rotor.size;
    let sum = 0;
    for (let i = 0; i < ketCount; i++) {
      const f = this.#kets[i];
      const re = shares[sheet.offset + f];
      const im = shares[size + sheet.offset + f];
      for (let e = start[f], end = start[f + 1]; e < end; e++) {
        const g = bra[e] < width ? bra[e] : bra[e] - width;
        const at = to.offset + g;
        const term =
          value[e] *
          (bra[e] < width ? shares[at] * re + shares[size + at] * im : shares[size + at] * re - shares[at] * im);
        sum += term;
        if (isUniform || term === 0) continue;
        for (let m = 0; m < members.length; m++)
          sums[members[m].line] +=
            factor *
            term *
            scales[m] *
            factorOf(members[m], to.rotor.n, to.rotor.k[g], sheet.rotor.n, sheet.rotor.k[f]);
      }
    }
    if (isUniform) for (let m = 0; m < members.length; m++) sums[members[m].line] += factor * sum * scales[m];
  }

  #addTerms({ functions, real, imaginary }: Level, isRotor: boolean, minor: number): void {
    const { size, sheets, sheetOf, bridges } = this.space;
    const shares = this.#shares;
    for (let i = 0; i < functions.length; i++) {
      shares[functions[i]] = Math.abs(real[i]) < minor ? 2 * real[i] : real[i];
      if (imaginary) shares[size + functions[i]] = imaginary[i];
    }
    for (let i = 0; i < functions.length;) {
      const sheet = sheets[sheetOf[functions[i]]];
      let ketCount = 0;
      for (; i < functions.length && sheetOf[functions[i]] === sheet.index; i++)
        if (Math.abs(real[i]) >= minor) this.#kets[ketCount++] = functions[i] - sheet.offset;
      const own = bridges[sheet.index];
      for (let b = 0; ketCount > 0 && b < own.length; b++) {
        if (own[b].channel.isRotor !== isRotor) continue;
        const { patterns } = own[b].coupling;
        for (let p = 0; p < patterns.length; p++) this.#add(sheet, ketCount, own[b], patterns[p]);
      }
    }
  }

  /** The next call overwrites the result. */
  of(level: Level): Float64Array {
    const { size } = this.space;
    const shares = this.#shares;
    const sums = this.#sums;
    const { functions, imaginary } = level;
    const isLong = !imaginary && functions.length > 8;
    for (let line = 0; line < sums.length; line++) sums[line] = 0;
    this.#addTerms(level, true, isLong ? MINOR_SHARE : 0);
    this.#addTerms(level, false, isLong ? this.minorForSpins : 0);
    for (let i = 0; i < functions.length; i++) shares[functions[i]] = shares[size + functions[i]] = 0;
    return sums;
  }
}
