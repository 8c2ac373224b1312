/** Checks a sweep, and runs its points. */
import { JobError, parseOrExplain, quoted, withValue, type Job, type JobPath, type PlotHint } from '@spindrift/core';
import { failureOf, type Evaluation } from '../evaluation/evaluation.js';
import type { Evaluator } from '../evaluation/evaluator.js';
import { planFit } from '../fit/plan.js';
import { asWritten, readSettings } from '../fit/settings.js';
import { concurrently } from '../study/concurrently.js';
import { resolvePaths, startsWith, withDefaultAt } from '../study/paths.js';
import { sweepSchema } from '../study/schema.js';
import type { Host, Study } from '../study/study.js';
import { axesOf, indicesOf, type Axes } from './axes.js';
import { Collector, nameTaken } from './collector.js';

/** If none of so many points is a valid job, the sweep is refused. */
const MOST_PROBES = 33;

type Posed = Omit<Study, 'run'>;

export async function planSweep({ sweep: written, ...point }: Job, host: Host): Promise<Study> {
  const sweep = parseOrExplain(sweepSchema, written, ['sweep']);
  const axes = axesOf(sweep);
  const { runner, scope } = host;
  const pose = async (job: Job): Promise<Posed> => {
    if (job.fit) return planFit(job, host);
    const { solver, job: filled, warnings, estimate } = await runner.pose(job, scope.readFile);
    return { solvers: [solver], job: filled, warnings, estimate, evaluations: 1 };
  };

  let base: Job = point.fit ? { ...point, fit: readSettings(point.fit) as Job['fit'] } : point;
  // The job need not be valid without the swept values.
  const filled = (await pose(base).catch(refusal)).job ?? base;
  const paths = sweep.map(({ path }, i) => resolvePaths(filled, path, ['sweep', i, 'path']));
  checkPaths(paths);
  for (const path of paths.flat()) base = withDefaultAt(base, filled, path);
  const withEntry = (job: Job, entry: number, value: unknown): Job =>
    paths[entry].reduce((changed, path) => withValue(changed, path, value) as Job, job);
  const jobAt = (index: number): Job => {
    const indices = indicesOf(axes.shape, index);
    return axes.entries.reduce((job, entry, i) => withEntry(job, i, entry.at(indices[entry.dimension])), base);
  };

  const blame = (error: unknown): never => {
    throw asWritten(blamed(error, paths), point.fit);
  };
  const { index: valid, posed } = await firstValid(axes.count, (index) => pose(jobAt(index))).catch(blame);
  for (const [i, entry] of axes.entries.entries()) {
    for (const value of entry.inEachUnit(indicesOf(axes.shape, valid)[entry.dimension]).slice(1))
      await pose(withEntry(jobAt(valid), i, value)).catch(blame);
  }
  const task = runner.resources.registry.task(point.solver, point.task);
  const taken = Object.entries(task.outputs).flatMap(([name, { dims, optional }]) => (optional ? [] : [name, ...dims]));
  const clash = sweep.findIndex(({ name }) => taken.includes(name));
  if (clash >= 0) throw nameTaken(clash, sweep[clash].name);

  // Defaults may depend on a swept word, or must give way to a data file.
  const takesDefaults = !point.fit && axes.entries.every(({ coordinate }) => !coordinate.labels);
  const job = { ...((takesDefaults && defaultsOf(base, host)) || base), sweep };
  const headlines = posed.headlines?.map((name): PlotHint => ({ kind: 'bars', y: [name] })) ?? [];
  return {
    ...posed,
    job,
    evaluations: axes.count * posed.evaluations,
    async run(evaluator, { progress }) {
      const collector = new Collector(axes, runner.resources.memoryBytes);
      let done = 0;
      const add: Collector['add'] = (index, outcome) => {
        collector.add(index, outcome);
        progress(++done / axes.count);
      };
      if (!point.fit)
        await evaluator.reduce(
          evaluationsOf(axes, jobAt),
          axes.count,
          (_, outcome, i) => add(i, outcome),
          undefined as void,
        );
      else await runFits(axes, jobAt, add, evaluator, host);
      if (collector.isEmpty) scope.signal.throwIfAborted();
      const findings = collector.finish([...headlines, ...task.plots]);
      const cut = done < axes.count ? [`the sweep was cancelled after ${done} of ${axes.count} fits`] : [];
      return { ...findings, warnings: [...cut, ...findings.warnings], job };
    },
  };
}

function* evaluationsOf({ count }: Axes, jobAt: (index: number) => Job): Iterable<Evaluation> {
  for (let index = 0; index < count; index++) yield { job: jobAt(index) };
}

/** The fits steer from this thread, and share the threads for their evaluations. Cancelling keeps those that have begun. */
async function runFits(
  { count }: Axes,
  jobAt: (index: number) => Job,
  add: Collector['add'],
  evaluator: Evaluator,
  host: Host,
): Promise<void> {
  const silent = { progress: () => undefined, best: () => undefined };
  const { signal } = host.scope;
  await concurrently(
    count,
    () => 2 * evaluator.dispatcher.concurrency,
    async (index) => {
      if (signal.aborted) return;
      const fit = async () => (await planFit(jobAt(index), host, false)).run(evaluator, silent);
      const outcome = await fit().catch(failureOf);
      if (!(signal.aborted && 'reason' in outcome)) add(index, outcome);
    },
  );
}

function refusal(error: unknown): { job?: undefined } {
  if (error instanceof JobError) return {};
  throw error;
}

function defaultsOf(job: Job, { runner }: Host): Job | undefined {
  try {
    return runner.validator.validate(job).job;
  } catch (error) {
    return refusal(error).job;
  }
}

function checkPaths(paths: readonly JobPath[][]): void {
  const parts = ['system', 'experiment', 'options', 'fit'];
  for (const [i, own] of paths.entries()) {
    for (const path of own) {
      if (path.length < 2 || !parts.includes(String(path[0])))
        throw new JobError(['sweep', i, 'path'], `${quoted(path.join('.'))} must lead into ${parts.join(', ')}`);
      if (paths.slice(0, i).some((other) => other.some((earlier) => startsWith(earlier, path))))
        throw new JobError(['sweep', i, 'path'], `${path.join('.')} is already swept`);
    }
  }
}

async function firstValid(
  count: number,
  pose: (index: number) => Promise<Posed>,
): Promise<{ index: number; posed: Posed }> {
  const probes = Math.min(count, MOST_PROBES);
  let first: unknown;
  for (let probe = 0; probe < probes; probe++) {
    const index = probe && Math.round((probe * (count - 1)) / (probes - 1));
    try {
      return { index, posed: await pose(index) };
    } catch (error) {
      refusal(error);
      first ??= error;
    }
  }
  throw first;
}

/** A refusal of what an entry has set points to that entry. */
function blamed(error: unknown, paths: readonly JobPath[][]): unknown {
  if (!(error instanceof JobError)) return error;
  const isPathWrong = error.reason.startsWith('unknown key');
  const entry = paths.findIndex((own) =>
    own.some((path) => startsWith(error.path, path) || (isPathWrong && startsWith(path, error.path))),
  );
  return entry < 0 ? error : new JobError(['sweep', entry, isPathWrong ? 'path' : 'values'], error.message);
}
