/** The shapes in which a job writes quantities. Errors carry the path below the key. */
import { diagonal, tensorOf, vectorOf, type Tensor, type Vector } from '../geometry.js';
import { JobError, quoted, suggest, type JobPath } from './error.js';

/** Turns a number or a string into its numbers, in internal units. */
export type Reader = (value: unknown) => number[];

const MOST_AXIS_POINTS = 10_000_000;

/** Puts `path` in front of the path of any refusal, also one that a returned promise ends with. */
export function below<T>(path: JobPath, work: () => T): T {
  const rethrow = (error: unknown): never => {
    throw error instanceof JobError ? new JobError([...path, ...error.path], error.reason) : error;
  };
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(rethrow) as T) : result;
  } catch (error) {
    return rethrow(error);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function readScalar(value: unknown, read: Reader): number {
  const numbers = read(value);
  if (numbers.length !== 1) throw new JobError([], `expected one value, but ${quoted(value)} has ${numbers.length}`);
  return numbers[0];
}

export function readList(value: unknown, read: Reader): number[] {
  return Array.isArray(value) ? value.map((entry, i) => below([i], () => readScalar(entry, read))) : read(value);
}

/** Three values; with `isotropic`, one may stand for all three. */
export function readVector(value: unknown, read: Reader, isotropic = false): Vector {
  const numbers = readList(value, read);
  if (numbers.length === 3) return vectorOf((i) => numbers[i]);
  if (numbers.length === 1 && (isotropic || numbers[0] === 0)) return vectorOf(() => numbers[0]);
  throw new JobError(
    [],
    `expected ${isotropic ? 'one value or three' : 'three values'}, but ${quoted(value)} has ${numbers.length}`,
  );
}

export function readScalarOrVector(value: unknown, read: Reader): number | Vector {
  const numbers = readList(value, read);
  return numbers.length === 1 ? numbers[0] : readVector(value, read, true);
}

export function readTensor(value: unknown, read: Reader): Tensor {
  const isRow = (row: unknown, i: number): boolean => Array.isArray(row) || below([i], () => read(row)).length > 1;
  if (!Array.isArray(value) || !value.some(isRow)) return diagonal(readVector(value, read, true));
  if (value.length !== 3) throw new JobError([], `a full tensor has three rows, not ${value.length}`);
  const rows = value.map((row, i) => below([i], () => readVector(row, read)));
  return tensorOf((i, j) => rows[i][j]);
}

export function readAxis(value: unknown, read: Reader): Float64Array {
  if (!isRecord(value)) {
    const numbers = readList(value, read);
    if (numbers.length === 0) throw new JobError([], 'an axis needs at least one value');
    return Float64Array.from(numbers);
  }
  const keys = ['from', 'to', 'points', 'spacing'];
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw new JobError([unknown], `unknown key; ${suggest(unknown, keys)}`);
  const missing = keys.slice(0, 3).find((key) => value[key] === undefined);
  if (missing !== undefined) throw new JobError([missing], 'is missing; a range has from, to and points');

  const [from, to] = ['from', 'to'].map((key) => below([key], () => readScalar(value[key], read)));
  const { points, spacing = 'linear' } = value;
  if (typeof points !== 'number' || !Number.isInteger(points) || points < 1 || points > MOST_AXIS_POINTS) {
    throw new JobError(['points'], `expected a whole number from 1 to ${MOST_AXIS_POINTS}, but got ${quoted(points)}`);
  }
  if (points === 1 && from !== to)
    throw new JobError(['points'], 'one point cannot include both ends; give the value itself');
  if (points > 1 && from === to) throw new JobError(['to'], 'must differ from "from"');
  if (spacing !== 'linear' && spacing !== 'log')
    throw new JobError(['spacing'], `expected linear or log, but got ${quoted(spacing)}`);
  if (spacing === 'log' && !(from * to > 0)) throw new JobError(['spacing'], 'a log axis cannot touch or cross zero');
  const axis = new Float64Array(points);
  for (let i = 0; i < points - 1; i++) {
    axis[i] = spacing === 'log' ? from * (to / from) ** (i / (points - 1)) : from + ((to - from) * i) / (points - 1);
  }
  axis[points - 1] = to;
  return axis;
}
