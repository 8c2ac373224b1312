/** Measured data as rows, whatever they came from. */
import { JobError, quoted, suggest, type Task, type Variable } from '@spindrift/core';
import { amountsOf, valueIn } from '../../study/amount.js';
import { sizeOf } from '../../study/arrays.js';
import { listOf } from '../../study/paths.js';
import type { DataSettings } from '../../study/schema.js';

/** One value for each row. An empty unit is that of the model. */
export interface Column extends Pick<Variable, 'unit' | 'values' | 'error' | 'labels'> {
  readonly name: string;
}

export interface Table {
  /** Each is named as the model's variable. */
  readonly measured: readonly Column[];
  /** Without any, rows are entries of the variable: those of `at`, or else all. */
  readonly coordinates: readonly Column[];
  readonly at?: readonly (number | string)[];
  readonly trials?: Float64Array;
}

type Variables = Readonly<Record<string, Variable | undefined>>;

/** The names under which a task's variables have positions: its dimensions, and the abscissas of its curves. */
export function coordinatesOf({ outputs, plots }: Task): string[] {
  const dims = Object.values(outputs).flatMap((output) => output.dims);
  return [...new Set([...dims, ...plots.flatMap((hint) => (hint.kind === 'lines' ? [hint.x] : []))])];
}

export function signalsOf(task: Task): string[] {
  const coordinates = coordinatesOf(task);
  return Object.keys(task.outputs).filter((name) => !coordinates.includes(name));
}

function chosenVariables({ variable }: DataSettings, { outputs }: Task): readonly string[] | undefined {
  const names = variable === undefined ? undefined : listOf(variable);
  const unknown = names?.find((name) => !Object.hasOwn(outputs, name));
  if (unknown === undefined) return names;
  throw new JobError(
    ['variable'],
    `the task has no variable ${quoted(unknown)}; ${suggest(unknown, Object.keys(outputs))}`,
  );
}

/** With several variables, the values of one follow those of the other. */
export function inlineTable(settings: DataSettings, task: Task): Table {
  const { values: written = [], at } = settings;
  const names = chosenVariables(settings, task) ?? signalsOf(task).slice(0, 1);
  const amounts = amountsOf(written, ['values']);
  const rows = at?.length ?? Math.ceil(amounts.length / names.length);
  if (rows * names.length !== amounts.length)
    throw new JobError(['values'], `has ${amounts.length} values, but needs ${rows} for each variable`);
  const measured = names.map((name, v) => {
    const own = amounts.slice(v * rows, (v + 1) * rows);
    const unit = own.find((amount) => amount.unit !== '')?.unit ?? '';
    return {
      name,
      unit,
      values: Float64Array.from(own, (amount, i) => valueIn(amount, unit, ['values', v * rows + i])),
    };
  });
  return { measured, coordinates: [], at };
}

/** The table of a file's or a result's variables. */
export function tableOf(
  variables: Variables,
  settings: DataSettings,
  task: Task,
  warn: (message: string) => void,
): Table {
  const signals = signalsOf(task);
  const named = signals.filter((name) => variables[name]);
  const lead = variables[named.find((name) => variables[name]?.dims.length) ?? named[0]];
  // Of the many variables of a result, only those that are like its first can share one noise.
  const alike = named.filter((name) => {
    const { dims, unit } = variables[name] as Variable;
    return settings.columns ?? (String(dims) === String(lead?.dims) && unit === lead?.unit);
  });
  const names =
    chosenVariables(settings, task) ?? (alike.length > 0 ? alike.slice(0, settings.from && 1) : [signals[0]]);

  const counts = settings.likelihood === 'binomial' ? countsOf(variables, names) : undefined;
  const sources = names.map((name) => counts?.share ?? sourceOf(variables, name, settings, task, warn));
  const [{ dims, shape }] = sources;
  if (sources.some((source) => String(source.shape) !== String(shape)))
    throw new JobError(['variable'], 'the variables of one set must have one shape');
  const coordinates = positionsOf(variables, sources[0], task.outputs[names[0]].dims, task).filter(
    ({ name }) => !names.includes(name),
  );
  const others = Object.keys(variables).filter((name) => variables[name]?.dims.length && !signals.includes(name));
  if (
    coordinates.length === 0 &&
    dims.length > 0 &&
    others.length > (counts ? 2 : 0) + Number(!variables[names[0]] && !counts)
  )
    throw new JobError(
      [settings.from ? 'from' : 'file'],
      `has ${others.join(', ')}, but ${names[0]} depends on ${task.outputs[names[0]].dims.join(', ') || 'nothing'}; say in "columns" what the file holds`,
    );
  // One column of errors serves all variables.
  const shared = sources.find(({ error }) => error)?.error;
  const measured = sources.map(({ unit, values, error = shared }, v) => ({ name: names[v], unit, values, error }));
  return { measured, coordinates, trials: counts?.trials };
}

