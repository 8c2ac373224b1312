/** What the summary and the page say about a result's numbers. */
import type { DataResult, Variable } from '@spindrift/core';
import { find } from './figure/slices.js';
import { rounded, withError, withUnit } from './words.js';

const MOST_LISTED = 4;

export interface Parameter {
  readonly name: string;
  /** With its error and unit. */
  readonly value: string;
  /** The 95 % limits, or empty. */
  readonly limits: string;
}

/** A few values in full; of many, their number and range. */
export function describeValues({ dims, shape, unit, values, error, labels }: Variable): string {
  if (values.length > 0 && values.length <= MOST_LISTED && dims.length <= 1)
    return (
      labels?.join(', ') ?? withUnit(Array.from(values, (value, i) => withError(value, error?.[i])).join(', '), unit)
    );
  const size = `${shape.join(' × ')} ${labels ? 'labels' : 'values'}`;
  const known = values.filter(Number.isFinite);
  if (labels || values.length === 0) return size;
  if (known.length === 0) return `${size}, all missing`;
  const [low, high] = [Math.min, Math.max].map((pick) => known.reduce((a, b) => pick(a, b)));
  const missing = known.length < values.length ? `, ${values.length - known.length} missing` : '';
  return `${size} from ${rounded(low, 4)} to ${withUnit(rounded(high, 4), unit)}${missing}`;
}

/** The varied parameters of a fit, in the order of `vary`. */
export function parametersOf({ variables }: DataResult): Parameter[] {
  return (find(variables, 'parameter')?.labels ?? []).flatMap((name) => {
    const [value, low, high] = ['', '.low', '.high'].map((part) => find(variables, `fit.${name}${part}`));
    if (!value) return [];
    const ends = low?.values.length === 1 && high ? [low, high].map(({ values }) => rounded(values[0])) : [];
    return {
      name,
      value: describeValues(value),
      limits: ends.length > 0 ? withUnit(ends.join(' to '), value.unit) : '',
    };
  });
}

/** Of a fit's parameters, by rows; empty unless there are two or more. */
export function correlationsOf(result: DataResult): number[][] {
  const { length } = parametersOf(result);
  const matrix = find(result.variables, 'fit.correlation')?.values;
  if (length < 2 || matrix?.length !== length ** 2) return [];
  return Array.from({ length }, (_, i) => [...matrix.subarray(i * length, (i + 1) * length)]);
}

/** The other variables, each with a description of its values. Of a fit's, only the few numbers that judge it. */
export function otherVariables(result: DataResult): [name: string, values: string][] {
  const parameters = parametersOf(result).map(({ name }) => name);
  const isShown = (name: string): boolean =>
    name.startsWith('fit.')
      ? /^fit\.(chiSquare|degreesOfFreedom|evaluations|aic|.*\.(ssr|scale|baseline))$/.test(name)
      : parameters.length === 0 || !/^(parameter2?|minimum|power)$/.test(name);
  return Object.entries(result.variables)
    .filter(([name]) => isShown(name))
    .map(([name, variable]) => [name, describeValues(variable)]);
}

/** What was run, and where. */
export function headline({ solver, task, provenance }: DataResult): [title: string, details: string] {
  const { seconds, backend, file, reader } = provenance;
  if (solver === null) return [file ?? task, reader ?? ''];
  return [
    `${solver} ${task}`,
    [seconds !== undefined && `${rounded(seconds, 2)} s`, backend].filter(Boolean).join(', '),
  ];
}
