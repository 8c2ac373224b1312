import { JobError, type JobPath, type PrepareContext } from '@spindrift/core';
import { decodeText } from '@spindrift/formats';

/** A text file of the job, in lines. */
export interface Source {
  readonly name: string;
  /** The key that names it. */
  readonly key: JobPath;
  readonly lines: readonly string[];
}

export async function readSource(name: string, key: JobPath, { readFile }: PrepareContext): Promise<Source> {
  try {
    return sourceOf(name, key, decodeText(await readFile(name), name));
  } catch (error) {
    throw error instanceof JobError ? new JobError(key, error.reason) : error;
  }
}

export function sourceOf(name: string, key: JobPath, text: string): Source {
  const lines = text.replace(/[−–]/g, '-').replaceAll('\u00a0', ' ').split('\n');
  while (lines.at(-1)?.trim() === '') lines.pop();
  return { name, key, lines };
}

/** `row` counts from 0. */
export function place(source: Source, row: number): string {
  return `${source.name}, line ${row + 1}`;
}

export function refusal(source: Source, row: number, reason: string): JobError {
  return new JobError(source.key, `${place(source, row)}: ${reason}`);
}

const FIELD = /,|[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?/g;

/** The numbers of a free-form line, as they are written. `,,` leaves one undefined, and `/` ends them. */
export function fieldsOf(source: Source, row: number, from = 0): (string | undefined)[] {
  const text = source.lines[row].slice(from).split('/', 1)[0];
  if (text.includes(';') && /\d,\d/.test(text))
    throw refusal(
      source,
      row,
      'has semicolons and decimal commas; write decimal points, since a comma separates fields',
    );
  const fields: (string | undefined)[] = [];
  let isOpen = true;
  for (const field of text.match(FIELD) ?? []) {
    if (field !== ',') fields.push(field);
    else if (isOpen) fields.push(undefined);
    isOpen = field === ',';
  }
  return fields;
}

export function numbersOf(source: Source, row: number, defaults: readonly number[], from = 0): number[] {
  const fields = fieldsOf(source, row, from);
  const numbers = defaults.map((preset, i) =>
    fields[i] === undefined ? preset : Number(fields[i].replace(/d/i, 'e')),
  );
  if (numbers.some((number) => Math.abs(number) === Infinity))
    throw refusal(source, row, 'holds a number that is too large');
  return numbers;
}

/** The digits of an identifier, which may be too many for a number, and its sign. */
export function identifierOf(source: Source, row: number, field: string): { digits: string; isNegative: boolean } {
  const digits = /^[+-]?0*(\d+?)(?:\.0*)?$/.exec(field)?.[1];
  if (digits === undefined) throw refusal(source, row, `the identifier ${field} must be a whole number`);
  return { digits, isNegative: field.startsWith('-') };
}

export function startsWithNumber(line: string): boolean {
  return /^[\s,]*[+-]?\.?\d/.test(line);
}

/** The first row from `row` on that is not blank. */
export function nextFilled({ lines }: Source, row: number): number {
  while (row < lines.length && lines[row].trim() === '') row++;
  return row;
}

/** The row of numbers that follows the title. */
export function headerRow(source: Source, names: string): number {
  const row = nextFilled(source, 1);
  if (row >= source.lines.length || !startsWithNumber(source.lines[row]))
    throw refusal(source, row, `expected ${names} after one line of title`);
  return row;
}
