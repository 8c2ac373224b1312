/** Between the functions of a space and their printed quanta. */
import { mapped } from '../arrays.js';
import { isDegenerate } from '../model/molecule.js';
import { turnsIn, type Quanta } from '../model/quanta.js';
import type { Space } from './space.js';

/** By sheet, and by the turns of a ring. */
function spinQuantaOf(quanta: Quanta, { sheets }: Space): number[][][] {
  return mapped(sheets, ({ chain }) => {
    const own: number[][] = [];
    for (const turns of turnsIn(chain)) own[turns] = quanta.ofChain(chain, turns);
    return own;
  });
}

export function namer(quanta: Quanta, space: Space): (index: number) => number[] {
  const spins = spinQuantaOf(quanta, space);
  return (index) => {
    const sheet = space.sheetOf[index];
    const { rotor, offset } = space.sheets[sheet];
    const own = quanta.ofFunction(rotor, index - offset);
    for (const value of spins[sheet][quanta.turnsOf(rotor, index - offset)]) own.push(value);
    return own;
  };
}

/** Gives the first function with the quanta, or −1. The sign of K is free where it is never printed. */
export function finder(quanta: Quanta, space: Space): (wanted: readonly number[]) => number {
  const { states, isSymmetric, isOblate } = quanta.molecule;
  const quantaOf = namer(quanta, space);
  const hasK = quanta.before > (states.length > 1 ? 2 : 1);
  return (given) => {
    const v = quanta.stateOf(given);
    const k = hasK ? Math.abs(given[!isSymmetric && isOblate ? 2 : 1]) : 0;
    if (!(v in states)) return -1;
    const wanted = hasK && isSymmetric && isDegenerate(states[v], k) ? given.with(1, k) : given;
    for (const { rotor, offset } of space.sheets) {
      if (rotor.n !== wanted[0]) continue;
      for (const f of rotor.index[v]?.subarray(2 * k, 2 * k + 2) ?? [])
        if (f >= 0 && space.blockOf[offset + f] >= 0 && quantaOf(offset + f).every((value, i) => value === wanted[i]))
          return offset + f;
    }
    return -1;
  };
}
