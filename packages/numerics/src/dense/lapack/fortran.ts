import type { DenseMatrix } from '../matrix.js';

/** A Fortran routine takes pointers, and after them the length of each character argument. */
export type FortranRoutine = (...values: (ArrayBufferView | number)[]) => void;

/** Finds a routine with so many pointer arguments, of which so many are characters. Throws if it is missing. */
export type Binder = (name: string, pointers: number, characters: number) => FortranRoutine;

/** Scalars live in buffers that are made once: a new typed array costs as much as a small product. */
export function integers(count: number): Int32Array[] {
  return Array.from({ length: count }, () => new Int32Array(1));
}

export function letter(text: string): Uint8Array {
  return Uint8Array.of(text.charCodeAt(0));
}

/**
 * A copy of a square matrix with a spare column after it. While it tridiagonalises, OpenBLAS 0.3.21 reads one stride
 * beyond the end of a row (in `zgemv`), which ends the process if that address is not mapped.
 */
export function paddedCopy({ rows, data }: DenseMatrix): Float64Array {
  const copy = new Float64Array(data.length + 2 * rows);
  copy.set(data);
  return copy.subarray(0, data.length);
}

/** A transposed copy, with its imaginary parts times `sign`. Strips of eight rows use whole cache lines. */
export function transposed(
  data: Float64Array,
  rows: number,
  columns: number,
  complex: boolean,
  sign = 1,
): Float64Array {
  const result = new Float64Array(data.length);
  for (let first = 0; first < rows; first += 8) {
    const end = Math.min(rows, first + 8);
    for (let j = 0; j < columns; j++) {
      for (let i = first; i < end; i++) {
        const from = i * columns + j;
        const to = j * rows + i;
        if (complex) {
          result[2 * to] = data[2 * from];
          result[2 * to + 1] = sign * data[2 * from + 1];
        } else result[to] = data[from];
      }
    }
  }
  return result;
}
