import { elementsOf, SHARED_DIMENSION, sumOfPieces, type Element } from '@spindrift/clusters';
import {
  address,
  alone,
  splitKernels,
  withWorkspace,
  type LinearOperator,
  type Team,
  type Workspace,
} from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/elements.js';
import type { Amplitudes, GateMachine, Layer, State, Take } from '../machine.js';
import { IDENTITY, type LocalTerm, type Operator } from '../operators.js';
import { factorOf, fillProduct, type Factor, type Start } from '../product-state.js';
import type { Space } from '../space.js';
import { Blocks, ELEMENT_WORDS } from './blocks.js';
import type { HostMachine } from './host.js';
import { sweeper } from './sweeps.js';

const split = splitKernels<Exports>(bytes);

const GATE_ROW_BYTES = 1024;

/** State vectors in WebAssembly memory, which a team of threads shares. */
export class CpuMachine implements HostMachine, GateMachine {
  readonly isWhole = true;
  /** The sample that `start` prepares. */
  sample = 0;
  readonly #space: Space;
  readonly #isSingle: boolean;
  readonly #start: Start;
  readonly #team: Team;
  readonly #workspace: Workspace;
  readonly #blocks: Blocks;
  readonly #identity: readonly Element[];
  readonly #vectors: Amplitudes[] = [];
  readonly #loaded = new Map<readonly Element[], number>();
  #sums: Float64Array;
  #gate?: { rows: number; elements: Int32Array; scratch: number };
  #sweep?: ReturnType<typeof sweeper>;
  #factors?: [low: Factor, high: Factor];
  /** ψ(0) for overlaps: all of it, or the low factor of a product state. */
  #origin?: Amplitudes;

  constructor(space: Space, isSingle: boolean, start: Start, team: Team, workspace: Workspace) {
    this.#space = space;
    this.#isSingle = isSingle;
    this.#start = start;
    this.#team = space.dimension < SHARED_DIMENSION ? alone : team;
    this.#workspace = workspace;
    this.#blocks = new Blocks(space, isSingle, workspace);
    this.#identity = elementsOf(space, IDENTITY);
    this.#sums = workspace.float64(2 * this.#blocks.count);
  }

  allocate(): State {
    return this.#vectors.push(this.#array(2 * this.#space.dimension)) - 1;
  }

  amplitudes(state: State): Amplitudes {
    return this.#vectors[state];
  }

