import { factorOf, type Pattern } from '../model/elements.js';
import type { Level } from './level.js';
import type { Bridge, Sheet, Space } from './space.js';

/** Products of two shares below this are left out. */
const MINOR_SHARE = 1e-4;

/**
 * Gives ∂E/∂p = ⟨ψ|O|ψ⟩ of the levels of a space, for each of `count` parameter lines, in an array that the next call
 * overwrites. `minorForSpins` takes the place of the least share in the spin terms.
 */
export function differentiator(space: Space, count: number, minorForSpins = MINOR_SHARE): (level: Level) => Float64Array {
  const { size, sheets, sheetOf, bridges } = space;
  // The real parts of ψ, then the imaginary parts. A minor share is never the ket, so it counts twice as the bra.
  const shares = new Float64Array(2 * size);
  const sums = new Float64Array(count);
  /** The functions of one sheet that are kets. */
  const kets = new Int32Array(size);

  const add = (sheet: Sheet, ketCount: number, { to, factor }: Bridge, pattern: Pattern): void => {
    const { members, scales, isUniform } = pattern;
    const { start, bra, value } = pattern.matrix;
    const width = to.rotor.size;
    let sum = 0;
    for (let i = 0; i < ketCount; i++) {
      const f = kets[i];
      const re = shares[sheet.offset + f];
      const im = shares[size + sheet.offset + f];
      for (let e = start[f], end = start[f + 1]; e < end; e++) {
        const g = bra[e] < width ? bra[e] : bra[e] - width;
        const at = to.offset + g;
        const term = value[e] * (bra[e] < width ? shares[at] * re + shares[size + at] * im : shares[size + at] * re - shares[at] * im);
        sum += term;
        if (isUniform || term === 0) continue;
        for (let m = 0; m < members.length; m++)
          sums[members[m].line] +=
            factor * term * scales[m] * factorOf(members[m], to.rotor.n, to.rotor.k[g], sheet.rotor.n, sheet.rotor.k[f]);
      }
    }
    if (isUniform) for (let m = 0; m < members.length; m++) sums[members[m].line] += factor * sum * scales[m];
  };

  const addTerms = ({ functions, real, imaginary }: Level, isRotor: boolean, minor: number): void => {
    for (let i = 0; i < functions.length; i++) {
      shares[functions[i]] = Math.abs(real[i]) < minor ? 2 * real[i] : real[i];
      if (imaginary) shares[size + functions[i]] = imaginary[i];
    }
    for (let i = 0; i < functions.length; ) {
      const sheet = sheets[sheetOf[functions[i]]];
      let ketCount = 0;
      for (; i < functions.length && sheetOf[functions[i]] === sheet.index; i++)
        if (Math.abs(real[i]) >= minor) kets[ketCount++] = functions[i] - sheet.offset;
      const own = bridges[sheet.index];
      for (let b = 0; ketCount > 0 && b < own.length; b++) {
        if (own[b].channel.isRotor !== isRotor) continue;
        const { patterns } = own[b].coupling;
        for (let p = 0; p < patterns.length; p++) add(sheet, ketCount, own[b], patterns[p]);
      }
    }
  };

  return (level) => {
    const { functions, imaginary } = level;
    const isLong = !imaginary && functions.length > 8;
    for (let line = 0; line < count; line++) sums[line] = 0;
    addTerms(level, true, isLong ? MINOR_SHARE : 0);
    addTerms(level, false, isLong ? minorForSpins : 0);
    for (let i = 0; i < functions.length; i++) shares[functions[i]] = shares[size + functions[i]] = 0;
    return sums;
  };
}
