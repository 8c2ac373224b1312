/** Points that repel each other on the sphere (Bak and Nielsen 1997; Fliege and Maier 1999). */
import { convexHull, outer, solidAngle, unit, type Point } from './hull.js';
import type { Emit } from './spec.js';

type Distance = 'arc' | 'chord';

const [MOST_STEPS, MEMORY] = [300, 8];

const product = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
const plus = (a: Float64Array, factor: number, b: Float64Array): Float64Array => a.map((x, i) => x + factor * b[i]);
const pointsOf = (x: Float64Array): Point[] =>
  Array.from({ length: x.length / 3 }, (_, i) => unit([x[3 * i], x[3 * i + 1], x[3 * i + 2]]));

/** Σ 1/distance at the normalised points, and its gradient along the sphere. */
function evaluate(trial: Float64Array, distance: Distance): { x: Float64Array; energy: number; slope: Float64Array } {
  const x = Float64Array.from(pointsOf(trial).flat());
  const slope = new Float64Array(x.length);
  let energy = 0;
  for (let i = 0; i < x.length; i += 3)
    for (let j = 0; j < i; j += 3) {
      const cosine = Math.max(-1 + 1e-15, x[i] * x[j] + x[i + 1] * x[j + 1] + x[i + 2] * x[j + 2]);
      const inverse = 1 / (distance === 'arc' ? Math.acos(cosine) : Math.sqrt(2 - 2 * cosine));
      const force = inverse * inverse * (distance === 'arc' ? 1 / Math.sqrt(1 - cosine * cosine) : inverse);
      energy += inverse;
      for (let k = 0; k < 3; k++) {
        slope[i + k] += force * (x[j + k] - cosine * x[i + k]);
        slope[j + k] += force * (x[i + k] - cosine * x[j + k]);
      }
    }
  return { x, energy, slope };
}

/** L-BFGS with backtracking. */
function minimise(start: Float64Array, distance: Distance): Float64Array {
  let now = evaluate(start, distance);
  const history: { s: Float64Array; y: Float64Array; sy: number }[] = [];
  for (let step = 0; step < MOST_STEPS; step++) {
    let way = now.slope;
    const shares = history.map(({ s, y, sy }) => {
      const share = product(s, way) / sy;
      way = plus(way, -share, y);
      return share;
    });
    const scale = history.length > 0 ? history[0].sy / product(history[0].y, history[0].y) : start.length ** -1.5;
    way = way.map((value) => scale * value);
    for (let k = history.length - 1; k >= 0; k--)
      way = plus(way, shares[k] - product(history[k].y, way) / history[k].sy, history[k].s);
    let next = evaluate(plus(now.x, -1, way), distance);
    for (let length = 0.25; !(next.energy < now.energy) && length > 1e-6; length /= 4)
      next = evaluate(plus(now.x, -length, way), distance);
    if (!(next.energy < now.energy * (1 - 1e-14))) break;
    const [s, y] = [plus(next.x, -1, now.x), plus(next.slope, -1, now.slope)];
    if (product(s, y) > 0) history.unshift({ s, y, sy: product(s, y) });
    history.splice(MEMORY);
    now = next;
  }
  return now.x;
}

function voronoiAreas(points: readonly Point[]): number[] {
  if (points.length < 4) return points.map(() => 1);
  const areas = points.map(() => 0);
  for (const face of convexHull(points)) {
    const [a, b, c] = face.map((corner) => points[corner]);
    const centre = unit(outer(...([b, c].map((p) => p.map((x, k) => x - a[k])) as [number[], number[]])));
    face.forEach((corner, k) => {
      const next = face[(k + 1) % 3];
      const half = solidAngle(points[corner], points[next], centre) / 2;
      areas[corner] += half;
      areas[next] += half;
    });
  }
  return areas;
}

export function repelled(count: number, distance: Distance, emit: Emit): void {
  const spiral = Array.from({ length: count }, (_, i) => {
    const z = (2 * i + 1) / count - 1;
    const [radius, phi] = [Math.sqrt(1 - z * z), Math.sqrt(Math.PI * count) * Math.asin(z)];
    return [radius * Math.cos(phi), radius * Math.sin(phi), z];
  });
  const points = pointsOf(minimise(Float64Array.from(spiral.flat()), distance));
  voronoiAreas(points).forEach((area, i) => emit(points[i][0], points[i][1], points[i][2], area));
}
