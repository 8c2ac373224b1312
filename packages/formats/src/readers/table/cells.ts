import { JobError } from '@spindrift/core';
import { parseNumber } from '../number.js';
import type { Fields } from './fields.js';

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [SPACE, PLUS, COMMA, MINUS, POINT, ZERO, NINE, CAPITAL_E, SMALL_E] = [32, 43, 44, 45, 46, 48, 57, 69, 101];
/** `1.234` and `1,234` are doubtful: their mark may stand between thousands. */
const [WHOLE, SURE_POINT, DOUBTFUL_POINT, SURE_COMMA, DOUBTFUL_COMMA, FORMS] = [0, 1, 2, 3, 4, 5];

/** Reads the numbers of a table, and keeps track of the decimal marks of each column. */
export class Cells {
  /** For each column and form of number, the first line that has it, or 0. */
  readonly #seen: Int32Array;
  /** Where the number that was last scanned ends, or −1 if there was none, and its form. */
  #stop = 0;
  #form = WHOLE;

  constructor(readonly width: number) {
    this.#seen = new Int32Array(FORMS * width);
  }

  /** NaN if the field is not a number. */
  number(fields: Fields, column: number): number {
    const end = fields.ends[column];
    if (fields.starts[column] === end) return NaN;
    const value = this.#scan(fields.text, fields.starts[column], end, true);
    if (this.#stop !== end) return this.#unusual(fields, column);
    this.#note(column, this.#form, fields.line);
    return value;
  }

  /** The quick way, for a line that need not be split: fills `row` if it is nothing but a plain number in each place. */
  plainRow({ text, from, to, line, mark }: Fields, row: Float64Array): boolean {
    let at = from;
    for (let column = 0; column < row.length; column++) {
      while (text.charCodeAt(at) === SPACE) at++;
      row[column] = this.#scan(text, at, to, mark !== COMMA);
      at = this.#stop;
      if (at < 0 || !Number.isFinite(row[column])) return false;
      if (at < to ? text.charCodeAt(at++) !== mark : column < row.length - 1) return false;
      this.#note(column, this.#form, line);
    }
    return at === to;
  }

  /** Refuses marks that may be decimal or stand between thousands, where the table does not show which. */
  checkMarks(commaSeparates: boolean, ignored: (column: number) => boolean): void {
    const columns = Array.from({ length: this.width }, (_, i) => this.#seen.subarray(FORMS * i, FORMS * (i + 1)));
    const anywhere = (form: number): boolean => columns.some((seen) => seen[form] > 0);
    const [points, commas] = [anywhere(SURE_POINT), anywhere(SURE_COMMA)];
    columns.forEach((seen, column) => {
      if (ignored(column)) return;
      const point = seen[SURE_POINT] || seen[DOUBTFUL_POINT];
      const comma = seen[SURE_COMMA] || seen[DOUBTFUL_COMMA];
      const remedy = 'save the table with one decimal mark, and without separators between thousands';
      if (point && comma)
        throw new JobError(
          [],
          `column ${column + 1} has a point in line ${point} and a comma in line ${comma}; ${remedy}`,
        );
      const doubt = point
        ? !seen[SURE_POINT] && commas && !points
        : comma && !seen[SURE_COMMA] && !commas && (points || commaSeparates || seen[WHOLE] > 0);
      if (doubt)
        throw new JobError(
          [],
          `line ${point || comma}, column ${column + 1}: the ${point ? 'point' : 'comma'} may be decimal or stand between thousands; ${remedy}`,
        );
    });
  }

  /** The number in ASCII that starts at `start`. */
  #scan(text: string, start: number, limit: number, allowsComma: boolean): number {
    const sign = text.charCodeAt(start);
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    let at = first;
    let mantissa = 0;
    let markAt = -1;
    let isComma = false;
    let code = 0;
    for (; at < limit; at++) {
      code = text.charCodeAt(at);
      if (code >= ZERO && code <= NINE) mantissa = 10 * mantissa + (code - ZERO);
      else if (markAt < 0 && (code === POINT || (code === COMMA && allowsComma))) {
        markAt = at;
        isComma = code === COMMA;
      } else break;
    }
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    let isDoubtful = decimals === 3 && markAt > first && markAt <= first + 3 && text.charCodeAt(first) !== ZERO;
    this.#stop = -1;
    if (at - first <= Number(markAt >= 0)) return NaN;

    let power = -decimals;
    if (at < limit && (code === SMALL_E || code === CAPITAL_E)) {
      const exponentSign = text.charCodeAt(++at);
      const digits = exponentSign === MINUS || exponentSign === PLUS ? ++at : at;
      let exponent = 0;
      for (; at < limit && (code = text.charCodeAt(at)) >= ZERO && code <= NINE; at++)
        exponent = 10 * exponent + (code - ZERO);
      if (at === digits) return NaN;
      power += exponentSign === MINUS ? -exponent : exponent;
      isDoubtful = false;
    }
    this.#stop = at;
    this.#form = markAt < 0 ? WHOLE : (isComma ? SURE_COMMA : SURE_POINT) + Number(isDoubtful);

    // Where both factors are exact, one operation rounds correctly (Clinger 1990).
    if (mantissa >= 2 ** 53 || power < -22 || power > 22) {
      const written = text.slice(start, at);
      return Number(isComma ? written.replace(',', '.') : written);
    }
    const magnitude = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return sign === MINUS ? -magnitude : magnitude;
  }

  #note(column: number, form: number, line: number): void {
    this.#seen[FORMS * column + form] ||= line;
  }

  #unusual(fields: Fields, column: number): number {
    const field = fields.field(column);
    const value = parseNumber(field);
    if (Number.isNaN(value)) return NaN;
    const mark = field.includes(',') ? SURE_COMMA : field.includes('.') ? SURE_POINT : WHOLE;
    this.#note(column, mark + Number(/^\D?[1-9]\d{0,2}[.,]\d{3}$/.test(field)), fields.line);
    return value;
  }
}
