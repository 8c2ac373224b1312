/** Sums scans and slices as blocks of order −1, and only then acquires them. */
import { type Complex } from '@spindrift/numerics';
import { memo } from '../memo.js';
import type { Block } from './blocks.js';
import { kernels } from './memory.js';
import { sampleWeight, type Runner } from './runner.js';
import type { Acquisition, Part } from './space.js';
import type { State } from './state.js';

const MOST_BYTES = 2e8;

/** Column j of a state, or with `adjoint` of its adjoint, goes to row first + j·stride. */
export interface Destination {
  readonly first: number;
  readonly stride: number;
  readonly factor: Complex;
  readonly adjoint?: boolean;
}

function addDecaying(sum: Float64Array, at: number, values: Float64Array, decay: number, fall: number): void {
  for (let i = 0; i < values.length && decay > 1e-20; i += 2, decay *= fall) {
    sum[at + i] += decay * values[i];
    sum[at + i + 1] += decay * values[i + 1];
  }
}

export class Receiver {
  /** Parts that decay alike under diffusion, and that took one path. */
  readonly #sums = new Map<string, Part & { rate: number; path: string }>();
  readonly #block: Block;

  /** `signalOf` gives the array of (re, im) pairs [row, time] to which the signal of a path is added. */
  constructor(
    readonly runner: Runner,
    readonly acquisition: Acquisition,
    readonly rows: number,
    readonly signalOf: (path: string) => Float64Array,
  ) {
    const { blocks } = runner.space;
    this.#block = blocks.of(blocks.orders.detected(acquisition.channel));
  }

  /** Uses the state up. */
  add(state: State, destinations: readonly Destination[]): void {
    const [{ space, pool, setting }, block, { addStrided, gather }] = [this.runner, this.#block, kernels()];
    const opposite = 2 * space.blocks.orders.zero - block.order;
    for (const wave of state.waves) {
      const { k, path, columns } = wave;
      const [weight, isAdjoint] = [sampleWeight(k, setting.sampleLength), wave.block.order === opposite];
      const own = destinations.filter(({ adjoint = false }) => adjoint === isAdjoint);
      if (weight === 0 || own.length === 0 || !(isAdjoint || wave.block === block)) continue;
      space.toProductBasis(wave);
      const data = isAdjoint ? pool.take(block.size * columns) : wave.data;
      if (isAdjoint) gather(data, space.blocks.mirrorOf(block), wave.data, block.size, columns, 1, 0, -1);
      const key = state.keyOf({ k: setting.diffusion > 0 ? Math.abs(k) : 0, path });
      const sum = memo(this.#sums, key, () => ({
        block,
        columns: this.rows,
        data: pool.zeros(block.size * this.rows),
        rate: setting.diffusion * k * k,
        path,
      }));
      for (const { first, stride, factor } of own)
        for (let j = 0; j < columns; j++)
          addStrided(
            sum.data + 16 * (first + j * stride),
            this.rows,
            data + 16 * j,
            columns,
            block.size,
            weight * factor.re,
            weight * factor.im,
          );
      if (isAdjoint) pool.free(data);
      if (16 * this.#sums.size * block.size * this.rows > MOST_BYTES) this.flush();
    }
    state.keep(() => false);
  }

  flush(): void {
    const { space, pool } = this.runner;
    const { points, dwell } = this.acquisition;
    const sums = [...this.#sums.values()];
    space.acquire(sums, this.acquisition, (part, row, first, values) => {
      const { rate, path } = sums[part];
      addDecaying(
        this.signalOf(path),
        2 * (row * points + first),
        values,
        Math.exp(-rate * dwell * first),
        Math.exp(-rate * dwell),
      );
    });
    for (const { data } of sums) pool.free(data);
    this.#sums.clear();
  }
}
