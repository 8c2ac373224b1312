/** Between the functions of a space and their printed quanta. */
import { isDegenerate } from '../model/molecule.js';
import type { Quanta } from '../model/quanta.js';
import type { Space } from './space.js';

export function namer(quanta: Quanta, space: Space): (index: number) => number[] {
  const spins = space.sheets.map(({ chain }) => quanta.ofChain(chain));
  return (index) => {
    const sheet = space.sheets[space.sheetOf[index]];
    return quanta.ofFunction(sheet.rotor, index - sheet.offset).concat(spins[sheet.index]);
  };
}

/** Gives the first function with the quanta, or −1. The sign of K is free where it is never printed. */
export function finder(quanta: Quanta, space: Space): (wanted: readonly number[]) => number {
  const { states, isSymmetric, isOblate } = quanta.molecule;
  const spins = space.sheets.map(({ chain }) => quanta.ofChain(chain));
  const hasK = quanta.before > (states.length > 1 ? 2 : 1);
  return (given) => {
    const v = quanta.stateOf(given);
    const k = hasK ? Math.abs(given[!isSymmetric && isOblate ? 2 : 1]) : 0;
    if (!(v in states)) return -1;
    const wanted = hasK && isSymmetric && isDegenerate(states[v], k) ? given.with(1, k) : given;
    for (const { index, rotor, offset } of space.sheets) {
      if (rotor.n !== wanted[0] || spins[index].some((value, i) => value !== wanted[quanta.before + i])) continue;
      for (const f of rotor.index[v]?.subarray(2 * k, 2 * k + 2) ?? [])
        if (
          f >= 0 &&
          space.blockOf[offset + f] >= 0 &&
          quanta.ofFunction(rotor, f).every((value, i) => value === wanted[i])
        )
          return offset + f;
    }
    return -1;
  };
}
