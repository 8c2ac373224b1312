/** The job that computes the model of one data set. */
import { below, isRecord, JobError, type Job, type JobPath, type JsonSchema, type Task } from '@spindrift/core';
import type { PosedJob } from '../runner.js';
import { merged, valueAt } from '../study/paths.js';
import type { DataSettings } from '../study/schema.js';
import type { Host } from '../study/study.js';
import { keysAt } from '../study/task-keys.js';
import { axisOf } from './data/axis.js';
import { conditionsOf } from './data/conditions.js';
import { rowsInRange } from './data/points.js';
import { fetchSource, type Source } from './data/source.js';
import type { Table } from './data/table.js';

export const BLOCKS = ['system', 'experiment', 'options'] as const;

/** A set with its data, and what they mean for its job. */
export interface PosedSet extends Source {
  readonly task: Task;
  readonly schema: JsonSchema;
  /** The keys of `experiment` that the data's coordinates replace. */
  readonly axes: Readonly<Record<string, unknown>>;
  /** Keys of the main job that another task does not know. */
  readonly foreign: readonly JobPath[];
  readonly posed: PosedJob;
}

export function jobOfSet(
  main: Job,
  own: DataSettings,
  { known, axes, foreign }: Pick<PosedSet, 'known' | 'axes' | 'foreign'>,
): Job {
  const job: Job = { ...main, solver: own.solver ?? main.solver, task: own.task ?? main.task };
  for (const block of BLOCKS) {
    const keys = main[block];
    const isForeign = (key: string): boolean => foreign.some((path) => path[0] === block && path[1] === key);
    const inherited = isRecord(keys)
      ? Object.fromEntries(Object.entries(keys).filter(([key]) => !isForeign(key)))
      : keys;
    const value = merged(inherited, own[block]) as object | undefined;
    // A task may have no such block at all.
    job[block] = isRecord(value) && Object.keys(value).length === 0 && foreign.length > 0 ? undefined : value;
  }
  return withExperiment(job, known, axes);
}

/** `fallbacks` fill the keys that the job leaves out, and `overrides` replace its own. */
export function withExperiment(job: Job, fallbacks: object, overrides: object = {}): Job {
  const { experiment = {} } = job;
  if (!isRecord(experiment) || Object.keys({ ...fallbacks, ...overrides }).length === 0) return job;
  const given = Object.entries(experiment).filter(([, value]) => value !== undefined);
  return { ...job, experiment: { ...fallbacks, ...Object.fromEntries(given), ...overrides } };
}

export async function poseSet(main: Job, settings: DataSettings, index: number, host: Host): Promise<PosedSet> {
  const { runner, scope } = host;
  const path = ['fit', 'data', index];
  const fail = (error: unknown): never =>
    below(path, () => {
      throw error;
    });
  const { solver = main.solver, task: taskName = main.task } = settings;
  const task = below(path, () => runner.resources.registry.task(solver, taskName));
  const schema = runner.validator.jsonSchema(solver, taskName);
  const keys = keysAt(schema, ['experiment']);
  const conditions = keys.includes('bias') ? conditionsOf(main, settings) : undefined;
  const source = await fetchSource(settings, solver, task, keys, host, conditions).catch(fail);

  const isOther = solver !== main.solver || taskName !== main.task;
  const foreign = BLOCKS.flatMap((block) => {
    const known = [...keysAt(schema, [block]), ...(block === 'system' ? ['units'] : [])];
    const given = isOther ? Object.keys(main[block] ?? {}) : [];
    return given.filter((key) => !known.includes(key)).map((key) => [block, key]);
  });
  const dropped = foreign.filter(([block]) => block === 'system').map((key) => key.join('.'));
  const warnings = [...source.warnings, ...dropped.map((key) => `its task does not know ${key}, and leaves it out`)];

  const isNatural = valueAt(merged(main.system, settings.system), ['units']) === 'natural';
  const coordinates = source.table.coordinates.map((column) => {
    const usual = !isNatural && Object.hasOwn(task.outputs, column.name) ? task.outputs[column.name].unit : '';
    return { ...column, unit: column.unit || usual };
  });
  const table = { ...source.table, coordinates };
  const uniform = new Set<string>();
  for (let first: unknown; ;) {
    const axes = below(path, () => axesOf(table, settings, keys, uniform));
    try {
      const posed = await runner.pose(jobOfSet(main, settings, { ...source, axes, foreign }), scope.readFile);
      return { ...source, table, warnings, task, schema, axes, foreign, posed };
    } catch (error) {
      // Only by refusing does a task tell that an axis must be uniform.
      const [block, key] = error instanceof JobError ? error.path.map(String) : [];
      const isAxis = block === 'experiment' && Object.hasOwn(axes, key);
      if (!isAxis || uniform.has(key))
        throw blameSet(isAxis ? (first ?? error) : error, settings, index, { ...source, axes }, main);
      uniform.add(key);
      first ??= error;
    }
  }
}

function axesOf(
  table: Table,
  settings: DataSettings,
  keys: readonly string[],
  uniform: ReadonlySet<string>,
): Record<string, unknown> {
  const axes: Record<string, unknown> = {};
  if (table.coordinates.length === 0) return axes;
  const rows = rowsInRange(table, settings);
  for (const { name, unit, values, labels } of table.coordinates) {
    const key = (labels ? [`${name}s`, name] : [name]).find((candidate) => keys.includes(candidate));
    if (key === undefined) continue;
    axes[key] = labels
      ? [...new Set(rows.map((row) => labels[row]))]
      : axisOf(
          rows.map((row) => values[row]),
          unit,
          uniform.has(key),
        );
  }
  return axes;
}

/** A refusal of the set's job points to the set, if that gave the key. */
function blameSet(
  error: unknown,
  settings: DataSettings,
  index: number,
  { known, axes }: Pick<PosedSet, 'known' | 'axes'>,
  main: Job,
): unknown {
  if (!(error instanceof JobError)) return error;
  const { path, reason } = error;
  const own = ['fit', 'data', index];
  if (path.length > 1 && valueAt(settings, path) !== undefined) return new JobError([...own, ...path], reason);
  if (path[0] === 'experiment' && (path[1] in axes || (path[1] in known && valueAt(main, path) === undefined)))
    return new JobError(own, `the data give ${error.message}`);
  const differs = settings.solver ?? settings.task ?? settings.system;
  return differs === undefined ? error : new JobError(path, `${reason} (for the data set ${settings.name})`);
}
