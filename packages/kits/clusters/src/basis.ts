import type { Basis } from '@spindrift/core';
import { address, range, total, withWorkspace, type Workspace } from '@spindrift/numerics';
import { dimensionCounter } from './dimensions.js';
import { actionOf, enumerate, imageOf, orbitKernels, type Action } from './orbits.js';
import { extendBasis, linearIrrep, matricesOf, type Irrep } from './symmetry/irreps.js';
import { digitsOf, sizesOf, stridesOf } from './terms.js';

/** The least configuration of an orbit, as each site's m, and which of the orbit's states. */
export interface OrbitLabel {
  readonly m: readonly number[];
  readonly copy: number;
}

/** The vectors that a stabiliser leaves alone, and the root of its order. */
export interface Frame {
  readonly vectors: readonly Float64Array[];
  readonly root: number;
  readonly address: number;
}

const ORBITS = 7;

/**
 * One component of an irrep, at one m or at all. With E = conj D, each vector v that the stabiliser G_r of a
 * representative leaves alone gives the state √(d/(|G||G_r|)) Σ_g (E(g) v)₁ U(g)|r⟩. These are orthonormal.
 */
export class SymmetricBasis implements Basis<OrbitLabel> {
  readonly dimension: number;
  readonly orbits: number;
  readonly sizes: readonly number[];
  readonly action: Action;
  /** E(g), complex. */
  readonly matrices: Float64Array;
  /** Of its `Space` in `assembly/lib/space.ts`. */
  readonly address: number;
  readonly #codes: Uint32Array;
  readonly #starts: Int32Array;
  readonly #frames: Int32Array;
  readonly #frameAt = new Map<number, Frame>();

