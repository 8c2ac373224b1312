/** Pulse shapes: amplitude and phase in degrees, as a table or in Bruker's JCAMP-DX. */
import { JobError, quoted, readData, type PrepareContext } from '@spindrift/core';
import { decodeText, parseNumber, readers } from '@spindrift/formats';

export interface Shape {
  readonly amplitude: ArrayLike<number>;
  /** In radians. */
  readonly phase: ArrayLike<number>;
}

function brukerRows(text: string, path: string): number[][] {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/\$\$.*/, '').trim());
  const start = lines.findIndex((line) => /^##XYPOINTS\s*=/i.test(line)) + 1;
  const end = lines.findIndex((line, i) => i >= start && line.startsWith('##'));
  if (end < 0) throw new JobError([], `${path}: ##END is missing; the file is cut short`);
  const rows = lines.slice(start, end).flatMap((line, i) => {
    const row = line
      .replace(/[,;]$/, '')
      .split(line.includes(';') ? /\s*;\s*/ : /\s*,\s*|\s+/)
      .map(parseNumber);
    if (line !== '' && row.length !== 2)
      throw new JobError([], `${path}, line ${start + i + 1}: expected "amplitude, phase", but got ${quoted(line)}`);
    return line === '' ? [] : [row];
  });
  const promised = Number(/^\s*##NPOINTS\s*=\s*(\d+)/im.exec(text)?.[1] ?? rows.length);
  if (promised !== rows.length)
    throw new JobError([], `${path}: ##NPOINTS is ${promised}, but there are ${rows.length} points`);
  return rows;
}

async function rowsOf(path: string, { readFile, warn }: PrepareContext): Promise<number[][]> {
  const bytes = await readFile(path);
  const text = decodeText(bytes, path);
  if (/^\s*##XYPOINTS\s*=/im.test(text)) return brukerRows(text, path);
  const table = readers.filter(({ name }) => name === 'table');
  const { variables, warnings } = await readData(table, () => Promise.resolve(bytes), path, {
    columns: [{ name: 'amplitude' }, { name: 'phase', unit: 'deg' }],
  });
  for (const warning of warnings) warn(warning);
  return Array.from(variables.amplitude.values, (amplitude, i) => [amplitude, variables.phase.values[i]]);
}

export async function readShape(path: string, context: PrepareContext): Promise<Shape> {
  const rows = await rowsOf(path, context);
  if (rows.length === 0) throw new JobError([], `${path}: has no points`);
  const broken = rows.findIndex((row) => !row.every(Number.isFinite));
  if (broken >= 0)
    throw new JobError([], `${path}: point ${broken + 1} needs two numbers, the amplitude and the phase in degrees`);
  return { amplitude: rows.map(([amplitude]) => amplitude), phase: rows.map(([, phase]) => (phase * Math.PI) / 180) };
}
