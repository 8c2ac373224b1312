/** Makes variables of a table's columns, by the caller's `columns` or by the file's headings. */
import {
  isUnit,
  JobError,
  unitRatio,
  variable,
  type Column,
  type Data,
  type PlotHint,
  type Variable,
} from '@spindrift/core';
import { inMillitesla } from '../field-unit.js';
import type { Heading } from './header.js';
import type { Values } from './rows.js';

export type TableColumn = Values & Heading;
type Named = Omit<Variable, 'dims' | 'shape'> & { readonly name: string };

const FIELD = /^(?:[BH]0?|X|(?:magnetic|static)?field0?)$/i;
const INTENSITY = /^(?:spectrum|signal|intensity|amplitude|absorption|derivative)$/i;
const ERROR = /^(?:sigma|err|error|stdErr|uncertainty)$/i;

/** `Magnetic Field` is `magneticField`, and `chi''` is `chiImag`. A symbol such as `T` or `Bx` keeps its case. */
function identifier(name: string): string {
  const [once, twice] = /(?:chi|[χxm]) ?['"′″]+$/i.test(name) ? [' real', ' imag'] : [' prime', ' double prime'];
  const words =
    name
      .replace(/(?:''|"|″)$/, twice)
      .replace(/['′]$/, once)
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  if (words.length === 1 && words[0].length <= 2) return words[0];
  return words
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, i) => (i === 0 ? word[0].toLowerCase() : word[0].toUpperCase()) + word.slice(1))
    .join('');
}

/** Turns each column of uncertainties into the `error` of the one before it. */
function withErrors(columns: readonly Named[], isError: (column: Named, before?: Named) => boolean): Named[] {
  const merged: Named[] = [];
  for (const column of columns) {
    const before = merged.at(-1);
    if (!isError(column, before)) merged.push(column);
    else {
      if (!before || before.error || before.labels || column.labels)
        throw new JobError([], `${column.name} must be numbers, and follow the one column whose error it is`);
      const ratio = column.unit === '' || column.unit === '1' ? 1 : unitRatio(column.unit, before.unit);
      if (ratio === undefined)
        throw new JobError([], `${column.name} is in ${column.unit}; give ${before.name} a unit of the same kind`);
      merged[merged.length - 1] = { ...before, error: column.values.map((value) => value * ratio) };
    }
  }
  return merged;
}

function along(dim: string, columns: readonly Named[]): Record<string, Variable> {
  return Object.fromEntries(
    columns.map(({ name, unit, values, error, labels }) => [
      name,
      variable({
        dims: [dim],
        shape: [values.length],
        unit,
        values,
        ...(error && { error }),
        ...(labels && { labels }),
      }),
    ]),
  );
}

/** Every column over the first, those of one unit together. A column with only a first entry is a scalar. */
function plotsOf([first, ...rest]: readonly Named[]): PlotHint[] {
  const curves = new Map<string, string[]>();
  for (const { name, unit, labels, values } of rest)
    if (!labels && values.subarray(1).some(Number.isFinite)) curves.set(unit, [...(curves.get(unit) ?? []), name]);
  return [...curves.values()].map((y) => ({ kind: 'lines', x: first.name, y }));
}

export function byColumns(table: TableColumn[], columns: readonly Column[], warn: (message: string) => void): Data {
  const counts = `has ${table.length} ${table.length === 1 ? 'column' : 'columns'}, but "columns" names ${columns.length}`;
  if (columns.length > table.length) throw new JobError([], counts);
  if (table.slice(columns.length).some(({ empty, labels }) => !empty && !labels))
    warn(`${counts}; the rest are not read. Name them "skip" if that is meant`);
  const named = columns.flatMap(({ name, unit = '' }, i): Named[] => {
    if (name === 'skip') return [];
    if (name !== 'sigma' && columns.findIndex((other) => other.name === name) < i)
      throw new JobError([], `"columns" names ${name} twice`);
    const written = table[i].unit;
    if (isUnit(written) && unit !== '' && Math.abs((unitRatio(written, unit) ?? 1) - 1) > 1e-9)
      warn(`the header gives ${name} in ${written}, but it is read in ${unit}, as "columns" says`);
    return [{ ...table[i], name, unit }];
  });
  const merged = withErrors(named, ({ name }) => name === 'sigma');
  return { variables: along('row', merged), plots: plotsOf(merged) };
}

/** A field with a unit, and one column of intensities, are `field` in mT and `spectrum`, as in an instrument's file. */
function asSpectrum(columns: readonly Named[]): readonly Named[] {
  const numeric = columns.filter(({ name, labels }) => !labels && name !== 'index');
  const at = numeric.findIndex(({ name }) => FIELD.test(name));
  const [field, other] = at === 1 && INTENSITY.test(numeric[0].name) ? [numeric[1], numeric[0]] : numeric;
  const values = field && FIELD.test(field.name) && !field.error ? inMillitesla(field.values, field.unit) : undefined;
  if (!values || !other) return columns;
  const isIntensity = INTENSITY.test(other.name) || !isUnit(other.unit) || other.unit === '1';
  const isSpectrum = other.name === 'spectrum' || (isIntensity && numeric.length === 2);
  return [
    { ...field, name: 'field', unit: 'mT', values },
    isSpectrum ? { ...other, name: 'spectrum', unit: '1' } : other,
    ...columns.filter((column) => column !== field && column !== other && column.name !== 'index'),
  ];
}

function isCoordinate({ values, labels }: Named): boolean {
  if (labels) return new Set(labels).size === labels.length;
  const direction = Math.sign(values[values.length - 1] - values[0]);
  for (let i = 1; i < values.length; i++) if (!((values[i] - values[i - 1]) * direction > 0)) return false;
  return true;
}

export function byHeadings(table: TableColumn[], warn: (message: string) => void): Data {
  const named = table.map((column, i) => {
    const name = identifier(column.name);
    // A fit would take it in the solver's unit, though gauss and millitesla are equally likely.
    const isBareField = name === 'field' && column.unit === '';
    if (isBareField) warn('the field has no unit; write it in the header, as in field/G, or give it in "columns"');
    return { ...column, name: name === '' || isBareField ? `column${i + 1}` : name };
  });
  const isError = ({ name, unit, labels }: Named, before?: Named): boolean =>
    before !== undefined &&
    before.values !== named[0].values &&
    !(before.error ?? before.labels ?? labels) &&
    (ERROR.test(name) || name.toLowerCase() === `${before.name.toLowerCase()}error`) &&
    (unit === '' || unitRatio(unit, before.unit) !== undefined);
  const taken = new Map<string, number>([['row', 0]]);
  const columns = asSpectrum(withErrors(named, isError)).map((column) => {
    let { name } = column;
    while (taken.has(name)) {
      const copies = (taken.get(column.name) || 1) + 1;
      taken.set(column.name, copies);
      name = column.name + copies;
    }
    taken.set(name, 1);
    return { ...column, name };
  });
  const [first, ...rest] = columns;
  const dim = rest.length > 0 && isCoordinate(first) ? first.name : 'row';
  return { variables: along(dim, columns), plots: plotsOf(columns) };
}
