/** Pulses and loops on a whole ρ: the choice among rotations, dense propagators and sparse steps. */
import { chebyshevInterpolation, type Complex } from '@spindrift/numerics';
import { memo } from '../memo.js';
import { LARGEST_DENSE } from '../sequence/program.js';
import { areaOf, hasGradient, leavesOf, phaseOf, type Loop, type Pulse, type Scan } from '../sequence/step.js';
import { kernels, multiply, multiplyInPlace, packed, Pool, withPool, type Packed } from './memory.js';
import { rotate } from './rotation.js';
import type { Space } from './space.js';

const MOST_KEPT_BYTES = 5e8;

/** U, and in Hilbert space its conjugate too. */
type Propagator = readonly Packed[];

/** They live in the pool of their space, and as long. */
const keptBySpace = new WeakMap<Space, Map<string, Propagator>>();

export class Mixing {
  readonly #names = new Map<Pulse | Loop, string>();
  readonly #kept: Map<string, Propagator>;
  /** Of pulses under a gradient: their propagators in the present slice, and at the nodes between which those are interpolated. */
  readonly #local = { z: NaN, pool: new Pool(), known: new Map<string, Propagator>() };
  readonly #atNodes = new Map<string, number[]>();

  /** `slices` are the z that will be asked for. */
  constructor(
    readonly space: Space,
    readonly pool: Pool,
    readonly slices: readonly number[],
  ) {
    this.#kept = keptBySpace.get(space) ?? new Map<string, Propagator>();
    keptBySpace.set(space, this.#kept);
  }

  dispose(): void {
    this.#local.pool.dispose();
    this.pool.dispose();
  }

  #packed(matrix: number, pool: Pool): Propagator {
    const { size } = this.space.driven();
    return (this.space.relaxes ? [false] : [false, true]).map((conjugate) =>
      packed(pool, matrix, size, size, { conjugate }),
    );
  }

  /** U(z) holds no wavenumber above ΣγM·∫G dt, so over a short range of z a few nodes give it in every slice. */
  #inSlice(pulse: Pulse, scan: Scan, key: string, pool: Pool): number {
    const [driven, { windings }] = [this.space.driven(), this.space.blocks.orders];
    const [low, high] = [this.slices[0], this.slices[this.slices.length - 1]];
    const angle = (Math.abs(pulse.area) * Math.max(...windings) * (high - low)) / (this.space.relaxes ? 2 : 4);
    const [count, entries] = [Math.ceil(angle + 7 * Math.cbrt(angle) + 6), driven.size ** 2];
    if (1.5 * count > this.slices.length || 16 * count * entries > MOST_KEPT_BYTES / 4)
      return driven.matrixOf(pulse, scan, pool);
    const { nodes, weightsAt } = chebyshevInterpolation(low, high, count);
    const matrices = memo(this.#atNodes, key, () =>
      nodes.map((z) => driven.matrixOf(pulse, { ...scan, z }, this.pool)),
    );
    const sum = pool.zeros(entries);
    weightsAt(scan.z ?? 0).forEach((weight, j) => kernels().addTimes(sum, matrices[j], entries, weight, 0));
    return sum;
  }

  #propagator(step: Pulse | Loop, scan: Scan): Propagator {
    const name = memo(this.#names, step, () =>
      JSON.stringify(step.kind === 'pulse' ? { ...step, phases: [], quadrature: false } : step),
    );
    if (hasGradient(step)) {
      const local = this.#local;
      if (local.z !== scan.z) {
        local.pool.dispose();
        local.known.clear();
        local.z = scan.z ?? 0;
      }
      const key = `${areaOf(step, scan)} ${name}`;
      return memo(local.known, key, () =>
        withPool((pool) => this.#packed(this.#inSlice(step, scan, key, pool), local.pool)),
      );
    }
    const phases =
      step.kind === 'repeat' ? leavesOf([step]).map((leaf) => (leaf.kind === 'pulse' ? phaseOf(leaf, scan) : 0)) : [];
    const key = phases.length > 0 ? phases.join() + name : name;
    if (!this.#kept.has(key) && this.space.pool.bytes > MOST_KEPT_BYTES) {
      for (const { at } of [...this.#kept.values()].flat()) this.space.pool.free(at);
      this.#kept.clear();
    }
    return memo(this.#kept, key, () =>
      withPool((pool) => this.#packed(this.space.driven().matrixOf(step, scan, pool), this.space.pool)),
    );
  }

  /**
   * Applies a step to `whole`, which has room for one more row. An ideal pulse is applied about y, and any other about x.
   * `source` is the weight of ρ_eq in the recovery, and `calls` how often the step will be asked for.
   * Returns the factor by which the result must still be multiplied.
   */
  apply(step: Pulse | Loop, scan: Scan, whole: number, columns: number, source: Complex, calls: number): number {
    const { space } = this;
    const side = space.blocks.basis.dimension;
    if (step.kind === 'pulse' && step.duration === 0)
      return rotate(space.blocks.basis, step.isotopes, step.flip, whole, columns);
    withPool((pool) => {
      if (!space.relaxes) {
        const [[left, right], half] = [this.#propagator(step, scan), pool.take(side * side * columns)];
        multiply(half, left, whole, side * columns, columns);
        return multiply(whole, right, half, side * columns, columns);
      }
      const driven = space.driven();
      kernels().addStrided(whole + 16 * side * side * columns, 1, pool.reals([source.re, source.im]), 0, columns, 1, 0);
      const load = (columns * calls) / (hasGradient(step) ? this.slices.length : 1);
      if (
        step.kind === 'pulse' &&
        (step.segments.length === 1 || driven.size > LARGEST_DENSE || load < driven.size / 2)
      )
        driven.pulse(whole, columns, step, 0, scan, calls);
      else multiplyInPlace(this.#propagator(step, scan)[0], whole, columns);
    });
    return 1;
  }
}
