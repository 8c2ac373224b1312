/** A magnetometer's loop has hundreds of fields. A powder is smooth in them, so a few nodes stand for all. */
import type { Averaged, Context } from '@spindrift/magnetic-response';
import { addTo, type Sums } from './request.js';

/** Intervals between the nodes, at first. */
const FEWEST = 8;
/** In place of zero, where M/B is its limit. */
const NEAR_ZERO = 1e-4;
/** In tolerances: the error of half the nodes, which doubling them roughly squares. */
const SLACK = 5;

export interface FieldSweep {
  readonly fields: readonly number[];
  /** kT/μ, in T: the finest structure. */
  readonly scale: number;
  /** Whether the value at this place of the sums changes sign with the field. The others do not change. */
  isOdd(this: void, at: number): boolean;
  readonly tolerance: number;
  readonly key: string;
}

/** A polynomial in asinh²(B/scale) through nested Chebyshev nodes, which are doubled until they predict the next ones. */
export async function overFields(
  { fields, scale, isOdd, tolerance, key }: FieldSweep,
  average: (fields: readonly number[], key: string) => Promise<Averaged>,
  change: (a: Sums, b: Sums, field: number) => number,
  context: Context,
): Promise<Averaged> {
  const top = Math.asinh(fields.reduce((most, field) => Math.max(most, Math.abs(field)), 0) / scale);
  const fieldAt = (k: number, count: number): number =>
    scale * Math.sinh(top * Math.max(NEAR_ZERO, Math.cos((Math.PI * k) / (2 * count))));
  const timesOdd = (sums: Sums, factor: number): Sums => sums.map((value, at) => (isOdd(at) ? factor * value : value));
  /** Saturates as M does. */
  const carrier = (field: number): number => field / Math.hypot(field, scale);
  let nodes: { square: number; even: Sums }[] = [];
  const valueAt = (field: number): Sums => {
    const square = Math.asinh(field / scale) ** 2;
    const weights = nodes.map(
      (node, k) => ((k % 2 ? -1 : 1) * (k % (nodes.length - 1) ? 2 : 1)) / (square - node.square || 1e-100),
    );
    const whole = weights.reduce((a, b) => a + b);
    const even = new Float64Array(nodes[0].even.length);
    nodes.forEach((node, k) => addTo(even, node.even, weights[k] / whole));
    return timesOdd(even, carrier(field));
  };

  const held = context.recall<number>(key);
  let error = 0;
  for (let count = FEWEST; held === undefined ? count <= fields.length / 2 : count <= held; count *= 2) {
    const fresh =
      count === FEWEST
        ? Array.from({ length: count + 1 }, (_, k) => fieldAt(k, count))
        : Array.from({ length: count / 2 }, (_, k) => fieldAt(2 * k + 1, count));
    const found = await average(fresh, `${key} ${count}`);
    error = Math.max(error, found.error);
    const isDone =
      held === undefined
        ? count > FEWEST && fresh.every((field, k) => change(found.sums[k], valueAt(field), field) <= SLACK * tolerance)
        : count === held;
    const added = fresh.map((field, k) => ({
      square: Math.asinh(field / scale) ** 2,
      even: timesOdd(found.sums[k], 1 / carrier(field)),
    }));
    nodes = [...nodes, ...added].sort((a, b) => b.square - a.square);
    if (!isDone) continue;
    context.remember(key, count);
    return { sums: fields.map(valueAt), error };
  }
  context.remember(key, 0);
  return average(fields, `${key} all`);
}
