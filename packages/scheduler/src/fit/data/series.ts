/** Operations along the abscissa: the transforms of a set, and the smoothing of a global search. */
import { JobError } from '@spindrift/core';

export interface Series {
  readonly positions: Float64Array;
  /** The points that differ in the abscissa alone, in its order. */
  readonly curves: readonly (readonly number[])[];
}

type Transform = 'integral' | 'derivative';

export function seriesOf(positions: Float64Array, others: readonly ArrayLike<number | string>[]): Series {
  const curves = new Map<string, number[]>();
  for (const point of positions.keys()) {
    const key = others.map((other) => other[point]).join(' ');
    const curve = curves.get(key) ?? [];
    curves.set(key, curve);
    curve.push(point);
  }
  return { positions, curves: [...curves.values()].map((curve) => curve.sort((a, b) => positions[a] - positions[b])) };
}

/** Calls `visit` with each point, and the two whose values give its trapezoid or its slope. */
function forEachSpan(
  transform: Transform,
  { positions, curves }: Series,
  visit: (point: number, left: number, right: number, width: number) => void,
): void {
  for (const curve of curves) {
    for (const [i, point] of curve.entries()) {
      const left = curve[Math.max(0, i - 1)];
      const right = transform === 'integral' ? point : curve[Math.min(curve.length - 1, i + 1)];
      if (curve.length < 2 || (i > 0 && positions[point] === positions[left]))
        throw new JobError(['transform'], 'needs curves of several points, each at its own position');
      visit(point, left, right, positions[right] - positions[left]);
    }
  }
}

/** The running integral by trapezoids, or the slope between the neighbours. */
export function transformed(transform: Transform, values: Float64Array, series: Series): Float64Array {
  const result = new Float64Array(values.length);
  forEachSpan(transform, series, (point, left, right, width) => {
    result[point] =
      transform === 'integral'
        ? result[left] + (width * (values[left] + values[right])) / 2
        : (values[right] - values[left]) / width;
  });
  return result;
}

export function transformedErrors(transform: Transform, sigma: Float64Array, series: Series): Float64Array {
  const result = new Float64Array(sigma.length);
  forEachSpan(transform, series, (point, left, right, width) => {
    const both = Math.hypot(sigma[left], sigma[right]);
    result[point] = transform === 'integral' ? Math.hypot(result[left], width * both * Math.SQRT1_2) : both / width;
  });
  // An integral starts at exactly zero, which must not make that point infinitely heavy.
  for (const [first, second] of series.curves) result[first] ||= result[second];
  return result;
}

export function transformedUnit(transform: Transform, unit: string, along: string): string {
  if (along === '1' || along === '') return unit;
  const factor = /^\w+$/.test(along) ? along : `(${along})`;
  if (transform === 'derivative') return `${unit}/${factor}`;
  return unit === '1' ? along : `${unit} ${factor}`;
}

/** Three running means, which make nearly a Gaussian whose standard deviation is `share` of each curve's length. */
export function smoothed(values: Float64Array, { curves }: Series, share: number): Float64Array {
  const result = values.slice();
  for (const curve of curves) {
    const { length } = curve;
    const reach = Math.floor(share * length);
    const sums = new Float64Array(length + 1);
    for (let pass = 0; pass < 3 && reach > 0; pass++) {
      for (let i = 0; i < length; i++) sums[i + 1] = sums[i] + result[curve[i]];
      for (let i = 0; i < length; i++) {
        const from = Math.max(0, i - reach);
        const to = Math.min(length, i + reach + 1);
        result[curve[i]] = (sums[to] - sums[from]) / (to - from);
      }
    }
  }
  return result;
}
