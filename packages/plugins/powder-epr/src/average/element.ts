/** Quadratic interpolation from the nodes of a cell to finer points. A cell has 6 nodes, a zone 3, and one direction 1. */

export interface Element {
  readonly nodes: number;
  readonly points: number;
  /** For each point, the share of every node. */
  readonly shapes: Float64Array;
  /** The same, moved so that flat triangles through the points have the mean of the quadratic. */
  readonly flatShapes: Float64Array;
  /** Three points each; all are equally large. Two degenerate ones make an interval of a zone. */
  readonly triangles: Int32Array;
  /** A rule for the mean that is exact for quadratics, if the steps are even. */
  readonly weights: Float64Array;
}

const [MOST_STEPS, MOST_ZONE_STEPS] = [32, 256];
export const MOST_POINTS = ((MOST_STEPS + 1) * (MOST_STEPS + 2)) / 2;

function elementFrom(shapes: number[][], sagShares: number[], triangles: number[], weights: number[]): Element {
  return {
    nodes: sagShares.length,
    points: shapes.length,
    shapes: Float64Array.from(shapes.flat()),
    flatShapes: Float64Array.from(shapes.flatMap((row) => row.map((share, node) => share + sagShares[node]))),
    triangles: Int32Array.from(triangles),
    weights: Float64Array.from(weights),
  };
}

/** The nodes are the corners, and then the middles of the edges 0–1, 1–2 and 2–0. */
function triangleElement(steps: number): Element {
  const [triangles, weights]: number[][] = [[], []];
  const shapes: number[][] = [];
  const at = (j: number, k: number): number => (j * (j + 1)) / 2 + k;
  for (let j = 0; j <= steps; j++)
    for (let k = 0; k <= j; k++) {
      const [a, b, c] = [1 - j / steps, (j - k) / steps, k / steps];
      shapes.push([a * (2 * a - 1), b * (2 * b - 1), c * (2 * c - 1), 4 * a * b, 4 * b * c, 4 * c * a]);
      weights.push(j % 2 === 0 && k % 2 === 0 ? 0 : (j === steps || k === 0 || k === j ? 4 : 8) / (3 * steps * steps));
      if (j < steps) triangles.push(at(j, k), at(j + 1, k), at(j + 1, k + 1));
      if (j < steps && k < j) triangles.push(at(j, k), at(j + 1, k + 1), at(j, k + 1));
    }
  return elementFrom(
    shapes,
    [-1, -1, -1, 1, 1, 1].map((share) => share / (3 * steps * steps)),
    triangles,
    weights,
  );
}

/** The nodes are the start, the middle and the end. */
function zoneElement(steps: number): Element {
  const places = Array.from({ length: steps + 1 }, (_, i) => i / steps);
  return elementFrom(
    places.map((t) => [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]),
    [-1, 2, -1].map((share) => share / (3 * steps * steps)),
    places.slice(1).flatMap((_, i) => [i, i, i + 1, i, i + 1, i + 1]),
    places.map((_, i) => (i === 0 || i === steps ? 1 : i % 2 === 1 ? 4 : 2) / (3 * steps)),
  );
}

const POINT = elementFrom([[1]], [0], [0, 0, 0], [1]);
const [triangleElements, zoneElements]: (Element | undefined)[][] = [[], []];

/** With at least so many steps along an edge, up to a limit. */
export function elementOf(nodes: number, least: number): Element {
  if (nodes === 1) return POINT;
  const unit = least > 32 ? 16 : least > 12 ? 4 : least > 6 ? 2 : 1;
  const steps = Math.min(nodes === 3 ? MOST_ZONE_STEPS : MOST_STEPS, unit * Math.ceil(least / unit) || 1);
  return nodes === 3
    ? (zoneElements[steps] ??= zoneElement(steps))
    : (triangleElements[steps] ??= triangleElement(steps));
}

/** Values at the nodes, from `first` on, to values at the points, from `offset` on. */
export function interpolate(
  nodes: number,
  shapes: Float64Array,
  from: Float64Array,
  to: Float64Array,
  first = 0,
  offset = 0,
): void {
  if (nodes === 1) return void (to[offset] = from[first]);
  const a = from[first];
  const b = from[first + 1];
  const c = from[first + 2];
  if (nodes === 3) {
    for (let at = 0; at < shapes.length; at += 3)
      to[offset++] = a * shapes[at] + b * shapes[at + 1] + c * shapes[at + 2];
    return;
  }
  const d = from[first + 3];
  const e = from[first + 4];
  const f = from[first + 5];
  for (let at = 0; at < shapes.length; at += 6)
    to[offset++] =
      a * shapes[at] +
      b * shapes[at + 1] +
      c * shapes[at + 2] +
      d * shapes[at + 3] +
      e * shapes[at + 4] +
      f * shapes[at + 5];
}

/** How a quantity varies over the nodes of a cell. */
export class Variation {
  least = 0;
  most = 0;
  /** The largest distance of the middle of an edge from its chord. */
  sag = 0;

  of(nodes: number, values: Float64Array, at = 0): this {
    let least = values[at];
    let most = least;
    for (let k = at + 1; k < at + nodes; k++) {
      if (values[k] < least) least = values[k];
      if (values[k] > most) most = values[k];
    }
    this.least = least;
    this.most = most;
    this.sag = nodes === 3 ? Math.abs(values[at + 1] - (values[at] + values[at + 2]) / 2) : 0;
    for (let k = 0; k < 3 && nodes === 6; k++) {
      const sag = Math.abs(values[at + 3 + k] - (values[at + k] + values[at + (k === 2 ? 0 : k + 1)]) / 2);
      if (sag > this.sag) this.sag = sag;
    }
    return this;
  }

  get span(): number {
    return this.most - this.least;
  }

  get size(): number {
    return this.most > -this.least ? this.most : -this.least;
  }
}
