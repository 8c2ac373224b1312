/** dx/dt = A·x for a sparse A = fixed + i·amplitude·drive + i·gradient·diagonal, on many columns at once. */
import { chebyshevPropagator } from '@spindrift/core';
import { address, embeddedLinearAlgebra, withWorkspace } from '@spindrift/numerics';
import { memo } from '../memo.js';
import { kernels, multiplyBy, multiplyInPlace, packed, withPool, type Packed, type Pool } from './memory.js';

export type EntryVisitor = (column: number, re: number, im: number, drive: number) => void;

const TOLERANCE = 1e-14;
/** ‖A‖·t up to which Taylor's series is used. */
const TAYLOR_REACH = 3;
const MOST_KEPT_BYTES = 8e8;
const LARGEST_EXPONENTIAL = 3500;
/** What a call of a kernel costs, and an entry of a sparse product, in entries of a dense one. */
const [CALL_COST, SPARSE_COST] = [300, 2.5];

/** Compressed rows, each with its diagonal entry first. */
function assemble(size: number, rowOf: (row: number, add: EntryVisitor) => void) {
  let [column, parts] = [new Int32Array(4 * size), new Float64Array(12 * size)];
  const [rowStart, place] = [new Int32Array(size + 1), new Int32Array(size).fill(-1)];
  let [first, count] = [0, 0];
  const add: EntryVisitor = (j, re, im, drive) => {
    if (place[j] < first) column[(place[j] = count++)] = j;
    const at = 3 * place[j];
    parts[at] += re;
    parts[at + 1] += im;
    parts[at + 2] += drive;
  };
  for (let row = 0; row < size; row++) {
    if (count + size > column.length) {
      const [oldColumn, oldParts] = [column, parts];
      (column = new Int32Array(Math.ceil(1.5 * count) + size)).set(oldColumn.subarray(0, count));
      (parts = new Float64Array(3 * column.length)).set(oldParts.subarray(0, 3 * count));
    }
    add(row, 0, 0, 0);
    rowOf(row, add);
    rowStart[row + 1] = first = count;
  }
  return { rowStart, column: column.subarray(0, count), parts };
}

export class Flow {
  readonly #pool: Pool;
  readonly #rowStart: Int32Array;
  readonly #pattern: readonly [rowStart: number, column: number];
  readonly #values: Float64Array;
  /** The fixed imaginary part and the drive of each entry, if there is a drive. */
  readonly #driven?: Float64Array;
  readonly #windings?: ArrayLike<number>;
  readonly #exponentials = new Map<string, Packed>();
  #setting = [0, 0];
  /** Gershgorin's bounds on the frequencies and the rates. */
  #bounds = { lowest: 0, highest: 0, damping: 0 };

