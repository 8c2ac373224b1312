/** Finds out how a table is written, and where its rows begin. */
import { JobError, type Column } from '@spindrift/core';
import { hasThousandsMarks, parseNumber, saysMissing } from '../number.js';
import { Fields, type Separator } from './fields.js';

export interface Layout {
  readonly separator: Separator;
  /** For each field of a row, whether it holds labels. */
  readonly labels: readonly boolean[];
  /** The place and the line number of the first row. */
  readonly from: number;
  readonly line: number;
  /** The last lines in front of it that are not blank, nearest first. */
  readonly above: readonly string[];
}

/** In order of preference. */
const SEPARATORS: Separator[] = ['\t', ';', ',', '|', ' '];
const SAMPLE_PIECES = 8;
const PIECE_CHARACTERS = 4000;
const LINES_ABOVE = 8;

const isNumber = (field: string): boolean => !Number.isNaN(parseNumber(field)) || hasThousandsMarks(field);
const isText = (field: string): boolean => !isNumber(field) && !saysMissing(field);

/** Whole lines from all over the text, so that neither a long header nor a long footer decides. */
function sampleOf(text: string): string {
  if (text.length <= SAMPLE_PIECES * PIECE_CHARACTERS) return text;
  let sample = '';
  for (let piece = 0, end = 0; piece < SAMPLE_PIECES; piece++) {
    const place = Math.floor((piece / (SAMPLE_PIECES - 1)) * (text.length - PIECE_CHARACTERS));
    const start = piece > 0 ? Math.max(end, text.lastIndexOf('\n', place) + 1) : 0;
    end = text.indexOf('\n', place + PIECE_CHARACTERS) + 1 || text.length;
    sample += text.slice(start, end);
  }
  return sample;
}

/** Between tabs or semicolons, a label such as `R 3` or `2 1 1` must count for as much as it does between blanks. */
function wordsOf(field: string): string[] {
  const words = field.split(' ').filter(Boolean);
  const isLabel = words.length > 1 && (words.some(isText) || !/[.,]/.test(field));
  return isLabel ? words : [field];
}

/** How much of a line reads as data: the count of its digits that lie in numbers. */
function digitsRead(row: readonly string[], separator: Separator): number {
  const holdsSeparator = (field: string): boolean =>
    /^[,;|]$|\d[,;|]|[,;|]\d/.test(field) && !isNumber(field) && !/[()]/.test(field);
  if (separator === ' ' && row.some(holdsSeparator)) return 0;
  const words = /[\t;|]/.test(separator) && row.length > 1 ? row.flatMap(wordsOf) : row;
  const digits = words.filter(isNumber).join('').replace(/\D/g, '').length;
  // So that many lines such as "Gain 20" or "1024" above a few rows do not decide.
  return row.length > 1 && !isText(words[0]) ? digits : digits / 100;
}

function trial(sample: string, separator: Separator) {
  const byWidth = new Map<number, { digits: number; rows: string[][] }>();
  let digits = 0;
  try {
    for (const fields = new Fields(sample, separator); fields.next();) {
      const row = fields.all();
      if (!row.some(isNumber)) continue;
      const alike = byWidth.get(row.length) ?? { digits: 0, rows: [] };
      const read = digitsRead(row, separator);
      byWidth.set(row.length, alike);
      alike.rows.push(row);
      alike.digits += read;
      digits += read;
    }
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    return { separator, digits: 0, rows: [], error };
  }
  // Of two widths that are as common, the narrower is more likely a row cut short.
  const widths = [...byWidth].sort(([a, first], [b, second]) => second.digits - first.digits || b - a);
  return { separator, digits, rows: widths.at(0)?.[1].rows ?? [] };
}

