/** Computes all jobs of a fit at many points at once, and runs no job twice. */
import { below, JobError, type Variable } from '@spindrift/core';
import type { Evaluation, Failure, Outcome, Success } from '../evaluation/evaluation.js';
import type { Evaluator } from '../evaluation/evaluator.js';
import type { Written } from '../study/amount.js';
import type { DataSet, Reading } from './data/data-set.js';
import { LookAhead } from './look-ahead.js';
import { jobOf, type Template } from './template.js';

/** The jobs of a fit. Each set names those of its components, and that of its data if these are varied. */
export interface Wiring {
  readonly templates: readonly (Template & { readonly responds: boolean })[];
  readonly sets: readonly { readonly models: readonly number[]; readonly source?: number }[];
  valuesAt(this: void, x: Float64Array): Written[];
}

export interface Prediction {
  readonly x: Float64Array;
  readonly values: readonly Written[];
  /** One for each template. */
  readonly outcomes: readonly Success[];
  /** One for each set. */
  readonly readings: readonly Reading[];
  /** Whether a solver was held to the choices that it had frozen elsewhere. */
  readonly isHeld: boolean;
}

export interface Vicinity {
  /** Solvers keep to the grids and bases that they chose for this point. */
  readonly near: Prediction;
  /** First order is enough, so solvers' own derivatives may stand in for runs. */
  readonly isLinear?: boolean;
}

export class Model {
  readonly lookAhead: LookAhead;
  readonly #wiring: Wiring;
  readonly #sets: readonly DataSet[];
  readonly #evaluator: Evaluator;

  constructor(wiring: Wiring, sets: readonly DataSet[], evaluator: Evaluator) {
    this.#wiring = wiring;
    this.#sets = sets;
    this.#evaluator = evaluator;
    this.lookAhead = new LookAhead(evaluator);
  }

  /**
   * Nothing stands for a point where the model fails. `cost` counts the points for which a job was run. `next` are points
   * that will probably be asked for in the vicinity of the only one of `xs`.
   */
  async predict(
    xs: readonly Float64Array[],
    vicinity?: Vicinity,
    next: readonly Float64Array[] = [],
  ): Promise<{ predictions: (Prediction | undefined)[]; cost: number }> {
    const { templates, valuesAt } = this.#wiring;
    const near = vicinity?.near;
    const values = xs.map(valuesAt);
    const keyOf = (t: number, at: readonly Written[]): string =>
      `${t} ${templates[t].slots.map(({ target }) => at[target]).join()}`;
    const outcomes = new Map<string, Outcome>();
    // A run with frozen choices need not repeat the run that made them to the last digit.
    for (const [t, outcome] of near?.outcomes.entries() ?? [])
      if (near && (near.isHeld || outcome.frozen === undefined)) outcomes.set(keyOf(t, near.values), outcome);

    let cost = 0;
    const run = async (points: readonly (readonly Written[])[], which: readonly number[]): Promise<void> => {
      const wanted = new Map<string, { t: number; evaluation: Evaluation }>();
      const started = new Map<string, Promise<Outcome>>();
      const costly = new Set<unknown>();
      // Jobs of one template, being about equally long, then share out evenly among the threads.
      for (const t of which) {
        for (const at of points) {
          const key = keyOf(t, at);
          if (outcomes.has(key) || wanted.has(key) || started.has(key)) continue;
          const early = near && this.lookAhead.find(near.outcomes[t], key);
          if (early) started.set(key, early);
          else wanted.set(key, { t, evaluation: { job: jobOf(templates[t], at), frozen: near?.outcomes[t].frozen } });
          costly.add(at);
        }
      }
      cost += costly.size;
      const jobs = [...wanted.values()];
      const evaluations = jobs.map(({ evaluation }) => evaluation);
      const results = await (next.length > 0 && jobs.length > 1
        ? this.lookAhead.run(evaluations, (i, outcome) => sequelsOf(jobs[i].t, outcome))
        : this.#evaluator.all(evaluations));
      [...wanted.keys()].forEach((key, i) => outcomes.set(key, results[i]));
      for (const [key, early] of started) outcomes.set(key, await early);
    };
    const sequelsOf = (t: number, { frozen }: Success): Map<string, Evaluation> => {
      const points = templates[t].responds ? [] : [values[0], ...next.map(valuesAt)];
      const sequels = new Map(points.map((at) => [keyOf(t, at), { job: jobOf(templates[t], at), frozen }]));
      if (near || frozen === undefined) sequels.delete(keyOf(t, values[0]));
      return sequels;
    };

    const responding = vicinity?.isLinear ? [...templates.keys()].filter((t) => templates[t].responds) : [];
    if (near && responding.length > 0) {
      await run([near.values], responding);
      const moved = responding.map((t) => values.filter((at) => keyOf(t, at) !== keyOf(t, near.values)));
      const requests = responding.map((t, i) => ({
        job: jobOf(templates[t], near.values),
        frozen: near.outcomes[t].frozen,
        neighbours: moved[i].map((at) => jobOf(templates[t], at)),
      }));
      cost++;
      for (const [i, response] of (await this.#evaluator.all(requests)).entries()) {
        const t = responding[i];
        const base = outcomes.get(keyOf(t, near.values)) as Outcome;
        if ('reason' in response || 'reason' in base) continue;
        for (const [n, at] of moved[i].entries()) {
          const outcome = changed(base, response.changes?.[n], this.#compared(t));
          if (outcome) outcomes.set(keyOf(t, at), outcome);
        }
      }
    }
    await run(values, [...templates.keys()]);

    const isHeld = near?.outcomes.some(({ frozen }) => frozen !== undefined) ?? false;
    const predictions = xs.map((x, i) => {
      const own = templates.map((_, t) => outcomes.get(keyOf(t, values[i])) as Outcome);
      if (own.some((outcome): outcome is Failure => 'reason' in outcome)) return undefined;
      try {
        return this.predictionOf(x, own as Success[], isHeld);
      } catch (error) {
        if (error instanceof JobError) return undefined;
        throw error;
      }
    });
    return { predictions, cost };
  }

  /** Refuses outcomes that do not fit the data. */
  predictionOf(x: Float64Array, outcomes: readonly Success[], isHeld: boolean): Prediction {
    const readings = this.#wiring.sets.map(({ models, source }, k) =>
      below(['fit', 'data', k], () =>
        this.#sets[k].read(
          models.map((t) => outcomes[t].variables),
          source === undefined ? undefined : outcomes[source].variables,
        ),
      ),
    );
    return { x, values: this.#wiring.valuesAt(x), outcomes, readings, isHeld };
  }

  #compared(template: number): string[] {
    return this.#wiring.sets.flatMap(({ models }, k) =>
      models.includes(template) ? this.#sets[k].points.parts.map(({ name }) => name) : [],
    );
  }
}

/** Nothing unless the solver gave the change of all variables that are compared. */
function changed(
  base: Success,
  changes: NonNullable<Success['changes']>[number],
  names: readonly string[],
): Success | undefined {
  const variables: Record<string, Variable> = { ...base.variables };
  for (const name of names) {
    const [before, change] = [base.variables[name], changes?.[name]];
    if (change?.length !== before.values.length) return undefined;
    variables[name] = { ...before, values: before.values.map((value, i) => value + change[i]) };
  }
  return { ...base, variables };
}

export function haveSameChoices(a: Prediction, b: Prediction): boolean {
  return a.outcomes.every(({ frozen }, t) => JSON.stringify(frozen) === JSON.stringify(b.outcomes[t].frozen));
}
