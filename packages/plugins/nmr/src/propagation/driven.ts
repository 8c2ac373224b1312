/** Steps that mix all orders, on whole vectors: kets in Hilbert space, or ρ with a constant in Liouville space. */
import { address, withWorkspace } from '@spindrift/numerics';
import { memo } from '../memo.js';
import { areaOf, keeps, phaseOf, type Loop, type Pulse, type Scan, type Step } from '../sequence/step.js';
import { Flow, type EntryVisitor } from './flow.js';
import { kernels, multiplyBy, withPool, type Pool } from './memory.js';

export interface VectorSpace {
  readonly size: number;
  /** Each row has one of these sets of M, or of orders. The constant has none. */
  readonly sets: readonly (readonly number[] | undefined)[];
  readonly setOf: ArrayLike<number>;
  readonly gammas: readonly number[];
  /** The rows of the generator, with the drive of ν1 along x. Without `decoupled` there is only the drive. */
  rows(isotopes: readonly number[], decoupled?: readonly number[]): (row: number, add: EntryVisitor) => void;
}

export class Driven {
  readonly size: number;
  readonly #flows = new Map<string, Flow>();
  readonly #setOf: number;

  constructor(
    readonly space: VectorSpace,
    readonly pool: Pool,
  ) {
    [this.size, this.#setOf] = [space.size, pool.integers(space.setOf)];
  }

  #flow(isotopes: readonly number[], decoupled?: readonly number[]): Flow {
    const { size, sets, setOf, gammas } = this.space;
    return memo(this.#flows, `${isotopes.join()} ${decoupled?.join()}`, () => {
      const windings = sets.map((set) => set?.reduce((sum, p, i) => sum + p * gammas[i], 0) ?? 0);
      return new Flow(
        this.pool,
        size,
        this.space.rows(isotopes, decoupled),
        Float64Array.from(setOf, (set) => windings[set]),
      );
    });
  }

  #scale(x: number, columns: number, factorOf: (set: readonly number[]) => readonly number[]): void {
    withWorkspace((workspace) => {
      const table = workspace.float64(2 * this.space.sets.length);
      this.space.sets.forEach((set, i) => table.set(set ? factorOf(set) : [1, 0], 2 * i));
      kernels().scaleRows(x, this.#setOf, address(table), this.size, columns);
    });
  }

  /** exp(−i·angle·Fz) */
  #turn(x: number, columns: number, isotopes: readonly number[], angle: number): void {
    if (angle === 0) return;
    this.#scale(x, columns, (set) => {
      const phase = angle * isotopes.reduce((sum, isotope) => sum + set[isotope], 0);
      return [Math.cos(phase), -Math.sin(phase)];
    });
  }

  /** A pulse at `phase`, whatever its own. `calls` is how often the same will be asked for. */
  pulse(x: number, columns: number, pulse: Pulse, phase: number, scan: Scan, calls = 1): void {
    const { isotopes, duration, segments, flip } = pulse;
    const flow = this.#flow(isotopes, duration > 0 ? pulse.decoupled : undefined);
    const field = duration > 0 ? (areaOf(pulse, scan) * (scan.z ?? 0)) / duration : 0;
    let frame = 0;
    for (const [amplitude, added] of duration > 0 ? segments : [[flip, 0]]) {
      this.#turn(x, columns, isotopes, frame - (frame = phase + added));
      flow
        .drive(amplitude, field)
        .advance(
          x,
          columns,
          duration > 0 ? duration / segments.length : 1,
          segments.length === 1 && field === 0 ? calls : 1,
        );
    }
    this.#turn(x, columns, isotopes, frame);
  }

  /** Loops hold neither gradients nor t1. */
  #apply(x: number, step: Step, scan: Scan): void {
    if (step.kind === 'pulse') this.pulse(x, this.size, step, phaseOf(step, scan), scan);
    else if (step.kind === 'delay') this.#flow([], step.decoupled).advance(x, this.size, step.duration);
    else if (step.kind === 'select') this.#scale(x, this.size, (set) => [Number(keeps(step, set)), 0]);
    else if (step.kind === 'repeat') this.#repeat(x, step, scan);
  }

  #repeat(x: number, { steps, count }: Loop, scan: Scan): void {
    withPool((pool) => {
      const power = pool.identity(this.size);
      for (const step of steps) this.#apply(power, step, scan);
      for (let rest = count; rest > 0; rest >>= 1) {
        if (rest & 1) multiplyBy(power, this.size, x);
        if (rest > 1) multiplyBy(power, this.size, power);
      }
    });
  }

  /** The propagator by rows. That of a pulse is for phase 0. */
  matrixOf(step: Pulse | Loop, scan: Scan, pool: Pool): number {
    const matrix = pool.identity(this.size);
    if (step.kind === 'pulse') this.pulse(matrix, this.size, step, 0, scan);
    else this.#repeat(matrix, step, scan);
    return matrix;
  }
}
