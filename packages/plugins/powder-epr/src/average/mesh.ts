/** Cells of directions. Lines are computed at a cell's nodes, and interpolated quadratically to its finer points. */
import { vectorOf, type Vector } from '@spindrift/core';
import { solidAngle } from '@spindrift/numerics';
import type { Symmetry } from './symmetry.js';

export interface Element {
  readonly nodes: number;
  /** For each point, the share of every node. */
  readonly shapes: Float64Array;
  /** Three points each. */
  readonly triangles: Int32Array;
  /** Of each point, its barycentric coordinates towards the second and third corner. */
  readonly places: readonly (readonly [number, number])[];
}

export interface Cell {
  /** Each has a key that is the same in the neighbouring cells, and that grows with the row. */
  readonly nodes: readonly { readonly key: number; readonly direction: Vector }[];
  readonly element: Element;
  /** Of each triangle, its share of all directions. */
  readonly weights: Float64Array;
}

/** A part of a mesh that has `size` cells along a quarter circle. */
export interface Tile {
  readonly symmetry: Symmetry;
  readonly size: number;
  readonly octant: number;
  readonly row: number;
  readonly column: number;
}

/** The rows and columns of a tile, and the steps between points along the edge of a cell. */
export const TILE_SPAN = 4;
const STEPS = 8;

function triangleElement(): Element {
  const places: [number, number][] = [];
  const triangles: number[] = [];
  const at = (j: number, k: number): number => (j * (j + 1)) / 2 + k;
  for (let j = 0; j <= STEPS; j++)
    for (let k = 0; k <= j; k++) {
      places.push([(j - k) / STEPS, k / STEPS]);
      if (j < STEPS) triangles.push(at(j, k), at(j + 1, k), at(j + 1, k + 1));
      if (j < STEPS && k < j) triangles.push(at(j, k), at(j + 1, k + 1), at(j, k + 1));
    }
  const shapes = places.flatMap(([b, c]) => {
    const a = 1 - b - c;
    return [a * (2 * a - 1), b * (2 * b - 1), c * (2 * c - 1), 4 * a * b, 4 * b * c, 4 * c * a];
  });
  return { nodes: 6, places, shapes: Float64Array.from(shapes), triangles: Int32Array.from(triangles) };
}

/** A zone of an axial system. Two flat triangles make an interval of even density. */
function zoneElement(): Element {
  const places = Array.from({ length: 2 * STEPS + 1 }, (_, i): [number, number] => [i / (2 * STEPS), 0]);
  const shapes = places.flatMap(([t]) => [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]);
  const triangles = places.slice(1).flatMap((_, i) => [i, i, i + 1, i, i + 1, i + 1]);
  return { nodes: 3, places, shapes: Float64Array.from(shapes), triangles: Int32Array.from(triangles) };
}

const [TRIANGLE, ZONE] = [triangleElement(), zoneElement()];
/** One direction. */
export const POINT: Element = { nodes: 1, places: [[0, 0]], shapes: Float64Array.of(1), triangles: new Int32Array(3) };

/** Values at the nodes to values at the points. */
export function interpolate({ nodes, shapes }: Element, from: Float64Array, to: Float64Array): void {
  for (let point = 0, at = 0; at < shapes.length; point++) {
    let sum = 0;
    for (let node = 0; node < nodes; node++) sum += shapes[at++] * from[node];
    to[point] = sum;
  }
}

export const MOST_POINTS = TRIANGLE.places.length;

export function tilesOf(symmetry: Symmetry, size: number): Tile[] {
  const tiles: Tile[] = [];
  for (let octant = 0; octant < Math.max(1, symmetry.octants); octant++)
    for (let row = 0; row < size; row += TILE_SPAN)
      for (let column = 0; column <= (symmetry.octants > 0 ? row : 0); column += TILE_SPAN)
        tiles.push({ symmetry, size, octant, row, column });
  return tiles;
}

/** The same directions on a mesh twice as fine. */
export function halvedTiles(tile: Tile): Tile[] {
  return [0, TILE_SPAN]
    .flatMap((down) =>
      (tile.symmetry.octants > 0 ? [0, TILE_SPAN] : [0]).map((across) => ({
        ...tile,
        size: 2 * tile.size,
        row: 2 * tile.row + down,
        column: 2 * tile.column + across,
      })),
    )
    .filter(({ row, column }) => column <= row);
}

export function* cellsOf({ symmetry: { axes, octants }, size, octant, row, column }: Tile): Generator<Cell> {
  const h = Math.PI / (2 * size);
  // Unlike polar angles, this map of the octant is smooth at the pole. Its steps along the edges are equal.
  const local = (j: number, k: number): Vector => {
    const [x, y, z] = [Math.sin((j - k) * h), Math.sin(k * h), Math.sin((size - j) * h)];
    const length = Math.sqrt(x * x + y * y + z * z);
    return [x / length, y / length, z / length];
  };
  const node = (j: number, k: number): Cell['nodes'][number] => {
    const p = local(j, k).map((x, axis) => (octant & (1 << axis) ? -x : x));
    return {
      key: 2 * j * (2 * size + 1) + 2 * k,
      direction: vectorOf((i) => p[0] * axes[0][i] + p[1] * axes[1][i] + p[2] * axes[2][i]),
    };
  };
  const triangle = (j: number, k: number, [bj, bk]: number[], [cj, ck]: number[]): Cell => {
    const points = TRIANGLE.places.map(([b, c]) => local(j + b * bj + c * cj, k + b * bk + c * ck));
    const { triangles } = TRIANGLE;
    const weights = new Float64Array(triangles.length / 3);
    for (let t = 0; t < weights.length; t++)
      weights[t] =
        Math.abs(solidAngle(points[triangles[3 * t]], points[triangles[3 * t + 1]], points[triangles[3 * t + 2]])) /
        ((octants * Math.PI) / 2);
    const nodes = [
      [0, 0],
      [1, 0],
      [0, 1],
      [0.5, 0],
      [0.5, 0.5],
      [0, 0.5],
    ].map(([b, c]) => node(j + b * bj + c * cj, k + b * bk + c * ck));
    return { element: TRIANGLE, nodes, weights };
  };
  for (let j = row; j < Math.min(size, row + TILE_SPAN); j++) {
    if (octants === 0) {
      const height = (i: number): number => Math.cos((j + ZONE.places[i][0]) * h);
      const weights = Float64Array.from({ length: 4 * STEPS }, (_, t) => (height(t >> 1) - height((t >> 1) + 1)) / 2);
      yield { element: ZONE, nodes: [0, 0.5, 1].map((t) => node(j + t, 0)), weights };
      continue;
    }
    for (let k = column; k <= Math.min(j, column + TILE_SPAN - 1); k++) {
      yield triangle(j, k, [1, 0], [1, 1]);
      if (k < j) yield triangle(j, k, [1, 1], [0, 1]);
    }
  }
}
