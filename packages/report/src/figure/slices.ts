/** Cuts labelled arrays into curves. */
import type { DataResult, Variable } from '@spindrift/core';
import { rounded, spelledOut, typesetUnit, withUnit } from '../words.js';
import type { Axis } from './panel.js';

export type Variables = DataResult['variables'];
/** An index for each of some dimensions. */
export type Place = ReadonlyMap<string, number>;

export const find = (variables: Variables, name: string | undefined): Variable | undefined =>
  name !== undefined && Object.hasOwn(variables, name) ? variables[name] : undefined;

export const sizeOf = ({ dims, shape }: Variable, dim: string): number => shape[dims.indexOf(dim)] ?? 1;

export const isCoordinate = (name: string, { dims }: Variable): boolean => dims.length === 1 && dims[0] === name;

/** The dimensions that have more than one entry, apart from the given ones. */
export const longDims = (variable: Variable, ...except: string[]): string[] =>
  variable.dims.filter((dim) => sizeOf(variable, dim) > 1 && !except.includes(dim));

export const countOf = (variable: Variable, dims: readonly string[]): number =>
  dims.reduce((count, dim) => count * sizeOf(variable, dim), 1);

/** The combinations of entries of `dims` or, of more than `most`, so many at even steps. */
export function places(variable: Variable, dims: readonly string[], most: number): Place[] {
  const count = countOf(variable, dims);
  return Array.from({ length: Math.min(count, most) }, (_, i) => {
    const flat = count <= most ? i : Math.round((i * (count - 1)) / (most - 1));
    const indexOf = (dim: string, axis: number): number =>
      Math.floor(flat / countOf(variable, dims.slice(axis + 1))) % sizeOf(variable, dim);
    return new Map(dims.map((dim, axis) => [dim, indexOf(dim, axis)]));
  });
}

/** The values, or the errors, along one dimension at a place in the others. */
export function slice(variable: Variable, along: string, place: Place, data = variable.values): number[] {
  const strides = variable.dims.map((_, axis) => countOf(variable, variable.dims.slice(axis + 1)));
  const first = variable.dims.reduce((sum, dim, axis) => sum + (place.get(dim) ?? 0) * strides[axis], 0);
  const stride = strides[variable.dims.indexOf(along)] ?? 0;
  return Array.from({ length: sizeOf(variable, along) }, (_, i) => data[first + i * stride]);
}

/** `temperature = 5 K`, or the entry's label. */
export function entryName(name: string, variable: Variable | undefined, index: number): string {
  const value = withUnit(rounded(variable?.values[index] ?? index, 5), typesetUnit(variable?.unit ?? ''));
  return variable?.labels?.[index] ?? `${name} = ${value}`;
}

export function placeName(variables: Variables, place: Place): string {
  return [...place].map(([dim, index]) => entryName(dim, find(variables, dim), index)).join(', ');
}

/** A coordinate that counts entries. */
export function counting(dim: string, size: number): Variable {
  return { dims: [dim], shape: [size], unit: '1', values: new Float64Array(size).map((_, i) => i) };
}

function hasEvenRatios(values: Float64Array): boolean {
  const ratio = values[1] / values[0];
  const span = Math.abs(Math.log10(values[values.length - 1] / values[0]));
  const follows = (value: number, i: number): boolean => i === 0 || Math.abs(value / values[i - 1] / ratio - 1) < 1e-3;
  return values.length > 2 && values[0] > 0 && span >= 1 && values.every(follows);
}

/** The axis of a coordinate, and the positions on it. Labelled entries stand at 0, 1, 2, … */
export function axisOf(name: string, variable: Variable, log = false): [Axis, Variable] {
  const { labels, unit, values, dims } = variable;
  if (labels) return [{ name: spelledOut(name), unit: '', categories: labels }, counting(dims[0], labels.length)];
  return [{ name: spelledOut(name), unit, log: log || hasEvenRatios(values) }, variable];
}