  constructor(
    readonly spins: readonly number[],
    readonly irrep: Irrep,
    readonly numbers: { readonly m?: number; readonly flip?: number },
    workspace: Workspace,
  ) {
    const { group, dimension: d } = irrep;
    const { m, flip } = numbers;
    const sizes = (this.sizes = sizesOf(spins));
    const action = (this.action = actionOf(sizes, group, flip !== undefined, workspace));
    const conjugates = matricesOf(irrep).map((x, i) => (i % 2 ? -x : x));
    this.matrices = workspace.float64(conjugates.length * (flip ? 2 : 1));
    this.matrices.set(conjugates);
    if (flip)
      this.matrices.set(
        conjugates.map((x) => flip * x),
        conjugates.length,
      );

    const trivial = linearIrrep(
      group,
      group.flatMap(() => [1, 0]),
    );
    const most = dimensionCounter(spins)(trivial, { m, flip: flip && 1 });
    const { buffer, byteOffset } = workspace.float64(most);
    this.#codes = new Uint32Array(buffer, byteOffset, 2 * most);
    this.#starts = workspace.int32(d > 1 ? most + 1 : 0);
    this.#frames = workspace.int32(most);
    const tables = [workspace.int32(sizes), action.weights, this.matrices].map(address);
    const lists = [this.#codes, this.#starts, this.#frames].map(address);
    const space = workspace.int32([sizes.length, 8 * action.width, action.packing, d, ...tables, 0, ...lists, 0, 0, 0]);
    this.address = address(space);

    const sum = m === undefined ? -1 : total(spins) - m;
    let [orbits, states] = [0, 0];
    withWorkspace((scratch) => {
      const stabilisers = scratch.float64(most);
      if (most > 0) enumerate(this.address, sizes, action, sum, stabilisers);
      const known = new Map<number, Frame>();
      let [last, frame] = [-1, undefined as Frame | undefined];
      for (let found = 0; found < most; found++) {
        if (!frame || stabilisers[found] !== last) {
          last = stabilisers[found];
          known.set(last, (frame = known.get(last) ?? this.#newFrame(found, workspace)));
        }
        if (frame.vectors.length === 0) continue;
        this.#codes[2 * orbits] = this.#codes[2 * found];
        this.#codes[2 * orbits + 1] = this.#codes[2 * found + 1];
        this.#frames[orbits++] = frame.address;
        states += frame.vectors.length;
        if (d > 1) this.#starts[orbits] = states;
      }
    });
    [this.orbits, this.dimension] = [orbits, states];

    const highest = orbits > 0 ? this.code(orbits - 1) : 0;
    const shift = Math.max(
      0,
      Math.ceil(Math.log2((highest + 1) / (orbits + 2 ** 22 / Math.max(1, 1e5 / (orbits + 1))))),
    );
    const bucketCount = Math.floor(highest / 2 ** shift) + 1;
    space[ORBITS] = orbits;
    space.set([address(workspace.int32(bucketCount + 1)), shift, bucketCount], ORBITS + 4);
    orbitKernels().fillBuckets(this.address);
  }

  /** Of an orbit's representative, as in the core's `SpinBasis`. */
  code(orbit: number): number {
    return (this.#codes[2 * orbit] >>> 1) + 2 ** 31 * this.#codes[2 * orbit + 1];
  }

  /** The first state of an orbit. */
  start(orbit: number): number {
    return this.irrep.dimension > 1 ? this.#starts[orbit] : orbit;
  }

  frame(orbit: number): Frame {
    return this.#frameAt.get(this.#frames[orbit] >>> 0) as Frame;
  }

  orbitOf(state: number): number {
    let [low, high] = [0, this.orbits];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.start(middle) <= state) low = middle;
      else high = middle;
    }
    return low;
  }

  label(index: number): OrbitLabel {
    const orbit = this.orbitOf(index);
    const m = digitsOf(this.sizes, this.code(orbit)).map((digit, site) => this.spins[site] - digit);
    return { m, copy: index - this.start(orbit) };
  }

  indexOf({ m, copy }: OrbitLabel): number {
    const code = total(stridesOf(this.sizes).map((stride, site) => stride * (this.spins[site] - m[site])));
    if (!(code >= 0)) return -1;
    const [orbit] = withWorkspace((workspace) => {
      const places = workspace.int32(2);
      this.locator(workspace)(code, workspace.float64(1), places);
      return places.slice();
    });
    if (orbit < 0 || !(copy in this.frame(orbit).vectors)) return -1;
    return this.label(this.start(orbit)).m.join() === m.join() ? this.start(orbit) + copy : -1;
  }

  /** For `base` plus each of some codes, writes the orbit or −1, and the element that leads to its representative. */
  locator(workspace: Workspace): (base: number, codes: Float64Array, places: Int32Array) => void {
    const scratch = address(workspace.float64(2 * this.action.width + this.sizes.length));
    return (base, codes, places) =>
      orbitKernels().locate(this.address, base, address(codes), codes.length, address(places), scratch);
  }

  /** The range of the mean of E(g) over the stabiliser. */
  #newFrame(orbit: number, workspace: Workspace): Frame {
    const d = this.irrep.dimension;
    const code = this.code(orbit);
    const digits = digitsOf(this.sizes, code);
    const stabiliser = range(this.action.order).filter((g) => imageOf(this.action, g, digits) === code);
    const columns = range(d).map(() => new Float64Array(2 * d));
    for (const g of stabiliser) {
      for (let at = 0; at < 2 * d * d; at++)
        columns[(at >> 1) % d][2 * Math.floor(at / (2 * d)) + (at & 1)] +=
          this.matrices[2 * g * d * d + at] / stabiliser.length;
    }
    // What is left of a projector has a column of at least 1/√d.
    const vectors: Float64Array[] = [];
    for (const least of [0.5, 0.5 / Math.sqrt(d)]) for (const column of columns) extendBasis(vectors, column, least);
    const root = Math.sqrt(stabiliser.length);
    const stored = workspace.float64([0, root, ...vectors.flatMap((vector) => [...vector])]);
    new Int32Array(stored.buffer, stored.byteOffset, 1)[0] = vectors.length;
    const frame = { vectors, root, address: address(stored) };
    this.#frameAt.set(frame.address, frame);
    return frame;
  }
}
