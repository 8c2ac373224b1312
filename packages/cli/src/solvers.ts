/** Loads the plugins that a command needs, and no others. */
import { JobError, Registry, unknownSolver, type Solver, type Task } from '@spindrift/core';
import { isRecord } from './job.js';
import { warn } from './messages.js';
import { findPlugins, loadPlugin } from './plugins.js';

export async function solverNamed(name: string): Promise<Solver> {
  const plugins = findPlugins();
  const plugin = plugins.find(({ solver }) => solver === name);
  if (plugin) return loadPlugin(plugin);
  throw unknownSolver(
    name,
    plugins.map(({ solver }) => solver),
  );
}

/** The named task or, without a name, all of them. */
export function tasksOf(solver: Solver, name: string | undefined): [string, Task][] {
  if (name === undefined) return Object.entries(solver.tasks);
  return [[name, new Registry({ plugins: [solver] }).task(solver.name, name)]];
}

/** A broken one earns a warning, and does not stop the others. */
export async function allSolvers(): Promise<Solver[]> {
  const loaded = findPlugins().map((plugin) => loadPlugin(plugin).catch((error: Error) => warn(error.message)));
  return (await Promise.all(loaded)).filter((solver) => solver !== undefined);
}

/** Those that the job or its data sets name, and the plugins that these hand jobs to. */
async function solversOf(job: unknown): Promise<Solver[]> {
  if (!isRecord(job)) return [];
  const plugins = findPlugins();
  if (typeof job.solver === 'string') await solverNamed(job.solver);
  const sets: unknown[] = isRecord(job.fit) ? [job.fit.data].flat() : [];
  const sweeps: unknown[] = Array.isArray(job.sweep) ? job.sweep : [];
  const names = [
    ...[job, ...sets].filter(isRecord).map(({ solver }) => solver),
    ...sweeps.filter(isRecord).flatMap(({ values }) => values),
  ];
  const needed = new Set(plugins.filter(({ solver }) => names.includes(solver)));
  for (const { peers } of needed) for (const plugin of plugins) if (peers.includes(plugin.name)) needed.add(plugin);
  return Promise.all([...needed].map(loadPlugin));
}

/** Keys whose value another plugin may have added: a kind of term, a propagator, a format of data. */
const EXTENSIBLE = ['kind', 'method', 'file', 'solver'];

/** Calls `work` with the job's own solvers and, if it refuses something that others may add, once more with all. */
export async function withSolvers<T>(job: unknown, work: (solvers: Solver[]) => Promise<T>): Promise<T> {
  const own = await solversOf(job);
  try {
    return await work(own);
  } catch (error) {
    if (!(error instanceof JobError) || !EXTENSIBLE.includes(String(error.path.at(-1)))) throw error;
    const all = await allSolvers();
    if (all.length <= own.length) throw error;
    return work(all);
  }
}
