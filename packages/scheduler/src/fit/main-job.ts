/** The job itself, whose variables are given at the best fit. */
import { JobError, variable, type Job, type Result } from '@spindrift/core';
import { errorOf, failureOf } from '../evaluation/evaluation.js';
import type { Evaluator } from '../evaluation/evaluator.js';
import { isRunFailure } from '../run-failure.js';
import { RUN_ENDED } from '../resources.js';
import type { PosedJob } from '../runner.js';
import type { DataSettings } from '../study/schema.js';
import type { Host } from '../study/study.js';
import { keysAt } from '../study/task-keys.js';
import type { Prediction } from './model.js';
import { withExperiment, type PosedSet } from './set-job.js';
import { jobOf, type Template } from './template.js';

/** After cancelling, a job that takes longer than this is not run for the sake of its variables. */
const SECONDS_AFTER_CANCELLING = 0.3;

export interface PosedMain {
  readonly posed: PosedJob;
  /** The keys of `experiment` that the data supply where the job has none. */
  readonly supplied: object;
  /** If the job is incomplete without its sets' own keys: the set that stands for it. */
  readonly standIn?: number;
}

export async function poseMain(
  main: Job,
  data: readonly DataSettings[],
  sets: readonly PosedSet[],
  { runner, scope }: Host,
): Promise<PosedMain> {
  const alike = data.findIndex(
    ({ solver = main.solver, task = main.task }) => solver === main.solver && task === main.task,
  );
  const { axes, known } = sets[Math.max(0, alike)];
  const keys = keysAt(runner.validator.jsonSchema(main.solver, main.task), ['experiment']);
  const offered = Object.entries({ ...(alike >= 0 && known), ...axes });
  const supplied = Object.fromEntries(offered.filter(([key]) => keys.includes(key)));
  try {
    return { posed: await runner.pose(withExperiment(main, supplied), scope.readFile), supplied };
  } catch (error) {
    if (alike < 0 || !(error instanceof JobError) || !error.reason.startsWith('is missing')) throw error;
    return { posed: sets[alike].posed, supplied, standIn: alike };
  }
}

type Own = Pick<Result, 'variables' | 'warnings' | 'attachments'>;

/** Runs the job unless the fit has just done so. `wantsFiles` asks for its attachments. */
export async function runMain(
  job: Job,
  templates: readonly Template[],
  best: Prediction,
  wantsFiles: boolean,
  evaluator: Evaluator,
  { runner, scope }: Host,
): Promise<Own> {
  const text = JSON.stringify(job);
  const same = templates.findIndex((template) => JSON.stringify(jobOf(template, best.values)) === text);
  const lacking = (reason: string): Own => ({
    variables: {},
    warnings: [`the task's own variables are left out, since ${reason}`],
  });
  const quiet = { ...scope, emit: () => undefined };
  try {
    if (wantsFiles && !scope.signal.aborted) return await runner.run(job, quiet);
    const outcome = same >= 0 ? best.outcomes[same] : (await evaluator.all([{ job }]))[0];
    if ('reason' in outcome) throw errorOf(outcome);
    const variables = Object.entries(outcome.variables).map(([name, entry]) => [name, variable(entry)] as const);
    return { variables: Object.fromEntries(variables), warnings: outcome.warnings };
  } catch (error) {
    if (isRunFailure(error)) throw error;
    if (!scope.signal.aborted) return lacking(errorOf(failureOf(error)).message);
    if (scope.signal.reason === RUN_ENDED || evaluator.seconds * templates.length > SECONDS_AFTER_CANCELLING)
      return lacking('the fit was cancelled');
    return runner
      .run(job, { ...quiet, signal: AbortSignal.timeout(3000 * SECONDS_AFTER_CANCELLING) })
      .catch(() => lacking('the fit was cancelled'));
  }
}
