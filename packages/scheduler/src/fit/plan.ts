/** Checks a fit as far as is possible without its model, and puts its result together. */
import { below, isRecord, JobError, quoted, type Job, type JobPath } from '@spindrift/core';
import type { FitSettings } from '../study/schema.js';
import type { Host, Study } from '../study/study.js';
import { pointsOf } from './data/points.js';
import { poseMain, runMain, type PosedMain } from './main-job.js';
import { probeValues } from './probe.js';
import { poseSet, withExperiment, type PosedSet } from './set-job.js';
import { asWritten, readSettings } from './settings.js';
import { checkCount, solveFit, type PosedFit, type SolvedFit } from './solve.js';
import { jobOf, templateOf, templateOfSet } from './template.js';
import { variablesOf } from './variables.js';
import { variationOf, type Place } from './variation.js';
import { wire } from './wiring.js';
import { changesOf, withTargetsWritten, withValues, type FitJob } from './write-out.js';

/** The fit at a point of a sweep is not `isWhole`: it skips checks and records that the sweep has made. */
export async function planFit(written: Job, host: Host, isWhole = true): Promise<Study> {
  const blame = (error: unknown): never => {
    throw asWritten(error, written.fit);
  };
  const study = await plan(written, host, isWhole).catch(blame);
  return { ...study, run: (evaluator, reporter) => study.run(evaluator, reporter).catch(blame) };
}

async function plan(written: Job, host: Host, isWhole: boolean): Promise<Study> {
  const { runner, scope } = host;
  const { fit: block, ...given } = written;
  // The job's own solver and task are refused in the usual words.
  if (typeof given.solver !== 'string' || typeof given.task !== 'string') runner.validator.validate(given);
  const task = runner.resources.registry.task(given.solver, given.task);
  const read = readSettings(block);
  const sets: PosedSet[] = [];
  for (const [k, settings] of read.data.entries()) sets.push(await poseSet(given, settings, k, host));
  const main = await poseMain(given, read.data, sets, host);

  const { view, placeOf } = placesOf(read, main, sets, host);
  const { parameters, targets: named, valuesAt } = variationOf(read, view, placeOf);
  const { job, targets } = withTargetsWritten({ ...given, fit: read }, named, placeOf);
  const { fit: settings, ...body } = job;
  const wiring = { ...wire(body, settings.data, sets, targets), valuesAt };
  const fit: PosedFit = { settings, sets, parameters, wiring };
  if (isWhole) {
    probeValues(fit, targets, host);
    checkCount(countPoints(fit), fit);
  }

  const own =
    main.standIn === undefined
      ? templateOf(withExperiment(body, main.supplied), targets, (path) => (path[0] === 'fit' ? undefined : path))
      : templateOfSet(body, settings.data[main.standIn], main.standIn, sets[main.standIn], targets);
  const ofSet = (k: number, message: string): string =>
    sets.length > 1 ? `${settings.data[k].name}: ${message}` : message;
  const warnings = sets.flatMap((set, k) => set.warnings.map((message) => ofSet(k, message)));
  const estimates = sets.map(({ posed }) => posed.estimate);
  const jobs = wiring.templates.length;
  return {
    job: withDefaults(job, main.posed.job, main, sets),
    solvers: [...new Set([main.posed.solver, ...sets.map(({ posed }) => posed.solver)])],
    warnings: [...new Set([...warnings, ...main.posed.warnings])],
    estimate: {
      ...estimates[0],
      bytes: Math.max(...estimates.map(({ bytes }) => bytes)),
      operations: estimates.reduce((sum, { operations }) => sum + operations, 0) / jobs,
    },
    evaluations: jobs * expectedEvaluations(settings),
    headlines:
      parameters.length > 0
        ? parameters.map(({ name }) => `fit.${name}`)
        : settings.data.map(({ name }) => `fit.${name}.ssr`),
    async run(evaluator, reporter) {
      const solved = await solveFit(fit, evaluator, reporter, scope.signal);
      const { prediction } = solved.solution.best;
      const best = jobOf(own, prediction.values);
      const result = await runMain(
        best,
        wiring.templates,
        prediction,
        isWhole && task.attachments !== undefined,
        evaluator,
        host,
      );
      const { variables, plots } = variablesOf(solved.landscape, solved.solution, result.variables);
      const ofModels = warningsOfModels(solved, fit);
      const isNew = (message: string): boolean => !ofModels.some(([, other]) => other === message);
      const fitted = withValues(job, targets, prediction.values);
      return {
        variables,
        plots,
        warnings: [
          ...solved.warnings,
          ...warnings,
          ...ofModels.map(([k, message]) => ofSet(k, message)),
          ...result.warnings.filter(isNew),
        ],
        job: withDefaults(fitted, isWhole ? runner.validator.validate(best).job : undefined, main, sets),
        fitted: changesOf(written, job, targets, prediction.values),
        ...(result.attachments && { attachments: result.attachments }),
      };
    },
  };
}

