import {
  address,
  fillNormals,
  LANES,
  lazyKernels,
  seedWords,
  type Workspace,
  reals,
  type Precision,
  type Reals,
} from '@spindrift/numerics';
import type { Vector } from '@spindrift/core';
import { bytes, type Exports } from '../generated/paths.js';
import { diffusionStep, jumpTable, type PathModel, type PathSeed } from './model.js';
import { FIRST_SLOTS, type Program } from './polynomial.js';
import { streamOf, type PathStart } from './starts.js';

const kernels = lazyKernels<Exports>(bytes);

/** The most steps of one `advance`. */
export const PATH_CHUNK = 8;

interface Body {
  readonly state: Reals;
  /** Writes the orientation at the start of each step. */
  advance(to: number, steps: number): void;
}

/** Generates `LANES` paths at a time, in arrays of a workspace that SIMD kernels read in place. */
export class Paths {
  /** Q at the start of each step of the last `advance`, as [step][w, x, y, z][lane]. */
  readonly rotations: Reals;
  /** The values in each of those steps, as [step][value][lane], or only [value][lane] if `valueStride` is 0. */
  readonly values: Reals;
  /** In bytes, from one step to the next. */
  readonly valueStride: number;
  readonly #single: boolean;
  readonly #outer: Body;
  readonly #inner?: Body & { readonly rotations: number };
  /** [row, jumps made][lane] */
  readonly #places: Int32Array;
  readonly #fillValues?: (steps: number) => void;
  #first = 0;
  #step = 0;

  constructor(workspace: Workspace, model: PathModel, timeStep: number, seed: PathSeed, precision: Precision) {
    const { inner, width } = model;
    const array = (source: number | ArrayLike<number>): Reals => reals(workspace, precision, source);
    const single = (this.#single = precision === 'single');
    const normals = workspace.float32(LANES * (3 * PATH_CHUNK + 8));
    const body = (name: 'outer' | 'inner', rates?: Vector, torque?: Program): Body => {
      const state = array(4 * LANES);
      const q = address(state);
      if (!rates) return { state, advance: (to, steps) => kernels().hold(single, q, to, steps) };
      const stream = streamOf(seed, name);
      const sizes = address(array(diffusionStep(rates, timeStep)));
      const terms = (torque?.factors.length ?? 0) / 2;
      const factors = address(workspace.int32(torque?.factors ?? 0));
      const coefficients = address(array(torque?.coefficients ?? 0));
      const scratch = address(array(LANES * (FIRST_SLOTS + terms + 3)));
      const advance = (to: number, steps: number): void => {
        const [draw, skipped] = [Math.floor((3 * this.#step) / 4), (3 * this.#step) % 4];
        fillNormals(normals, stream, this.#first, draw, Math.ceil((skipped + 3 * steps) / 4));
        const noise = normals.byteOffset + 4 * LANES * skipped;
        kernels().diffuse(single, q, to, steps, noise, sizes, terms, factors, coefficients, scratch);
      };
      return { state, advance };
    };
    // Diffusion writes one step ahead.
    const rotations = (): Reals => array(4 * LANES * (PATH_CHUNK + 1));
    this.rotations = rotations();
    this.#outer = body('outer', model.tumbling);
    if (inner.kind === 'brownian')
      this.#inner = { ...body('inner', inner.rates, inner.potential?.torque), rotations: address(rotations()) };

    const varies = inner.kind === 'jump' || inner.kind === 'recorded';
    this.values = array(LANES * width * (varies ? PATH_CHUNK : 1));
    this.valueStride = varies ? LANES * width * this.values.BYTES_PER_ELEMENT : 0;
    this.#places = workspace.int32(2 * LANES);
    const [table, values, places] = [array(model.table), this.values, this.#places].map(address);
    if (inner.kind === 'jump') {
      const [jumps, waits] = [workspace.float32(jumpTable(inner, timeStep)), workspace.float32(5 * LANES)].map(address);
      const [[low, high], { stream }, sites] = [
        seedWords(seed.seed),
        streamOf(seed, 'inner'),
        inner.populations.length,
      ];
      this.#fillValues = (steps) =>
        kernels().jump(
          single,
          values,
          steps,
          table,
          width,
          places,
          waits,
          jumps,
          sites,
          low,
          high,
          stream,
          this.#first,
        );
    } else if (varies) this.#fillValues = (steps) => kernels().replay(single, values, steps, table, width, places);
    else kernels().replay(single, values, 1, table, width, places);
  }

  /** Begins the paths of the samples from `first` on, at up to `LANES` starts. Spare lanes repeat the last start. */
  begin(first: number, starts: readonly PathStart[]): void {
    this.#first = first;
    this.#step = 0;
    for (let lane = 0; lane < LANES; lane++) {
      const { outer, inner, row } = starts[Math.min(lane, starts.length - 1)];
      for (let i = 0; i < 4; i++) {
        this.#outer.state[i * LANES + lane] = outer[i];
        if (this.#inner) this.#inner.state[i * LANES + lane] = inner[i];
      }
      this.#places[lane] = row;
      this.#places[LANES + lane] = 0;
    }
  }

  /** Fills `rotations` and `values` for the next 1 to `PATH_CHUNK` steps. */
  advance(steps: number): void {
    const rotations = this.rotations.byteOffset;
    this.#outer.advance(rotations, steps);
    if (this.#inner) {
      this.#inner.advance(this.#inner.rotations, steps);
      kernels().compose(this.#single, rotations, this.#inner.rotations, steps);
    }
    this.#fillValues?.(steps);
    this.#step += steps;
  }
}
