/** Reads a model's variable at the points of the data. */
import { JobError, quoted, suggest, type Variable } from '@spindrift/core';
import { conversion } from '../../study/amount.js';
import { areSameLists, areSameValues } from '../../study/arrays.js';
import type { Part } from './points.js';
import type { Column, Table } from './table.js';

export type Variables = Readonly<Record<string, Variable | undefined>>;

/** For each row, `width` flat indices and their weights. */
interface Stencil {
  readonly width: number;
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

export function variableOf(variables: Variables, name: string): Variable {
  const found = variables[name];
  if (!found) throw new JobError(['variable'], `this job gives no ${name}; ${suggest(name, Object.keys(variables))}`);
  return found;
}

/** The flat indices of rows that have no coordinates. */
export function entriesOf({ at, measured }: Table, variables: Variables, name: string): number[] {
  const { dims, values } = variableOf(variables, name);
  const rows = measured[0].values.length;
  if (!at && rows !== values.length)
    throw new JobError(
      [],
      `has ${rows} values, but ${name} has ${values.length}; say which they are, by "at" or a coordinate`,
    );
  const labels = (dims.length === 1 && variables[dims[0]]?.labels) || [];
  return (at ?? [...values.keys()]).map((entry, i) => {
    if (typeof entry === 'string') return indexOfLabel(labels, entry, ['at', i]);
    if (entry >= values.length) throw new JobError(['at', i], `${name} has only ${values.length} values`);
    return entry;
  });
}

function indexOfLabel(labels: readonly string[], label: string, path: (string | number)[]): number {
  const index = labels.indexOf(label);
  if (index >= 0) return index;
  throw new JobError(path, `the model has no entry ${quoted(label)}; ${suggest(label, labels.slice(0, 30))}`);
}

/** Takes a node that a point lies on, and else interpolates a cubic through the four nearest. */
function stencilAlong(coordinate: Column, rows: readonly number[], axis: Variable | undefined, size: number): Stencil {
  const { name, unit, values, labels } = coordinate;
  if (labels && axis?.labels) {
    const known = axis.labels;
    return { width: 1, indices: rows.map((row) => indexOfLabel(known, labels[row], [])), weights: rows.map(() => 1) };
  }
  const ratio = axis ? conversion(unit || axis.unit, axis.unit) : 1;
  if (ratio === undefined) throw new JobError([], `${name} is in ${unit}, but the model has it in ${axis?.unit}`);
  const own = axis?.values ?? Float64Array.from({ length: size }, (_, i) => i);
  const order = [...own.keys()].sort((a, b) => own[a] - own[b]);
  const nodes = order.map((i) => own[i]);
  const [below, width] = [rows.map((row) => nodeBelow(nodes, ratio * values[row])), Math.min(4, size)];
  const hits = rows.map((row, r) => {
    const [x, i] = [ratio * values[row], below[r]];
    const step = (nodes[i + 1] ?? nodes[i]) - nodes[i];
    const close = Math.max(1e-8 * step, 1e-12 * Math.abs(x));
    if (!(x >= nodes[0] - step - close && x <= nodes[size - 1] + step + close))
      throw new JobError([], `the model does not reach ${name} = ${labels?.[row] ?? `${values[row]} ${unit}`}`);
    return [i, i + 1].find((node) => Math.abs(nodes[node] - x) <= close);
  });
  if (!hits.includes(undefined))
    return { width: 1, indices: hits.map((hit) => order[hit as number]), weights: rows.map(() => 1) };

  const [indices, weights]: number[][] = [[], []];
  for (const [r, row] of rows.entries()) {
    const first = Math.max(0, Math.min(size - width, below[r] - 1));
    for (let a = first; a < first + width; a++) {
      let weight = 1;
      for (let b = first; b < first + width; b++)
        if (b !== a) weight *= (ratio * values[row] - nodes[b]) / (nodes[a] - nodes[b]);
      indices.push(order[a]);
      weights.push(weight);
    }
  }
  return { width, indices, weights };
}

/** The start of the interval that holds `x`, or of the nearest one. */
function nodeBelow(nodes: readonly number[], x: number): number {
  let [low, high] = [0, nodes.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

function stencilOf(table: Table, { name, rows }: Part, variables: Variables, isByEntry: boolean): Stencil {
  const weights = rows.map(() => 1);
  if (isByEntry) {
    const entries = entriesOf(table, variables, name);
    return { width: 1, indices: rows.map((row) => entries[row]), weights };
  }
  const { dims, shape } = variableOf(variables, name);
  const dimOf = (coordinate: Column): string => variables[coordinate.name]?.dims.at(0) ?? coordinate.name;
  const stray = table.coordinates.find((coordinate) => !dims.includes(dimOf(coordinate)));
  if (stray) throw new JobError([], `the model's ${name} does not depend on ${stray.name}`);
  let whole: Stencil = { width: 1, indices: rows.map(() => 0), weights };
  for (const [d, dim] of dims.entries()) {
    const coordinate = table.coordinates.find((candidate) => dimOf(candidate) === dim);
    if (!coordinate && shape[d] === 1) continue;
    if (!coordinate)
      throw new JobError([], `the model has ${shape[d]} values of ${dim}, and the data do not say which is theirs`);
    whole = product(whole, stencilAlong(coordinate, rows, variables[coordinate.name], shape[d]), shape[d]);
  }
  return whole;
}

function product(outer: Stencil, inner: Stencil, innerSize: number): Stencil {
  const [indices, weights]: number[][] = [[], []];
  for (const [a, index] of outer.indices.entries()) {
    const start = Math.floor(a / outer.width) * inner.width;
    for (let b = start; b < start + inner.width; b++) {
      indices.push(index * innerSize + inner.indices[b]);
      weights.push(outer.weights[a] * inner.weights[b]);
    }
  }
  return { width: outer.width * inner.width, indices, weights };
}

/** Keeps its stencil for as long as the model's coordinates stay the same. */
export class Sampler {
  readonly #table: Table;
  readonly #part: Part;
  readonly #isByEntry: boolean;
  readonly #isScaled: boolean;
  #last: { variables: Variables; width: number; indices: Int32Array; weights: Float64Array } | undefined;

  /** Where a scale is free, the data may be in any unit. */
  constructor(table: Table, part: Part, isByEntry: boolean, isScaled: boolean) {
    this.#table = table;
    this.#part = part;
    this.#isByEntry = isByEntry;
    this.#isScaled = isScaled;
  }

  /** Writes the values, in the unit of the data, to `into`. */
  sample(variables: Variables, into: Float64Array): void {
    const { name, unit, rows } = this.#part;
    const model = variableOf(variables, name);
    if (!this.#last || !this.#fits(variables, this.#last.variables, model)) {
      const ratio = conversion(model.unit, unit) ?? (this.#isScaled ? 1 : undefined);
      if (ratio === undefined)
        throw new JobError(
          [],
          `the data are in ${unit}, but ${name} is in ${model.unit}; give a like unit, or free the scale`,
        );
      const { width, indices, weights } = stencilOf(this.#table, this.#part, variables, this.#isByEntry);
      this.#last = {
        variables,
        width,
        indices: new Int32Array(indices),
        weights: new Float64Array(weights.map((weight) => ratio * weight)),
      };
    }
    const { width, indices, weights } = this.#last;
    const { values } = model;
    for (let point = 0, k = 0; point < rows.length; point++) {
      let sum = 0;
      for (const end = k + width; k < end; k++) sum += weights[k] * values[indices[k]];
      into[point] = sum;
    }
  }

  #fits(now: Variables, before: Variables, { dims, shape }: Variable): boolean {
    const names = new Set([...dims, ...this.#table.coordinates.map(({ name }) => name)]);
    const isSame = (name: string): boolean =>
      areSameValues(now[name]?.values, before[name]?.values) && areSameLists(now[name]?.labels, before[name]?.labels);
    return areSameLists(shape, before[this.#part.name]?.shape) && [...names].every(isSame);
  }
}