/** The separator that reads the most digits, then gives the most rows of one width, and then more than one column. */
function separatorAndRows(text: string): { separator: Separator; rows: string[][] } {
  const declared = SEPARATORS.filter((separator) =>
    text.slice(0, 8).replaceAll('"', '').startsWith(`sep=${separator}`),
  );
  const trialsOn = (sample: string) =>
    (declared.length > 0 ? declared : SEPARATORS).map((separator) => trial(sample, separator));
  let trials = trialsOn(sampleOf(text));
  // A few rows among many comments may have escaped the sample.
  if (trials.every(({ rows }) => rows.length === 0)) trials = trialsOn(sampleOf(text.replace(/^[#%!].*\n/gm, '')));
  const most = Math.max(...trials.map(({ digits }) => digits));
  const isWide = (rows: string[][]): number => Number(rows.at(0)?.length !== 1);
  const [best] = trials
    .filter(({ digits }) => digits >= 0.9 * most)
    .sort((a, b) => b.rows.length - a.rows.length || isWide(b.rows) - isWide(a.rows));
  if (best.rows.length > 0) return best;
  throw (
    trials.find(({ error }) => error)?.error ??
    new JobError([], text.trim() === '' ? 'is empty' : 'has no rows of numbers, and is no other known kind of file')
  );
}

export function findLayout(text: string, columns: readonly Column[], warn: (message: string) => void): Layout {
  const { separator, rows } = separatorAndRows(text);
  const mostlyText = (some: string[][], i: number): boolean =>
    some.filter((row) => isText(row[i])).length > some.filter((row) => isNumber(row[i])).length;
  const labels = rows[0].map(
    (_, i) => columns.at(i)?.labels ?? (!columns.at(i)?.unit && mostlyText(rows, i) && mostlyText(rows.slice(-5), i)),
  );
  const isWhole = (row: string[]): boolean => row.length === labels.length && row.some(isNumber);
  const isClean = (row: string[]): boolean => isWhole(row) && row.every((field, i) => labels[i] || !isText(field));
  const looksLikeRow = (row: string[]): boolean =>
    row.length > 1 && (isWhole(row) ? isNumber(row[0]) : row.every(isNumber));

  // Rows begin at the first clean one that two more follow; a header may hold a line or two of numbers.
  type Line = { from: number; line: number; text: string; row: string[] };
  const above: Line[] = [];
  let run: Line[] = [];
  let lone: { run: Line[]; above: Line[] } | undefined;
  let passed: number | undefined;
  for (const fields = new Fields(text, separator); run.length < 3 && fields.next();) {
    const line = { from: fields.from, line: fields.line, text: text.slice(fields.from, fields.to), row: fields.all() };
    const isGap = line.row.every(saysMissing);
    if (run.length > 0 ? isWhole(line.row) : isClean(line.row)) run.push(line);
    else if (run.length > 0 && line.row.some(isNumber) && !line.row.some(isText)) break;
    else if (line.text.trim() !== '' && !(isGap && run.length > 0)) {
      if (run.length > (lone?.run.length ?? 0)) lone = { run, above: [...above] };
      if (run.length > 0 || looksLikeRow(line.row)) passed ??= (run.at(0) ?? line).line;
      above.push(...run, line);
      above.splice(0, above.length - LINES_ABOVE);
      run = [];
    }
  }
  if (lone && lone.run.length > run.length) {
    run = lone.run;
    above.splice(0, above.length, ...lone.above);
  }
  if (run.length === 0) throw new JobError([], 'has no row in which every field is a number');

  // Rows with a spoilt or missing field may stand between the names of the columns and the first clean row.
  const names = above.findLastIndex(({ row }) => !isWhole(row));
  const isHeader = above[names]?.row.length === labels.length && above[names].row.some(isText);
  const [first = run[0]] = isHeader ? above.splice(names + 1) : [];
  if (passed !== undefined && passed < first.line)
    warn(`line ${passed} has numbers, but is taken as part of the header: the rows begin at line ${first.line}`);
  return { separator, labels, from: first.from, line: first.line, above: above.map(({ text }) => text).reverse() };
}
