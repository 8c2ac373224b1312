/** The numbers of a PHI model, by the codes of its Fit block. The other blocks set the same ones. */
import { quoted, suggest } from '@spindrift/core';
import { counted, refuse, wholeOf, type Line } from './lines.js';

/** One number, as `GF 1 3`. The sites of a pair ascend, so the number that a line means may be `factor` times it. */
export interface Slot {
  readonly key: string;
  readonly factor: number;
}

export type Values = ReadonlyMap<string, { readonly value: number; readonly line: Line }>;

export interface Counts {
  readonly sites: number;
  readonly frequencies: number;
}

/** What follows each code: S a site, F a frequency, K a rank, Q an order, and a digit a component up to that. */
// prettier-ignore
const FORMS: Record<string, string> = {
  EX: 'SS7', IN: 'SS9', SO: 'S6', GF: 'S4', CF: 'SKQ', RC: 'S3', RE: 'SS3', OR: 'S', LW: 'F4', VO: 'F', MO: 'F',
  TI: '', DT: '', DA: '', ZJ: '', IM: '', ES: 'SS7', IS: 'SS9', SS: 'S6', GS: 'S4', CS: 'SKQ', OS: 'S',
};
const MEANINGS: Record<string, string> = { S: 'site', F: 'frequency', K: 'rank', Q: 'order' };

/** The code of the strain of each. */
export const STRAINS: Record<string, string> = { EX: 'ES', IN: 'IS', SO: 'SS', GF: 'GS', CF: 'CS', OR: 'OS' };

export function siteOf(line: Line, word: string, { sites }: Pick<Counts, 'sites'>): number {
  const site = wholeOf(line, word, -Infinity);
  return site >= 1 && site <= sites ? site : refuse(line, `there is no site ${word}; they run from 1 to ${sites}`);
}

export function slotsOf(line: Line, [word, ...given]: readonly string[], counts: Counts): Slot[] {
  const code = word.toUpperCase();
  if (!Object.hasOwn(FORMS, code))
    refuse(line, `there is no property ${quoted(code)}; ${suggest(code, Object.keys(FORMS))}`);
  const form = [...FORMS[code]];
  // Dummy zeros may follow, and may stand before a frequency.
  const words = [...given];
  while (words.length > form.length && Number(words.at(-1)) === 0) words.pop();
  if (form[0] === 'F' && words.length > form.length && Number(words[0]) === 0) words.shift();
  counted(line, words, [form.length], [code, ...form.map((part) => MEANINGS[part] ?? `1…${part}`)].join(' '));
  const numbers = form.map((part, i) => {
    if (part === 'S') return siteOf(line, words[i], counts);
    if (part === 'F') return wholeOf(line, words[i], 0, counts.frequencies);
    if (part === 'K')
      return [2, 4, 6].includes(Number(words[i]))
        ? Number(words[i])
        : refuse(line, `the rank must be 2, 4 or 6, but is ${words[i]}`);
    if (part !== 'Q') return wholeOf(line, words[i], 1, Number(part));
    const order = wholeOf(line, words[i], -Infinity);
    return Math.abs(order) <= Number(words[i - 1])
      ? order
      : refuse(line, `the order ${order} is beyond the rank ${words[i - 1]}`);
  });

  let factor = 1;
  if (form[1] === 'S' && numbers[0] === numbers[1]) refuse(line, 'needs two different sites');
  if (form[1] === 'S' && numbers[0] > numbers[1]) {
    [numbers[0], numbers[1]] = [numbers[1], numbers[0]];
    if (code === 'EX' && numbers[2] > 4) factor = -1;
    if (form[2] === '9') numbers[2] = 3 * ((numbers[2] - 1) % 3) + Math.ceil(numbers[2] / 3);
  }
  const all =
    form[0] === 'F' && numbers[0] === 0
      ? Array.from({ length: counts.frequencies }, (_, f) => numbers.with(0, f + 1))
      : [numbers];
  const isIsotropic = ['EX', 'GF', 'LW'].includes(code) && numbers.at(-1) === 4;
  return all
    .flatMap((own) => (isIsotropic ? [1, 2, 3].map((axis) => own.with(-1, axis)) : [own]))
    .map((own) => ({ key: [code, ...own].join(' '), factor }));
}

/** One entry of the Fit or Survey block: numbers, and the properties that they stand for. */
export interface Section {
  readonly line: Line;
  readonly numbers: readonly number[];
  readonly properties: readonly { readonly line: Line; readonly slots: readonly Slot[] }[];
}

/** With one value for each section. */
export function withSections(values: Values, sections: readonly Section[], given: readonly number[]): Values {
  const set = sections.flatMap(({ properties }, p) =>
    properties.flatMap(({ line, slots }) =>
      slots.map(({ key, factor }) => [key, { value: factor * given[p], line }] as const),
    ),
  );
  return new Map([...values, ...set]);
}
