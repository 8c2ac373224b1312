/** The layout that PHI's .exp and .res files share. */
import { quoted, type Result } from '@spindrift/core';
import { parseNumber } from '@spindrift/formats';
import { TENSOR_ELEMENTS } from '../thermal/request.js';
import type { Input } from './input.js';
import { isScanned, SCANS } from './jobs.js';
import { refuse } from './lines.js';
import type { Kind } from './params.js';

/** Rows of numbers, with NaN for a missing point. */
export type Table = readonly (readonly number[])[];

const MISSING = /^(\.|!|\?|#|\/\/|\*|nan|)$/i;
const SEPARATORS = [/\s+/, /\t/, /;/, /,/, /[\s,;]+/];

/** The variable that a file holds. */
export function variableOf({ params }: Input, kind: Kind): string {
  return isScanned(kind)
    ? SCANS[kind].variable
    : kind === 'levels'
      ? 'energy'
      : params.mode.hasDirections
        ? 'gWithAxes'
        : 'g';
}

/** Of values, without the coordinate. A Zeeman diagram has as many as there are levels. */
export function columnCount({ experiments, params, sites }: Input, kind: Kind): number {
  if (kind === 'zeeman') return sites.reduce((all, { spin, orbital }) => all * (2 * spin + 1) * (2 * orbital + 1), 1);
  if (!isScanned(kind)) return kind === 'levels' ? 1 : params.mode.hasDirections ? 12 : 3;
  return (
    experiments[kind].series.length * (kind === 'tensor' ? 6 : kind === 'epr' ? experiments.frequencies.length : 1)
  );
}

/** Where a value of the table stands in the variable. */
export function indexOf(kind: Kind, row: number, column: number, rows: number, columns: number): number {
  if (!isScanned(kind) || kind === 'zeeman') return row * columns + column;
  if (kind !== 'tensor') return column * rows + row;
  const [a, b] = TENSOR_ELEMENTS[column % 6];
  return 9 * (Math.floor(column / 6) * rows + row) + 3 * a + b;
}

export function tableOf(input: Input, kind: Kind, { variables }: Pick<Result, 'variables'>): Table {
  const { values } = variables[variableOf(input, kind)];
  const columns = columnCount(input, kind);
  const first = isScanned(kind) ? variables[SCANS[kind].along].values : undefined;
  const rows = first?.length ?? values.length / columns;
  return Array.from({ length: rows }, (_, row) => [
    ...(first ? [first[row]] : []),
    ...Array.from({ length: columns }, (_, column) => values[indexOf(kind, row, column, rows, columns)]),
  ]);
}

export function formatNumber(value: number, { params }: Input): string {
  const digits = params.switches.HighPrec ? 16 : 11;
  return (Number.isFinite(value) ? value.toExponential(digits) : '?').padStart(digits + 8);
}

export function writeTable(table: Table, input: Input): string {
  return table.map((row) => `${row.map((value) => formatNumber(value, input)).join(' ')}\n`).join('');
}

export function readTable(text: string, file: string, input: Input, kind: Kind): Table {
  const width = columnCount(input, kind) + Number(isScanned(kind));
  const widths = kind === 'G' && width === 3 ? [3, 12] : [width];
  const rows: number[][] = [];
  for (const [index, raw] of text.split('\n').entries()) {
    const line = { place: `${file}:${index + 1}` };
    if (/^[\s,;"]*$/.test(raw)) continue;
    const readings = SEPARATORS.flatMap((separator) =>
      [raw.trim(), raw.replace(/[\s;,]+$/, ''), raw].map((own) =>
        own.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')),
      ),
    );
    const isRow = (cells: string[]): boolean =>
      cells.every(
        (cell, k) => Number.isFinite(parseNumber(cell)) || (MISSING.test(cell) && (k > 0 || !isScanned(kind))),
      );
    const cells = readings.find((own) => widths.includes(own.length) && isRow(own));
    if (cells) {
      rows.push(cells.slice(0, width).map(parseNumber));
      if (isScanned(kind) && SCANS[kind].along === 'temperature' && !(parseNumber(cells[0]) > 0))
        refuse(line, `a temperature must be above zero, but is ${cells[0]}`);
      continue;
    }
    const numbers = readings.find(isRow);
    if (!numbers && (/^\s*"?[!#/]/.test(raw) || (rows.length === 0 && !/^\s*[-+−.]?\d\S*\s+[-+−.]?\d/.test(raw))))
      continue;
    if (!numbers)
      refuse(line, `expected numbers, or one of . ! ? # // * for a missing point, but got ${quoted(raw.trim())}`);
    const listed = isScanned(kind)
      ? `: the ${SCANS[kind].along}, and ${width - 1} for the ${SCANS[kind].along === 'field' ? 'temperatures' : 'fields'} that the input lists`
      : '';
    refuse(line, `has ${numbers.length} columns, but needs ${width}${listed}`);
  }
  return rows.some((row) => row.slice(Number(isScanned(kind))).some(Number.isFinite))
    ? rows
    : refuse({ place: file }, 'has no data');
}
