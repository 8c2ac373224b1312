/** The course of a fit: the start, the search, the uncertainties. */
import { below, JobError } from '@spindrift/core';
import { errorOf, type Success } from '../evaluation/evaluation.js';
import type { Evaluator } from '../evaluation/evaluator.js';
import type { FitSettings } from '../study/schema.js';
import type { Reporter } from '../study/study.js';
import { DataSet } from './data/data-set.js';
import { jacobianAt } from './jacobian.js';
import { Landscape, type Point } from './landscape.js';
import { globalSearch } from './methods/global.js';
import { levenbergMarquardt, type Minimum } from './methods/levenberg-marquardt.js';
import { simplex } from './methods/simplex.js';
import { Model, type Wiring } from './model.js';
import type { Parameter } from './parameter.js';
import type { PosedSet } from './set-job.js';
import { jobOf } from './template.js';
import { bootstrapLimits } from './uncertainty/bootstrap.js';
import { covarianceOf } from './uncertainty/covariance.js';
import { profileLimits } from './uncertainty/profile.js';
import { doubtsOf } from './uncertainty/warnings.js';
import type { Solution } from './variables.js';

const MILLISECONDS_BETWEEN_BEST = 50;

export interface PosedFit {
  readonly settings: FitSettings;
  readonly sets: readonly PosedSet[];
  readonly parameters: readonly Parameter[];
  readonly wiring: Wiring;
}

export interface SolvedFit {
  readonly landscape: Landscape;
  readonly solution: Solution;
  readonly warnings: readonly string[];
}

export function checkCount(points: number, { settings, parameters, wiring }: PosedFit): void {
  const unknowns = settings.data.reduce(
    (sum, { scale, baseline = -1 }, k) => sum + (scale === false ? 0 : wiring.sets[k].models.length) + baseline + 1,
    parameters.length,
  );
  if (points < unknowns)
    throw new JobError(
      ['fit', 'data'],
      `has fewer points than unknowns: ${points} against ${unknowns}; vary less, or give more data`,
    );
}

/** Once the start is evaluated, cancelling ends it with what is known. */
export async function solveFit(
  fit: PosedFit,
  evaluator: Evaluator,
  reporter: Reporter,
  signal: AbortSignal,
): Promise<SolvedFit> {
  const { settings, parameters } = fit;
  const { model, sets, first } = await begin(fit, evaluator);
  let [shownAt, isSearching] = [-Infinity, true];
  const show = (): void => {
    const { best, evaluations } = solution;
    shownAt = performance.now();
    const values = parameters.map(({ name, unit, valueAt }, i) => ({
      name,
      value: valueAt(best.x[i]),
      unit: unit || '1',
    }));
    reporter.best({ type: 'best', parameters: values, objective: best.objective, evaluations });
  };
  const observe = (evaluations: number, point?: Point): void => {
    if (!isSearching) return;
    solution.evaluations += evaluations;
    if (point && point.objective < solution.best.objective) solution.best = point;
    if (performance.now() - shownAt > MILLISECONDS_BETWEEN_BEST) show();
  };
  const landscape = new Landscape(
    { model, sets, parameters, combine: settings.combine, observe },
    settings.maxEvaluations,
  );
  checkCount(landscape.size, fit);
  const start = landscape.score(first);
  if (!start) throw new JobError(['fit', 'data'], 'the model has no value at some of the points');
  const solution: Solution = { best: start, evaluations: (landscape.evaluations = 1) };
  const warnings: string[] = [];
  show();

  const searchShare = settings.uncertainty === 'covariance' ? 1 : settings.method === 'global' ? 0.6 : 0.15;
  try {
    const {
      point,
      jacobian: known,
      others,
      isCrawling,
    } = await search(landscape, start, settings, (done) => reporter.progress(done * searchShare));
    isSearching = false;
    Object.assign(solution, { best: point, others });
    show();
    if (landscape.isExhausted)
      warnings.push(`the fit stopped at maxEvaluations (${settings.maxEvaluations}) before it had converged`);
    if (isCrawling)
      warnings.push(
        'the fit ended in a flat valley, where its last steps gained less than the noise; a tolerance below 1e-8 goes on',
      );
    if (others?.length)
      warnings.push(
        `${others.length} other ${others.length > 1 ? 'minima fit' : 'minimum fits'} about as well; see fit.minima`,
      );

    const free = [...parameters.keys()];
    const jacobian =
      free.length === 0
        ? { base: point, columns: [] }
        : (known ?? (await jacobianAt(landscape.fork(Infinity), point, free)));
    const covariance = (solution.covariance = covarianceOf(landscape, jacobian));
    warnings.push(...doubtsOf(landscape, point, covariance));
    const refits = {
      ...settings,
      atOnce: () => 2 * evaluator.dispatcher.concurrency,
      warn: (message: string) => void warnings.push(message),
      progress: (done: number) => reporter.progress(searchShare + done * (1 - searchShare)),
    };
    const limitsOf = { profile: profileLimits, bootstrap: bootstrapLimits, covariance: undefined }[
      settings.uncertainty
    ];
    if (free.length > 0) solution.limits = await limitsOf?.(landscape, jacobian.base, covariance, refits);
  } catch (error) {
    if (!signal.aborted) throw error;
    warnings.unshift(
      isSearching
        ? 'the fit was cancelled before it had converged; this is its best point so far'
        : 'the fit was cancelled before its uncertainties were all known',
    );
  }
  await model.lookAhead.settled();
  return { landscape, solution, warnings };
}

/** A model that fails at the start fails the fit, with its own message. */
async function begin({ settings, sets: posed, parameters, wiring }: PosedFit, evaluator: Evaluator) {
  const x = Float64Array.from(parameters, ({ start }) => start);
  const values = wiring.valuesAt(x);
  const evaluated = await evaluator.all(wiring.templates.map((template) => ({ job: jobOf(template, values) })));
  const outcomes = evaluated.map((outcome): Success => {
    if ('reason' in outcome) throw errorOf(outcome);
    return outcome;
  });
  const sets = posed.map(({ table, task }, k) =>
    below(
      ['fit', 'data', k],
      () => new DataSet(settings.data[k], table, task, outcomes[wiring.sets[k].models[0]].variables),
    ),
  );
  const model = new Model(wiring, sets, evaluator);
  return { model, sets, first: model.predictionOf(x, outcomes, false) };
}

function search(
  landscape: Landscape,
  start: Point,
  { method, tolerance, seed }: FitSettings,
  progress: (fraction: number) => void,
): Promise<Minimum & { others?: Point[] }> {
  if (method === 'global') return globalSearch(landscape, start, { tolerance, seed, progress });
  const onStep = (left: number): void => progress(Math.min(0.95, Math.log(left) / Math.log(tolerance)));
  return (method === 'simplex' ? simplex : levenbergMarquardt)(landscape, start, { tolerance, onStep });
}
