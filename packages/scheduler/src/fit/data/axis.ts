/** Turns the coordinates of data into the axes of the model's experiment. */
import { write } from '../../study/amount.js';

/** In steps: a long axis that is this close to uniform was written with few digits. */
const ROUNDING = 2e-3;
const LONG = 64;
/** An axis that covers uneven data has at most so many points for each of theirs. */
const MOST_REFINEMENT = 8;

/** The distinct values, ascending, as a job writes an axis. With `uniform`, an even grid that covers them. */
export function axisOf(values: Iterable<number>, unit: string, uniform: boolean): unknown {
  const nodes = Float64Array.from(new Set(values)).sort();
  const { length } = nodes;
  const [from, to] = [nodes[0], nodes[length - 1]];
  const range = (points: number): object => ({
    from: write({ value: from, unit }),
    to: write({ value: to, unit }),
    points,
  });
  const step = (to - from) / (length - 1);
  const allowed = step * (length >= LONG ? ROUNDING : 1e-9);
  if (length > 1 && nodes.every((node, i) => Math.abs(node - from - i * step) <= allowed)) return range(length);
  if (length > 1 && uniform) {
    const smallest = nodes.reduce((least, node, i) => (i > 0 ? Math.min(least, node - nodes[i - 1]) : least), step);
    // Data that merely have gaps then fall on the grid, at twice their own density.
    return range(1 + Math.min(2 * Math.round((to - from) / smallest), MOST_REFINEMENT * Math.max(length, LONG)));
  }
  return unit === '' || unit === '1' ? [...nodes] : `${nodes.join(' ')} ${unit}`;
}
