import { JobError } from '@spindrift/core';
import { saysMissing } from '../number.js';

/** A blank stands for any run of blanks and tabs. */
export type Separator = '\t' | ';' | ',' | '|' | ' ';

export const MOST_COLUMNS = 10_000;
const [NEWLINE, SPACE, QUOTE, HASH] = [10, 32, 34, 35];

function isBlank(code: number): boolean {
  return code <= SPACE ? code !== NEWLINE : code === 0xa0 || (code >= 0x2000 && /\s/.test(String.fromCharCode(code)));
}

/** Steps through the lines of a text and finds their fields, without making a string of any. */
export class Fields {
  /** The line's place in the text, its end, and its number from 1. */
  from = 0;
  to: number;
  line = 0;
  /** None in a comment or a blank line. */
  count = 0;
  /** The places of each field, without its quotes and the blanks around it. */
  readonly starts = new Int32Array(MOST_COLUMNS);
  readonly ends = new Int32Array(MOST_COLUMNS);
  /** The separator's character code. */
  readonly mark: number;

  constructor(
    readonly text: string,
    readonly separator: Separator,
    from = 0,
    line = 1,
  ) {
    this.mark = separator.charCodeAt(0);
    this.to = from - 1;
    this.line = line - 1;
  }

  /** Moves to the next line, if there is one, and finds its fields. */
  next(): boolean {
    if (!this.nextUnsplit()) return false;
    this.split();
    return true;
  }

  nextUnsplit(): boolean {
    const { text } = this;
    if (this.to + 1 >= text.length) return false;
    this.from = this.to + 1;
    const end = text.indexOf('\n', this.from);
    this.to = end < 0 ? text.length : end;
    this.line++;
    return true;
  }

  split(): void {
    this.count = 0;
    const first = this.#skipBlanks(this.from);
    if (first < this.to && !this.#isComment(first)) this.#splitFrom(first);
  }

  field(index: number): string {
    const start = this.starts[index];
    const field = this.text.slice(start, this.ends[index]);
    return this.text.charCodeAt(start - 1) === QUOTE ? field.replaceAll('""', '"').trim() : field;
  }

  all(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.field(index));
  }

  #isComment(at: number): boolean {
    const { text } = this;
    const code = text.charCodeAt(at);
    if (code === HASH) return !saysMissing(/^[^\s,;|]*/.exec(text.slice(at, at + 10))?.[0] ?? '');
    return code === 37 || code === 33 || (code === 59 && this.mark !== 59) || (code === 47 && text[at + 1] === '/');
  }

  #skipBlanks(at: number): number {
    const { text, to } = this;
    const kept = this.mark === SPACE ? -1 : this.mark;
    for (let code; at < to && isBlank((code = text.charCodeAt(at))) && code !== kept;) at++;
    return at;
  }

  /** The quote that closes a field. One that stands within a field, as in `X" (emu)`, is an ordinary character. */
  #closingQuote(open: number): number {
    const { text, to } = this;
    for (let at = open + 1; at < to; at++) {
      if (text.charCodeAt(at) !== QUOTE) continue;
      if (text.charCodeAt(at + 1) === QUOTE) at++;
      else {
        const next = this.#skipBlanks(at + 1);
        return next === to || (this.mark === SPACE ? next > at + 1 : text.charCodeAt(next) === this.mark) ? at : -1;
      }
    }
    return -1;
  }

  #splitFrom(at: number): void {
    const { text, to, starts, ends } = this;
    const mark = this.mark;
    let count = 0;
    for (;;) {
      if (count === MOST_COLUMNS) throw new JobError([], `a line of a table may have at most ${MOST_COLUMNS} fields`);
      const closing = text.charCodeAt(at) === QUOTE ? this.#closingQuote(at) : -1;
      starts[count] = closing < 0 ? at : at + 1;
      let end = closing;
      if (closing >= 0) at = this.#skipBlanks(closing + 1);
      else if (mark === SPACE) {
        while (at < to && !isBlank(text.charCodeAt(at))) at++;
        end = at;
        at = this.#skipBlanks(at);
      } else {
        while (at < to && text.charCodeAt(at) !== mark) at++;
        for (end = at; end > starts[count] && isBlank(text.charCodeAt(end - 1));) end--;
      }
      ends[count++] = end;
      if (at >= to) break;
      if (mark !== SPACE) at = this.#skipBlanks(at + 1);
      else if (text.charCodeAt(at) === HASH && this.#isComment(at)) break;
    }
    this.count = count;
  }
}
