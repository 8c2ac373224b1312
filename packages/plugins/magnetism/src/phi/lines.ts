/** The text of a PHI input, as blocks of lines. */
import { JobError, quoted, suggest } from '@spindrift/core';
import { parseNumber } from '@spindrift/formats';

export interface Line {
  /** `file:number`, for messages. */
  readonly place: string;
  /** In lower case. */
  readonly words: readonly string[];
  readonly text: string;
}

// prettier-ignore
const BLOCKS = [
  'Spin', 'Orbit', 'Ion', 'Gfactors', 'Exchange', 'Antisymmetric', 'Interaction', 'SOCoupling', 'OReduction', 'CrystalField',
  'Sus', 'Tensor', 'Mag', 'MCE', 'HeatCapacity', 'EPR', 'Zeeman', 'Survey', 'Fit', 'Params', 'End',
] as const;

export type BlockName = (typeof BLOCKS)[number];
/** A block that is given twice has the lines of both. */
export type Blocks = Partial<Record<BlockName, { readonly head: Line; readonly lines: Line[] }>>;

export function refuse({ place }: Pick<Line, 'place'>, reason: string): never {
  throw new JobError(['system', 'file'], `${place}: ${reason}`);
}

function lineOf(raw: string, place: string): Line {
  const text = raw.replace(/[!#].*/, '').trim();
  const words = text
    .toLowerCase()
    .replace(/\s+(?=\()/g, '')
    .split(/[\s,;]+/)
    .filter((word) => word !== '');
  const line = { place, words, text };
  if (!text.includes('.') && /\s[-+−]?\d+,\d+(\s|$)/.test(` ${text}`))
    refuse(line, 'a comma may part two numbers or stand for a decimal point; write a blank or a point');
  return line;
}

export function blocksOf(text: string, file: string): Blocks {
  const blocks: Blocks = {};
  let lines: Line[] | undefined;
  for (const [index, raw] of text.split('\n').entries()) {
    if (/^\s*([!#/]|$)/.test(raw)) continue;
    const line = lineOf(raw.slice(0, 20_000), `${file}:${index + 1}`);
    if (!line.text.startsWith('***')) {
      if (!lines)
        refuse(line, `the first block must be ****Spin or ****Ion, but the file begins with ${quoted(line.text)}`);
      if (line.words.length > 0) lines.push(line);
      continue;
    }
    const given = line.text.replace(/[*\s]/g, '');
    const name = BLOCKS.find((block) => given.toLowerCase().startsWith(block.slice(0, 4).toLowerCase()));
    if (!name) refuse(line, `there is no block ${quoted(given)}; ${suggest(given, BLOCKS)}`);
    if (!lines && name !== 'Spin' && name !== 'Ion') refuse(line, 'the first block must be ****Spin or ****Ion');
    if (name === 'End') return blocks;
    lines = (blocks[name] ??= { head: line, lines: [] }).lines;
  }
  return refuse({ place: file }, 'the last line must be ****End, and there is none');
}

export function numberOf(line: Line, word: string): number {
  const value = parseNumber(word);
  return Number.isFinite(value) ? value : refuse(line, `expected a number, but got ${quoted(word)}`);
}

export function wholeOf(line: Line, word: string, least = 0, most = Infinity): number {
  const value = numberOf(line, word);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse(
    line,
    `expected a whole number ${most < Infinity ? `from ${least} to ${most}` : `of at least ${least}`}, but got ${quoted(word)}`,
  );
}

/** Refuses words that are not as many as one of `counts`, or without any counts, no words. `form` shows what is right. */
export function counted(
  line: Line,
  words: readonly string[],
  counts: readonly number[],
  form: string,
): readonly string[] {
  return (counts.length === 0 ? words.length > 0 : counts.includes(words.length))
    ? words
    : refuse(line, `expected "${form}", but got ${quoted(line.text)}`);
}

/** The parts between the lines `----`. */
export function sectionsOf(lines: readonly Line[]): Line[][] {
  const sections: Line[][] = [[]];
  for (const line of lines) {
    if (/^[-–—−]{2,}$/.test(line.text)) sections.push([]);
    else sections[sections.length - 1].push(line);
  }
  return sections.filter((section) => section.length > 0);
}

/** Hands each line's values to the reader of its keyword, which may be cut to four letters or more. */
export function readKeywords(
  lines: readonly Line[] | undefined,
  readers: Record<string, (values: readonly string[], line: Line) => unknown>,
): void {
  const names = Object.keys(readers);
  for (const line of lines ?? []) {
    const [word, ...values] = line.words;
    const alike = names.filter((name) => word.length >= 4 && name.toLowerCase().startsWith(word));
    const name =
      names.find((candidate) => candidate.toLowerCase() === word) ?? (alike.length === 1 ? alike[0] : undefined);
    if (!name) refuse(line, `this block has no keyword ${quoted(word)}; ${suggest(word, names)}`);
    readers[name](values, line);
  }
}
