/** Takes whole blocks of amplitudes to the fine grid, in SIMD kernels. */
import { addMultiple, address, lazyKernels, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/lines.js';
import type { Band, Pair, Side } from './band.js';
import type { Sticks } from './sticks.js';

const kernels = lazyKernels<Exports>(bytes);
/** Smaller blocks are not worth their copies. */
const LEAST_BLOCK = 16;

export class Spreader {
  #heights?: Float64Array;
  /** Room for the blocks of so many rows and columns. */
  #side = 0;
  #arrays: Float64Array[] = [];

  constructor(
    readonly band: Band,
    readonly sticks: Sticks,
    readonly workspace: Workspace,
  ) {}

  #reserve(side: number): Float64Array[] {
    if (side >= this.#side) {
      const own = (this.#side = Math.max(side + 2, Math.ceil(1.3 * this.#side)));
      this.#arrays = [own * own, own * own, 2 * own, 2 * own].map((length) => this.workspace.float64(length));
      this.#arrays.push(this.workspace.float64(2 * own * own));
    }
    return this.#arrays;
  }

  #load(into: Float64Array, { ladder, occupancy }: Side, piece: number): void {
    const { members, energies } = ladder.states.pieces[piece];
    into.set(energies);
    into[members.length] = NaN;
    for (let i = 0, at = this.#side; i < members.length; i++) into[at + i] = occupancy[members[i]];
  }

  /** Whether it took the pair's lines. */
  takes(pair: Pair): boolean {
    const { band, sticks, workspace } = this;
    const { left, right, pieces, amplitudes } = pair;
    const [x, y] = [left.ladder.states.pieces[pieces[0]], right.ladder.states.pieces[pieces[1]]];
    const [rows, columns, { nodes }] = [x.members.length, y.members.length, sticks];
    if (rows * columns < LEAST_BLOCK || !nodes.fitsGrid) return false;
    const [plane, strengths, ofRows, ofColumns, lines] = this.#reserve(Math.max(rows, columns));
    const { factors, lowest, highest, least, faint } = band.limitsOf(pair);
    const weight = left.ladder.weights[x.members[0]];
    strengths.fill(0, 0, rows * columns);
    for (const [c, planes] of amplitudes.entries())
      for (const part of [planes?.re, planes?.im]) {
        if (!part) continue;
        plane.set(part);
        kernels().addSquares(address(strengths), address(plane), part.length, weight * factors[c]);
      }
    this.#load(ofRows, left, pieces[0]);
    this.#load(ofColumns, right, pieces[1]);
    // Every rule is linear in the two occupancies.
    const { factor, power } = band.rule;
    const [gLeft, gRight] = [weight * left.ladder.multiplicity, weight * right.ladder.multiplicity];
    const constant = factor(0, 0, 1, 1);
    // prettier-ignore
    const count = kernels().selectLines(
      address(lines), address(strengths), address(ofRows), address(ofColumns), 8 * this.#side, rows, columns, Number(x === y),
      power, factor(1, 0, 1, 1) - constant, factor(0, 1, 1, 1) - constant, factor(0, 0, gLeft, gRight), factor(0, 0, gRight, gLeft),
      lowest, highest, least, faint, band.input.minIntensity,
    );
    const heights = address((this.#heights ??= workspace.float64(nodes.count)));
    const { low, high, margin, step, first } = nodes;
    const far = kernels().spreadLines(heights, address(lines), count, low - margin, high + margin, step, first);
    for (let i = 0; i < far; i++) sticks.add(lines[2 * i], lines[2 * i + 1]);
    return true;
  }

  /** With what was added to the sticks line by line. */
  sums(): Float64Array {
    return this.#heights ? addMultiple(this.sticks.sums(), 1, this.#heights) : this.sticks.sums();
  }
}
