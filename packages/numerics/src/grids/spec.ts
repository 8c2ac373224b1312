// prettier-ignore
export const GRID_KINDS = [
  'spiral', 'zcw', 'rectangular', 'monte-carlo', 'sobol', 'asg', 'sophe', 'repulsion', 'fliege-maier', 'lebedev', 'gauss',
] as const;

/** The directions that a symmetry leaves distinct: `quadrant` is φ ≤ π, `octant` φ ≤ π/2 and `meridian` φ = 0. */
export type GridRegion = 'hemisphere' | 'sphere' | 'quadrant' | 'octant' | 'meridian';

/** An orientation grid, after Ponti (1999). docs/orientation-grids.md defines each kind. */
export interface GridSpec {
  readonly kind: (typeof GRID_KINDS)[number];
  readonly size: number;
  readonly form?: 'open' | 'closed';
  readonly projection?: 'cylindrical' | 'plate-carree' | 'sinusoidal';
  readonly region?: GridRegion;
  /** Of `monte-carlo`. */
  readonly seed?: number;
}

export interface OrientationGrid {
  /** Unit vectors, three numbers each. */
  readonly directions: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
}

/** Takes one point; neither its length nor its weight need be normalised. */
export type Emit = (x: number, y: number, z: number, weight: number) => void;

const MOST_POINTS = 1e7;

/** F₀ = 8, F₁ = 13, … */
export function fibonacci(index: number): number {
  let [value, next] = [8, 13];
  for (let k = 0; k < Math.min(index, 100); k++) [value, next] = [next, value + next];
  return value;
}

/** About how many points it has on the hemisphere. */
export function gridPoints({ kind, size, form, projection }: GridSpec): number {
  if (kind === 'zcw') return fibonacci(size + 2);
  if (kind === 'lebedev') return (size + 1) ** 2 / 6;
  if (kind === 'asg' || kind === 'sophe') return form === 'closed' ? 2 * size * (size + 1) + 1 : 4 * size * size;
  if (kind === 'rectangular' && projection === 'sinusoidal') return (8 / Math.PI) * size * size;
  return kind === 'rectangular' || kind === 'gauss' ? 4 * size * size : size;
}

/** The key that is wrong and why, if any is. */
export function gridFault(spec: GridSpec): { key: string; reason: string } | undefined {
  const { kind, size, form, projection } = spec;
  // Fewer points could all be dropped, or lie at the pole without weight.
  const isThinned =
    (kind === 'sobol' && (projection ?? 'cylindrical') !== 'cylindrical') ||
    (kind === 'monte-carlo' && projection === 'sinusoidal');
  const least = kind === 'zcw' ? 0 : !isThinned ? 1 : kind === 'sobol' ? 2 : 20;
  const most = kind === 'lebedev' ? 131 : kind === 'repulsion' || kind === 'fliege-maier' ? 2000 : Infinity;
  if (!Number.isInteger(size) || size < least)
    return {
      key: 'size',
      reason: `must be a whole number of at least ${least}${isThinned ? ' with this projection' : ''}, but is ${size}`,
    };
  if (size > most) return { key: 'size', reason: `${kind} goes up to ${most}, but ${size} was given` };
  const isOneMeridian = kind === 'gauss' && spec.region === 'meridian' && size <= 10_000;
  if (gridPoints(spec) > MOST_POINTS && !isOneMeridian)
    return { key: 'size', reason: 'gives more than 10^7 points; lower it' };
  if (form && !['rectangular', 'asg', 'sophe'].includes(kind))
    return { key: 'form', reason: `${kind} has no form; only rectangular, asg and sophe have` };
  if (projection && !['zcw', 'rectangular', 'monte-carlo', 'sobol'].includes(kind))
    return {
      key: 'projection',
      reason: `${kind} has no projection; only zcw, rectangular, monte-carlo and sobol have`,
    };
  return undefined;
}
