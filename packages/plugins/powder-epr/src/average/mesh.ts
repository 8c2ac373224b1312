/** Cells of directions, on the rings of a closed SOPHE grid. Lines are computed at their nodes. */
import { vectorOf, type Vector } from '@spindrift/core';
import type { Symmetry } from './symmetry.js';

export interface Node {
  /** Half steps from the pole. */
  readonly ring: number;
  readonly direction: Vector;
  /** The share of all directions that a cell would have, if it were everywhere as it is here. */
  readonly density: number;
}

/** A part of a mesh that has `size` cells along a quarter circle. */
export interface Tile {
  readonly symmetry: Symmetry;
  readonly size: number;
  readonly octant: number;
  readonly row: number;
  readonly column: number;
}

/** The rows and columns of a tile. */
export const TILE_SPAN = 4;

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

/** Unlike polar angles, the map (sin(j − k)h, sin kh, cos jh) of the octant is smooth at the pole. Its steps along the edges are equal. */
function nodeOf({ symmetry: { axes, octants }, size, octant }: Tile, j: number, k: number): Node {
  const h = Math.PI / (2 * size);
  const [x, y, z] = [Math.sin((j - k) * h), Math.sin(k * h), Math.sin((size - j) * h)];
  const [cx, cy, cz] = [Math.cos((j - k) * h), Math.cos(k * h), Math.cos((size - j) * h)];
  const length = Math.sqrt(x * x + y * y + z * z);
  const p = [x, y, z].map((value, axis) => (octant & (1 << axis) ? -value : value) / length);
  return {
    ring: 2 * j,
    direction: vectorOf((i) => p[0] * axes[0][i] + p[1] * axes[1][i] + p[2] * axes[2][i]),
    density:
      octants === 0
        ? (h * x) / 2
        : (h * h * (x * cy * cz + cx * y * cz + cx * cy * z)) / (length ** 3 * octants * Math.PI),
  };
}

/** The cells of each row, as their nodes in the order of `Element`. Neighbours share the same objects. A row has two zones. */
export function rowsOf(tile: Tile): Node[][][] {
  const { symmetry, size, row, column } = tile;
  const known = new Map<number, Node>();
  const node = (j: number, k: number): Node => {
    const key = 4 * j * (2 * size + 1) + 2 * k;
    let found = known.get(key);
    if (!found) known.set(key, (found = nodeOf(tile, j, k)));
    return found;
  };
  const rows: Node[][][] = [];
  for (let j = row; j < Math.min(size, row + TILE_SPAN); j++) {
    const cells =
      symmetry.octants === 0 ? [j, j + 0.5].map((top) => [node(top, 0), node(top + 0.25, 0), node(top + 0.5, 0)]) : [];
    for (let k = column; symmetry.octants > 0 && k <= Math.min(j, column + TILE_SPAN - 1); k++) {
      const [top, bottom, between] = [node(j, k), node(j + 1, k + 1), node(j + 0.5, k + 0.5)];
      cells.push([top, node(j + 1, k), bottom, node(j + 0.5, k), node(j + 1, k + 0.5), between]);
      if (k < j) cells.push([top, bottom, node(j, k + 1), between, node(j + 0.5, k + 1), node(j, k + 0.5)]);
    }
    rows.push(cells);
  }
  return rows;
}
