/** The lines of a model: two matrix products for each pair of pieces, and then a loop over their levels. */
import type { LinearAlgebra } from '@spindrift/numerics';
import { lowestOf } from '../levels/census.js';
import { squareAt, transformed, type Planes } from '../levels/eigenstates.js';
import { Levels, type Ladder, type SolvedShell } from '../levels/levels.js';
import { occupancyOf, type Populations } from '../levels/populations.js';
import { highestRank, leastF, type Model } from '../model/model.js';
import type { Intensity } from '../model/schema.js';
import { steps } from '../rotors/coupling.js';
import type { Combination } from '../rotors/entries.js';
import { channelsOf, powerOf, RULES, type Channel, type Rule } from './intensity.js';

/** Below this, in cm⁻¹, two levels are one; below this share of the largest possible, a strength is rounding. */
const LEAST_POSITION = 1e-11;
const LEAST_STRENGTH = 1e-25;

/** What a unit of work knows of a molecule and the experiment. */
export interface BandInput {
  readonly model: Model;
  /** The abundance. */
  readonly weight: number;
  readonly populations: Populations;
  readonly intensity: Intensity;
  readonly jMax: number;
  readonly range: readonly [number, number];
  /** Lines weaker than this are left out, and so are those of levels with less than `leastPopulation`. */
  readonly minIntensity: number;
  readonly leastPopulation: number;
}

export interface Side {
  readonly ladder: Ladder;
  readonly occupancy: Float64Array;
}

/** The transitions between two pieces. Either may hold the upper level of a line. */
export interface Pair {
  readonly left: Side;
  readonly right: Side;
  readonly pieces: readonly [number, number];
  /** For each channel; in crossed fields, the channels over again for each component of the light. */
  readonly amplitudes: readonly (Planes | undefined)[];
  /** For each of those, the factor of the light's polarization. */
  readonly polarizations: readonly number[];
}

/** `a` and `b` are the levels on the left and right, and `at` is their place in the amplitudes. */
export type LineVisitor = (a: number, b: number, at: number, position: number, intensity: number) => void;

export class Band {
  readonly levels: Levels;
  readonly channels: readonly Channel[];
  readonly rule: Rule;
  /** The factor of each channel's strengths, with the abundance. */
  readonly weights: readonly number[];
  /** Where each manifold has its lowest level, to tell a turnover. */
  readonly lowest: [manifold: number, f: number, energy: number][] = [];
  readonly #occupancyOf: (ladder: Ladder) => Float64Array;
  readonly #sides = new WeakMap<Ladder, Side>();
  /** No strength is above this times the degeneracy. */
  readonly #bound: number;

  constructor(
    readonly input: BandInput,
    algebra: LinearAlgebra,
  ) {
    const { model, intensity, weight, populations } = input;
    this.levels = new Levels(model, algebra);
    this.channels = channelsOf(model);
    this.rule = RULES[intensity];
    this.weights = this.channels.map((channel) => weight * this.rule.weightOf(channel));
    this.#occupancyOf = occupancyOf(this.levels, populations);
    const spins = Math.max(...model.states.map(({ spin }) => 2 * spin + 1));
    this.#bound = 4 * spins * model.moments.reduce((sum, { strength }) => sum + Math.abs(strength), 0) ** 2;
  }

  sideOf(ladder: Ladder): Side {
    const side = this.#sides.get(ladder) ?? { ladder, occupancy: this.#occupancyOf(ladder) };
    this.#sides.set(ladder, side);
    return side;
  }

