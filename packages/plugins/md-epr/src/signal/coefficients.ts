import { PATH_CHUNK, Paths, type PathStart } from '@spindrift/epr';
import { LANES, type Workspace, reals, type Reals } from '@spindrift/numerics';
import { kernels } from './kernels.js';
import type { SignalPlan } from './plan.js';

/**
 * The Hamiltonians of `LANES` paths, times Δt, for up to `PATH_CHUNK` steps. The rows of a step are δ per tesla and the
 * rest of δ; then for each nucleus a, to second order d and M, and P. Tensors are in the order xx, yy, zz, xy, xz, yz.
 */
export class Coefficients {
  readonly rows: Reals;
  /** In bytes, from step to step. */
  readonly stride: number;
  /** The address of each nucleus's rows in the first step. */
  readonly nuclei: readonly number[];
  readonly #plan: SignalPlan;
  readonly #paths: Paths;
  readonly #row: number;
  readonly #axes: number;
  readonly #zeeman: number;
  readonly #scratch: number;

  constructor(workspace: Workspace, plan: SignalPlan) {
    const { precision, nuclei, secondOrder } = plan;
    this.#plan = plan;
    this.#paths = new Paths(workspace, plan.paths, plan.timeStep / plan.substeps, plan.seed, precision);
    const row = (this.#row = LANES * this.#paths.values.BYTES_PER_ELEMENT);
    let count = 2;
    const firstRows = nuclei.map(({ quadrupole }) => {
      const first = count;
      count += (secondOrder ? 12 : 3) + (quadrupole ? 6 : 0);
      return first;
    });
    this.rows = reals(workspace, precision, LANES * count * PATH_CHUNK);
    this.stride = count * row;
    this.nuclei = firstRows.map((first) => this.rows.byteOffset + first * row);
    this.#axes = workspace.reserve(9 * PATH_CHUNK * row);
    this.#zeeman = workspace.reserve(3 * PATH_CHUNK * row);
    this.#scratch = workspace.reserve(9 * row);
  }

  begin(first: number, starts: readonly PathStart[]): void {
    this.#paths.begin(first, starts);
  }

  advance(steps: number): void {
    const { substeps, nuclei, secondOrder, precision } = this.#plan;
    if (substeps > 1) this.rows.fill(0);
    if (substeps === 1) this.#project(0, this.stride, steps);
    else
      for (let step = 0; step < steps; step++)
        for (let done = 0; done < substeps; done += PATH_CHUNK)
          this.#project(step * this.stride, 0, Math.min(PATH_CHUNK, substeps - done));
    if (!secondOrder) return;
    const phase = this.rows.byteOffset + this.#row;
    const length = this.rows.length / PATH_CHUNK;
    for (let step = 0; step < steps; step++) this.rows.fill(0, step * length + LANES, step * length + 2 * LANES);
    for (let i = 0; i < nuclei.length; i++) {
      const factor = (nuclei[i].count * (nuclei[i].states ** 2 - 1)) / 6;
      kernels().tracePhase(precision === 'single', phase, this.nuclei[i] + 6 * this.#row, this.stride, steps, factor);
    }
  }

  /** Makes so many steps of the motion. With a `stride` of 0 they add up in one step of the spins. */
  #project(offset: number, stride: number, steps: number): void {
    const { nuclei, secondOrder, precision } = this.#plan;
    const { rotations, values, valueStride } = this.#paths;
    const [kernel, single] = [kernels(), precision === 'single'];
    const row = this.#row;
    const axes = this.#axes;
    this.#paths.advance(steps);
    kernel.axes(single, axes, rotations.byteOffset, steps);
    let tensor = values.byteOffset;
    if (secondOrder) {
      kernel.tensorRow(single, this.#zeeman, 3 * row, axes, tensor, valueStride, steps, 2);
      kernel.zeeman(single, this.rows.byteOffset + offset, stride, this.#zeeman, steps, secondOrder.perGamma);
    } else kernel.secularZeeman(single, this.rows.byteOffset + offset, stride, axes, tensor, valueStride, steps);
    for (let i = 0; i < nuclei.length; i++) {
      const to = this.nuclei[i] + offset;
      tensor += 9 * row;
      if (secondOrder) {
        const { perGamma, perOmega } = secondOrder;
        // prettier-ignore
        kernel.secondOrder(single, to, stride, axes, tensor, valueStride, steps, this.#zeeman, perGamma, perOmega, this.#scratch);
      } else kernel.tensorRow(single, to, stride, axes, tensor, valueStride, steps, 2);
      if (!nuclei[i].quadrupole) continue;
      tensor += 9 * row;
      kernel.symmetric(
        single,
        to + (secondOrder ? 12 : 3) * row,
        stride,
        axes,
        tensor,
        valueStride,
        steps,
        this.#scratch,
      );
    }
  }
}
