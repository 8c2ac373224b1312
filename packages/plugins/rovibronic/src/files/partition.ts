import { below, JobError, quoted, type PrepareContext } from '@spindrift/core';
import { parseNumber } from '@spindrift/formats';
import type { PartitionTable } from '../model/model.js';
import { valueOf } from '../units.js';
import { forEachRow } from './rows.js';

/** The first numbers of a row that has at least so many. */
export function numbersOf(row: string, count: number, expected: string): number[] {
  const fields = row.trim().split(/[\s;]+|,\s/, count);
  const numbers = fields.map((field) => Number(field) || parseNumber(field));
  if (numbers.length < count || !numbers.every(Number.isFinite))
    throw new JobError([], `expected ${expected}, but got ${quoted(row)}`);
  return numbers;
}

/** From a table by temperature, or an ExoMol `.pf` file. */
export async function readPartition(
  given: string | Readonly<Record<string, number>>,
  { readFile }: PrepareContext,
): Promise<PartitionTable> {
  const table: [number, number][] = [];
  if (typeof given === 'string')
    await forEachRow(given, readFile, (row) => {
      const [temperature, value] = numbersOf(row, 2, 'a temperature and Q');
      if (temperature > 0 && value > 0) table.push([temperature, value]);
    });
  else
    for (const [key, value] of Object.entries(given))
      table.push([below([key], () => valueOf(key, 'temperature')), value]);
  if (table.length === 0 || table.some(([temperature]) => temperature <= 0))
    throw new JobError([], 'needs values of Q at temperatures above zero');
  return table.sort((a, b) => a[0] - b[0]);
}
