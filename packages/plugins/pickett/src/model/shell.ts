import { weightOf, type Family, type Molecule } from './molecule.js';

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
  /** For even and for odd Itot. */
  readonly weights: readonly [number[], number[]];
  /** By v, then by 2K for the sign 1 and 2K + 1 for −1: the function, or −1. */
  readonly index: (Int32Array | undefined)[];
  /** The functions that keep only their diagonal elements. */
  readonly isCut: Uint8Array;
}

export function shellOf({ states, isOblate, diag }: Molecule, family: Family, n: number): Shell {
  const [vs, ks, signs, odds, even, odd]: number[][] = [[], [], [], [], [], []];
  const index: Shell['index'] = [];
  for (const v of family.members) {
    const state = states[v];
    const last = Math.min(n, state.kMax);
    const table = (index[v] = new Int32Array(2 * last + 2).fill(-1));
    for (let k = Math.max(state.kMin, state.lSign); k <= last; k++) {
      for (let gamma = 0; gamma <= (k > 0 || state.lSign < 0 ? 1 : 0); gamma++) {
        const parity = (n + k + gamma) & 1;
        const first = weightOf(state, isOblate, k, parity, 0);
        const second = family.hasTotal ? weightOf(state, isOblate, k, parity, 1) : first;
        if (first === 0 && second === 0) continue;
        table[2 * k + gamma] = vs.length;
        vs.push(v);
        ks.push(k);
        signs.push(1 - 2 * gamma);
        odds.push(parity);
        even.push(first);
        odd.push(second);
      }
    }
  }
  const isCut = new Uint8Array(vs.length).fill(Number(diag < 0));
  return { family, n, size: vs.length, v: vs, k: ks, sign: signs, odd: odds, weights: [even, odd], index, isCut };
}

/** The state and the D2 species of a function. */
export function phaseClass({ v, k, odd }: Shell, f: number): number {
  return 4 * v[f] + 2 * (k[f] & 1) + odd[f];
}
