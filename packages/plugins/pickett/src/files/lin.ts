import { MHZ_PER_WAVENUMBER } from '../units.js';
import { fieldsOf, numbersOf, place, refusal, type Source } from './source.js';

export interface AssignedLine {
  readonly row: number;
  readonly upper: readonly number[];
  readonly lower: readonly number[];
  /** In MHz. */
  readonly frequency: number;
  readonly error: number;
  readonly weight: number;
  readonly isInfrared: boolean;
}

/** The fields of the quanta and the column after them. Tabs have no fixed width, so there blanks separate. */
function quantaOf(line: string, count: number): { fields: string[]; end: number } {
  const end = 3 * Math.max(12, count);
  if (!line.slice(0, end).includes('\t'))
    return { fields: Array.from({ length: count }, (_, i) => line.slice(3 * i, 3 * i + 3)), end };
  const found = [...line.matchAll(/\s*-?\d+(?![.\d])/gy)].slice(0, Math.max(12, count));
  return {
    fields: Array.from({ length: count }, (_, i) => found.at(i)?.[0] ?? ''),
    end: found.map(([text]) => text).join('').length,
  };
}

/** At most `most` lines with `quanta` numbers for each level. */
export function readLines(
  source: Source,
  quanta: number,
  most: number,
  warn: (message: string) => void,
): AssignedLine[] {
  const lines: AssignedLine[] = [];
  const unread: number[] = [];
  for (const [row, line] of source.lines.entries()) {
    if (line.trim() === '') {
      if (lines.length === 0) continue;
      warn(`${place(source, row)}: a blank line ends the list, as in SPFIT; the lines after it are not fitted`);
      break;
    }
    if (lines.length >= most) {
      warn(`${place(source, row)}: the file is longer than NLINE = ${most}; this line and the rest are not fitted`);
      break;
    }
    const { fields, end } = quantaOf(line, 2 * quanta);
    const numbers = fields.map(Number);
    if (!numbers.every(Number.isInteger) || fieldsOf(source, row, end)[0] === undefined) {
      unread.push(row);
      continue;
    }
    const [frequency, error, weight] = numbersOf(source, row, [0, 0.01, 1], end);
    if (error === 0) throw refusal(source, row, 'ERR is 0; give the uncertainty of the line');
    const unit = error < 0 ? MHZ_PER_WAVENUMBER : 1;
    lines.push({
      row,
      upper: numbers.slice(0, quanta),
      lower: numbers.slice(quanta),
      frequency: frequency * unit,
      error: Math.abs(error) * unit,
      weight: Math.max(1e-30, Math.abs(weight)),
      isInfrared: error < 0,
    });
  }
  if (unread.length > 0)
    warn(
      `${place(source, unread[0])}: skipped (${unread.length} such lines in all): expected quanta in fields of 3 columns, then a frequency from column ${3 * Math.max(12, 2 * quanta) + 1}`,
    );
  return lines;
}
