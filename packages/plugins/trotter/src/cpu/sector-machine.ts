import {
  address,
  alone,
  complex,
  scale,
  splitKernels,
  withWorkspace,
  type LinearOperator,
  type Team,
  type Workspace,
} from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/sector.js';
import type { Amplitudes, State, Take } from '../machine.js';
import { elementsOf, type Element, type Operator } from '../operators.js';
import { digitSum, type Sector } from '../sector.js';
import { indicesOf, lowSites, range, type Space } from '../space.js';
import { blockCodes } from './blocks.js';
import { SHARED_DIMENSION, totalOf, withDiagonalSummed, type HostMachine } from './host.js';

const split = splitKernels<Exports>(bytes);

const [BLOCK_STATES, LEAST_BLOCKS_A_PIECE, MOST_PIECES] = [4096, 4, 256];
const ELEMENT_WORDS = 8;

/** State vectors within one S_z sector, in double precision, laid out as `assembly/sector.ts` says. */
export class SectorMachine implements HostMachine {
  readonly isWhole = false;
  readonly #space: Space;
  readonly #sector: Sector;
  readonly #team: Team;
  readonly #workspace: Workspace;
  readonly #low: number;
  readonly #states: number;
  readonly #codes: ReturnType<typeof blockCodes>;
  /** The states of the lowest sites by their sum of digits, and the place of each among those. */
  readonly #bySum: number[][] = [];
  readonly #ranks: number[];
  readonly #layout: Int32Array;
  readonly #pieces: number;
  readonly #vectors: Float64Array[] = [];
  readonly #lists = new Map<string, number>();
  readonly #loaded = new Map<readonly Element[], number>();

