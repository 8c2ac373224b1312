import { address, fillNormals, laneProduct, LANES, laneWidth, lazyKernels, reals } from '@spindrift/numerics';
import type { LaneProduct, Reals, Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from './generated/weiss.js';
import { deviatesOf } from './noise/noise.js';
import { noiseSource } from './noise/source.js';
import { compile, type KickStage, type OutputStage, type Plan, type Program } from './program.js';

export const kernels = lazyKernels<Exports>(bytes);

/** Spinors are normalised after so many kicks, and the norms of so many sites share a logarithm: both far from overflow. */
export const [KICKS_UNNORMALISED, SITES_IN_PRODUCT] = [16, 16];

/** One trajectory in each lane. */
export interface Batch {
  /** The random stream, whose samples are the lanes. */
  readonly stream: number;
  /** [site][Re up, Im up, Re down, Im down][lane], normalised at an output. */
  readonly spinors: Reals;
  /** [Re, Im][lane] of w at an output. */
  readonly weights: Reals;
  /** [Re, Im][lane] of ln w. */
  readonly logs: Float64Array;
}

/** Takes batches of trajectories through a program. */
export class Trajectories {
  readonly batches: readonly Batch[];
  readonly #plan: Plan;
  readonly #program: Program;
  readonly #sources: readonly { makeNoise: (lanes: number) => void; draws: number; couple?: LaneProduct }[];
  readonly #normals: Float32Array;
  readonly #rows: Record<'deviates' | 'noise' | 'heights' | 'drift' | 'logs' | 'norms', Reals>;

  constructor(plan: Plan, streams: readonly number[], workspace: Workspace) {
    const { precision, kicks, directions, weissField } = plan;
    const rows = (count: number): Reals => reals(workspace, precision, count * LANES);
    const sites = directions.length;
    const { stages, table } = compile(plan);
    const draws = kicks.map(({ noise }) => Math.ceil(deviatesOf(noise) / 4));
    this.#plan = plan;
    this.#program = { stages, table: reals(workspace, precision, table) };
    this.#normals = workspace.float32(4 * Math.max(0, ...draws) * LANES);
    const deviates = precision === 'single' ? this.#normals : workspace.float64(this.#normals.length);
    this.#rows = {
      deviates,
      noise: rows(2 * sites),
      heights: rows(sites),
      drift: rows(sites),
      logs: rows(2),
      norms: rows(1),
    };
    this.#sources = kicks.map(({ noise, coupling }, index) => ({
      makeNoise: noiseSource(noise, deviates, this.#rows.noise, precision, workspace),
      draws: draws[index],
      couple: weissField === 'local' ? laneProduct(coupling, precision, workspace) : undefined,
    }));
    this.batches = streams.map((stream) => ({
      stream,
      spinors: rows(4 * sites),
      weights: rows(2),
      logs: new Float64Array(2 * LANES),
    }));
  }

  /** Runs the samples from `first` on, and calls `measure` when all batches have reached an output. */
  run(first: number, lanes: number, measure: (output: number) => void): void {
    for (const { spinors, logs } of this.batches) {
      logs.fill(0);
      spinors.fill(0);
      for (let up = 0; up < spinors.length; up += 4 * LANES) spinors.fill(1, up, up + LANES);
    }
    let start = 0;
    this.#program.stages.forEach((stage, index) => {
      if (!('output' in stage)) return;
      for (const batch of this.batches) this.#advance(batch, start, index, first, lanes);
      measure(stage.output);
      start = index + 1;
    });
  }

  #advance(batch: Batch, start: number, last: number, first: number, lanes: number): void {
    const { directions, precision } = this.#plan;
    const { stages, table } = this.#program;
    const sites = directions.length;
    for (let index = start; index <= last; index++) {
      const stage = stages[index];
      const rotations = address(table) + 5 * sites * index * table.BYTES_PER_ELEMENT;
      kernels().rotate(precision === 'single', address(batch.spinors), rotations, sites, laneWidth(lanes, precision));
      if ('kick' in stage) this.#kick(batch, stage, rotations + 4 * sites * table.BYTES_PER_ELEMENT, first, lanes);
      if ('output' in stage || (index + 1 - start) % KICKS_UNNORMALISED === 0) this.#normalise(batch, lanes);
      if ('output' in stage) setWeights(batch, stage, lanes);
    }
  }

  #kick(
    { spinors, stream }: Batch,
    { kick, time, root, squarings, draw }: KickStage,
    sharedField: number,
    first: number,
    lanes: number,
  ): void {
    const { directions, precision, seed } = this.#plan;
    const { deviates, noise, heights, drift, logs } = this.#rows;
    const { makeNoise, draws, couple } = this.#sources[kick];
    const [single, sites, width] = [precision === 'single', directions.length, laneWidth(lanes, precision)];
    fillNormals(this.#normals, { seed, stream }, first, draw, draws);
    if (!single) kernels().widen(address(deviates), address(this.#normals), 4 * draws * LANES);
    makeNoise(lanes);
    if (couple) {
      kernels().heights(single, address(heights), address(spinors), sites, width);
      couple(heights, drift, lanes);
    }
    const [m, ownDrift] = couple ? [address(heights), address(drift)] : [sharedField, 0];
    kernels().weigh(single, address(noise), address(logs), m, ownDrift, root[0], root[1], time, sites, width);
    kernels().kick(single, address(spinors), address(noise), squarings, sites, width);
  }

  /** Moves the norms, and what the kicks have added to ln w, into the batch's own sums in double precision. */
  #normalise({ spinors, logs }: Batch, lanes: number): void {
    const { directions, precision } = this.#plan;
    const { norms, logs: recent } = this.#rows;
    for (let site = 0; site < directions.length; site += SITES_IN_PRODUCT) {
      const from = address(spinors) + 4 * site * LANES * spinors.BYTES_PER_ELEMENT;
      const count = Math.min(SITES_IN_PRODUCT, directions.length - site);
      kernels().normalise(precision === 'single', address(norms), from, count, laneWidth(lanes, precision));
      for (let lane = 0; lane < lanes; lane++) logs[lane] += Math.log(norms[lane]);
    }
    for (let i = 0; i < 2 * LANES; i++) logs[i] += recent[i];
    recent.fill(0);
  }
}

function setWeights({ weights, logs }: Batch, { logWeight }: OutputStage, lanes: number): void {
  for (let lane = 0; lane < lanes; lane++) {
    const size = Math.exp(logs[lane] + logWeight[0]);
    const phase = logs[LANES + lane] + logWeight[1];
    weights[lane] = size * Math.cos(phase);
    weights[LANES + lane] = size * Math.sin(phase);
  }
}
