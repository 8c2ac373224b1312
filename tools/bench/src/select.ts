import type { Suite } from './suite.js';

/** The suites and workloads that were asked for. Throws, with the choices, if there are none. */
export function select(suites: readonly Suite[], solver?: string, only = ''): Suite[] {
  const named = suites.filter((suite) => solver === undefined || suite.solver === solver);
  if (named.length === 0) {
    throw new Error(`There is no benchmark of "${solver}". Choose from: ${suites.map((s) => s.solver).join(', ')}.`);
  }
  const chosen = named
    .map((suite) => ({ ...suite, workloads: suite.workloads.filter(({ name }) => name.includes(only)) }))
    .filter(({ workloads }) => workloads.length > 0);
  if (chosen.length === 0) {
    const names = named.flatMap(({ workloads }) => workloads.map(({ name }) => name));
    throw new Error(`No workload has "${only}" in its name. Choose from: ${names.join(', ')}.`);
  }
  return chosen;
}
