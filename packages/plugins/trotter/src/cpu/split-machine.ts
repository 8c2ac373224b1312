/**
 * Spins 1/2 whose vectors do not fit one WebAssembly memory. They lie in ordinary arrays, and pass through the kernels
 * a window at a time. A window leaves out one run of sites; any k sites lie together in one of the top k + 1 windows.
 */
import { elementsOf, type Element } from '@spindrift/clusters';
import { range, type LinearOperator, type Team, type Workspace } from '@spindrift/numerics';
import type { Amplitudes, GateMachine, Layer, State, Take } from '../machine.js';
import { IDENTITY, type LocalTerm } from '../operators.js';
import { factorOf, fillProduct, type Start } from '../product-state.js';
import { spaceOf, type Space } from '../space.js';
import type { HostMachine } from './host.js';
import { CpuMachine } from './machine.js';

/** The first site that a window leaves out. */
type Cut = number;

export class SplitMachine implements HostMachine, GateMachine {
  readonly isWhole = true;
  sample = 0;
  readonly #inner: CpuMachine;
  readonly #sites: number;
  /** The sites that a window leaves out, and the number of their states. */
  readonly #left: number;
  readonly #slices: number[];
  readonly #vectors: Amplitudes[] = [];
  readonly #grouped = new Map<readonly Element[], Map<Cut, { places: number[]; elements: Element[] }>>();
  readonly #identity: readonly Element[];
  readonly #a: State;
  readonly #b: State;

