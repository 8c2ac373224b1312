import { JobError } from '@spindrift/core';
import { parseNumber } from '../readers/number.js';

export interface Row {
  /** From 1. */
  readonly line: number;
  readonly fields: readonly string[];
  /** NaN for a field that is no number. */
  readonly numbers: readonly number[];
}

/** The lines that hold more than a comment. Commas separate fields only where they cannot be decimal commas. */
export function rowsOf(text: string): Row[] {
  return text.split('\n').flatMap((whole, i) => {
    const line = whole.replace(/[#!].*/, '').trim();
    const separator = line.includes('.') || /,\s|^[^\s;]*,[^\s;]*,[^\s;]*$/.test(line) ? /[\s;,|"]+/ : /[\s;|"]+/;
    const fields = line.split(separator).filter((field) => /[^,]/.test(field));
    return fields.length > 0 ? [{ line: i + 1, fields, numbers: fields.map(parseNumber) }] : [];
  });
}

export function refuseLine(name: string, line: number, reason: string): never {
  throw new JobError([], `${name}:${line}: ${reason}`);
}
