import { sideOf, speciesCount, weightOf, type Family, type Molecule } from './molecule.js';

/** The Wang functions (|v, K⟩ + sign·|v̄, −K⟩)/√2 of one N and one family; v̄ is v, or its l-doubled partner. */
export interface Shell {
  readonly family: Family;
  readonly n: number;
  readonly size: number;
  readonly v: number[];
  readonly k: number[];
  readonly sign: number[];
  /** The parity of Ka + Kc. */
  readonly odd: number[];
  /** By the species of the spins. */
  readonly weights: readonly number[][];
  /** Functions are in one sub-block if they agree in this: the state, the D2 species, and the side of a ring. */
  readonly subBlock: number[];
  /** By v, then by 2K for the sign 1 and 2K + 1 for −1: the function, or −1. */
  readonly index: (Int32Array | undefined)[];
  /** The functions that keep only their diagonal elements. */
  readonly isCut: Uint8Array;
}

export function shellOf({ states, isOblate, diag }: Molecule, family: Family, n: number): Shell {
  const [vs, ks, signs, odds, subBlock]: number[][] = [[], [], [], [], []];
  const weights = Array.from({ length: speciesCount(family) }, (): number[] => []);
  const index: Shell['index'] = [];
  for (const v of family.members) {
    const state = states[v];
    const last = Math.min(n, state.kMax) | 0;
    const table = (index[v] = new Int32Array(2 * last + 2).fill(-1));
    for (let k = Math.max(state.kMin, state.lSign) | 0; k <= last; k++) {
      for (let gamma = 0; gamma <= (k > 0 || state.lSign < 0 ? 1 : 0); gamma++) {
        const parity = (n + k + gamma) & 1;
        let isAbsent = true;
        for (let species = 0; species < weights.length; species++)
          if ((weights[species][vs.length] = weightOf(state, isOblate, k, parity, species)) > 0) isAbsent = false;
        if (isAbsent) continue;
        table[2 * k + gamma] = vs.length;
        vs.push(v);
        ks.push(k);
        signs.push(gamma ? -1 : 1);
        odds.push(parity);
        subBlock.push(8 * v + (state.equivalent > 2 && sideOf(state, k) < 0 ? 4 : 0) + 2 * (k & 1) + parity);
      }
    }
  }
  for (const own of weights) own.length = vs.length;
  const isCut = new Uint8Array(vs.length).fill(Number(diag < 0));
  return { family, n, size: vs.length, v: vs, k: ks, sign: signs, odd: odds, weights, subBlock, index, isCut };
}

/** The state and the D2 species of a function. */
export function phaseClass({ v, k, odd }: Shell, f: number): number {
  return 4 * v[f] + 2 * (k[f] & 1) + odd[f];
}
