/** The coherence orders of a molecule, and which of them can still reach the receiver. */
import type { Molecule } from '../system/molecule.js';
import { areaOf, hasGradient, keeps, pulsedBy, type Step } from './step.js';

/** Sets of orders, one for each isotope, are numbered so that negating them reverses the list. */
export class Orders {
  readonly all: number[][];
  /** Σγp of each. */
  readonly windings: number[];
  /** The number of the set that is all zero. */
  readonly zero: number;
  readonly #highest: number[];

  constructor({ nuclei, gammas }: Molecule) {
    this.#highest = gammas.map((_, i) =>
      nuclei.reduce((sum, { isotope, spin, count }) => sum + (isotope === i ? 2 * spin * count : 0), 0),
    );
    this.all = this.#highest.reduce<number[][]>(
      (sets, most) => sets.flatMap((set) => Array.from({ length: 2 * most + 1 }, (_, p) => [...set, p - most])),
      [[]],
    );
    this.windings = this.all.map((set) => set.reduce((sum, p, i) => sum + p * gammas[i], 0));
    this.zero = (this.all.length - 1) / 2;
  }

  numberOf(set: readonly number[]): number {
    return set.reduce((number, p, i) => number * (2 * this.#highest[i] + 1) + p + this.#highest[i], 0);
  }

  /** Order −1 of one isotope. */
  detected(channel: number): number {
    return this.numberOf(this.#highest.map((_, i) => -Number(i === channel)));
  }

  /** For each set, a number that is equal for those which a step can turn into each other, either way. */
  familiesOf(step: Step): number[] {
    const pulsed = pulsedBy(step);
    return this.all.map((set) => this.numberOf(set.map((p, i) => (pulsed.includes(i) ? 0 : p))));
  }
}

/** The number of half turns of an ideal pulse, if it is whole. Such a pulse keeps or negates each order. */
export function halfTurnsOf(step: Step): number | undefined {
  if (step.kind !== 'pulse' || step.duration > 0) return undefined;
  const turns = Math.round(step.flip / Math.PI);
  return Math.abs(step.flip - turns * Math.PI) < 1e-13 ? turns : undefined;
}

/** For each set of orders, the range of the Δk that are still to come on its ways to the receiver; none without a way. */
export type Prospects = readonly (readonly [low: number, high: number] | undefined)[];

/** Before each step, and after the last. Loops must hold no gradient. */
export function prospectsOf(
  steps: readonly Step[],
  orders: Orders,
  targets: readonly number[],
  sign: number,
): Prospects[] {
  const strongest = Math.max(...orders.windings);
  const families = new Map<Step, number[]>();
  const earlier = (later: Prospects, step: Step): Prospects => {
    const area = hasGradient(step) ? areaOf(step, { sign }) : 0;
    if (step.kind === 'select') return later.map((range, i) => (keeps(step, orders.all[i]) ? range : undefined));
    if (step.kind === 'evolve' || step.kind === 'delay')
      return area === 0
        ? later
        : later.map(
            (range, i) => range && [range[0] + area * orders.windings[i], range[1] + area * orders.windings[i]],
          );
    const turns = halfTurnsOf(step);
    if (turns !== undefined) {
      const negated = turns % 2 === 0 ? [] : pulsedBy(step);
      return orders.all.map((set) => later[orders.numberOf(set.map((p, i) => (negated.includes(i) ? -p : p)))]);
    }
    const family = families.get(step) ?? orders.familiesOf(step);
    families.set(step, family);
    const [unions, own] = [new Map<number, readonly [number, number]>(), Math.abs(area) * strongest];
    later.forEach((range, i) => {
      const [low, high] = unions.get(family[i]) ?? [Infinity, -Infinity];
      if (range) unions.set(family[i], [Math.min(low, range[0] - own), Math.max(high, range[1] + own)]);
    });
    return family.map((number) => unions.get(number));
  };
  const prospects: Prospects[] = [orders.all.map((_, i) => (targets.includes(i) ? [0, 0] : undefined))];
  for (const step of steps.toReversed()) prospects.push(earlier(prospects[prospects.length - 1], step));
  return prospects.reverse();
}
