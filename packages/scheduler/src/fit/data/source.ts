/** Fetches the data of a set: from a file, from the job itself, or from another job. */
import { below, JobError, quoted, readData, suggest, type DataResult, type Job, type Task } from '@spindrift/core';
import type { Conditions } from '@spindrift/core';
import { write, type Written } from '../../study/amount.js';
import type { DataSettings } from '../../study/schema.js';
import type { Host } from '../../study/study.js';
import { coordinatesOf, inlineTable, signalsOf, tableOf, type Table } from './table.js';

export interface Source {
  readonly table: Table;
  /** What an instrument knows of the experiment. */
  readonly known: Readonly<Record<string, Written>>;
  readonly warnings: readonly string[];
  /** The job of `from`, with its defaults. */
  readonly job?: Job;
}

/** The fits of one sweep read each file once. */
const fetched = new WeakMap<Host, Map<string, Promise<DataResult>>>();

function once(host: Host, request: unknown, fetch: () => Promise<DataResult>): Promise<DataResult> {
  const results = fetched.get(host) ?? new Map<string, Promise<DataResult>>();
  const key = JSON.stringify(request);
  const result = results.get(key) ?? fetch();
  fetched.set(host, results.set(key, result));
  return result;
}

/** Refusals have their paths below the set. `keys` are those of the task's `experiment`. */
export async function fetchSource(
  settings: DataSettings,
  solver: string,
  task: Task,
  keys: readonly string[],
  host: Host,
  conditions?: Conditions,
): Promise<Source> {
  const { file, from } = settings;
  const fail = (key: string) => (error: unknown) =>
    below([key], () => {
      throw error;
    });
  let data: DataResult;
  if (from) data = await once(host, [solver, from], () => host.scope.run({ solver, ...from })).catch(fail('from'));
  else if (file === undefined) return { table: inlineTable(settings, task), known: {}, warnings: [] };
  else {
    const columns = columnsOf(settings, task, keys);
    const readers = host.runner.resources.registry.readers();
    const read = (): Promise<DataResult> => readData(readers, host.scope.readFile, file, { columns, conditions });
    data = await once(host, [file, columns, conditions], read).catch(fail('file'));
  }

  const warnings = [...data.warnings];
  const table = tableOf(data.variables, settings, task, (message) => warnings.push(message));
  const scalars = Object.entries(data.solver === null ? data.variables : {}).filter(
    ([key, { dims, values }]) => dims.length === 0 && keys.includes(key) && Number.isFinite(values[0]),
  );
  const known = Object.fromEntries(scalars.map(([key, { values, unit }]) => [key, write({ value: values[0], unit })]));
  return { table, known, warnings, job: from && data.provenance.job };
}

function columnsOf({ columns, likelihood }: DataSettings, task: Task, keys: readonly string[]) {
  const special = likelihood === 'binomial' ? ['events', 'trials', 'skip'] : ['sigma', 'skip'];
  const names = [...coordinatesOf(task), ...signalsOf(task), ...special];
  return columns?.map(({ name, unit }, i) => {
    if (!names.includes(name))
      throw new JobError(['columns', i, 'name'], `the task has no ${quoted(name)}; ${suggest(name, names)}`);
    const selects = keys.includes(`${name}s`) && !keys.includes(name) && !signalsOf(task).includes(name);
    // The reader must know both units in order to convert a column of errors.
    const needsUnit = columns[i + 1]?.name === 'sigma' && columns[i + 1].unit !== undefined;
    const own = unit ?? (needsUnit && Object.hasOwn(task.outputs, name) ? task.outputs[name].unit : '');
    return { name, unit: String(own), ...(selects && { labels: true }) };
  });
}
