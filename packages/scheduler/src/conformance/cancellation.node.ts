import type { Task, TaskContext } from '@spindrift/core';
import { demandSame } from './determinism.node.js';
import { demand, referenceOf, withEngine, type Subject } from './subject.node.js';

/** A task that is over this soon, and has no units, need not look at its signal. */
const SECONDS_TOO_SHORT_TO_CANCEL = 0.5;

/** The engine lets go of a cancelled run at once, whatever the task does. So this watches the task itself. */
export async function checkCancellation(subject: Subject): Promise<void> {
  const { solver, job, directory } = subject;
  const task = solver.tasks[job.task];
  const expected = await referenceOf(subject);
  for (const backend of ['inline', 'workers'] as const) {
    const controller = new AbortController();
    let finishes: Promise<boolean> | undefined;
    let hadUnits = false;
    const noting = <Call extends (...all: never[]) => unknown>(call: Call): Call =>
      ((...all) => {
        hadUnits = true;
        // An inline unit would be over before the abort below.
        if (backend === 'inline') controller.abort();
        return call(...all);
      }) as Call;
    const run: Task['run'] = (problem, context: TaskContext) => {
      if (finishes) return task.run(problem, context);
      const running = task.run(problem, { ...context, map: noting(context.map), reduce: noting(context.reduce) });
      finishes = running.then(() => true).catch(() => false);
      controller.abort();
      return running;
    };
    const watched = { ...solver, tasks: { ...solver.tasks, [job.task]: { ...task, run } } };
    await withEngine({ ...subject, solver: watched }, { backend, workers: 2 }, async (engine) => {
      const { estimate } = await engine.check(job, { directory });
      const outcome = await engine.run(job, { directory, signal: controller.signal }).catch((error: unknown) => error);
      demand(
        outcome === controller.signal.reason,
        `a cancelled run on ${backend} does not fail with the signal's reason`,
      );
      demand(
        !(await finishes) || (!hadUnits && estimate.seconds < SECONDS_TOO_SHORT_TO_CANCEL),
        'the task runs to its end although it is cancelled; put its work in kernels, and let their errors through',
      );
      demandSame(expected, await engine.run(job, { directory }), `after a cancelled run on ${backend}`);
    });
  }
}