  constructor(
    private readonly space: Space,
    private readonly window: number,
    private readonly isSingle: boolean,
    private readonly origin: Start,
    team: Team,
    workspace: Workspace,
  ) {
    this.#sites = space.sizes.length;
    this.#left = this.#sites - window;
    this.#slices = range(2 ** this.#left);
    const start =
      origin instanceof Float64Array ? origin : { ...origin, directions: origin.directions.slice(0, window) };
    this.#inner = new CpuMachine(spaceOf(space.spins.slice(0, window)), isSingle, start, team, workspace);
    [this.#a, this.#b] = [this.#inner.allocate(), this.#inner.allocate()];
    this.#identity = elementsOf(space, IDENTITY);
  }

  allocate(): State {
    return this.#vectors.push(new (this.isSingle ? Float32Array : Float64Array)(2 * this.space.dimension)) - 1;
  }

  amplitudes(state: State): Amplitudes {
    return this.#vectors[state];
  }

  read(state: State, take: Take<Amplitudes>): void {
    take(this.#vectors[state], 0);
  }

  start(state: State, start = this.origin): void {
    if (start instanceof Float64Array) return this.#vectors[state].set(start);
    const { directions, random } = start;
    const half = this.#sites >> 1;
    const [low, high] = [
      factorOf(this.space, directions, 0, half),
      factorOf(this.space, directions, half, this.#sites),
    ];
    fillProduct(this.#vectors[state], low, high, random, this.sample);
  }

  copy(to: State, from: State, factor = 1): void {
    const [target, source] = [this.#vectors[to], this.#vectors[from]];
    if (factor === 1) target.set(source);
    else for (let k = 0; k < source.length; k++) target[k] = factor * source[k];
  }

  apply(to: State, elements: readonly Element[], from: State): void {
    this.#vectors[to].fill(0);
    for (const [cut, group] of this.#groupsOf(elements)) {
      for (const slice of this.#slices) {
        this.#load(this.#a, from, cut, slice);
        this.#inner.apply(this.#b, group.elements, this.#a);
        this.#forEachRun(this.#b, this.#vectors[to], cut, slice, (near, far) => {
          for (let k = 0; k < far.length; k++) far[k] += near[k];
        });
      }
    }
  }

  brackets(left: State, elements: readonly Element[], right: State, take: Take): void {
    const sums = new Float64Array(2 * elements.length);
    for (const [cut, { places, elements: own }] of this.#groupsOf(elements)) {
      for (const slice of this.#slices) {
        this.#load(this.#a, left, cut, slice);
        if (left !== right) this.#load(this.#b, right, cut, slice);
        this.#inner.brackets(this.#a, own, left === right ? this.#a : this.#b, (values) => {
          for (let k = 0; k < 2 * own.length; k++) sums[2 * places[k >> 1] + (k & 1)] += values[k];
        });
      }
    }
    take(sums, 0);
  }

  overlap(state: State, take: Take): void {
    const { origin, window } = this;
    const high =
      origin instanceof Float64Array
        ? undefined
        : factorOf(this.space, origin.directions, window, this.#sites).amplitudes;
    const sum = new Float64Array(2);
    for (const slice of this.#slices) {
      const [re, im] = high ? [high[2 * slice], high[2 * slice + 1]] : [1, 0];
      const add: Take = ([a, b]) => sum.set([sum[0] + re * a + im * b, sum[1] + re * b - im * a]);
      if (re === 0 && im === 0) continue;
      this.#load(this.#a, state, window, slice);
      if (origin instanceof Float64Array) {
        this.#forEachRun(this.#b, origin, window, slice, (near, far) => near.set(far));
        this.#inner.brackets(this.#b, this.#identity, this.#a, add);
      } else this.#inner.overlap(this.#a, add);
    }
    take(sum, 0);
  }

  squares(a: State, b = a): Float64Array {
    const sums = new Float64Array(2);
    for (const slice of this.#slices) {
      this.#load(this.#a, a, this.window, slice);
      this.#load(this.#b, b, this.window, slice);
      this.#inner.squares(this.#a, this.#b).forEach((value, k) => (sums[k] += value));
    }
    return sums;
  }

  distance(a: State, b: State, take: Take): void {
    take(this.squares(a, b), 0);
  }

  gate(state: State, { sites, matrix }: LocalTerm): void {
    const cut = this.#cutFor(sites);
    this.#inPlace(state, cut, () => this.#inner.gate(this.#a, { sites: this.#moved(sites, cut), matrix }));
  }

  /** The diagonal and the low rotations in one window, and the top rotations in the next. */
  layer(state: State, { factors, tangents }: Layer, isDone = false): void {
    if (isDone) return;
    const { window } = this;
    const ones = new Float64Array(2 * (1 + window + window ** 2)).map((_, k) => 1 - (k % 2));
    const run = (own: Layer): void => {
      this.#inner.layer(this.#a, own);
      if (own.tangents.some(Boolean)) this.#inner.layer(this.#a, { factors: ones, tangents: new Float64Array(window) });
    };
    this.#inPlace(state, window, (slice) =>
      run({ factors: this.#within(factors, slice), tangents: tangents.subarray(0, window) }),
    );
    const top = tangents.slice(this.#left).fill(0, 0, window - this.#left);
    if (top.some(Boolean)) this.#inPlace(state, window - this.#left, () => run({ factors: ones, tangents: top }));
  }

  linearOperator(): LinearOperator {
    throw new Error('a state beyond one kernel memory takes only product formulas');
  }

  /** The factors of the low sites, once the top ones have the bits of `slice`. */
  #within(factors: Float64Array, slice: number): Float64Array {
    const { window } = this;
    const pair = (i: number, j: number): number => 1 + this.#sites * (1 + i) + j;
    const set = range(window, this.#sites).filter((site) => (slice >> (site - window)) & 1);
    const product = (places: readonly number[]): number[] =>
      places.reduce(
        ([re, im], k) => [re * factors[2 * k] - im * factors[2 * k + 1], re * factors[2 * k + 1] + im * factors[2 * k]],
        [1, 0],
      );
    const low = range(window);
    return Float64Array.from([
      ...product([0, ...set.flatMap((i, k) => [1 + i, ...set.slice(0, k).map((j) => pair(i, j))])]),
      ...low.flatMap((i) => product([1 + i, ...set.map((j) => pair(i, j))])),
      ...low.flatMap((i) => low.flatMap((j) => product([pair(i, j)]))),
    ]);
  }

  #cutFor(sites: readonly number[]): Cut {
    for (let cut = this.window; cut >= 0; cut -= this.#left)
      if (sites.every((site) => site < cut || site >= cut + this.#left)) return cut;
    throw new Error(`no window holds the sites ${sites.join(', ')}`);
  }

  #moved(sites: readonly number[], cut: Cut): number[] {
    return sites.map((site) => (site < cut ? site : site - this.#left));
  }

  #groupsOf(elements: readonly Element[]): Map<Cut, { places: number[]; elements: Element[] }> {
    const known = this.#grouped.get(elements);
    if (known) return known;
    const groups = new Map<Cut, { places: number[]; elements: Element[] }>();
    elements.forEach((element, place) => {
      const cut = this.#cutFor(element.sites);
      const [row, column] = [element.row, element.column].map(
        (index) => (index % 2 ** cut) + Math.floor(index / 2 ** (cut + this.#left)) * 2 ** cut,
      );
      const group = groups.get(cut) ?? { places: [], elements: [] };
      groups.set(cut, group);
      group.places.push(place);
      group.elements.push({ ...element, sites: this.#moved(element.sites, cut), row, column });
    });
    this.#grouped.set(elements, groups);
    return groups;
  }

  #forEachRun(
    inner: State,
    whole: Amplitudes,
    cut: Cut,
    slice: number,
    visit: (near: Amplitudes, far: Amplitudes) => void,
  ): void {
    const [near, run] = [this.#inner.amplitudes(inner), 2 ** (cut + 1)];
    for (let at = 0, from = slice * run; at < near.length; at += run, from += run * this.#slices.length)
      visit(near.subarray(at, at + run), whole.subarray(from, from + run));
  }

  #load(inner: State, state: State, cut: Cut, slice: number): void {
    this.#forEachRun(inner, this.#vectors[state], cut, slice, (near, far) => near.set(far));
  }

  #inPlace(state: State, cut: Cut, work: (slice: number) => void): void {
    for (const slice of this.#slices) {
      this.#load(this.#a, state, cut, slice);
      work(slice);
      this.#forEachRun(this.#a, this.#vectors[state], cut, slice, (near, far) => far.set(near));
    }
  }
}
