/** Stevens parameters in cm⁻¹: a bare list, or the output of SIMPRE. */
import { JobError, quoted } from '@spindrift/core';
import { decodeText } from '../text.js';
import { refuseLine, rowsOf, type Row } from './rows.js';

export interface StevensEntry {
  readonly k: number;
  readonly q: number;
  /** Bₖ^q */
  readonly B: number;
  /** Aₖ^q⟨rᵏ⟩, which SIMPRE prints with more digits. */
  readonly A?: number;
}

const LISTED = [2, 4, 6].flatMap((k) => Array.from({ length: 2 * k + 1 }, (_, i) => ({ k, q: k - i })));

/** SIMPRE 1.1 prints the parameters of the molecule turned by 180° about z: those of odd q have the opposite sign. */
function simpreTable(rows: readonly Row[], name: string): StevensEntry[] {
  const body = rows.filter(({ fields }) => !/^-+$/.test(fields[0]));
  const end = body.findIndex(({ numbers }) => Number.isNaN(numbers[0]));
  const entries = body.slice(0, end < 0 ? undefined : end).map(({ line, fields, numbers }) => {
    const [k, q, A, B] = numbers;
    if (numbers.length !== 4 || !numbers.every(Number.isFinite) || !LISTED.some((at) => at.k === k && at.q === q))
      refuseLine(name, line, `expected k, q, Akq<rk> and Bkq, but got ${quoted(fields.join(' '))}`);
    return { k, q, A: (-1) ** q * A, B: (-1) ** q * B };
  });
  const distinct = new Set(entries.map(({ k, q }) => `${k},${q}`)).size;
  if (distinct !== entries.length || ![14, 27].includes(distinct))
    throw new JobError([], `${name}: its table has ${entries.length} rows, where each k and q should have one`);
  return entries;
}

/** A list has 27 values, or 14 without rank 6: k = 2, 4, 6, and q falling from k to −k. */
export function readStevensParameters(bytes: Uint8Array, name: string): StevensEntry[] {
  const rows = rowsOf(decodeText(bytes, name));
  const header = rows.findIndex(({ fields }) => /^k q Akq/i.test(fields.join(' ')));
  if (header >= 0) return simpreTable(rows.slice(header + 1), name);
  const values = rows.flatMap(({ line, fields, numbers }) => {
    if (Number.isNaN(numbers[0])) return [];
    if (!numbers.every(Number.isFinite)) refuseLine(name, line, `${quoted(fields.join(' '))} is not a number`);
    return numbers;
  });
  if (![14, 27].includes(values.length))
    throw new JobError(
      [],
      `${name}: has ${values.length} values; expected 27 (k = 2, 4, 6, with q falling from k to −k), or the output of SIMPRE`,
    );
  return values.map((B, i) => ({ ...LISTED[i], B }));
}
