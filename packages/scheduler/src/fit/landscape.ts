/** The objective as the methods see it. */
import type { FitSettings } from '../study/schema.js';
import { compare, residualsOf, viewed, type Comparison, type View } from './comparison.js';
import type { DataSet } from './data/data-set.js';
import { addScaled } from './least-squares.js';
import type { Model, Prediction, Vicinity } from './model.js';
import type { Parameter } from './parameter.js';

export interface Point {
  readonly x: Float64Array;
  readonly prediction: Prediction;
  /** One for each set. */
  readonly comparisons: readonly Comparison[];
  readonly objective: number;
  /** ∂objective/∂SSR for each set. Its residuals are reweighted by the root of this. */
  readonly factors: readonly number[];
  /** The sum of the squared reweighted residuals. Falls of the objective are measured against it. */
  readonly misfit: number;
}

export interface Problem {
  readonly model: Model;
  readonly sets: readonly DataSet[];
  readonly parameters: readonly Parameter[];
  readonly combine: FitSettings['combine'];
  /** Hears of the evaluations of a search, and of the best point among them. */
  observe(this: void, evaluations: number, point?: Point): void;
}

/** A model that fails is infinitely bad. */
export function objectiveOf(point: Point | undefined): number {
  return point?.objective ?? Infinity;
}

export function byObjective(a: Point | undefined, b: Point | undefined): number {
  return objectiveOf(a) - objectiveOf(b) || 0;
}

/** One line of search, with its own budget. Searches that run at the same time have one each, so that none sees another. */
export class Landscape {
  evaluations = 0;
  /** Whether the budget has stopped a method. */
  isExhausted = false;
  /** The steps of differences that have proved good. */
  steps: (number | undefined)[] = [];

  constructor(
    readonly problem: Problem,
    readonly limit: number,
    readonly view: View = {},
  ) {}

  get parameters(): readonly Parameter[] {
    return this.problem.parameters;
  }

  /** The number of data points. */
  get size(): number {
    return this.problem.sets.reduce((sum, { points }) => sum + points.data.length, 0);
  }

  fork(limit: number, view: View = this.view): Landscape {
    const fork = new Landscape(this.problem, limit, view);
    fork.steps = [...this.steps];
    return fork;
  }

  affords(evaluations: number): boolean {
    const affords = this.evaluations + evaluations <= this.limit;
    this.isExhausted ||= !affords;
    return affords;
  }

  async predict(
    xs: readonly Float64Array[],
    vicinity?: Vicinity,
    next?: readonly Float64Array[],
  ): Promise<(Prediction | undefined)[]> {
    const { predictions, cost } = await this.problem.model.predict(xs, vicinity, next);
    // A point that needed no run counts too, so that every search ends.
    this.evaluations += Math.max(1, cost);
    this.problem.observe(Math.max(1, cost));
    return predictions;
  }

  /** With `near`, solvers keep to their choices at that point. `next` are the points likely to follow. */
  async at(xs: readonly Float64Array[], near?: Point, next?: readonly Float64Array[]): Promise<(Point | undefined)[]> {
    const predictions = await this.predict(xs, near && { near: near.prediction }, next);
    const points = predictions.map((prediction) => prediction && this.score(prediction));
    const [best] = points.toSorted(byObjective);
    if (best && !this.view.shifts)
      this.problem.observe(0, this.view.smoothing ? this.score(best.prediction, {}) : best);
    return points;
  }

  /** Σ weight·SSR over the sets of known noise, and Σ weight·n·ln SSR over the others. */
  score(prediction: Prediction, view: View = this.view): Point | undefined {
    const { sets, combine } = this.problem;
    const comparisons = sets.map((set, k) => compare(set, viewed(prediction.readings[k], view, k)));
    let [objective, misfit] = [0, 0];
    const factors = sets.map(({ isKnown, weight, points }, k) => {
      const { ssr } = comparisons[k];
      const isPlain = isKnown || combine === 'sum';
      const count = combine === 'product' ? 1 : points.data.length;
      const factor = isPlain ? weight : (weight * count) / ssr;
      objective += weight * (isPlain ? ssr : count * Math.log(ssr));
      misfit += factor * ssr;
      return factor;
    });
    return Number.isFinite(objective)
      ? { x: prediction.x, prediction, comparisons, objective, factors, misfit }
      : undefined;
  }

  /** The residuals of all sets in one vector, with the linear unknowns and the factors of `point`. */
  reweighted(point: Point, prediction: Prediction = point.prediction): Float64Array {
    return this.joined(point, (set, k) => {
      const { residuals, coefficients } = point.comparisons[k];
      if (prediction === point.prediction) return residuals;
      return residualsOf(set, viewed(prediction.readings[k], this.view, k), coefficients);
    });
  }

  /** Joins and reweights one vector for each set; nothing stands for zeros. */
  joined({ factors }: Point, partOf: (set: DataSet, k: number) => Float64Array | undefined): Float64Array {
    const whole = new Float64Array(this.size);
    for (const [k, part] of this.split(whole).entries()) {
      const own = partOf(this.problem.sets[k], k);
      if (own) addScaled(part, Math.sqrt(factors[k]), own);
    }
    return whole;
  }

  /** Views of each set's part of such a vector. */
  split(whole: Float64Array): Float64Array[] {
    let start = 0;
    return this.problem.sets.map(({ points }) => whole.subarray(start, (start += points.data.length)));
  }
}
