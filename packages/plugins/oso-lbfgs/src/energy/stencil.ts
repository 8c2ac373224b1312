import { address } from '@spindrift/numerics';
import { linksOf, type Link, type Model } from '../model/model.js';
import { split } from '../wasm.js';
import type { Planes } from './planes.js';

/** The gradient of so many sites stays in the first-level cache. */
const STRETCH = 256;
const PIECE = 8192;
/** The sums of a piece have a cache line of their own. */
const LINE = 8;

export interface Evaluation {
  readonly energy: number;
  readonly maxTorque: number;
  /** Σ t·p along the direction, or Σ t² without one. */
  readonly slope: number;
}

/** For each basis site its first link, and then their number. */
export function linkStarts(links: readonly Link[], basisSites: number): number[] {
  return Array.from({ length: basisSites + 1 }, (_, b) => links.filter(({ from }) => from < b).length);
}

/** The couplings and fields that repeat from cell to cell. */
export class Stencil {
  readonly #plan: number;
  readonly #fields: number;
  readonly #noFields: number;
  readonly #sums: Float64Array;

  constructor(
    model: Model,
    readonly planes: Planes,
  ) {
    const { workspace, stride } = planes;
    const { size, periodic, basis } = model.lattice;
    const links = linksOf(model);
    const inRow = Math.ceil(size[0] / STRETCH);
    const sites = 2 * Math.ceil(size[0] / inRow / 2);
    const [stretches, inPiece] = [inRow * size[1] * size[2] * basis.length, Math.ceil(PIECE / sites)];
    const tables = [
      workspace.int32(linkStarts(links, basis.length)),
      workspace.int32(links.flatMap(({ to, offset }) => [to, ...offset])),
      workspace.float64(links.flatMap(({ tensor }) => tensor.flat())),
    ];
    const plan = [
      ...size,
      ...periodic.map(Number),
      8 * stride,
      sites,
      inRow,
      inPiece,
      stretches,
      ...tables.map(address),
    ];
    this.#plan = address(workspace.int32(plan));
    this.#fields = address(workspace.float64(model.fields.flat()));
    this.#noFields = address(workspace.float64(3 * basis.length));
    this.#sums = workspace.float64(LINE * Math.ceil(stretches / inPiece));
  }

  /** With `isBegun`, `gradient` holds that of other couplings, whose energy is taken as e·g/2. It may be `torque`. */
  evaluate(
    spins: Float64Array,
    gradient: Float64Array,
    isBegun: boolean,
    torque: Float64Array,
    direction = torque,
    free?: Float64Array,
  ): Evaluation {
    const sums = this.#sums;
    const [e, g, t, p] = [address(spins), address(gradient), address(torque), address(direction)];
    split(
      this.planes.team,
      'stencil',
      sums.length / LINE,
      this.#plan,
      e,
      g,
      t,
      p,
      free ? address(free) : 0,
      this.#fields,
      isBegun,
      address(sums),
    );
    let [energy, lost, square, slope] = [0, 0, 0, 0];
    for (let at = 0; at < sums.length; at += LINE) {
      // Kahan's compensated sum.
      const term = sums[at] - lost;
      const next = energy + term;
      lost = next - energy - term;
      energy = next;
      square = Math.max(square, sums[at + 1]);
      slope += sums[at + 2];
    }
    return { energy, maxTorque: Math.sqrt(square), slope };
  }

  /** The gradient alone, with or without the fields. */
  gradient(spins: Float64Array, into: Float64Array, isBegun: boolean, hasFields: boolean): void {
    const [pieces, fields] = [this.#sums.length / LINE, hasFields ? this.#fields : this.#noFields];
    split(
      this.planes.team,
      'stencil',
      pieces,
      this.#plan,
      address(spins),
      address(into),
      0,
      0,
      0,
      fields,
      isBegun,
      address(this.#sums),
    );
  }
}
