/** Finds the names and units of the columns in the lines above the rows. */
import { isUnit } from '@spindrift/core';
import { parseNumber, saysMissing } from '../number.js';
import { Fields, type Separator } from './fields.js';
import type { Layout } from './layout.js';

export interface Heading {
  readonly name: string;
  /** As the file spells it; empty if it gives none. */
  readonly unit: string;
}

const LONGEST_HEADING = 200;
const LONGEST_LINE = 5000;
const OTHER_UNITS = /^(?:a\.? ?u\.?|arb\b.*|dBm?|%|counts|emu|gauss|tesla)$/i;
const BRACKETED = /^\((.*)\)$|^\[(.*)\]$/;

const unbracketed = (text: string): string => (BRACKETED.exec(text)?.slice(1).join('') ?? text).trim();

/** `B (mT)`, `B [mT]`, `B/mT` or `B in mT`. A derivative such as `dI/dB` is a name. */
function headingOf(written: string): Heading {
  const text = written.slice(0, LONGEST_HEADING).replace(/[（）［］]/g, (wide) => wide.normalize('NFKC'));
  const [, name = text, ...units] =
    /^([^([]*?[^([\s/])\s*(?:\/\s*)?(?:\((.*)\)|\[(.*)\])$/.exec(text) ??
    /^(?!d\S*\/d\S+$)([^/]+)\/(.+)$/.exec(text) ??
    /^(.+) in (\S+)$/.exec(text) ??
    [];
  return { name: name.trim(), unit: units.join('').trim() };
}

function splitAt(line: string, separator: Separator): string[] {
  const fields = new Fields(line, separator);
  return fields.next() ? fields.all() : [];
}

/** The ways in which a line may be a list of headings. A unit stays with its name, and a name may have blanks. */
function splits(line: string, separator: Separator): string[][] {
  const text = line.replace(/^ *(?:[#%!]+|\/\/) */, '').replace(separator === ';' ? /^$/ : /^;+ */, '');
  // The patterns below would be slow on a very long line.
  if (text.length > LONGEST_LINE) return line === text ? [splitAt(line, separator)] : [];
  const words = text.match(/"[^"]*"|(?:\s*\/\s*|\s*\([^()]*\)|\s*\[[^[\]]*\]|[^\s/])+/g) ?? [];
  const others = [
    text.trim().split(/\s{2,}|\t/),
    words.map((word) => word.trim().replace(/^"(.*)"$/, '$1')),
    text.trim().split(/(?<=[)\]])\s+/),
  ];
  const marked = ([',', ';', '\t'] as const).map((mark) => splitAt(text, mark)).filter((row) => row.length > 1);
  return [...(separator === ' ' ? [] : [splitAt(text, separator)]), ...marked, ...others];
}

/**
 * One heading for each column, or none at all. `empty` marks columns that only a stray separator may have made.
 */
export function findHeadings({ above, separator }: Layout, empty: readonly boolean[]): Heading[] | undefined {
  const filled = empty.flatMap((isEmpty, i) => (isEmpty ? [] : [i]));
  const placed = (row: string[]): string[] | undefined => {
    const given = row.slice(0, row.findLastIndex((field) => field !== '') + 1);
    if (row.length > (filled.at(-1) ?? 0) && given.length <= empty.length) return empty.map((_, i) => row[i] ?? '');
    const places = new Map(filled.map((column, i) => [column, given[i]]));
    if (given.length === filled.length) return empty.map((_, i) => places.get(i) ?? '');
    // A remark may follow headings that all have units.
    const leading = given.slice(0, empty.length);
    return given.length > empty.length && leading.every((field) => headingOf(field).unit !== '') ? leading : undefined;
  };
  const isNumeric = (field: string): boolean => !Number.isNaN(parseNumber(field));
  const knownUnits = (row: string[]): number => row.filter((field) => isUnit(headingOf(field).unit)).length;
  const lines = above.map((line) =>
    splits(line, separator)
      .map(placed)
      .filter((row) => row !== undefined)
      .sort((a, b) => knownUnits(b) - knownUnits(a))
      .at(0),
  );
  const isNames = (row?: string[]): row is string[] =>
    row !== undefined &&
    /\p{L}/u.test(row[filled[0]] || row.join('')) &&
    !(row.length <= 2 && row.some(isNumeric)) &&
    !row[0].endsWith(':') &&
    !row[0].startsWith('sep=');
  const isUnits = (row: string[]): boolean =>
    row.every((field) => saysMissing(field) || BRACKETED.test(field) || OTHER_UNITS.test(field) || isUnit(field));

  const candidates = lines.flatMap((row, i) => {
    const names = lines[i + 1];
    if (row && isUnits(row) && isNames(names) && filled.every((column) => names[column] !== '')) {
      const unitOf = (column: number): string => (saysMissing(row[column]) ? '' : unbracketed(row[column]));
      return [names.map(headingOf).map(({ name, unit }, column) => ({ name, unit: unit || unitOf(column) }))];
    }
    if (!isNames(row)) return [];
    // Further up, only known units tell headings from a title that happens to have as many words.
    const headings = row.map(headingOf);
    const isNearest = above.slice(0, i).every((line) => !/[\p{L}\d]/u.test(line));
    return isNearest || headings.some(({ unit }) => isUnit(unit)) ? [headings] : [];
  });
  return candidates.find((headings) => headings.some(({ unit }) => unit !== '')) ?? candidates.at(0);
}
