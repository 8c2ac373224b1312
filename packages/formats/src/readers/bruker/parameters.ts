import { JobError, quoted, type DataFile } from '@spindrift/core';
import { decodeText } from '../../text.js';
import { parseNumber } from '../number.js';

const MOST_BYTES = 20e6;

/** The lines of `KEY value` in a `.DSC` or `.par` file. */
export class Parameters {
  readonly #values = new Map<string, string>();

  constructor(readonly file: DataFile) {
    const { bytes, path } = file;
    if (bytes.length > MOST_BYTES) throw new JobError([], `${path} is too large for a file of parameters`);
    // Old consoles pad the file with zero bytes, which UTF-16 needs.
    const isWide = bytes.subarray(0, 4).includes(0);
    const text = decodeText(isWide ? bytes : bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1), path);
    for (const line of text.replaceAll('\\\n', file.extension === 'dsc' ? '' : '\n').split('\n')) {
      // The history of manipulations repeats keys, for the files that this one was made from.
      if (line.startsWith('#MHL')) break;
      const [, key, value] = /^(\w+)\s+(.*)$/s.exec(line.trim()) ?? [line, line.trim(), ''];
      if (/^\w+$/.test(key) && !this.#values.has(key)) this.#values.set(key, value);
    }
  }

  has(key: string): boolean {
    return this.#values.has(key);
  }

  /** Without its quotes; nothing if it is left out or empty. */
  text(key: string): string | undefined {
    return (
      this.#values
        .get(key)
        ?.replace(/^'(.*)'$/, '$1')
        .trim() || undefined
    );
  }

  /** Nothing if it is left out or empty. */
  optional(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const value = parseNumber(text);
    if (!Number.isFinite(value)) throw this.wrong(key, 'a number');
    return value;
  }

  number(key: string): number {
    const value = this.optional(key);
    if (value === undefined) throw this.wrong(key, 'a number');
    return value;
  }

  count(key: string): number {
    const value = this.optional(key);
    if (value === undefined || !Number.isInteger(value) || value < 1) throw this.wrong(key, 'a number of points');
    return value;
  }

  wrong(key: string, expected: string): JobError {
    const text = this.text(key);
    const found = text === undefined ? 'is missing' : `is ${quoted(text)}`;
    return new JobError([], `${key} ${found} in ${this.file.path}; expected ${expected}`);
  }
}
