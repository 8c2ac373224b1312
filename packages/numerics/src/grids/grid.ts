import { GENERATORS } from './kinds.js';
import { gridFault, type Emit, type GridSpec, type OrientationGrid } from './spec.js';

const ON_PLANE = 1e-12;
const [MOST_CACHED, MOST_CACHED_POINTS] = [32, 1e5];
const cache = new Map<string, OrientationGrid>();

/** Grids with the mirror planes x = 0 and y = 0 lose the points outside the region; others have them reflected into it. */
function folding({ kind, projection, region = 'hemisphere' }: GridSpec, emit: Emit): Emit {
  const isWhole = kind === 'repulsion' || kind === 'fliege-maier';
  const hasMirrors = ['sophe', 'asg', 'rectangular', 'gauss', 'lebedev'].includes(kind) && projection !== 'sinusoidal';
  const images = (x: number): number => (x > ON_PLANE ? 2 : x < -ON_PLANE ? 0 : 1);
  return (x, y, z, weight) => {
    if (region === 'sphere') {
      emit(x, y, z, weight);
      if (!isWhole) emit(-x, -y, -z, weight);
      return;
    }
    if (z < 0) [x, y, z] = [-x, -y, -z];
    if (region === 'hemisphere') emit(x, y, z, weight);
    else if (region === 'meridian') emit(Math.hypot(x, y), 0, z, weight);
    else {
      const share = hasMirrors ? images(y) * (region === 'octant' ? images(x) : 1) : 1;
      const turned = y < -ON_PLANE ? -x : x;
      if (share > 0) emit(region === 'octant' ? Math.abs(x) : turned, Math.abs(y), z, share * weight);
    }
  };
}

function build(spec: GridSpec): OrientationGrid {
  const [directions, weights]: number[][] = [[], []];
  const rings = new Map<number, number>();
  const keep: Emit = (x, y, z, weight) => {
    const length = Math.sqrt(x * x + y * y + z * z);
    if (spec.region === 'meridian') {
      const key = Math.round(Math.atan2(x, z) * 1e11);
      const ring = rings.get(key);
      if (ring !== undefined) return void (weights[ring] += weight);
      rings.set(key, weights.length);
    }
    directions.push(x / length, y / length, z / length);
    weights.push(weight);
  };
  GENERATORS[spec.kind](spec, folding(spec, keep));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0)) throw new RangeError('this projection leaves the grid no point with a weight; raise its size');
  return { directions: Float64Array.from(directions), weights: Float64Array.from(weights, (w) => w / total) };
}

/** Grids are cached, so the arrays must not be changed. It throws a `RangeError` for what `gridFault` finds. */
export function orientationGrid(spec: GridSpec): OrientationGrid {
  const fault = gridFault(spec);
  if (fault) throw new RangeError(`${fault.key}: ${fault.reason}`);
  const key = [spec.kind, spec.size, spec.form, spec.projection, spec.region, spec.seed].join();
  const grid = cache.get(key) ?? build(spec);
  if (cache.size >= MOST_CACHED) cache.clear();
  if (grid.weights.length <= MOST_CACHED_POINTS) cache.set(key, grid);
  return grid;
}

/** Each direction with `turns` equally spaced third angles, as Euler angles (φ, θ, χ). */
export function threeAngleSet(grid: OrientationGrid, turns: number): { angles: Float64Array; weights: Float64Array } {
  const angles = new Float64Array(3 * turns * grid.weights.length);
  const weights = new Float64Array(turns * grid.weights.length);
  for (let i = 0; i < weights.length; i++) {
    const point = Math.floor(i / turns);
    const [x, y, z] = grid.directions.subarray(3 * point, 3 * point + 3);
    angles.set([Math.atan2(y, x), Math.atan2(Math.hypot(x, y), z), (2 * Math.PI * (i % turns)) / turns], 3 * i);
    weights[i] = grid.weights[point] / turns;
  }
  return { angles, weights };
}
