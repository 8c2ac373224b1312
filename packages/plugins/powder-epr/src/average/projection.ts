/** Adds the lines of a cell to the unbroadened spectrum. */
import type { Line } from '../lines/segment.js';
import type { Splitter } from '../nuclei/splitting.js';
import { allowedSag, type NodeLines, type Resolution } from './cell.js';
import { elementOf, interpolate, MOST_POINTS, Variation } from './element.js';
import type { Histogram } from './histogram.js';
import type { Tetrahedra } from './tetrahedra.js';

/** Slopes that differ more than this across a cell mean that a loop or an anticrossing is near. */
const MOST_SLOPE_RATIO = 1.25;
/** Where the positions, areas and strains of the nodes begin. */
const [POSITIONS, AREAS, STRAINS] = [0, 6, 12];
const atNodes = new Float64Array(18);
const [positions, areas, strains] = Array.from({ length: 3 }, () => new Float64Array(MOST_POINTS));
const [position, area, strain] = Array.from({ length: 3 }, () => new Variation());

const strengthOf = ({ area, slope }: Line): number => Math.abs(area * slope);

export class Projector {
  /** For each node, where the lines of the transition at hand begin and end. */
  readonly #firsts = new Int32Array(6);
  readonly #ends = new Int32Array(6);
  readonly #branch: Line[] = [];
  #allowed = 0;

  constructor(
    readonly histogram: Histogram,
    readonly resolution: Resolution,
    readonly byTransition: boolean,
    readonly splitter?: Splitter,
    readonly tetrahedra?: Tetrahedra,
  ) {}

  project(cell: readonly NodeLines[]): void {
    const [firsts, ends] = [this.#firsts, this.#ends.fill(0)];
    const { tolerance } = this.resolution;
    const allowed = allowedSag(cell.length, tolerance);
    let strongest = 0;
    for (const { lines } of cell) for (const line of lines) strongest = Math.max(strongest, strengthOf(line));
    this.#branch.length = cell.length;
    for (;;) {
      let pair = Infinity;
      for (let k = 0; k < cell.length; k++)
        if (ends[k] < cell[k].lines.length) pair = Math.min(pair, cell[k].lines[ends[k]].pair);
      if (pair === Infinity) return;
      let size = 0;
      for (let k = 0; k < cell.length; k++) {
        const { lines } = cell[k];
        for (firsts[k] = ends[k]; ends[k] < lines.length && lines[ends[k]].pair === pair; ends[k]++)
          size = Math.max(size, strengthOf(lines[ends[k]]));
      }
      if (size <= 1e-3 * tolerance * strongest) continue;
      if (this.byTransition) this.histogram.select(pair);
      // A weak line may be coarser.
      this.#allowed = allowed * Math.sqrt(strongest / size);
      if (this.#isRegular(cell)) for (let root = 0; root < ends[0] - firsts[0]; root++) this.#addBranch(cell, root);
      else
        this.tetrahedra?.add(
          cell,
          cell.flatMap(({ lines }, k) => lines.slice(firsts[k], ends[k])),
          this.#allowed,
        );
    }
  }

  #isRegular(cell: readonly NodeLines[]): boolean {
    const firsts = this.#firsts;
    const count = this.#ends[0] - firsts[0];
    for (let k = 1; k < cell.length; k++) if (this.#ends[k] - firsts[k] !== count) return false;
    for (let root = 0; root < count; root++) {
      for (let k = 0; k < cell.length; k++)
        atNodes[k] = cell[k].lines[firsts[k] + root].slope / cell[0].lines[firsts[0] + root].slope;
      if (position.of(cell.length, atNodes).most >= MOST_SLOPE_RATIO * position.least) return false;
    }
    return true;
  }

  #addBranch(cell: readonly NodeLines[], root: number): void {
    const branch = this.#branch;
    const nodes = cell.length;
    for (let k = 0; k < nodes; k++) branch[k] = cell[k].lines[this.#firsts[k] + root];
    const split = this.splitter?.split(branch, 1.5 * this.histogram.bins.step * Math.abs(branch[0].slope));
    for (let line = 0; line < (split ? split.count : 1); line++) {
      for (let k = 0, at = 3 * nodes * line; k < nodes; k++, at += 3) {
        const { position, area, strain, slope } = branch[k];
        atNodes[POSITIONS + k] = split ? position - split.data[at + 1] / slope : position;
        atNodes[AREAS + k] = cell[k].density * (split ? area * split.data[at] : area);
        atNodes[STRAINS + k] = split ? strain + split.data[at + 2] / (slope * slope) : strain;
      }
      this.#addTents(nodes);
    }
  }

  /** Cuts the cell into as many triangles as the curvature of this line asks for. */
  #addTents(nodes: number): void {
    const { histogram } = this;
    const { start, step, count } = histogram.bins;
    position.of(nodes, atNodes, POSITIONS);
    if (position.most + position.sag < start || position.least - position.sag > start + step * count) return;
    if (area.of(nodes, atNodes, AREAS).size === 0) return;
    const square = Math.max(this.resolution.width ** 2, strain.of(nodes, atNodes, STRAINS).least);
    const swell = strain.span / (square + strain.span / 4);
    const unevenness = position.sag + (position.span * (area.span / area.size + swell)) / 16;
    const least = Math.sqrt((unevenness / Math.sqrt(square) + (swell * swell) / 16) / this.#allowed);
    const { flatShapes, triangles, points } = elementOf(nodes, least);
    const share = 3 / triangles.length;
    for (let k = 0; k < nodes; k++) atNodes[AREAS + k] *= share;
    interpolate(nodes, flatShapes, atNodes, positions, POSITIONS);
    interpolate(nodes, flatShapes, atNodes, areas, AREAS);
    if (strain.most > 0) interpolate(nodes, flatShapes, atNodes, strains, STRAINS);
    else strains.fill(0, 0, points);
    for (let t = 0; t < triangles.length; t += 3) {
      const a = triangles[t];
      const b = triangles[t + 1];
      const c = triangles[t + 2];
      // In a zone, two ramps with the values at its ends make a linear density.
      if (nodes === 3) histogram.tent(positions[a], positions[b], positions[c], areas[b], strains[b]);
      else
        histogram.leaningTent(
          positions[a],
          positions[b],
          positions[c],
          areas[a],
          areas[b],
          areas[c],
          (strains[a] + strains[b] + strains[c]) / 3,
        );
    }
  }
}
