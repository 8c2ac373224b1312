/** The quantum numbers as the files print them. */
import { remembered } from '../arrays.js';
import { chainsOf, type Chain } from './chains.js';
import { familiesOf, isDegenerate, totalSpin, turnsOf, type Family, type Molecule } from './molecule.js';
import type { Shell } from './shell.js';

/** The turns of the one or two states that a chain stands for. */
export function turnsIn({ family: { equivalent }, multiplet }: Chain): number[] {
  return multiplet ? [...new Set([multiplet.turns, (equivalent - multiplet.turns) % equivalent])] : [0];
}

/** The quantum ns of a ring of n spins: 2α, with α = l − K modulo n; one more if it is odd, and 2n more for each copy. */
function auxiliaryOf({ family: { equivalent }, multiplet }: Chain, turns: number): number {
  if (!multiplet) return 0;
  return 2 * ((equivalent - turns) % equivalent) + Number(multiplet.isOdd) + 2 * equivalent * multiplet.copy;
}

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
    this.spins = Math.max(
      ...states.map(({ spins, equivalent }) => spins.length - (equivalent > 2 ? equivalent - 3 : 0)),
    );
    this.isCollapsed = this.before + this.spins > mostQuanta;
    this.count = this.before + (this.isCollapsed ? 2 : this.spins);
  }

  /** The same, without a running index. */
  unfolded(): Quanta {
    return new Quanta({ ...this.molecule, mostQuanta: Infinity });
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

  /** The turns of the state of a ring of spins that goes with a function. */
  turnsOf({ v, k }: Shell, f: number): number {
    const state = this.molecule.states[v[f]];
    return state.equivalent > 2 ? turnsOf(state, k[f]) : 0;
  }

  /** The spin quanta, rounded up. */
  ofChain(chain: Chain, turns: number): number[] {
    const { quanta } = chain;
    if (this.isCollapsed) return [this.runningIndex(chain, turns), Math.ceil(quanta[quanta.length - 1])];
    return this.#spinQuanta(chain, turns).map(Math.ceil);
  }

  #spinQuanta(chain: Chain, turns: number): number[] {
    const own = chain.multiplet ? chain.quanta.toSpliced(-2, 0, auxiliaryOf(chain, turns)) : chain.quanta;
    return Array.from({ length: this.spins }, (_, i) => own[Math.min(i + 1, own.length - 1)]);
  }

  /** The place among all chains of a large F: by rising N, rising Itot, falling quanta from the last, and rising ns. */
  runningIndex(chain: Chain, turns: number): number {
    const { family } = chain;
    const patternOf = (own: Chain, side: number): number[] => {
      const f = own.quanta[own.quanta.length - 1];
      const inner = own.quanta.slice(1, -1).reverse();
      const steps = inner.map((value, i) => (family.equivalent > 0 && i === 0 ? value : f - value));
      return [own.quanta[0] - f, ...steps, auxiliaryOf(own, side)];
    };
    const all = remembered(this.#patterns, family.index, () =>
      chainsOf(family, 2 * totalSpin(family.spins) + family.half + 100)
        .flatMap((own) => turnsIn(own).map((side) => patternOf(own, side)))
        .sort((a, b) => a.map((value, i) => value - b[i]).find((step) => step !== 0) ?? 0)
        .map(String),
    );
    return all.indexOf(String(patternOf(chain, turns)));
  }

  /** QNFMT for each state. */
  formats(): number[] {
    const formats: number[] = [];
    for (const family of familiesOf(this.molecule)) for (const v of family.members) formats[v] = this.#formatOf(family);
    return formats;
  }

  #formatOf(family: Family): number {
    const [chain] = chainsOf(family, family.half + 100);
    const shown = this.isCollapsed ? [family.half] : this.#spinQuanta(chain, 0);
    const halves = shown.reduce((bits, value) => 2 * bits + (Number.isInteger(value) ? 0 : 1), 0);
    const coupling = this.isCollapsed ? 40 : family.equivalent > 2 ? 60 : 10 * family.equivalent;
    const kind = this.before + (this.molecule.states.length > 1 ? 10 : 0) + coupling;
    return 100 * kind + 10 * (halves > 9 ? halves & 7 : halves) + (this.count % 10);
  }
}
