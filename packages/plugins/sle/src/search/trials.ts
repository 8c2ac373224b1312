import type { TaskContext, WignerLimits } from '@spindrift/core';
import { exactSweep, FEWEST_POINTS, largestDifference, LineGrid, type WeightedDirector } from '@spindrift/epr';
import type { Model } from '../model.js';
import { directorResponse, type Response, type Unit } from '../response/kernel.js';

/** One way to discretise a spectrum. */
export interface Trial {
  readonly limits: WignerLimits;
  readonly order: number;
  readonly nodes: readonly number[];
  readonly directors: readonly WeightedDirector[];
}

const FIRST_CHECK = 20;

/** The method cannot give this spectrum; another may. */
export class MethodFailure extends Error {}

/** Runs trials of one model as units of work, each only once. */
export class Trials {
  /** The finest grid so far. All responses are compared on it. */
  grid: LineGrid;
  /** The mean over the directors, for each trial and node. */
  readonly #known = new Map<string, Response>();
  #fewestSteps = Infinity;
  readonly #model: Model;
  readonly #context: Pick<TaskContext, 'reduce'>;
  readonly #accuracy: Pick<Unit, 'tolerance' | 'steps'>;

  constructor(
    model: Model,
    context: Pick<TaskContext, 'reduce'>,
    accuracy: Pick<Unit, 'tolerance' | 'steps'>,
    points = FEWEST_POINTS,
  ) {
    this.#model = model;
    this.#context = context;
    this.#accuracy = accuracy;
    this.grid = new LineGrid(model.detection, points);
  }

  /** Give the costliest trials first, so that workers finish together. */
  async run(...trials: Trial[]): Promise<Response[]> {
    const keys = trials.map(({ limits: { evenL, oddL, M, K }, order, nodes, directors }) =>
      nodes.map((node) => `${evenL} ${oddL} ${M} ${K} ${order} ${node} ${directors.length} ${directors[0].tilt}`),
    );
    // No trial needs far fewer steps than the quickest so far.
    const firstCheck = Math.max(FIRST_CHECK, Math.floor(this.#fewestSteps === Infinity ? 0 : 0.6 * this.#fewestSteps));
    const shared = { model: this.#model, points: this.grid.points, firstCheck, ...this.#accuracy };
    const work: { key: string; weight: number; unit: Unit }[] = [];
    const planned = new Set(this.#known.keys());
    trials.forEach(({ limits, order, nodes, directors }, i) =>
      nodes.forEach((node, j) => {
        if (planned.has(keys[i][j])) return;
        planned.add(keys[i][j]);
        for (const director of directors)
          work.push({ key: keys[i][j], weight: director.weight, unit: { ...shared, limits, order, node, director } });
      }),
    );
    const units = work.map(({ unit }) => unit);
    await this.#context.reduce(
      directorResponse,
      units,
      (_, response, i) => this.#add(work[i].key, work[i].weight, response),
      undefined as void,
    );

    return trials.map(({ nodes }, i) => {
      const parts = keys[i].map((key) => this.#known.get(key) as Response);
      const samples = exactSweep(
        this.grid,
        nodes,
        parts.map((part) => part.samples),
      );
      return parts.reduce((all, part) => merged(all, part, samples), { ...parts[0], samples });
    });
  }

  /** How far each of the `others` is from a response, as a fraction of its peak. */
  distances(response: Response, ...others: Response[]): number[] {
    const [{ curve, peak }, ...rest] = [response, ...others].map(({ samples }) =>
      this.grid.render(this.grid.refined(samples)),
    );
    return rest.map((other) => largestDifference(other.curve, curve) / peak);
  }

  #add(key: string, weight: number, response: Response | undefined): void {
    const { method, detection } = this.#model;
    // The other methods can sample off the axis, where a Gaussian width smooths even a line of no width.
    if (!response || (!response.resolved && method === 'shift-invert' && detection.gaussian > 0))
      throw new MethodFailure();
    if (response.samples.length > 2 * this.grid.points)
      this.grid = new LineGrid(detection, response.samples.length / 2);
    this.#fewestSteps = Math.min(this.#fewestSteps, response.steps);
    const earlier = this.#known.get(key);
    if (!earlier && weight === 1) return void this.#known.set(key, response);
    const sum = earlier ? this.grid.refined(earlier.samples) : new Float64Array(2 * this.grid.points);
    const samples = this.grid.refined(response.samples);
    for (let at = 0; at < sum.length; at++) sum[at] += weight * samples[at];
    this.#known.set(key, merged(earlier ?? response, response, sum));
  }
}

function merged(a: Response, b: Response, samples: Float64Array): Response {
  return {
    samples,
    resolved: a.resolved && b.resolved,
    steps: Math.max(a.steps, b.steps),
    dimension: Math.max(a.dimension, b.dimension),
  };
}
