import { JobError } from '@spindrift/core';
import { parseNumber } from '../number.js';
import type { Fields } from './fields.js';

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [PLUS, COMMA, MINUS, POINT, ZERO] = [43, 44, 45, 46, 48];
/** `1.234` and `1,234` are doubtful: their mark may stand between thousands. */
const [WHOLE, SURE_POINT, DOUBTFUL_POINT, SURE_COMMA, DOUBTFUL_COMMA, FORMS] = [0, 1, 2, 3, 4, 5];

/** Reads the numbers of a table, and keeps track of the decimal marks of each column. */
export class Cells {
  /** For each column and form of number, the first line that has it, or 0. */
  readonly #seen: Int32Array;

  constructor(readonly width: number) {
    this.#seen = new Int32Array(FORMS * width);
  }

  /** NaN if the field is not a number. */
  number(fields: Fields, column: number): number {
    const { text } = fields;
    const end = fields.ends[column];
    let at = fields.starts[column];
    if (at === end) return NaN;
    const sign = text.charCodeAt(at);
    if (sign === MINUS || sign === PLUS) at++;

    const first = at;
    let mantissa = 0;
    let markAt = -1;
    for (; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) mantissa = 10 * mantissa + (code - ZERO);
      else if ((code === POINT || code === COMMA) && markAt < 0) markAt = at;
      else break;
    }
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    if (at - first === Number(markAt >= 0)) return this.#unusual(fields, column);
    const isDoubtful =
      at === end && decimals === 3 && markAt > first && markAt <= first + 3 && text.charCodeAt(first) !== ZERO;
    const isComma = markAt >= 0 && text.charCodeAt(markAt) === COMMA;

    let exponent = 0;
    if (at < end) {
      if ((text.charCodeAt(at++) | 32) !== 101) return this.#unusual(fields, column);
      const exponentSign = text.charCodeAt(at);
      if (exponentSign === MINUS || exponentSign === PLUS) at++;
      if (at >= end) return NaN;
      for (; at < end; at++) {
        const digit = text.charCodeAt(at) - ZERO;
        if (digit < 0 || digit > 9) return this.#unusual(fields, column);
        exponent = 10 * exponent + digit;
      }
      if (exponentSign === MINUS) exponent = -exponent;
    }
    this.#note(column, markAt < 0 ? WHOLE : (isComma ? SURE_COMMA : SURE_POINT) + Number(isDoubtful), fields.line);

    // Where both factors are exact, one operation rounds correctly (Clinger 1990).
    const power = exponent - decimals;
    if (mantissa >= 2 ** 53 || Math.abs(power) > 22) {
      const field = text.slice(fields.starts[column], end);
      return Number(isComma ? field.replace(',', '.') : field);
    }
    const magnitude = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return sign === MINUS ? -magnitude : magnitude;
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