  constructor(space: Space, sector: Sector, team: Team, workspace: Workspace) {
    this.#space = space;
    this.#sector = sector;
    this.#team = sector.dimension < SHARED_DIMENSION ? alone : team;
    this.#workspace = workspace;
    this.#low = lowSites(space, BLOCK_STATES);
    this.#states = space.strides[this.#low];
    this.#codes = blockCodes(space, this.#low);
    this.#ranks = range(0, this.#states).map((index) => (this.#bySum[digitSum(space, index)] ??= []).push(index) - 1);
    const count = space.dimension / this.#states;
    const perPiece = Math.max(LEAST_BLOCKS_A_PIECE, Math.ceil(count / MOST_PIECES));
    this.#pieces = Math.ceil(count / perPiece);
    this.#layout = workspace.int32(2 + 3 * (count + 1));
    this.#layout.set([count, perPiece]);
    for (let block = 0, start = 0; block <= count; block++) {
      const sum = block < count ? digitSum(space, sector.start) - digitSum(space, block * this.#states) : -1;
      this.#layout.set([this.#codes.codes[block] ?? 0, sum, 16 * start], 2 + 3 * block);
      start += this.#bySum[sum]?.length ?? 0;
    }
  }

  allocate(): State {
    return this.#vectors.push(this.#workspace.float64(2 * this.#sector.dimension)) - 1;
  }

  amplitudes(state: State): Amplitudes {
    return this.#vectors[state];
  }

  start(state: State): void {
    this.#vectors[state].fill(0)[this.#placeOf(this.#sector.start)] = 1;
  }

  copy(to: State, from: State, factor = 1): void {
    scale(this.#vectors[to], complex(factor), this.#vectors[from]);
  }

  apply(to: State, elements: readonly Element[], from: State): void {
    withWorkspace((workspace) => this.#product(elements, 0, workspace)(this.#vectors[from], this.#vectors[to]));
  }

  linearOperator(operator: Operator, workspace: Workspace): LinearOperator {
    const product = (elements: readonly Element[], diagonal: number) => this.#product(elements, diagonal, workspace);
    return withDiagonalSummed(this.#sector.dimension, elementsOf(this.#space, operator), product, workspace);
  }

  brackets(left: State, elements: readonly Element[], right: State, take: Take): void {
    const loaded = this.#loaded.get(elements) ?? this.#load(elements, this.#workspace);
    this.#loaded.set(elements, loaded);
    const [a, b] = [address(this.#vectors[left]), address(this.#vectors[right])];
    withWorkspace((workspace) => {
      const sums = workspace.float64(2 * this.#pieces * elements.length);
      split(this.#team, 'brackets', this.#pieces, address(this.#layout), a, loaded, elements.length, b, address(sums));
      take(totalOf(sums, this.#pieces, 2 * elements.length), 0);
    });
  }

  overlap(state: State, take: Take): void {
    const place = this.#placeOf(this.#sector.start);
    take(this.#vectors[state].subarray(place, place + 2), 0);
  }

  distance(a: State, b: State, take: Take): void {
    take(this.squares(a, b), 0);
  }

  squares(a: State, b = a): Float64Array {
    const [x, y] = [this.#vectors[a], this.#vectors[b]];
    const sums = new Float64Array(2);
    for (let k = 0; k < x.length; k++) {
      sums[0] += (x[k] - y[k]) ** 2;
      sums[1] += x[k] ** 2;
    }
    return sums;
  }

  /** In the whole space. */
  read(state: State, take: Take<Amplitudes>): void {
    const [own, whole] = [this.#vectors[state], new Float64Array(2 * this.#space.dimension)];
    for (let block = 0, at = 0; block < this.#layout[0]; block++) {
      for (const index of this.#bySum[this.#layout[3 + 3 * block]] ?? []) {
        whole[2 * (block * this.#states + index)] = own[at++];
        whole[2 * (block * this.#states + index) + 1] = own[at++];
      }
    }
    take(whole, 0);
  }

  /** Of the real part of an amplitude. */
  #placeOf(index: number): number {
    return this.#layout[4 + 3 * Math.floor(index / this.#states)] / 8 + 2 * this.#ranks[index % this.#states];
  }

  #product(elements: readonly Element[], diagonal: number, workspace: Workspace): LinearOperator['apply'] {
    const [layout, loaded] = [address(this.#layout), this.#load(elements, workspace)];
    return (x, y) =>
      split(this.#team, 'apply', this.#pieces, layout, address(y), loaded, elements.length, diagonal, address(x));
  }

  /** An element that leaves the sector gets a code that no block has. */
  #load(elements: readonly Element[], workspace: Workspace): number {
    const words = workspace.int32(ELEMENT_WORDS * elements.length);
    const values = new Float64Array(words.buffer, words.byteOffset, words.length / 2);
    const { codes, maskOf } = this.#codes;
    elements.forEach(({ sites, row, column, re, im }, k) => {
      const [to, from] = [row, column].map((index) => Math.floor(index / this.#states));
      const stays = digitSum(this.#space, row) === digitSum(this.#space, column);
      const lists = stays ? this.#listsOf(sites, row % this.#states, column % this.#states) : 0;
      words.set(stays ? [maskOf(sites), codes[to], from - to, lists] : [0, 1], ELEMENT_WORDS * k);
      values.set([re, im], (ELEMENT_WORDS / 2) * k + 2);
    });
    return address(words);
  }

  #listsOf(sites: readonly number[], row: number, column: number): number {
    const key = `${sites.filter((site) => site < this.#low).join()} ${row} ${column}`;
    const known = this.#lists.get(key);
    if (known !== undefined) return known;
    const lists = this.#bySum.map((): number[] => []);
    for (const rest of indicesOf(
      this.#space,
      range(0, this.#low).filter((site) => !sites.includes(site)),
    ))
      lists[digitSum(this.#space, rest + row)].push(16 * this.#ranks[rest + row], 16 * this.#ranks[rest + column]);
    const starts = [address(this.#workspace.int32(lists.flat()))];
    for (const { length } of lists) starts.push(starts[starts.length - 1] + 4 * length);
    const table = address(this.#workspace.int32(starts));
    this.#lists.set(key, table);
    return table;
  }
}