  start(state: State, start = this.#start): void {
    if (start instanceof Float64Array) return this.#vectors[state].set(start);
    const factors = start === this.#start ? (this.#factors ??= this.#factorsOf(start)) : this.#factorsOf(start);
    fillProduct(this.#vectors[state], ...factors, start.random, this.sample);
  }

  copy(to: State, from: State, factor = 1): void {
    const { pieces, layout } = this.#blocks;
    split(this.#team, 'scale', pieces, layout, this.#at(to), factor, this.#at(from));
  }

  apply(to: State, elements: readonly Element[], from: State): void {
    const { pieces, layout } = this.#blocks;
    split(this.#team, 'apply', pieces, layout, this.#at(to), this.#load(elements), elements.length, 0, this.#at(from));
  }

  linearOperator(operator: Operator, workspace: Workspace): LinearOperator {
    const { pieces, layout } = this.#blocks;
    const product = (elements: readonly Element[], diagonal: number): LinearOperator['apply'] => {
      const loaded = this.#blocks.load(elements, workspace);
      return (x, y) =>
        split(this.#team, 'apply', pieces, layout, address(y), loaded, elements.length, diagonal, address(x));
    };
    const { dimension } = this.#space;
    const elements = elementsOf(this.#space, operator);
    const [on, off] = [true, false].map((wanted) => elements.filter(({ row, column }) => (row === column) === wanted));
    // The diagonal is summed once, into a vector.
    const [diagonal, sumDiagonal] = [workspace.float64(2 * dimension), product(on, 0)];
    withWorkspace((passing) => {
      const ones = passing.float64(2 * dimension);
      for (let k = 0; k < ones.length; k += 2) ones[k] = 1;
      sumDiagonal(ones, diagonal);
    });
    return { dimension, apply: product(off, address(diagonal)) };
  }

  /** Of a layer that a saved state has been through, it notes only what is left to the next. */
  layer(state: State, layer: Layer, isDone = false): void {
    this.#sweep ??= sweeper(this.#space.sizes.length, this.#isSingle, this.#team, this.#workspace);
    this.#sweep(this.#at(state), layer, isDone);
  }

  gate(state: State, gate: LocalTerm): void {
    const { pieces, layout } = this.#blocks;
    const { rows } = gate.matrix;
    if (!this.#gate || this.#gate.rows < rows) {
      const scratch = this.#workspace.reserve(this.#team.seats * rows * GATE_ROW_BYTES);
      this.#gate = { rows, scratch, elements: this.#workspace.int32(ELEMENT_WORDS * rows ** 2) };
    }
    const { elements, scratch } = this.#gate;
    const own = elementsOf(this.#space, [gate]);
    this.#blocks.write(elements, own, 'gate');
    split(
      this.#team,
      'gate',
      pieces,
      layout,
      this.#at(state),
      address(elements),
      own.length,
      scratch,
      rows * GATE_ROW_BYTES,
    );
  }

  brackets(left: State, elements: readonly Element[], right: State, take: Take): void {
    take(this.#brackets(this.#at(left), elements, this.#at(right)), 0);
  }

  overlap(state: State, take: Take): void {
    const start = this.#start;
    if (start instanceof Float64Array)
      return take(this.#brackets(address((this.#origin ??= this.#array(start))), this.#identity, this.#at(state)), 0);
    const [low, { amplitudes: high }] = (this.#factors ??= this.#factorsOf(start));
    const { pieces, layout } = this.#blocks;
    const [origin, sums] = [(this.#origin ??= this.#array(low.amplitudes)), this.#sums];
    split(
      this.#team,
      'overlaps',
      pieces,
      layout,
      address(origin),
      this.#load(this.#identity),
      this.#at(state),
      address(sums),
    );
    const total = new Float64Array(2);
    for (let k = 0; k < high.length; k += 2) {
      total[0] += high[k] * sums[k] + high[k + 1] * sums[k + 1];
      total[1] += high[k] * sums[k + 1] - high[k + 1] * sums[k];
    }
    take(total, 0);
  }

  distance(a: State, b: State, take: Take): void {
    take(this.squares(a, b), 0);
  }

  squares(a: State, b = a): Float64Array {
    const { pieces, layout } = this.#blocks;
    split(this.#team, 'distance', pieces, layout, this.#at(a), this.#at(b), address(this.#sums));
    return sumOfPieces(this.#sums, pieces, 2);
  }

  read(state: State, take: Take<Amplitudes>): void {
    take(this.#vectors[state], 0);
  }

  #at(state: State): number {
    return this.#vectors[state].byteOffset;
  }

  #array(source: number | Float64Array): Amplitudes {
    return this.#isSingle ? this.#workspace.float32(source) : this.#workspace.float64(source);
  }

  #factorsOf({ directions }: Exclude<Start, Float64Array>): [Factor, Factor] {
    const { low } = this.#blocks;
    return [factorOf(this.#space, directions, 0, low), factorOf(this.#space, directions, low, directions.length)];
  }

  #load(elements: readonly Element[]): number {
    const loaded = this.#loaded.get(elements) ?? this.#blocks.load(elements);
    this.#loaded.set(elements, loaded);
    return loaded;
  }

  #brackets(left: number, elements: readonly Element[], right: number): Float64Array {
    const { pieces, layout } = this.#blocks;
    const width = 2 * elements.length;
    if (this.#sums.length < pieces * width) this.#sums = this.#workspace.float64(pieces * width);
    split(
      this.#team,
      'brackets',
      pieces,
      layout,
      left,
      this.#load(elements),
      elements.length,
      right,
      address(this.#sums),
    );
    return sumOfPieces(this.#sums, pieces, width);
  }
}
