import { norm } from '../least-squares.js';
import { clamped, type Parameter } from '../parameter.js';
import type { LinearModel } from './damped-step.js';

/** The factor by which a linear parameter's reach grows after a step that has used all of it. */
const STRETCH = 4;

/**
 * Where the free parameters may go in one step. Beside the damping and the bounds, each has a reach: its own size, or a
 * factor of ten if it is logarithmic. A weak parameter would otherwise leap to where the model takes hours.
 */
export class TrustRegion {
  readonly #parameters: readonly Parameter[];
  readonly #free: readonly number[];
  /** The lengths of the Jacobian's columns, with a fading memory of earlier ones. */
  readonly #scales: Float64Array;
  readonly #stretches: Float64Array;
  #x: Float64Array = new Float64Array(0);

  constructor(parameters: readonly Parameter[], free: readonly number[]) {
    this.#parameters = parameters;
    this.#free = free;
    this.#scales = new Float64Array(free.length);
    this.#stretches = new Float64Array(free.length).fill(1);
  }

  moveTo(x: Float64Array, columns: readonly Float64Array[]): void {
    this.#x = x;
    columns.forEach((column, j) => (this.#scales[j] = Math.max(0.5 * this.#scales[j], norm(column))));
  }

  step(model: LinearModel, damping: number, hasReach = true): Float64Array {
    const limits = (side: 'lower' | 'upper'): Float64Array =>
      Float64Array.from(this.#free, (i, j) => {
        const reach = hasReach ? this.#reachOf(j) : Infinity;
        return Math.min(reach, Math.max(-reach, this.#parameters[i][side] - this.#x[i]));
      });
    return model.step(
      this.#scales.map((scale) => scale * Math.sqrt(damping)),
      limits('lower'),
      limits('upper'),
    );
  }

  /** What the model expects within the bounds. Where these cut an undamped step short, a damped one may gain more. */
  mostFall(model: LinearModel): number {
    return Math.max(...[1e-12, 1].map((damping) => model.fall(this.step(model, damping, false))));
  }

  lengthOf(step: Float64Array): number {
    return norm(step.map((value, j) => value * this.#scales[j]));
  }

  /** A step to a bound ends exactly on it. */
  endOf(step: Float64Array): Float64Array {
    const x = this.#x.slice();
    for (const [j, i] of this.#free.entries()) {
      const { lower, upper } = this.#parameters[i];
      x[i] = [lower, upper].find((bound) => step[j] === bound - x[i]) ?? x[i] + step[j];
    }
    return clamped(this.#parameters, x);
  }

  accept(step: Float64Array): void {
    step.forEach(
      (value, j) => (this.#stretches[j] = Math.abs(value) === this.#reachOf(j) ? STRETCH * this.#stretches[j] : 1),
    );
  }

  #reachOf(j: number): number {
    const i = this.#free[j];
    const { isLog, scale } = this.#parameters[i];
    return isLog ? Math.LN10 : this.#stretches[j] * Math.max(scale, Math.abs(this.#x[i]));
  }
}
