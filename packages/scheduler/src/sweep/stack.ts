import { variable, type Variable } from '@spindrift/core';
import { areSameLists, areSameValues, sizeOf } from '../study/arrays.js';
import { indicesOf, type Axes } from './axes.js';

type Part = 'values' | 'error';

/** Copies a block into the corner of a larger one. */
function place(block: Float64Array, shape: readonly number[], into: Float64Array, outer: readonly number[]): void {
  if (areSameLists(shape, outer)) return into.set(block);
  block.forEach((value, i) => {
    into[indicesOf(shape, i).reduce((at, index, d) => at * outer[d] + index, 0)] = value;
  });
}

/**
 * One variable over all points of a sweep, which may come in any order. It takes no room while it is the same at all of
 * them. Where its shape changes, as with a list of lines, the smaller blocks are padded with missing values.
 */
export class Stack {
  readonly first: Variable;
  readonly #axes: Axes;
  readonly #isSet: Uint8Array;
  #shape: readonly number[];
  #labels: Variable['labels'];
  #parts: Partial<Record<Part, Float64Array>> | undefined;

  constructor(axes: Axes, first: Variable) {
    this.first = first;
    this.#axes = axes;
    this.#isSet = new Uint8Array(axes.count);
    this.#shape = first.shape;
    this.#labels = first.labels;
  }

  set(point: number, entry: Variable): void {
    const { first } = this;
    if (entry.unit !== first.unit || !areSameLists(entry.dims, first.dims))
      throw new Error('a variable changes its unit or its dimensions within the sweep');
    const isRepeat = (): boolean =>
      areSameLists(entry.shape, first.shape) &&
      areSameValues(entry.values, first.values) &&
      areSameValues(entry.error, first.error);
    if (!areSameLists(entry.labels, this.#labels)) this.#labels = undefined;
    if (!this.#parts && !isRepeat()) this.#unfold();
    this.#isSet[point] = 1;
    if (this.#parts) this.#store(point, entry);
  }

  /** It has each dimension along which it changes, and those that `keeps` asks for. */
  finish(keeps: (dimension: number) => boolean): Variable {
    const { dims, shape } = this.#axes;
    const kept = [...dims.keys()].filter((d) => keeps(d) || this.#changesAlong(d));
    const labels = kept.length === 0 && this.#labels;
    const fields = { unit: this.first.unit, ...(labels && { labels }) };
    if (kept.length > 0 && !this.#parts) this.#unfold();
    const parts = this.#parts ?? this.first;
    const size = sizeOf(this.#shape);
    const outer = kept.map((d) => shape[d]);
    const select = (all: Float64Array): Float64Array => {
      if (!this.#parts || kept.length === dims.length) return all;
      const selected = new Float64Array(sizeOf(outer) * size).fill(NaN);
      this.#isSet.forEach((isSet, point) => {
        const indices = indicesOf(shape, point);
        const at = kept.reduce((flat, d) => flat * shape[d] + indices[d], 0);
        if (isSet) selected.set(all.subarray(point * size, (point + 1) * size), at * size);
      });
      return selected;
    };
    return variable({
      dims: [...kept.map((d) => dims[d]), ...this.first.dims],
      shape: [...outer, ...this.#shape],
      values: select(parts.values as Float64Array),
      ...(parts.error && { error: select(parts.error) }),
      ...fields,
    });
  }

  get isComplete(): boolean {
    return !this.#isSet.includes(0);
  }

  #unfold(): void {
    this.#parts = {};
    this.#isSet.forEach((isSet, point) => isSet && this.#store(point, this.first));
  }

  #store(point: number, entry: Variable): void {
    if (entry.shape.some((size, d) => size > this.#shape[d])) this.#grow(entry.shape);
    const parts = (this.#parts ??= {});
    const size = sizeOf(this.#shape);
    for (const part of ['values', 'error'] as const) {
      const block = entry[part];
      if (!block) continue;
      const all = (parts[part] ??= new Float64Array(this.#axes.count * size).fill(NaN));
      place(block, entry.shape, all.subarray(point * size, (point + 1) * size), this.#shape);
    }
  }

  #grow(shape: readonly number[]): void {
    const { count } = this.#axes;
    const larger = this.#shape.map((size, d) => Math.max(size, shape[d]));
    for (const [part, all] of Object.entries(this.#parts ?? {})) {
      const grown = new Float64Array(count * sizeOf(larger)).fill(NaN);
      place(all, [count, ...this.#shape], grown, [count, ...larger]);
      this.#parts = { ...this.#parts, [part]: grown };
    }
    this.#shape = larger;
  }

  #changesAlong(dimension: number): boolean {
    const { shape, count } = this.#axes;
    const [stride, size] = [sizeOf(shape.slice(dimension + 1)), sizeOf(this.#shape)];
    const differs = (all: Float64Array, a: number, b: number): boolean =>
      !areSameValues(all.subarray(a * size, (a + 1) * size), all.subarray(b * size, (b + 1) * size));
    return Object.values(this.#parts ?? {}).some((all) => {
      for (let point = 0; point < count; point++) {
        const isFirst = Math.floor(point / stride) % shape[dimension] === 0;
        if (!isFirst && differs(all, point, point - stride)) return true;
      }
      return false;
    });
  }
}
