/** Nelder-Mead with the coefficients of Gao and Han (2012), restarted once at its minimum. */
import { byObjective, objectiveOf, type Landscape, type Point } from '../landscape.js';
import { addScaled } from '../least-squares.js';
import { clamped } from '../parameter.js';
import type { Descent, Minimum } from './levenberg-marquardt.js';

/** Edges over the parameters' scales. */
const EDGE = { first: 0.1, last: 1e-11 };

interface Vertex {
  readonly x: Float64Array;
  readonly point: Point | undefined;
}

export async function simplex(landscape: Landscape, start: Point, descent: Descent): Promise<Minimum> {
  return { point: await contract(landscape, await contract(landscape, start, descent), descent) };
}

async function contract(landscape: Landscape, start: Point, { tolerance, onStep }: Descent): Promise<Point> {
  const { parameters } = landscape;
  const { length } = parameters;
  if (length === 0 || !landscape.affords(length)) return start;
  const n = Math.max(2, length);
  const [expansion, contraction, shrinkage] = [1 + 2 / n, 0.75 - 0.5 / n, 1 - 1 / n];
  const verticesAt = async (xs: Float64Array[]): Promise<Vertex[]> =>
    (await landscape.at(xs)).map((point, i) => ({ x: xs[i], point }));
  const between = (from: Float64Array, to: Float64Array, share: number): Float64Array =>
    clamped(
      parameters,
      from.map((value, i) => value + share * (to[i] - value)),
    );
  const isBelow = (a: Vertex, b: Vertex): boolean => objectiveOf(a.point) < objectiveOf(b.point);

  const corners = parameters.map(({ scale, upper }, i) => {
    const edge = EDGE.first * scale;
    return start.x.with(i, start.x[i] + (start.x[i] + edge > upper ? -edge : edge));
  });
  let vertices = [{ x: start.x, point: start }, ...(await verticesAt(corners))];
  for (;;) {
    vertices.sort((a, b) => byObjective(a.point, b.point));
    const [best, worst] = [vertices[0], vertices[length]];
    const point = best.point as Point;
    const spread = (objectiveOf(worst.point) - point.objective) / point.misfit;
    const isTiny = vertices.every(({ x }) =>
      x.every((value, i) => Math.abs(value - best.x[i]) <= EDGE.last * parameters[i].scale + 4e-16 * Math.abs(value)),
    );
    onStep?.(spread);
    if (spread < tolerance || isTiny || !landscape.affords(length + 2)) return point;

    const centre = vertices
      .slice(0, -1)
      .reduce<Float64Array>((sum, { x }) => addScaled(sum, 1 / length, x), new Float64Array(length));
    const along = async (share: number): Promise<Vertex> => (await verticesAt([between(centre, worst.x, -share)]))[0];
    let next = await along(1);
    if (isBelow(next, best)) {
      const further = await along(expansion);
      if (isBelow(further, next)) next = further;
    } else if (!isBelow(next, vertices[length - 1])) {
      // A reflection that a bound has cut short may coincide with another vertex, so it is not contracted towards.
      const isOutside =
        isBelow(next, worst) && next.x.every((value, i) => value > parameters[i].lower && value < parameters[i].upper);
      const nearer = await along(isOutside ? contraction : -contraction);
      if (!isBelow(nearer, isOutside ? next : worst)) {
        vertices = [best, ...(await verticesAt(vertices.slice(1).map(({ x }) => between(best.x, x, shrinkage))))];
        continue;
      }
      next = nearer;
    }
    vertices[length] = next;
  }
}