function countsOf({ events, trials }: Variables, names: readonly string[]): { share: Variable; trials: Float64Array } {
  if (!events || !trials) throw new JobError(['columns'], 'binomial data need the columns events and trials');
  if (names.length > 1) throw new JobError(['variable'], 'events and trials count one variable');
  const values = events.values.map((count, row) => {
    if (count < 0 || count > trials.values[row])
      throw new JobError(['file'], `row ${row + 1} of the data has ${count} events in ${trials.values[row]} trials`);
    return count / trials.values[row];
  });
  return { share: { ...events, unit: '1', values, error: undefined }, trials: trials.values };
}

/** An instrument's one signal stands for the variable, whatever its name. */
function sourceOf(
  variables: Variables,
  name: string,
  settings: DataSettings,
  task: Task,
  warn: (message: string) => void,
): Variable {
  const [own, real] = [variables[name], variables[`${name}Real`]];
  if (own) return own;
  if (real) {
    warn(`the data are complex, and their real part is fitted as ${name}`);
    return real;
  }
  const known = [...coordinatesOf(task), ...signalsOf(task)];
  const free = Object.entries(variables).filter(
    ([key, entry]) => entry?.dims.length && !known.includes(key) && !entry.dims.includes(key),
  );
  if (free.length === 1 && settings.file !== undefined && !settings.columns) return free[0][1] as Variable;
  const remedy = settings.from ? 'name it in "variable"' : 'say in "columns" what the file holds';
  throw new JobError(
    [settings.from ? 'from' : 'file'],
    `has ${Object.keys(variables).join(', ')}, but no ${name}; ${remedy}`,
  );
}

/** For each row of `source`, its position along the model's dimensions. */
function positionsOf(variables: Variables, source: Variable, modelDims: readonly string[], task: Task): Column[] {
  const coordinates = coordinatesOf(task);
  const locates = (name: string): boolean => {
    const [dim, ...further] = Object.hasOwn(task.outputs, name) ? task.outputs[name].dims : [];
    const isAbscissa = coordinates.includes(name) && modelDims.includes(dim) && further.length === 0;
    return modelDims.includes(name) || (isAbscissa && !variables[dim]);
  };
  return source.dims.flatMap((dim, d) => {
    const size = source.shape[d];
    const stride = sizeOf(source.shape.slice(d + 1));
    const spread = (name: string, { unit, values, labels }: Omit<Column, 'name'>): Column => {
      const at = (row: number): number => Math.floor(row / stride) % size;
      const texts = labels && Array.from(source.values, (_, row) => labels[at(row)]);
      return { name, unit, values: source.values.map((_, row) => values[at(row)]), labels: texts };
    };
    const found = Object.entries(variables).flatMap(([name, entry]) =>
      entry && String(entry.dims) === dim && locates(name) ? [spread(name, entry)] : [],
    );
    if (found.length > 0 || size === 1 || source.dims.length === 1) return found;
    if (modelDims.includes(dim))
      return [spread(dim, { unit: '1', values: Float64Array.from({ length: size }, (_, i) => i) })];
    throw new JobError(
      [],
      `the data have the dimension ${dim}, which the model has not; give one set for each of its entries`,
    );
  });
}
