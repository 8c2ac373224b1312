/** A step that meets the strong Wolfe conditions, or their approximate form (Hager and Zhang 2006). */

export interface Point {
  readonly step: number;
  readonly energy: number;
  readonly slope: number;
}

export interface Search {
  readonly start: Point;
  readonly first: number;
  /** Where a spin turns as far as it may. */
  readonly longest: number;
  /** c2: the slope must shrink to this share. */
  readonly flatness: number;
  /** Energy differences below this are rounding. */
  readonly noise: number;
  readonly mostTrials: number;
}

const [DECREASE, DELTA] = [1e-4, 0.1];

/** The minimum of the cubic through two points or, where their energies cannot be told apart, the root of the slope. */
function interpolated(a: Point, b: Point, noise: number): number {
  const width = b.step - a.step;
  if (Math.abs(b.energy - a.energy) < 100 * noise) return a.step - (a.slope * width) / (b.slope - a.slope);
  const d1 = a.slope + b.slope - (3 * (b.energy - a.energy)) / width;
  const d2 = Math.sqrt(d1 * d1 - a.slope * b.slope);
  return b.step - (width * (b.slope + d2 - d1)) / (b.slope - a.slope + 2 * d2);
}

/** The point that is returned is the last one tried. Without any, no step lowers the energy. */
export function searchLine<Tried extends Point>(tryStep: (step: number) => Tried, search: Search): Tried | undefined {
  const { start, longest, flatness, noise, mostTrials } = search;
  let low = start;
  let high: Point | undefined;
  let step = Math.min(search.first, longest);
  for (let trial = 1; trial <= mostTrials; trial++) {
    const point = tryStep(step);
    const rise = point.energy - start.energy;
    const isLower =
      rise <= DECREASE * step * start.slope || (rise <= noise && point.slope <= (2 * DELTA - 1) * start.slope);
    if (isLower && Math.abs(point.slope) <= -flatness * start.slope) return point;
    if (isLower && (trial === mostTrials || (step === longest && point.slope < 0))) return point;
    const before = low;
    if (isLower && point.slope < 0) low = point;
    else high = point;

    if (high) {
      const width = high.step - low.step;
      const share = (interpolated(low, high, noise) - low.step) / width;
      // The first try may be far too long; later ones must shrink the bracket.
      step =
        low.step + width * (share > 0 && share < 1 ? Math.min(0.9, Math.max(low === start ? 1e-3 : 0.1, share)) : 0.5);
    } else {
      const guess = interpolated(before, point, noise);
      step = Math.min(longest, guess > step ? Math.min(30 * step, Math.max(1.2 * step, guess)) : 10 * step);
    }
  }
  return undefined;
}
