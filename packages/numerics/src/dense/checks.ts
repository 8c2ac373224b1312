import type { DenseMatrix } from './matrix.js';

export function checkShape(task: string, { rows, columns, complex, data }: DenseMatrix): void {
  const whole = Number.isInteger(rows) && Number.isInteger(columns) && rows >= 0 && columns >= 0;
  if (whole && data.length === rows * columns * (complex ? 2 : 1)) return;
  const kind = complex ? 'complex' : 'real';
  throw new RangeError(`${task}: ${data.length} numbers do not make a ${kind} ${rows} × ${columns} matrix`);
}

export function checkSquare(task: string, a: DenseMatrix): void {
  checkShape(task, a);
  if (a.rows !== a.columns) throw new RangeError(`${task}: the matrix must be square, not ${a.rows} × ${a.columns}`);
}

/** The index of the first number that is not finite, or −1. */
export function findNonFinite(data: Float64Array): number {
  const { length } = data;
  let i = 0;
  // A finite sum has only finite terms.
  while (i + 3 < length && (data[i] + data[i + 1] + (data[i + 2] + data[i + 3])) * 0 === 0) i += 4;
  for (; i < length; i++) if (!Number.isFinite(data[i])) return i;
  return -1;
}

export function checkFinite(task: string, { columns, complex, data }: DenseMatrix, name = 'the matrix'): void {
  const index = findNonFinite(data);
  if (index < 0) return;
  const entry = complex ? Math.floor(index / 2) : index;
  const place = `(${Math.floor(entry / columns)}, ${entry % columns})`;
  throw new RangeError(`${task}: entry ${place} of ${name} is ${data[index]}, but must be finite`);
}
