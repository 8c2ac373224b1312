/** What `vary` and `tie` change in a job. */
import { below, JobError, quoted, suggest, type Job, type JobPath, type JsonSchema } from '@spindrift/core';
import { amountOf, conversion, write, type Amount, type Written } from '../study/amount.js';
import { firstGap, resolvePaths, valueAt } from '../study/paths.js';
import type { FitSettings } from '../study/schema.js';
import { keysAt, usualUnitAt } from '../study/task-keys.js';
import { parseExpression } from './expression.js';
import { parameterOf, type Parameter } from './parameter.js';
import { BLOCKS } from './set-job.js';

/** One entry of `vary` or of `tie`. */
export interface Target {
  /** Of the entry itself. */
  readonly origin: JobPath;
  readonly paths: readonly JobPath[];
}

export interface Variation {
  readonly parameters: readonly Parameter[];
  /** Those of the parameters, and then those of the ties. */
  readonly targets: readonly Target[];
  /** One for each target. */
  valuesAt(this: void, x: Float64Array): Written[];
}

/** A job with all its defaults, whose paths begin with `prefix`: the main one, that of a set, or that of its `from`. */
export interface Place {
  readonly prefix: JobPath;
  readonly job: Job;
  readonly schema: JsonSchema;
}

/** `view` is the job with those of its sets in `fit.data`; `placeOf` finds the one that a path leads into. */
export function variationOf(settings: FitSettings, view: object, placeOf: (path: JobPath) => Place): Variation {
  const targets = (['vary', 'tie'] as const).flatMap((key) =>
    settings[key].map(({ path }, i) => ({
      origin: ['fit', key, i],
      paths: resolvePaths(view, path, ['fit', key, i, 'path']),
    })),
  );
  checkTargets(targets, placeOf);
  const usualUnit = (path: JobPath): string => {
    const { prefix, job, schema } = placeOf(path);
    const isNatural = valueAt(job, ['system', 'units']) === 'natural';
    return (!isNatural && usualUnitAt(schema, path.slice(prefix.length))) || '';
  };
  const present = ({ origin, paths: [path] }: Target): Amount | undefined => {
    const value = valueAt(view, path);
    if (value === undefined) return undefined;
    try {
      if (typeof value === 'string' || typeof value === 'number') return amountOf(value, []);
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
    }
    const remedy = /\d/.test(JSON.stringify(value))
      ? `; name one of its parts, as in ${path.join('.')}.${typeof value === 'object' ? Object.keys(value ?? {})[0] : 0}`
      : '';
    throw new JobError([...origin, 'path'], `${path.join('.')} is ${quoted(value)}, not one number${remedy}`);
  };

  const parameters = settings.vary.map((entry, i) => {
    const { origin, paths } = targets[i];
    const [start] = paths.map((path) => present({ origin, paths: [path] }));
    // A key without a default, such as a line width, starts at zero if it may.
    const excludesZero = (): boolean => {
      const [from, to] = (['from', 'to'] as const).map((key) => amountOf(entry[key] ?? 0, [...origin, key]).value);
      return entry.spacing === 'log' || from > 0 || to < 0;
    };
    if (!start && excludesZero())
      throw new JobError(
        [...origin, 'path'],
        `${paths[0].join('.')} has no value to start from; give it one in the job`,
      );
    const parameter = parameterOf(entry, start ?? { value: 0, unit: '' }, usualUnit(paths[0]), origin);
    if (settings.method === 'global' && !Number.isFinite(parameter.upper - parameter.lower))
      throw new JobError(
        origin,
        `the global method needs both "from" and "to"${parameter.isLog ? ', above zero' : ''}`,
      );
    return parameter;
  });
  const ties = settings.tie.map(({ equals }, i) => {
    const target = targets[parameters.length + i];
    const { unit: own, evaluate } = below([...target.origin, 'equals'], () =>
      parseExpression(String(equals), parameters),
    );
    const now = present(target);
    const usual = usualUnit(target.paths[0]);
    const unit = now && (now.unit !== '' || now.value !== 0) ? now.unit : usual && (own || usual);
    const ratio = conversion(own, unit) ?? conversion(own, unit, true);
    if (ratio === undefined) {
      const [is, needs] = [own, unit].map((text) => (text === '' ? 'a plain number' : `in ${text}`));
      throw new JobError(
        [...target.origin, 'equals'],
        `has the wrong unit: it is ${is}, but ${target.paths[0].join('.')} is ${needs}`,
      );
    }
    // A field stands for an energy only where the key says so, which validation decides.
    if (conversion(own, unit) === undefined) return (values: number[]) => write({ value: evaluate(values), unit: own });
    return (values: number[]) => write({ value: ratio * evaluate(values), unit });
  });

  return {
    parameters,
    targets,
    valuesAt(x) {
      const values = parameters.map(({ valueAt }, i) => valueAt(x[i]));
      return [
        ...values.map((value, i) => write({ value, unit: parameters[i].unit })),
        ...ties.map((tie) => tie(values)),
      ];
    },
  };
}

function checkTargets(targets: readonly Target[], placeOf: (path: JobPath) => Place): void {
  const taken = new Map<string, JobPath>();
  for (const { origin, paths } of targets) {
    const refuse = (reason: string): JobError => new JobError([...origin, 'path'], reason);
    for (const path of paths) {
      const [text, { prefix, job, schema }] = [path.join('.'), placeOf(path)];
      const own = path.slice(prefix.length);
      if (own.length < 2 || !BLOCKS.some((block) => block === own[0]))
        throw refuse(
          `${quoted(text)} must lead into system, experiment or options; ${suggest(String(own[0]), BLOCKS)}`,
        );
      const gap = firstGap(job, own);
      const keys = gap && keysAt(schema, gap.slice(0, -1));
      const key = String(gap?.at(-1));
      if (gap && keys && !keys.includes(key)) {
        const known = [...new Set([...Object.keys(valueAt(job, gap.slice(0, -1)) ?? {}), ...keys])];
        // Where keys are free, as those of a table of coefficients are, a tie may add one.
        if (keys.length > 0 || origin[1] === 'vary')
          throw refuse(`${quoted(text)} does not exist: ${suggest(key, known)}`);
      }
      const earlier = taken.get(text);
      if (earlier && earlier !== origin)
        throw refuse(
          `${text} is ${earlier[1] === origin[1] ? `${origin[1] === 'tie' ? 'tied' : 'varied'} twice` : 'both varied and tied'}`,
        );
      taken.set(text, origin);
    }
  }
}
