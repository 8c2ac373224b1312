/** The point charges of NJA-CFS: label, signed charge, displacement and three coordinates, in Å. */
import { JobError, quoted, type Vector } from '@spindrift/core';
import { decodeText } from '../text.js';
import { refuseLine, rowsOf } from './rows.js';

export interface ListedCharge {
  readonly line: number;
  readonly charge: number;
  readonly displacement: number;
  readonly position: Vector;
}

const EXPECTED = 'a label, the charge, a displacement and three coordinates';

/** With `spherical`, the coordinates are r, θ and φ, in radians. */
export function readCharges(bytes: Uint8Array, name: string, spherical: boolean): ListedCharge[] {
  const charges = rowsOf(decodeText(bytes, name)).flatMap(({ line, fields, numbers }): ListedCharge[] => {
    const isTitle = numbers.filter(Number.isFinite).length < 3;
    if (isTitle && !(/^[A-Z][a-z]?\d*$/.test(fields[0]) && Number.isFinite(numbers[1]))) return [];
    if (fields.length !== 6 || !numbers.slice(1).every(Number.isFinite))
      refuseLine(name, line, `expected ${EXPECTED}, but got ${quoted(fields.join(' '))}`);
    const [, charge, displacement, a, b, c] = numbers;
    const position: Vector = spherical
      ? [a * Math.sin(b) * Math.cos(c), a * Math.sin(b) * Math.sin(c), a * Math.cos(b)]
      : [a, b, c];
    return [{ line, charge, displacement, position }];
  });
  if (charges.length === 0) throw new JobError([], `${name}: holds no charges; each line has ${EXPECTED}`);
  return charges;
}
