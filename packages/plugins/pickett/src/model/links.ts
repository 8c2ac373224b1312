/**
 * Which states an operator joins. The functions of an l-doubled pair are made of |l, K⟩ and |−l, −K⟩; here the state
 * with l > 0 stands for |l⟩ and its partner for |−l⟩, at either sign of K.
 */
import { signedL, type Molecule } from './molecule.js';

export interface Link {
  readonly bra: number;
  readonly ket: number;
  /** The operator is multiplied by this power of i. */
  readonly phase: number;
  /** The sign that ΔK must have, or 0. */
  readonly direction: number;
}

export interface LinkRule {
  /** The power of i from the lower state to the higher. */
  readonly phase: number;
  /** The operator has a factor of the sign of l. */
  readonly hasLz: boolean;
}

export function linksOf({ states }: Molecule, v1: number, v2: number, { phase, hasLz }: LinkRule): Link[] {
  const mirror = (v: number): number => states[v].partner ?? v;
  const [high, low] = [Math.max(v1, v2), Math.min(v1, v2)];
  const deltaL = signedL(states, high) - signedL(states, low);
  const direction = Math.sign(deltaL) * Math.sign(v1 - v2);
  const own = high === low ? 0 : phase;
  const links = new Map<string, Link>();
  const add = (bra: number, ket: number, turn: number, sign: number): void => {
    for (const link of [
      { bra, ket, phase: turn, direction: sign },
      { bra: ket, ket: bra, phase: -turn, direction: -sign },
    ])
      if (!links.has(`${link.bra} ${link.ket}`)) links.set(`${link.bra} ${link.ket}`, link);
  };
  add(high, low, own, direction);
  add(mirror(high), mirror(low), own + (hasLz ? 2 : 0), -direction);
  return [...links.values()];
}
