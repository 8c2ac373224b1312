/**
 * Looping transitions. δ(ν_uv − ν) is integrated over prisms in field and direction, each cut into tetrahedra in which
 * ν_uv is linear (Blöchl, Jepsen and Andersen 1994). The resonant surface in each is one or two triangles, and so tents.
 */
import type { Splines } from '../lines/splines.js';
import type { Line } from '../model.js';
import { FREE_GAMMA } from '../units.js';
import type { Histogram } from './histogram.js';
import { interpolate, MOST_POINTS, type Cell } from './mesh.js';

/** Two slices of points, one after the other. */
const [fields, detunings, amplitudes, strains] = Array.from({ length: 4 }, () => new Float64Array(2 * MOST_POINTS));
const atNodes = new Float64Array(6);
const [under, over] = [new Int32Array(4), new Int32Array(4)];

const crossing = (a: number, b: number): number => detunings[a] / (detunings[a] - detunings[b]);

/** The triangle whose corners lie on the edges a–b, c–d and e–f. */
function addFacet(
  histogram: Histogram,
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
  f: number,
  density: number,
  slope: number,
): void {
  const s = crossing(a, b);
  const t = crossing(c, d);
  const u = crossing(e, f);
  const mean = (x: Float64Array): number =>
    (x[a] + s * (x[b] - x[a]) + x[c] + t * (x[d] - x[c]) + x[e] + u * (x[f] - x[e])) / 3;
  histogram.tent(
    fields[a] + s * (fields[b] - fields[a]),
    fields[c] + t * (fields[d] - fields[c]),
    fields[e] + u * (fields[f] - fields[e]),
    FREE_GAMMA * density * mean(amplitudes),
    mean(strains) / (slope * slope),
  );
}

/** Its edge p–(p + MOST_POINTS) runs along the field. `volume` is that of the prism, three times its own. */
function addTetrahedron(histogram: Histogram, p: number, q: number, r: number, volume: number): void {
  let [below, above] = [0, 0];
  for (let k = 0; k < 4; k++) {
    const corner = k === 0 ? p : k === 1 ? q : k === 2 ? r : p + MOST_POINTS;
    if (detunings[corner] < 0) under[below++] = corner;
    else over[above++] = corner;
  }
  if (below === 0 || above === 0) return;
  const slope = (detunings[p + MOST_POINTS] - detunings[p]) / (fields[p + MOST_POINTS] - fields[p]);
  if (below === 2) {
    const [a, b, c, d] = [under[0], under[1], over[0], over[1]];
    addFacet(
      histogram,
      a,
      c,
      a,
      d,
      b,
      d,
      (volume * crossing(a, d) * crossing(d, b)) / (detunings[c] - detunings[a]),
      slope,
    );
    addFacet(
      histogram,
      a,
      c,
      b,
      d,
      b,
      c,
      (volume * crossing(b, c) * crossing(c, a)) / (detunings[d] - detunings[b]),
      slope,
    );
  } else {
    const [a, rest] = below === 1 ? [under[0], over] : [over[0], under];
    const density =
      (volume * crossing(a, rest[0]) * crossing(a, rest[1])) / Math.abs(detunings[rest[2]] - detunings[a]);
    addFacet(histogram, a, rest[0], a, rest[1], a, rest[2], density, slope);
  }
}

/** `roots` are the transition's resonances at the nodes, and `slice` is the longest step in field. */
export function addTetrahedra(
  histogram: Histogram,
  { element, weights }: Cell,
  nodes: readonly Splines[],
  pair: number,
  roots: readonly Line[],
  slice: number,
): void {
  const { search, oriented } = nodes[0];
  const [u, v] = [Math.floor(pair / oriented.matrices.states), pair % oriented.matrices.states];
  /** Which signs the detuning has among the nodes: 1 negative, 2 positive, 3 both, or nearly. */
  const signsAt = (field: number): number => {
    let [least, most] = [Infinity, -Infinity];
    for (const node of nodes) {
      node.seek(field);
      least = Math.min(least, node.detuning(u, v));
      most = Math.max(most, node.detuning(u, v));
    }
    const overshoot = (most - least) / 4;
    return (least < overshoot ? 1 : 0) | (most >= -overshoot ? 2 : 0);
  };
  const load = (field: number, offset: number): void => {
    for (const node of nodes) node.seek(field);
    fields.fill(field, offset, offset + MOST_POINTS);
    for (const [values, quantity] of [
      [detunings, 'detuning'],
      [amplitudes, 'amplitude'],
      [strains, 'strain'],
    ] as const) {
      nodes.forEach((node, i) => (atNodes[i] = node[quantity](u, v)));
      interpolate(element, atNodes, values.subarray(offset));
    }
  };

  let [from, to] = [
    Math.min(...roots.map(({ position }) => position)),
    Math.max(...roots.map(({ position }) => position)),
  ];
  const step = Math.max(Math.min(slice, (to - from) / 8), slice / 4);
  do from = Math.max(search.from, from - step);
  while (from > search.from && signsAt(from) === 3);
  do to = Math.min(search.to, to + step);
  while (to < search.to && signsAt(to) === 3);

  const count = Math.ceil((to - from) / step);
  const length = (to - from) / count;
  const { triangles } = element;
  for (let i = 0, before = signsAt(from), loaded = -1; i < count; i++) {
    const after = signsAt(from + (i + 1) * length);
    const isCrossed = (before | after) === 3;
    before = after;
    if (!isCrossed) continue;
    if (loaded === i) for (const values of [fields, detunings, amplitudes, strains]) values.copyWithin(0, MOST_POINTS);
    else load(from + i * length, 0);
    load(from + (loaded = i + 1) * length, MOST_POINTS);
    for (let t = 0; t < weights.length; t++) {
      const a = triangles[3 * t];
      const b = triangles[3 * t + 1];
      const c = triangles[3 * t + 2];
      addTetrahedron(histogram, a, b, c, weights[t] * length);
      addTetrahedron(histogram, b, c, a + MOST_POINTS, weights[t] * length);
      addTetrahedron(histogram, c, a + MOST_POINTS, b + MOST_POINTS, weights[t] * length);
    }
  }
}