/** The jobs that paths may lead into. */
function placesOf({ data }: FitSettings, main: PosedMain, sets: readonly PosedSet[], { runner }: Host) {
  const place = (prefix: JobPath, job: Job): Place => ({
    prefix,
    job,
    schema: runner.validator.jsonSchema(job.solver, job.task),
  });
  const top = place([], main.posed.job);
  const own = sets.map(({ posed }, k) => place(['fit', 'data', k], posed.job));
  const view = {
    ...top.job,
    fit: { data: own.map(({ job }, k) => ({ ...job, name: data[k].name, from: sets[k].job })) },
  };
  const placeOf = (path: JobPath): Place => {
    const [first, second, k, key] = path;
    if (first !== 'fit') return top;
    if (second !== 'data' || typeof k !== 'number')
      throw new JobError(['fit'], `${quoted(path.join('.'))} is neither a number of the job nor one of a data set's`);
    const source = key === 'from' && sets[k].job;
    return source ? place(path.slice(0, 4), source) : own[k];
  };
  return { view, placeOf };
}

/** Points without coordinates cannot yet be told to be in range. */
function countPoints({ settings, sets }: PosedFit): number {
  return sets.reduce((sum, { table, task }, k) => {
    const own =
      table.coordinates.length > 0 ? settings.data[k] : { ...settings.data[k], range: undefined, exclude: undefined };
    return sum + below(['fit', 'data', k], () => pointsOf(table, own, (name) => task.outputs[name].unit)).data.length;
  }, 0);
}

/** Each with the index of its set. */
function warningsOfModels({ landscape, solution }: SolvedFit, { wiring }: PosedFit): [number, string][] {
  return wiring.sets.flatMap(({ models, source }, k) => {
    const { lackSigma } = landscape.problem.sets[k].points;
    const messages = [...models, source ?? []].flat().flatMap((t) => solution.best.prediction.outcomes[t].warnings);
    if (lackSigma > 0)
      messages.push(`${lackSigma} ${lackSigma > 1 ? 'points' : 'point'} without a positive error left out`);
    return messages.map((message): [number, string] => [k, message]);
  });
}

/** The main job's defaults are written out only where every set inherits them unharmed. */
function withDefaults(job: FitJob, filled: Job | undefined, main: PosedMain, sets: readonly PosedSet[]): Job {
  const isShared = job.fit.data.every(({ solver, task, system }) => (solver ?? task ?? system) === undefined);
  if (!filled || !isShared || main.standIn !== undefined) return job as Job;
  const perSet = sets.length > 1 ? sets.flatMap(({ known, axes }) => Object.keys({ ...known, ...axes })) : [];
  const given = isRecord(job.experiment) ? job.experiment : {};
  const keys = Object.entries(filled.experiment ?? {}).filter(
    ([key]) => given[key] !== undefined || !perSet.includes(key),
  );
  return { ...filled, ...(filled.experiment && { experiment: Object.fromEntries(keys) }), fit: job.fit } as Job;
}

function expectedEvaluations({ vary: { length }, method, uncertainty, samples, maxEvaluations }: FitSettings): number {
  if (length === 0) return 1;
  const step = 2 * length + 2;
  const search = { 'levenberg-marquardt': 6 * step, simplex: 100 * length, global: 250 * step }[method];
  return (
    Math.min(search, maxEvaluations) +
    step * { covariance: 0, profile: 10 * length, bootstrap: 3 * samples }[uncertainty]
  );
}
