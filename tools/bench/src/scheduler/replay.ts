import { kernelContext, type Kernel, type Solver, type Task, type TaskContext } from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';

/** Gives a solver that notes its runs, and a function that repeats them with nothing of the engine. */
export function recording(solver: Solver): { solver: Solver; replay: () => Promise<void> } {
  const runs: { task: Task; input: unknown; frozen: unknown }[] = [];
  const noted = (task: Task): Task => ({
    ...task,
    prepare: async (input, context) => ({ input, problem: await task.prepare(input, context) }),
    estimate: (posed) => task.estimate((posed as { problem: unknown }).problem),
    run(posed, context) {
      const { input, problem } = posed as { input: unknown; problem: unknown };
      runs.push({ task, input, frozen: context.frozen });
      return task.run(problem, context);
    },
  });
  const tasks = Object.fromEntries(Object.entries(solver.tasks).map(([name, task]) => [name, noted(task)]));
  return {
    solver: { ...solver, tasks },
    async replay() {
      for (const { task, input, frozen } of runs) {
        const context = bareContext(frozen);
        await task.run(await task.prepare(input, context), context);
      }
    },
  };
}

function bareContext(frozen: unknown): TaskContext {
  const ignore = (): void => undefined;
  const context = kernelContext(embeddedLinearAlgebra);
  const map = <Input, Output>(kernel: Kernel<Input, Output>, inputs: Iterable<Input>): Promise<Output[]> =>
    Promise.resolve(Array.from(inputs, (input) => kernel.cpu(input, context)));
  const reduce: TaskContext['reduce'] = async (kernel, inputs, fold, initial) =>
    (await map(kernel, inputs)).reduce(fold, initial);
  const used: Partial<TaskContext> = {
    ...context,
    frozen,
    map,
    reduce,
    warn: ignore,
    chose: ignore,
    freeze: ignore,
    progress: ignore,
  };
  return used as TaskContext;
}
