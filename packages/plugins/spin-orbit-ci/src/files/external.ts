/** Parameters in MOPAC's EXTERNAL format: lines of a name, an element and a value. */
import { JobError, quoted, suggest } from '@spindrift/core';
import { ELEMENTS } from '@spindrift/fermions';
import { parseNumber } from '@spindrift/formats';
import { NAMES } from '../nddo/published.js';
import { fieldsOf } from './fields.js';

/** By element, and then by name. */
export type Overrides = Readonly<Record<string, Readonly<Record<string, number>>>>;

const POSITIVE = ['ZS', 'ZP', 'ALP', 'GSS', 'HSP'];

export function readExternal(text: string, file: string): Overrides {
  const overrides: Record<string, Record<string, number>> = {};
  for (const [at, line] of text.split('\n').entries()) {
    const refusal = (reason: string): JobError => new JobError([], `${file}:${at + 1}: ${reason}`);
    const fields = fieldsOf(line.replace(/[*#].*/, ''));
    if (fields.length === 0) continue;
    const [name, value] = [fields[0].toUpperCase(), parseNumber(fields[2] ?? '')];
    if (name === 'END') break;
    if (!NAMES.includes(name)) throw refusal(`unknown parameter ${quoted(fields[0])}; ${suggest(name, NAMES)}`);
    if (fields.length !== 3 || !Number.isFinite(value))
      throw refusal(`expected a name, an element and a value, but got ${quoted(line.trim())}`);
    const element = ELEMENTS.find((symbol) => symbol.toLowerCase() === fields[1].toLowerCase());
    if (!element) throw refusal(`${quoted(fields[1])} is no element`);
    const isUnused = element === 'H' && (name === 'ZP' || name === 'HSP');
    if (POSITIVE.includes(name) && value <= 0 && !isUnused) throw refusal(`${name} must be positive, but is ${value}`);
    (overrides[element] ??= {})[name] = value;
  }
  if (Object.keys(overrides).length === 0) throw new JobError([], `${file}: has no parameters`);
  return overrides;
}
