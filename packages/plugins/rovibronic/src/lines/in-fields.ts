/** The lines between the M levels of a molecule in fields. The light's polarization refers to z, along the magnetic field. */
import { converge, FieldBasis, FieldLadder, FieldOperators, type Fields } from '../levels/fields.js';
import type { Ladder } from '../levels/levels.js';
import { highestRank, leastF } from '../model/model.js';
import { steps } from '../rotors/coupling.js';
import type { Combination } from '../rotors/entries.js';
import type { Band, Pair } from './band.js';

export interface FieldInput extends Fields {
  /** Between the fields. Unless it is zero, one ladder holds all M. */
  readonly angle: number;
  readonly polarization: 'parallel' | 'perpendicular' | 'random';
  /** Of the basis; found if left out. */
  readonly highestF?: number;
}

const LARGEST_BASIS = 4000;

/** Its mean over the components p is 1, so that all lines of a transition add up to its strength without fields. */
function polarizationOf({ polarization }: FieldInput, rank: number, p: number): number {
  if (Math.abs(p) > rank) return 0;
  if (polarization === 'random' || rank === 0) return 1;
  return polarization === 'parallel' ? 3 * Number(p === 0) : 1.5 * Math.abs(p);
}

export class BandInFields {
  readonly highestF: number;
  /** Of the energies, in the last step of the basis. */
  readonly change: number;
  readonly #operators: FieldOperators;
  readonly #ladders = new Map<string, FieldLadder>();

  constructor(
    readonly band: Band,
    readonly fields: FieldInput,
  ) {
    const { levels, input } = band;
    const operators = (this.#operators = new FieldOperators(levels));
    const manifolds = [...new Set(band.manifoldPairs.flat())];
    // The least |M| has the most levels, and the strongest coupling among them.
    const energiesAt = (highestF: number): number[] =>
      manifolds.flatMap((manifold) => {
        const { energies, parents } = new FieldLadder(
          operators,
          manifold,
          this.#mOf(leastF(input.model, manifold)),
          highestF,
          fields,
        );
        return [...energies.filter((_, i) => parents[i].f <= input.jMax).sort()];
      });
    const isTooLarge = (highestF: number): boolean =>
      highestF > input.jMax + 3 &&
      new FieldBasis(levels, manifolds, this.#mOf(leastF(input.model, manifolds[0])), highestF).size > LARGEST_BASIS;
    ({ highestF: this.highestF, change: this.change } =
      fields.highestF === undefined
        ? converge(input.jMax + 1, isTooLarge, energiesAt)
        : { highestF: fields.highestF, change: 0 });
    this.#renormalise(manifolds);
  }

  #mOf(m: number): number | undefined {
    return this.fields.angle === 0 ? m : undefined;
  }

  /** The one that holds this M. */
  ladder(manifold: number, held: number): FieldLadder {
    const m = this.#mOf(held);
    const key = `${manifold} ${m}`;
    const ladder = this.#ladders.get(key) ?? new FieldLadder(this.#operators, manifold, m, this.highestF, this.fields);
    this.#ladders.set(key, ladder);
    return ladder;
  }

  /** The fields move molecules among the levels, but make none. */
  #renormalise(manifolds: readonly number[]): void {
    const { model, jMax } = this.band.input;
    const populationOf = (ladder: Ladder, isKept: (level: number) => boolean): number =>
      this.band
        .sideOf(ladder)
        .occupancy.reduce((sum, own, i) => sum + (isKept(i) ? own * ladder.weights[i] * ladder.multiplicity : 0), 0);
    let gain = 1;
    for (const manifold of manifolds) {
      const top = jMax - ((jMax + leastF(model, manifold)) % 1);
      for (const f of steps(top % 1, top)) gain -= populationOf(this.band.levels.at(manifold, f), () => true);
      for (const ladder of new Set(steps(-top, top).map((m) => this.ladder(manifold, m))))
        gain += populationOf(ladder, (i) => ladder.parents[i].f <= jMax);
    }
    for (const ladder of this.#ladders.values())
      this.band.sideOf(ladder).occupancy.forEach((own, i, all) => (all[i] = own / gain));
  }

  between(to: FieldLadder, from: FieldLadder, isWhole = false): Pair[] {
    const { band } = this;
    const rank = highestRank(band.input.model);
    const ps = to.m === undefined || from.m === undefined ? steps(-rank, rank) : [to.m - from.m];
    const tensors = ps.flatMap((p) =>
      band.channels.map((channel, c): Combination => {
        const tensor = { key: String(c), rank: channel.rank, between: band.tensorOf.bind(band, channel) };
        return Math.abs(p) > channel.rank ? [] : [[this.#operators.component(tensor, p, to.basis, from.basis), 1]];
      }),
    );
    const polarizations = ps.flatMap((p) => band.channels.map((own) => polarizationOf(this.fields, own.rank, p)));
    return band.pairsOf(to, from, tensors, polarizations, isWhole);
  }

  *pairs(): Generator<Pair> {
    const { model, jMax } = this.band.input;
    const rank = highestRank(model);
    for (const [to, from] of this.band.manifoldPairs) {
      const top = jMax - ((jMax + leastF(model, from)) % 1);
      if (this.fields.angle !== 0) yield* this.between(this.ladder(to, top), this.ladder(from, top));
      else
        for (const m of steps(-top, top))
          for (const own of steps(to === from ? m : Math.max(m - rank, -top), Math.min(m + rank, top)))
            yield* this.between(this.ladder(to, own), this.ladder(from, m));
    }
  }
}
