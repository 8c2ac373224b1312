/** Adds the lines of one cell to the unbroadened spectrum. */
import type { Splines } from '../lines/splines.js';
import type { Line, Lines } from '../model.js';
import { addTetrahedra } from './tetrahedra.js';
import type { Histogram } from './histogram.js';
import { interpolate, MOST_POINTS, type Cell } from './mesh.js';

export interface NodeLines {
  readonly lines: Lines;
  /** In a field sweep. */
  readonly splines?: Splines;
}

/** Slopes that differ more than this across a cell mean that a loop or an anticrossing is near. */
const MOST_SLOPE_RATIO = 1.25;
/** As a share of the cell's strongest line. */
const NEGLIGIBLE = 1e-6;
const [atNodes, positions, areas, strains] = Array.from({ length: 4 }, () => new Float64Array(MOST_POINTS));

function addTents(histogram: Histogram, { element, weights }: Cell, lines: readonly Line[]): void {
  lines.forEach((line, node) => (atNodes[node] = line.position));
  interpolate(element, atNodes, positions);
  lines.forEach((line, node) => (atNodes[node] = line.area));
  interpolate(element, atNodes, areas);
  lines.forEach((line, node) => (atNodes[node] = line.strain));
  interpolate(element, atNodes, strains);
  const { triangles } = element;
  for (let t = 0; t < weights.length; t++) {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    histogram.tent(
      positions[a],
      positions[b],
      positions[c],
      (weights[t] * (areas[a] + areas[b] + areas[c])) / 3,
      (strains[a] + strains[b] + strains[c]) / 3,
    );
  }
}

function isRegular(roots: readonly (readonly Line[])[]): boolean {
  const [first] = roots;
  return (
    roots.every(({ length }) => length === first.length) &&
    first.every(({ slope }, k) => {
      const ratios = roots.map((each) => each[k].slope / slope);
      return Math.max(...ratios) < MOST_SLOPE_RATIO * Math.min(...ratios);
    })
  );
}

/** `slice` is the longest step in field of the tetrahedra. */
export function project(
  histogram: Histogram,
  cell: Cell,
  nodes: readonly NodeLines[],
  slice: number,
  byTransition: boolean,
): void {
  const sizes = new Map<number, number>();
  let strongest = 0;
  for (const { lines } of nodes)
    for (const [pair, roots] of lines)
      for (const { area, slope } of roots) {
        sizes.set(pair, Math.max(sizes.get(pair) ?? 0, Math.abs(area * slope)));
        strongest = Math.max(strongest, Math.abs(area * slope));
      }
  for (const [pair, size] of sizes) {
    if (size <= NEGLIGIBLE * strongest) continue;
    if (byTransition) histogram.part = pair;
    const roots = nodes.map(({ lines }) => lines.get(pair) ?? []);
    if (isRegular(roots))
      roots[0].forEach((_, k) =>
        addTents(
          histogram,
          cell,
          roots.map((each) => each[k]),
        ),
      );
    else
      addTetrahedra(
        histogram,
        cell,
        nodes.flatMap(({ splines }) => splines ?? []),
        pair,
        roots.flat(),
        slice,
      );
  }
}