  /** The pairs of manifolds that moments join, each once. */
  get manifoldPairs(): number[][] {
    const { moments, states } = this.input.model;
    const pairs = moments.map(({ bra, ket }) => [states[bra].manifold, states[ket].manifold].sort((a, b) => b - a));
    return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];
  }

  tensorOf(
    { moments }: Channel,
    to: SolvedShell,
    from: SolvedShell,
    strengths = this.input.model.moments.map(({ strength }) => strength),
  ): Combination {
    return moments
      .filter((i) => strengths[i] !== 0)
      .map((i) => [this.levels.rotor.tensor(to.shell, from.shell, i), strengths[i]]);
  }

  /** Whether any line between two pieces can be in range and strong enough. */
  #canPass(left: Side, right: Side, a: number, b: number): boolean {
    const { range, minIntensity, leastPopulation } = this.input;
    const [x, y] = [left.ladder.states.pieces[a], right.ladder.states.pieces[b]];
    const [least, most] = [
      x.energies[0] - y.energies[y.members.length - 1],
      x.energies[x.members.length - 1] - y.energies[0],
    ];
    const highest = Math.max(most, -least);
    if (highest < range[0] || Math.max(least, -most) > range[1]) return false;
    if (!this.rule.isThermal) return true;
    let occupancy = 0;
    for (const level of x.members) occupancy = Math.max(occupancy, left.occupancy[level]);
    for (const level of y.members) occupancy = Math.max(occupancy, right.occupancy[level]);
    const population =
      occupancy * left.ladder.weights[x.members[0]] * Math.max(left.ladder.multiplicity, right.ladder.multiplicity, 20);
    return (
      population >= leastPopulation &&
      population * this.#bound * Math.max(...this.weights) * powerOf(highest, this.rule.power) >= minIntensity
    );
  }

  /** `tensors` and `polarizations` are as in a `Pair`. With `isWhole`, no pair is passed over. */
  pairsOf(
    to: Ladder,
    from: Ladder,
    tensors: readonly Combination[],
    polarizations = tensors.map(() => 1),
    isWhole = false,
  ): Pair[] {
    const [left, right] = [this.sideOf(to), this.sideOf(from)];
    const isWanted = (a: number, b: number): boolean =>
      isWhole || ((to !== from || a >= b) && this.#canPass(left, right, a, b));
    const blocks = tensors.map((tensor) => transformed(to.states, tensor, from.states, this.levels.algebra, isWanted));
    const count = from.states.pieces.length;
    return [...new Set(blocks.flatMap((own) => [...own.keys()]))].map((key) => ({
      left,
      right,
      pieces: [Math.floor(key / count), key % count],
      amplitudes: blocks.map((own) => own.get(key)),
      polarizations,
    }));
  }

  between(to: SolvedShell, from: SolvedShell, isWhole = false): Pair[] {
    return this.pairsOf(
      to,
      from,
      this.channels.map((channel) => this.tensorOf(channel, to, from)),
      undefined,
      isWhole,
    );
  }

  /** All pairs whose right side has ⌊F⌋ from `first` to `last`. */
  *pairs(first: number, last: number): Generator<Pair> {
    const { model, jMax } = this.input;
    const [rank, manifoldPairs] = [highestRank(model), this.manifoldPairs];
    for (const floor of steps(first, last)) {
      this.levels.forget(floor - rank);
      for (const [to, from] of manifoldPairs) {
        const f = floor + leastF(model, from);
        if (f > jMax) continue;
        for (const own of steps(to === from ? f : Math.max(f - rank, f % 1), Math.min(f + rank, jMax)))
          yield* this.between(this.levels.at(to, own), this.levels.at(from, f));
      }
      for (const manifold of new Set(manifoldPairs.flat())) {
        const f = floor + leastF(model, manifold);
        if (f <= jMax) this.lowest.push([manifold, f, lowestOf(this.levels.at(manifold, f).energies)]);
      }
    }
  }

  /** Σ factor × S over the channels, where S includes the spin weight. */
  strengthAt({ amplitudes, left, pieces }: Pair, at: number, factors: readonly number[]): number {
    let sum = 0;
    for (let c = 0; c < amplitudes.length; c++) {
      const planes = amplitudes[c];
      if (planes) sum += factors[c] * squareAt(planes, at);
    }
    return sum * left.ladder.weights[left.ladder.states.pieces[pieces[0]].members[0]];
  }

  /** The intensity over the strength, of the line from level `b` of `lower` to level `a` of `upper`. */
  factorOf(upper: Side, a: number, lower: Side, b: number, position: number): number {
    const weight = upper.ladder.weights[a];
    const factor = this.rule.factor(
      upper.occupancy[a],
      lower.occupancy[b],
      weight * upper.ladder.multiplicity,
      weight * lower.ladder.multiplicity,
    );
    return factor * powerOf(position, this.rule.power);
  }

  /** The factors of a pair's strengths, the range of positions, and the least strength and strength × occupancy. */
  limitsOf({ left, pieces, polarizations }: Pair): {
    factors: number[];
    lowest: number;
    highest: number;
    least: number;
    faint: number;
  } {
    const [{ range, leastPopulation }, { weights }, { ladder }] = [this.input, this, left];
    const factors = polarizations.map((own, c) => own * weights[c % weights.length]);
    const g = ladder.weights[ladder.states.pieces[pieces[0]].members[0]] * ladder.multiplicity;
    const scale = this.#bound * Math.max(...factors);
    return {
      factors,
      lowest: Math.max(range[0], LEAST_POSITION),
      highest: range[1],
      least: LEAST_STRENGTH * scale * g,
      faint: this.rule.isThermal ? leastPopulation * scale : 0,
    };
  }

  /** `position` is negative where the upper level is on the right. */
  forEachLine(pair: Pair, visit: LineVisitor): void {
    const { left, right, pieces } = pair;
    const { minIntensity } = this.input;
    const { factors, lowest, highest, least, faint } = this.limitsOf(pair);
    const [x, y] = [left.ladder.states.pieces[pieces[0]], right.ladder.states.pieces[pieces[1]]];
    const columns = y.members.length;
    for (let i = 0; i < x.members.length; i++)
      for (let j = 0, end = x === y ? i : columns; j < end; j++) {
        const strength = this.strengthAt(pair, i * columns + j, factors);
        if (strength <= least) continue;
        const [a, b] = [x.members[i], y.members[j]];
        const position = x.energies[i] - y.energies[j];
        const size = Math.abs(position);
        if (size < lowest || size > highest || strength * (left.occupancy[a] + right.occupancy[b]) < faint) continue;
        const intensity =
          strength * (position > 0 ? this.factorOf(left, a, right, b, size) : this.factorOf(right, b, left, a, size));
        if (Math.abs(intensity) >= minIntensity) visit(a, b, i * columns + j, position, intensity);
      }
  }
}
