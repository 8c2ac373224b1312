/** A cubic for each interval: its value and the coefficients of (t − knot), (t − knot)² and (t − knot)³. */
export interface Spline {
  readonly knots: Float64Array;
  readonly coefficients: Float64Array;
}

/** Second derivatives at the knots. Three points give a parabola, and two a line. */
function curvatures(widths: Float64Array, slopes: Float64Array): Float64Array {
  const n = widths.length;
  const result = new Float64Array(n + 1);
  if (n < 3) return n === 2 ? result.fill((2 * (slopes[1] - slopes[0])) / (widths[0] + widths[1])) : result;
  const [lower, diagonal, upper] = [0, 1, 2].map(() => new Float64Array(n));
  for (let i = 1; i < n; i++) {
    [lower[i], diagonal[i], upper[i]] = [widths[i - 1], 2 * (widths[i - 1] + widths[i]), widths[i]];
    result[i] = 6 * (slopes[i] - slopes[i - 1]);
  }
  // Each end continues the line through the next two curvatures.
  const [first, last] = [widths[0] / widths[1], widths[n - 1] / widths[n - 2]];
  diagonal[1] += widths[0] * (1 + first);
  upper[1] -= widths[0] * first;
  diagonal[n - 1] += widths[n - 1] * (1 + last);
  lower[n - 1] -= widths[n - 1] * last;
  for (let i = 2; i < n; i++) {
    const factor = lower[i] / diagonal[i - 1];
    diagonal[i] -= factor * upper[i - 1];
    result[i] -= factor * result[i - 1];
  }
  for (let i = n - 1; i >= 1; i--) result[i] = (result[i] - upper[i] * result[i + 1]) / diagonal[i];
  result[0] = result[1] + first * (result[1] - result[2]);
  result[n] = result[n - 1] + last * (result[n - 1] - result[n - 2]);
  return result;
}

/** The not-a-knot cubic spline. */
export function splineThrough(knots: Float64Array, values: Float64Array): Spline {
  const widths = knots.subarray(1).map((knot, i) => knot - knots[i]);
  const slopes = widths.map((width, i) => (values[i + 1] - values[i]) / width);
  const m = curvatures(widths, slopes);
  const coefficients = new Float64Array(4 * widths.length);
  widths.forEach((h, i) =>
    coefficients.set(
      [values[i], slopes[i] - (h * (2 * m[i] + m[i + 1])) / 6, m[i] / 2, (m[i + 1] - m[i]) / (6 * h)],
      4 * i,
    ),
  );
  return { knots, coefficients };
}

export function splineAt({ knots, coefficients: c }: Spline, t: number): number {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= t) low = middle;
    else high = middle;
  }
  const [x, i] = [t - knots[low], 4 * low];
  return c[i] + x * (c[i + 1] + x * (c[i + 2] + x * c[i + 3]));
}
