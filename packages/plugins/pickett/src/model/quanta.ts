/** The quantum numbers as the files print them. */
import { chainsOf, type Chain } from './chains.js';
import { remembered } from './channel.js';
import { familiesOf, isDegenerate, totalSpin, type Family, type Molecule } from './molecule.js';
import type { Shell } from './shell.js';

export class Quanta {
  /** NQN */
  readonly count: number;
  /** How many stand before the spin quanta. */
  readonly before: number;
  /** How many spin quanta there are, before they collapse to a running index and F. */
  readonly spins: number;
  readonly isCollapsed: boolean;
  readonly #kCount: number;
  readonly #patterns = new Map<number, string[]>();

  constructor(readonly molecule: Molecule) {
    const { states, isSymmetric, mostQuanta } = molecule;
    this.#kCount = !isSymmetric ? 2 : states.some(({ kMax }) => kMax > 0) ? 1 : 0;
    this.before = 1 + this.#kCount + (states.length > 1 ? 1 : 0);
    this.spins = Math.max(...states.map(({ spins }) => spins.length));
    this.isCollapsed = this.before + this.spins > mostQuanta;
    this.count = this.before + (this.isCollapsed ? 2 : this.spins);
  }

  stateOf(quanta: readonly number[]): number {
    return this.molecule.states.length > 1 ? quanta[this.before - 1] : 0;
  }

  /** ⌈F⌉ */
  totalOf(quanta: readonly number[]): number {
    return quanta[this.spins > 0 ? this.count - 1 : 0];
  }

  /** N, then K or Ka and Kc, then v. */
  ofFunction({ n, v, k, odd }: Shell, f: number): number[] {
    const { states, isOblate } = this.molecule;
    const state = states[v[f]];
    const quanta = [n];
    if (this.#kCount === 1) quanta.push(odd[f] && !isDegenerate(state, k[f]) ? 0 - k[f] : k[f]);
    if (this.#kCount === 2) {
      const isPaired = state.lSign !== 0 && (state.fold < 3 || isDegenerate(state, k[f]));
      const other = n - k[f] + (isPaired ? Number(state.lSign > 0) : (n + odd[f]) & 1);
      quanta.push(isOblate ? other : k[f], isOblate ? k[f] : other);
    }
    if (states.length > 1) quanta.push(v[f]);
    return quanta;
  }

  /** The spin quanta, rounded up. */
  ofChain(chain: Chain): number[] {
    const { quanta } = chain;
    if (this.isCollapsed) return [this.#runningIndex(chain), Math.ceil(quanta[quanta.length - 1])];
    return Array.from({ length: this.spins }, (_, i) => Math.ceil(quanta[Math.min(i + 1, quanta.length - 1)]));
  }

  /** The place of the chain among all those of a large F: by rising N, rising Itot, and falling quanta from the last. */
  #runningIndex(chain: Chain): number {
    const { family } = chain;
    const patternOf = ({ quanta }: Chain): number[] => {
      const f = quanta[quanta.length - 1];
      const inner = quanta.slice(1, -1).reverse();
      return [quanta[0] - f, ...inner.map((value, i) => (family.hasTotal && i === 0 ? value : f - value))];
    };
    const all = remembered(this.#patterns, family.index, () =>
      chainsOf(family, 2 * totalSpin(family.spins) + family.half + 100)
        .map(patternOf)
        .sort((a, b) => a.map((value, i) => value - b[i]).find((step) => step !== 0) ?? 0)
        .map(String),
    );
    return all.indexOf(String(patternOf(chain)));
  }

  /** QNFMT for each state. */
  formats(): number[] {
    const formats: number[] = [];
    for (const family of familiesOf(this.molecule)) for (const v of family.members) formats[v] = this.#formatOf(family);
    return formats;
  }

  #formatOf(family: Family): number {
    const [{ quanta }] = chainsOf(family, family.half + 100);
    const shown = this.isCollapsed
      ? [family.half]
      : Array.from({ length: this.spins }, (_, i) => quanta[Math.min(i + 1, quanta.length - 1)]);
    const halves = shown.reduce((bits, value) => 2 * bits + (Number.isInteger(value) ? 0 : 1), 0);
    const kind =
      this.before + (this.molecule.states.length > 1 ? 10 : 0) + (this.isCollapsed ? 40 : family.hasTotal ? 20 : 0);
    return 100 * kind + 10 * (halves > 9 ? halves & 7 : halves) + (this.count % 10);
  }
}
