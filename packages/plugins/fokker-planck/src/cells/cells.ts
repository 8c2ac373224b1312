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

/** cos θ and ln sin θ at every centre and inner face in turn. A job uses few counts, many times each. */
const geometries = new Map<number, { z: Float64Array; logSine: Float64Array }>();
const MOST_GEOMETRIES = 256;

function geometryOf(count: number): { z: Float64Array; logSine: Float64Array } {
  let geometry = geometries.get(count);
  if (!geometry) {
    const angles = new Float64Array(2 * count - 1).map((_, i) => ((i + 1) * Math.PI) / (2 * count));
    geometry = { z: angles.map(Math.cos), logSine: angles.map((angle) => Math.log(Math.sin(angle))) };
    if (geometries.size === MOST_GEOMETRIES) geometries.clear();
    if (count < 5000) geometries.set(count, geometry);
  }
  return geometry;
}

export function cellsOf(count: number, { square, linear }: AxialPotential): Cells {
  const { z, logSine } = geometryOf(count);
  const [heights, weights, conductances] = [count, count, count - 1].map((length) => new Float64Array(length));
  const scale = 2 * Math.log(count / Math.PI);
  for (let i = 0; i < z.length; i++) {
    const logDensity = logSine[i] + z[i] * (square * z[i] + linear);
    if (i % 2 === 1) conductances[i >> 1] = logDensity + scale;
    else {
      heights[i >> 1] = z[i];
      weights[i >> 1] = logDensity;
    }
  }
  return { heights, weights, conductances };
}

/** Results are extrapolated from so many times a base number of cells, which is a multiple of 4. */
export const MULTIPLES = [2, 3, 4, 5];

/** A base at which u changes by about 4 at most across the widest cell. */
export const baseFor = ({ square, linear }: AxialPotential): number =>
  4 * Math.ceil(Math.max(40, 0.35 * (Math.abs(square) + Math.abs(linear))) / 4);

/**
 * The limit of a number whose error is a series in the squared width. Its error is the change from leaving out the
 * coarsest level plus that from leaving out the next, since either alone can vanish by chance.
 */
export function limitOf(values: readonly number[], multiples: readonly number[] = MULTIPLES): Uncertain {
  const squares = multiples.map((multiple) => multiple ** -2);
  const [value, rough, rougher] = [0, 1, 2].map((first) => extrapolated(squares.slice(first), values.slice(first)));
  return { value, error: Math.abs(value - rough) + Math.abs(rough - rougher) };
}
