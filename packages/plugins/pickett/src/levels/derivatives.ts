import type { Level } from './level.js';
import type { Space } from './space.js';

/** Products of two shares below this are left out. */
const MINOR_SHARE = 1e-4;

/** Gives ∂E/∂p = ⟨ψ|O|ψ⟩ of the levels of a space, for each of `count` parameter lines. */
export function differentiator(space: Space, count: number): (level: Level) => number[] {
  const [re, im] = [new Float64Array(space.size), new Float64Array(space.size)];
  const sums = new Float64Array(count);
  return ({ functions, real, imaginary }) => {
    // A minor share is never the ket, so it counts twice as the bra.
    const isMinor = (i: number): boolean => !imaginary && functions.length > 8 && Math.abs(real[i]) < MINOR_SHARE;
    for (let i = 0; i < functions.length; i++) {
      re[functions[i]] = isMinor(i) ? 2 * real[i] : real[i];
      if (imaginary) im[functions[i]] = imaginary[i];
    }
    for (let i = 0; i < functions.length; i++) {
      if (isMinor(i)) continue;
      const sheet = space.sheets[space.sheetOf[functions[i]]];
      const f = functions[i] - sheet.offset;
      for (const { to, factor, coupling } of space.bridges[sheet.index]) {
        const { start, bra, line, value } = coupling.elements;
        const { offset } = to;
        const { size } = to.rotor;
        const a = factor * real[i];
        const b = imaginary ? factor * imaginary[i] : 0;
        for (let e = start[f], end = start[f + 1]; e < end; e++) {
          const at = offset + bra[e];
          if (bra[e] < size) sums[line[e]] += value[e] * (imaginary ? re[at] * a + im[at] * b : re[at] * a);
          else sums[line[e]] += value[e] * (im[at - size] * a - re[at - size] * b);
        }
      }
    }
    for (const index of functions) re[index] = im[index] = 0;
    const derivatives: number[] = [];
    for (let p = 0; p < count; p++) derivatives.push(sums[p]);
    sums.fill(0);
    return derivatives;
  };
}
