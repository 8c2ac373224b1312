import { addScaled, dot, factorise, scaled, solve } from '../least-squares.js';

/** The linear model ‖J·step + r‖² of the misfit, reduced by QR to as many rows as there are parameters. */
export class LinearModel {
  readonly #columns: readonly Float64Array[];
  readonly #residuals: Float64Array;

  constructor(columns: readonly Float64Array[], residuals: Float64Array) {
    const { q, r } = factorise(columns);
    this.#columns = r;
    this.#residuals = Float64Array.from(q, (column) => dot(column, residuals));
  }

  /** The fall of the misfit that the model expects of a step. */
  fall(step: Float64Array): number {
    const change = this.#columns.reduce(
      (sum, column, j) => addScaled(sum, step[j], column),
      scaled(0, this.#residuals),
    );
    return -dot(change, change) - 2 * dot(change, this.#residuals);
  }

  /**
   * The step that minimises the model plus Σ (damping_j·step_j)², between `least` and `most`. A parameter that is pushed
   * against a bound stays there, and the others make up for it.
   */
  step(damping: Float64Array, least: Float64Array, most: Float64Array): Float64Array {
    const { length } = damping;
    const step = new Float64Array(length);
    const padded = (top: Float64Array, j?: number): Float64Array => {
      const column = new Float64Array(2 * length);
      column.set(top);
      if (j !== undefined) column[length + j] = damping[j];
      return column;
    };
    const target = padded(scaled(-1, this.#residuals));
    let free = [...step.keys()].filter((j) => (dot(this.#columns[j], this.#residuals) > 0 ? least[j] : most[j]) !== 0);
    while (free.length > 0) {
      const solution = solve(factorise(free.map((j) => padded(this.#columns[j], j))), target);
      free.forEach((j, i) => (step[j] = Math.min(most[j], Math.max(least[j], solution[i]))));
      const shares = free.map((j, i) => (step[j] === solution[i] ? 1 : step[j] / solution[i]));
      const share = Math.min(...shares);
      if (!(share < 1)) break;
      const first = free[shares.indexOf(share)];
      addScaled(target, -step[first], padded(this.#columns[first]));
      free = free.filter((j) => j !== first);
    }
    return step;
  }
}
