import { JobError, quoted } from '@spindrift/core';
import { hasThousandsMarks, saysMissing } from '../number.js';
import { Cells } from './cells.js';
import { Fields } from './fields.js';
import type { Layout } from './layout.js';

/** The contents of a column. Labels have their row's number as their value. */
export interface Values {
  readonly values: Float64Array;
  readonly labels?: readonly string[];
  /** Every field is blank. */
  readonly empty: boolean;
}

/** Gives one warning for all lines with the same flaw. */
class Flaws {
  readonly #found = new Map<string, { line: number; example: string; count: number }>();

  add(flaw: string, line: number, example: string): void {
    const found = this.#found.get(flaw);
    if (found) found.count++;
    else this.#found.set(flaw, { line, example, count: 1 });
  }

  messages(): string[] {
    return [...this.#found].map(
      ([flaw, { line, example, count }]) =>
        `line ${line}: ${quoted(example.slice(0, 100))} ${flaw}${count > 1 ? ` (and ${count - 1} more like it)` : ''}`,
    );
  }
}

/** An upper limit that does not trust the table: a row of so many fields takes about as many characters. */
function mostRows(text: string, { from, labels }: Layout): number {
  let lines = 1;
  for (let at = text.indexOf('\n', from); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return Math.min(lines, 100 + Math.ceil((text.length - from) / labels.length));
}

/** Reads the rows in one pass. No warning is given about the `ignored` columns. */
export function readRows(
  text: string,
  layout: Layout,
  ignored: (column: number) => boolean,
  warn: (message: string) => void,
): Values[] {
  const { separator, labels: isLabel } = layout;
  const width = isLabel.length;
  const capacity = mostRows(text, layout);
  const values = isLabel.map(() => new Float64Array(capacity));
  const labels = isLabel.map((is) => (is ? ([] as string[]) : undefined));
  const filled = new Uint8Array(width);
  const row = new Float64Array(width);
  const fields = new Fields(text, separator, layout.from, layout.line);
  const cells = new Cells(width);
  const flaws = new Flaws();
  const lineText = (): string => text.slice(fields.from, fields.to).trim();
  let cutShort: JobError | undefined;

  /** Deals with a line that is not a number in every place, and says whether it is a row. */
  const isRow = (numbers: number): boolean => {
    const all = fields.all();
    const { line } = fields;
    const grouped = all.find(
      (field, i) => Number.isNaN(row[i]) && !isLabel[i] && !ignored(i) && hasThousandsMarks(field),
    );
    if (grouped)
      throw new JobError([], `line ${line}: ${grouped} has separators between thousands; save the table without`);
    if (all.every((field) => field === '')) return false;
    const isGap = all.length === width && all.every((field, i) => isLabel[i] || saysMissing(field));
    const isTooLong = all.slice(width).some((field) => field !== '');
    const isMisfit = isTooLong || (all.length < width && separator === ' ');
    if ((numbers === 0 && !isGap) || (isMisfit && !isLabel[0] && Number.isNaN(row[0]))) {
      flaws.add('is not a row of the table, and is passed over', line, lineText());
      return false;
    }
    if (isMisfit) {
      const error = new JobError(
        [],
        `line ${line} has ${all.length} ${all.length === 1 ? 'field' : 'fields'}, but the rows have ${width}: ${quoted(lineText().slice(0, 100))}`,
      );
      if (isTooLong || cutShort) throw cutShort ?? error;
      // With blanks between the fields, nothing says which one is missing. Only the last row can simply be unfinished.
      cutShort = error;
      flaws.add('is cut short, and is passed over', line, lineText());
      return false;
    }
    if (all.length < width) flaws.add('has too few fields; the rest are taken as missing', line, lineText());
    all.forEach((field, i) => {
      if (Number.isNaN(row[i]) && !isLabel[i] && !ignored(i) && !saysMissing(field))
        flaws.add('is not a number, and is taken as missing', line, field);
    });
    return true;
  };

  let rows = 0;
  let hasPlainRows = false;
  const hasLabels = isLabel.includes(true);
  while (fields.nextUnsplit()) {
    if (!hasLabels && !cutShort && rows < capacity && cells.plainRow(fields, row)) {
      for (let i = 0; i < width; i++) values[i][rows] = row[i];
      hasPlainRows = true;
      rows++;
      continue;
    }
    fields.split();
    const { count, starts, ends } = fields;
    if (count === 0) continue;
    const present = Math.min(count, width);
    let numbers = 0;
    let isPlain = count === width;
    for (let i = 0; i < present; i++) {
      const value = isLabel[i] ? NaN : cells.number(fields, i);
      row[i] = Number.isFinite(value) ? value : NaN;
      if (Number.isFinite(value)) numbers++;
      else if (!isLabel[i] && ends[i] > starts[i]) isPlain = false;
    }
    if (!(isPlain && numbers > 0) && !isRow(numbers)) continue;
    if (cutShort) throw cutShort;
    if (rows === capacity) throw new JobError([], `line ${fields.line}: most rows have far fewer fields than ${width}`);
    for (let i = 0; i < width; i++) {
      values[i][rows] = isLabel[i] ? rows : i < present ? row[i] : NaN;
      labels[i]?.push(i < present ? fields.field(i) : '');
      if (i < present && ends[i] > starts[i]) filled[i] = 1;
    }
    rows++;
  }
  if (rows === 0) throw new JobError([], 'has no rows of numbers');
  cells.checkMarks(separator === ',', ignored);
  flaws.messages().forEach((message) => warn(message));
  // A view keeps its whole buffer, which matters only where most lines were not rows.
  const trimmed = (column: Float64Array): Float64Array =>
    rows > 0.9 * capacity ? column.subarray(0, rows) : column.slice(0, rows);
  return values.map((column, i) => ({
    values: trimmed(column),
    labels: labels[i],
    empty: !hasPlainRows && !filled[i],
  }));
}
