/** Cells of equal width in θ for an axial macrospin. Cell 0 lies at the pole of the initial half. */
import type { Uncertain } from '../course.js';
import type { AxialPotential } from '../device/ferromagnet.js';
import { extrapolated } from '../vectors.js';

export interface Cells {
  /** cos θ at the centres. */
  readonly heights: Float64Array;
  /** The logarithm of each cell's stationary weight, area·exp(−u). */
  readonly weights: Float64Array;
  /** For the face after each cell but the last: the logarithm of a cell's weight times its rate across, over D0. */
  readonly conductances: Float64Array;
}

export function cellsOf(count: number, { square, linear }: AxialPotential): Cells {
  const width = Math.PI / count;
  const logDensity = (angle: number): number => {
    const z = Math.cos(angle);
    return Math.log(Math.sin(angle)) + z * (square * z + linear);
  };
  const centres = new Float64Array(count).map((_, i) => (i + 0.5) * width);
  return {
    heights: centres.map(Math.cos),
    weights: centres.map(logDensity),
    conductances: centres.subarray(1).map((angle) => logDensity(angle - width / 2) - 2 * Math.log(width)),
  };
}

/** Results are extrapolated from so many times a base number of cells, which is a multiple of 4. */
export const MULTIPLES = [2, 3, 4, 5];

/** A base at which u changes by about 3 at most across the widest cell. */
export const baseFor = ({ square, linear }: AxialPotential): number =>
  4 * Math.ceil(Math.max(40, 0.5 * (Math.abs(square) + Math.abs(linear))) / 4);

/** The limit of a number whose error is a series in the squared width. */
export function limitOf(values: readonly number[], multiples: readonly number[] = MULTIPLES): Uncertain {
  const squares = multiples.map((multiple) => multiple ** -2);
  const value = extrapolated(squares, values);
  return { value, error: Math.abs(value - extrapolated(squares.slice(1), values.slice(1))) };
}