  /** A flow with `windings`, Σγp of each row, can be driven. */
  constructor(
    pool: Pool,
    readonly size: number,
    rowOf: (row: number, add: EntryVisitor) => void,
    windings?: ArrayLike<number>,
  ) {
    const { rowStart, column, parts } = assemble(size, rowOf);
    [this.#pool, this.#rowStart, this.#windings] = [pool, rowStart, windings];
    this.#pattern = [pool.integers(rowStart), pool.integers(column)];
    const values = (this.#values = pool.view(2 * column.length));
    const driven = (this.#driven = windings && pool.view(2 * column.length));
    for (let entry = 0; entry < column.length; entry++) {
      values[2 * entry] = parts[3 * entry];
      values[2 * entry + 1] = parts[3 * entry + 1];
      if (!driven) continue;
      driven[2 * entry] = parts[3 * entry + 1];
      driven[2 * entry + 1] = parts[3 * entry + 2];
    }
    this.#update(0, 0);
  }

  /** Sets 2πν1, and the field G·z of a gradient. */
  drive(amplitude: number, field: number): this {
    if (amplitude !== this.#setting[0] || field !== this.#setting[1]) this.#update(amplitude, field);
    return this;
  }

  #update(amplitude: number, field: number): void {
    const [values, driven, rowStart] = [this.#values, this.#driven, this.#rowStart];
    let [lowest, highest, damping] = [Infinity, -Infinity, 0];
    for (let row = 0; row < this.size; row++) {
      const first = 2 * rowStart[row];
      let radius = 0;
      let rate = 0;
      for (let at = first, end = 2 * rowStart[row + 1]; at < end; at += 2) {
        if (driven) values[at + 1] = driven[at] + amplitude * driven[at + 1];
        rate += Math.abs(values[at]);
        if (at > first) radius += Math.abs(values[at + 1]);
      }
      if (this.#windings) values[first + 1] -= field * this.#windings[row];
      lowest = Math.min(lowest, -values[first + 1] - radius);
      highest = Math.max(highest, -values[first + 1] + radius);
      damping = Math.max(damping, rate);
    }
    [this.#setting, this.#bounds] = [[amplitude, field], { lowest, highest, damping }];
  }

  get #norm(): number {
    return Math.max(-this.#bounds.lowest, this.#bounds.highest) + this.#bounds.damping;
  }

  #step(y: number, x: number, columns: number, re: number, im: number): void {
    kernels().sparseStep(y, this.#pattern[0], this.#pattern[1], address(this.#values), x, this.size, columns, re, im);
  }

  #taylor(x: number, columns: number, time: number): void {
    const { addTimes, largest } = kernels();
    const count = this.size * columns;
    const least = TOLERANCE * largest(x, count);
    withWorkspace((workspace) => {
      const terms = [workspace.reserve(16 * count), workspace.reserve(16 * count)];
      for (let n = 1, term = x; n < 60; n++) {
        this.#step(terms[n & 1], term, columns, time / n, 0);
        addTimes(x, (term = terms[n & 1]), count, 1, 0);
        if (largest(term, count) <= least) break;
      }
    });
  }

  #chebyshev(x: number, columns: number, time: number): void {
    const dimension = this.size * columns;
    const apply = (from: Float64Array, to: Float64Array): void => this.#step(address(to), address(from), columns, 0, 1);
    const { lowest, highest, damping } = this.#bounds;
    const bounds = { lowest: lowest - 1 / time, highest: highest + 1 / time, damping };
    withWorkspace((workspace) => {
      const state = workspace.float64(2 * dimension);
      kernels().copy(address(state), x, dimension);
      const settings = { tolerance: 1e-12, workspace, linearAlgebra: embeddedLinearAlgebra };
      chebyshevPropagator.stepper({ operator: { dimension, apply }, hermitian: false, bounds }, settings)(
        state,
        0,
        time,
      );
      kernels().copy(x, address(state), dimension);
    });
  }

  #squaringsFor(time: number): number {
    return Math.max(0, Math.ceil(Math.log2((this.#norm * time) / TAYLOR_REACH)));
  }

  #exponential(time: number, pool: Pool): Packed {
    const squarings = this.#squaringsFor(time);
    return withPool((own) => {
      const matrix = own.identity(this.size);
      this.#taylor(matrix, this.size, time / 2 ** squarings);
      for (let i = 0; i < squarings; i++) multiplyBy(matrix, this.size, matrix);
      return packed(pool, matrix, this.size, this.size);
    });
  }

  /** It depends on the arguments alone, never on what is kept, so that results do not depend on earlier jobs. */
  #prefersDense(columns: number, time: number, calls: number): boolean {
    const { lowest, highest, damping } = this.#bounds;
    const product = (SPARSE_COST * this.#values.length) / 2 + 4 * this.size;
    const terms = 12 + (0.6 * (highest - lowest) + 8 * damping) * time;
    const dense =
      24 * product * this.size +
      this.#squaringsFor(time) * this.size ** 3 +
      calls * Math.max(2, columns) * this.size ** 2;
    return this.size <= LARGEST_EXPONENTIAL && dense < calls * terms * (product * columns + CALL_COST);
  }

  /** Replaces x by exp(A·time)·x. `calls` says how often this very step will be asked for; above 1 its matrix may be kept. */
  advance(x: number, columns: number, time: number, calls = 1): void {
    if (time === 0 || this.#norm === 0) return;
    if (!this.#prefersDense(columns, time, calls))
      return this.#norm * time <= TAYLOR_REACH ? this.#taylor(x, columns, time) : this.#chebyshev(x, columns, time);
    if (calls === 1) return withPool((pool) => multiplyInPlace(this.#exponential(time, pool), x, columns));
    const key = `${time} ${this.#setting[0]} ${this.#setting[1]}`;
    if (!this.#exponentials.has(key) && this.#pool.bytes > MOST_KEPT_BYTES) {
      for (const { at } of this.#exponentials.values()) this.#pool.free(at);
      this.#exponentials.clear();
    }
    multiplyInPlace(
      memo(this.#exponentials, key, () => this.#exponential(time, this.#pool)),
      x,
      columns,
    );
  }
}
