import { defineKernel, heunPropagator, type Kernel, type StochasticEquation } from '@spindrift/core';
import { fillNormals, LANES, withWorkspace, type LinearAlgebra, type Workspace } from '@spindrift/numerics';
import { followOnGpu } from './gpu.js';
import type { EnsembleBlock, Stretch } from './model.js';

type Reals = Float32Array | Float64Array;

/** Steps whose noise is drawn together: a multiple of 4, so that no deviate of a draw is left over. */
const NOISE_STEPS = 8;

/** `LANES` samples of a block, side by side. Time counts from the start of the stretch. */
class Lanes implements StochasticEquation {
  readonly state: Reals;
  readonly scratch: Reals;
  readonly #block: EnsembleBlock;
  readonly #kernels;
  readonly #single: boolean;
  readonly #traits: Reals;
  readonly #numbers: Reals;
  readonly #normals: Float32Array;
  #stretch: Stretch;
  #ramps = false;
  #first = 0;
  #steps = 0;
  #noise = 0;

  constructor(block: EnsembleBlock, workspace: Workspace) {
    const { model, plan } = (this.#block = block);
    this.#kernels = model.kernels();
    this.#single = plan.precision === 'single';
    const reals = (source: number | number[]): Reals =>
      this.#single ? workspace.float32(source) : workspace.float64(source);
    [this.#stretch] = plan.stretches;
    this.state = reals(model.variables * LANES);
    this.scratch = reals(model.variables * LANES);
    this.#traits = reals(model.traits * LANES);
    this.#numbers = reals([...this.#stretch.from, ...plan.constants]);
    this.#normals = workspace.float32(NOISE_STEPS * model.noises * LANES);
  }

  /** Takes the samples from `offset` on. Spare lanes repeat the last one. */
  begin(offset: number): void {
    const { model, starts, first } = this.#block;
    [this.#first, this.#steps] = [first + offset, 0];
    for (let lane = 0; lane < LANES; lane++) {
      starts[Math.min(offset + lane, starts.length - 1)].forEach((value, i) => {
        if (i < model.variables) this.state[i * LANES + lane] = value;
        else this.#traits[(i - model.variables) * LANES + lane] = value;
      });
    }
  }

  enter(stretch: Stretch, step: number): void {
    this.#stretch = stretch;
    this.#ramps = stretch.from.some((value, i) => value !== stretch.to[i]);
    this.#setDrive(0, step);
  }

  draw(): void {
    const { model, plan } = this.#block;
    const place = this.#steps % NOISE_STEPS;
    if (place === 0) {
      const [draw, draws] = [(this.#steps * model.noises) / 4, (NOISE_STEPS * model.noises) / 4];
      fillNormals(this.#normals, { seed: plan.seed, stream: 0 }, this.#first, draw, draws);
    }
    this.#noise = this.#normals.byteOffset + 4 * LANES * model.noises * place;
    this.#steps++;
  }

  euler(from: Reals, to: Reals, time: number, step: number): void {
    if (this.#ramps) this.#setDrive(time / this.#stretch.duration, step);
    const traits = this.#traits.byteOffset;
    const numbers = this.#numbers.byteOffset;
    this.#kernels.euler(this.#single, from.byteOffset, to.byteOffset, traits, this.#noise, numbers, step);
  }

  mean(state: Reals, other: Reals): void {
    this.#kernels.mean(this.#single, state.byteOffset, other.byteOffset);
  }

  jump(step: number): void {
    const { byteOffset } = this.state;
    this.#kernels.jump?.(
      this.#single,
      byteOffset,
      this.#traits.byteOffset,
      this.#noise,
      this.#numbers.byteOffset,
      step,
    );
  }

  #setDrive(share: number, step: number): void {
    const { from, to } = this.#stretch;
    for (let i = 0; i < from.length; i++) this.#numbers[i] = step * (from[i] + share * (to[i] - from[i]));
  }
}

function follow(block: EnsembleBlock, linearAlgebra: LinearAlgebra, workspace: Workspace): Float64Array {
  const { model, plan, starts, record } = block;
  const lanes = new Lanes(block, workspace);
  const advance = heunPropagator.stepper(lanes, { tolerance: 0, linearAlgebra, workspace });
  const one = new Float64Array(model.variables);
  for (let offset = 0; offset < starts.length; offset += LANES) {
    lanes.begin(offset);
    let records = 0;
    for (const stretch of plan.stretches) {
      const step = stretch.duration / Math.max(1, stretch.steps);
      lanes.enter(stretch, step);
      for (let i = 0; i < stretch.steps; i++) {
        advance(lanes.state, i * step, step);
        if (model.jumps) lanes.jump(step);
      }
      if (!stretch.record) continue;
      for (let lane = 0; lane < Math.min(LANES, starts.length - offset); lane++) {
        for (let i = 0; i < one.length; i++) one[i] = lanes.state[i * LANES + lane];
        record(records, offset + lane, one);
      }
      records++;
    }
  }
  return block.sums;
}

/**
 * A kernel for `sampleEnsemble` that follows a block of samples by Heun steps, with SIMD or on a GPU. Both draw the
 * same noise. The units of one call must share their model and their plan.
 */
export function ensembleKernel<Unit>(blockOf: (unit: Unit) => EnsembleBlock): Kernel<Unit, Float64Array> {
  return defineKernel({
    cpu: (unit, { linearAlgebra }) => withWorkspace((workspace) => follow(blockOf(unit), linearAlgebra, workspace)),
    gpu: (units, gpu) => followOnGpu(units.map(blockOf), gpu),
  });
}
