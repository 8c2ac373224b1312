import { parse, resolve } from 'node:path';
import type { Result } from '@spindrift/core';
import type { Engine, RunOptions } from '@spindrift/scheduler';
import { projectConfig } from '../config.js';
import { engineOf, type EngineFlags } from '../engine.js';
import { abortOn } from '../interrupt.js';
import { filesOf } from '../job-files.js';
import { openJob, type OpenJob } from '../job.js';
import { planOutputs, type OutputOptions } from '../output/outputs.js';
import { progressLine } from '../progress.js';
import { withSolvers } from '../solvers.js';

async function watch(engine: Engine, { job, directory }: OpenJob, options: RunOptions): Promise<Result> {
  const progress = progressLine(process.stderr);
  try {
    return await new Promise((done, failed) => {
      engine.stream(job, { directory, ...options }).subscribe({
        next: (event) => (event.type === 'result' ? done(event.result) : progress.show(event)),
        error: failed,
      });
    });
  } finally {
    progress.end();
  }
}

export default async function run(
  path: string,
  options: OutputOptions & EngineFlags & { set?: string[]; checkpoint?: string },
) {
  const flags: EngineFlags = { ...(await projectConfig()), ...options };
  // Refuses settings that this machine cannot meet, before the job can be blamed for them.
  engineOf([], flags);
  const source = await openJob(path, options.set);
  const { job, directory, locate } = source;
  const [solver] = await withSolvers(job, (all) =>
    Promise.resolve(all.filter(({ name }) => name === job.solver)),
  ).catch(locate);
  const task = solver && Object.hasOwn(solver.tasks, job.task) ? solver.tasks[job.task] : undefined;
  // Without a task the outputs cannot be judged, and the job's own fault is the news.
  if (!task)
    await engineOf(solver ? [solver] : [])
      .check(job)
      .catch(locate);
  const deliver = await planOutputs(options, {
    source,
    inputs: filesOf(job).map(({ file }) => resolve(directory, file)),
    attachments: {
      endings: job.sweep ? [] : Object.keys(task?.attachments ?? {}),
      stem: path === '-' ? job.solver : parse(path).name,
    },
  });

  // A run on the queue takes its units out of Redis, and a fit ends with its best point.
  const signal = flags.backend === 'queue' ? abortOn('SIGINT', 'SIGTERM') : job.fit ? abortOn('SIGINT') : undefined;
  const { checkpoint } = options;
  try {
    const result = await withSolvers(job, (solvers) =>
      watch(engineOf(solvers, flags), source, { signal, checkpoint }),
    ).catch((error: unknown) => (signal?.aborted && error === signal.reason ? undefined : locate(error)));
    if (result) await deliver(result);
  } finally {
    if (typeof flags.backend === 'object') await flags.backend.dispose?.();
  }
}
