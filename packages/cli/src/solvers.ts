/** Loads the plugins that a command needs, and no others. */
import { JobError, Registry, unknownSolver, type Solver, type Task } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { projectConfig } from './config.js';
import { isRecord } from './job.js';
import { warn } from './messages.js';
import { findPlugins, installedPlugins } from './plugins.js';

export async function solverNamed(name: string): Promise<Solver> {
  const plugins = await findPlugins();
  const plugin = plugins.find(({ solver }) => solver === name);
  if (plugin) return plugin.load();
  if (installedPlugins().some(({ solver }) => solver === name))
    throw new JobError(
      ['solver'],
      `${name} is installed, but left out of "solvers" in ${(await projectConfig())?.file}`,
    );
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

const warned = new Set<string>();

/** One that is broken, or clashes with another, earns a warning and does not stop the rest. `first` wins any clash. */
export async function allSolvers(first: readonly Solver[] = []): Promise<Solver[]> {
  const plugins = await findPlugins();
  const loaded = await Promise.allSettled(plugins.map(({ load }) => load()));
  const solvers = [...first];
  const faults = loaded.flatMap((outcome, index) => {
    if (outcome.status === 'rejected') return (outcome.reason as Error).message;
    try {
      new Registry({ plugins: [...solvers, outcome.value], readers });
      if (!solvers.includes(outcome.value)) solvers.push(outcome.value);
      return [];
    } catch (error) {
      return `the plugin ${plugins[index].name} is left out: ${(error as Error).message}`;
    }
  });
  for (const fault of faults.filter((one) => !warned.has(one))) {
    warned.add(fault);
    warn(fault);
  }
  return solvers;
}

/** Those that the job or its data sets name, and the plugins that these hand jobs to. */
async function solversOf(job: unknown): Promise<Solver[]> {
  if (!isRecord(job)) return [];
  const plugins = await findPlugins();
  if (typeof job.solver === 'string') await solverNamed(job.solver);
  const sets: unknown[] = isRecord(job.fit) ? [job.fit.data].flat() : [];
  const sweeps: unknown[] = Array.isArray(job.sweep) ? job.sweep : [];
  const names = [
    ...[job, ...sets].filter(isRecord).map(({ solver }) => solver),
    ...sweeps.filter(isRecord).flatMap(({ values }) => values),
  ];
  const needed = new Set(plugins.filter(({ solver }) => names.includes(solver)));
  for (const { peers } of needed) for (const plugin of plugins) if (peers.includes(plugin.name)) needed.add(plugin);
  return Promise.all([...needed].map(({ load }) => load()));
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
    const all = await allSolvers(own);
    if (all.length <= own.length) throw error;
    return work(all);
  }
}
