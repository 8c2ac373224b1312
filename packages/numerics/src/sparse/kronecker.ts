import type { Complex } from '../complex.js';
import { bytes, type Exports } from '../generated/kronecker.js';
import { address, lazyKernels, type Workspace } from '../memory.js';
import { vectorKernels } from '../vector.js';
import { forEachEntry, type EntryVisitor, type SparseMatrix } from './matrix.js';

const kernels = lazyKernels<Exports>(bytes);

/** A stretch of a vector, read as a row-major table: the outer index counts rows, the inner one runs along them. */
export interface Segment {
  readonly rows: number;
  readonly width: number;
}

/** outer ⊗ inner, from one segment to another. Without `inner` it is the identity; with it, `outer` must be real. */
export interface KroneckerTerm {
  readonly source: number;
  readonly target: number;
  readonly outer: SparseMatrix;
  readonly inner?: SparseMatrix;
}

/** The matrix Σ outer ⊗ 1 + c·Σ outer ⊗ inner, where the number c is given with each product. */
export interface KroneckerSum {
  readonly sources: readonly Segment[];
  readonly targets: readonly Segment[];
  readonly terms: readonly KroneckerTerm[];
}

/** Where each segment starts in its vector, and after those the length of the vector. */
export function segmentStarts(segments: readonly Segment[]): number[] {
  const starts = [0];
  for (const { rows, width } of segments) starts.push(starts[starts.length - 1] + rows * width);
  return starts;
}

/** Visits the entries of the whole matrix; the same place may be visited more than once. */
export function forEachKroneckerEntry(
  { sources, targets, terms }: KroneckerSum,
  c: Complex,
  visit: EntryVisitor,
): void {
  const [sourceStart, targetStart] = [segmentStarts(sources), segmentStarts(targets)];
  for (const { source, target, outer, inner } of terms) {
    forEachEntry(outer, (outerRow, outerColumn, a, b) => {
      const row = targetStart[target] + outerRow * targets[target].width;
      const column = sourceStart[source] + outerColumn * sources[source].width;
      if (!inner) for (let i = 0; i < targets[target].width; i++) visit(row + i, column + i, a, b);
      else
        forEachEntry(inner, (i, j, re, im) =>
          visit(row + i, column + j, a * (c.re * re - c.im * im), a * (c.re * im + c.im * re)),
        );
    });
  }
}

/**
 * Applies a `KroneckerSum` without forming it. The scratch array starts with the multiples x, c·x, i·x and i·c·x of the
 * input, so that all coefficients are real. The inner factors fill the rest of it; then each row of the output is one
 * long sum of rows of the scratch array, held in registers.
 */
export class KroneckerOperator {
  readonly #targets: readonly Segment[];
  readonly #length: number;
  readonly #isComplex: boolean;
  readonly #scratch: number;
  readonly #inner: { table: number; terms: number; rowEnd: number; offset: number; value: number };
  readonly #outer: { rowStart: number; offset: number; value: number };

  constructor({ sources, targets, terms }: KroneckerSum, workspace: Workspace) {
    const sourceStart = segmentStarts(sources);
    this.#targets = targets;
    this.#length = sourceStart[sources.length];
    this.#isComplex = terms.some(({ outer, inner }) => (inner ?? outer).imaginary !== undefined);
    const copy = 16 * this.#length;

    let used = (this.#isComplex ? 4 : 2) * copy;
    const table: number[] = [];
    const rowEnd: number[] = [];
    const offset: number[] = [];
    const value: number[] = [];
    const origins = terms.map(({ source, target, inner }) => {
      if (!inner) return 16 * sourceStart[source];
      const { rows, width } = sources[source];
      const origin = used;
      used += 16 * rows * targets[target].width;
      table.push(copy + 16 * sourceStart[source], origin, rows, width, inner.rows);
      for (let i = 0; i < inner.rows; i++) {
        for (let k = inner.rowStart[i]; k < inner.rowStart[i + 1]; k++) {
          if (inner.real[k] !== 0) {
            offset.push(16 * inner.column[k]);
            value.push(inner.real[k]);
          }
          if (inner.imaginary && inner.imaginary[k] !== 0) {
            offset.push(2 * copy + 16 * inner.column[k]);
            value.push(inner.imaginary[k]);
          }
        }
        rowEnd.push(offset.length);
      }
      return origin;
    });

    this.#scratch = workspace.reserve(used);
    this.#inner = {
      table: address(workspace.int32(table)),
      terms: table.length / 5,
      rowEnd: address(workspace.int32(rowEnd)),
      offset: address(workspace.int32(offset)),
      value: address(workspace.float64(value)),
    };
    this.#outer = mergeOuterFactors(targets, terms, origins, 2 * copy, workspace);
  }

  /** y = (Σ outer ⊗ 1 + c·Σ outer ⊗ inner)·x */
  apply(x: Float64Array, y: Float64Array, c: Complex): void {
    const [vectors, stages] = [vectorKernels(), kernels()];
    const [scratch, length, inner, outer] = [this.#scratch, this.#length, this.#inner, this.#outer];
    const input = address(x);
    vectors.scale(scratch, 1, 0, input, length);
    vectors.scale(scratch + 16 * length, c.re, c.im, input, length);
    if (this.#isComplex) {
      vectors.scale(scratch + 32 * length, 0, 1, input, length);
      vectors.scale(scratch + 48 * length, -c.im, c.re, input, length);
    }
    stages.innerStage(scratch, inner.table, inner.terms, inner.rowEnd, inner.offset, inner.value);
    let output = address(y);
    let rowStart = outer.rowStart;
    for (const { rows, width } of this.#targets) {
      stages.outerStage(output, rows, width, scratch, rowStart, outer.offset, outer.value);
      output += 16 * rows * width;
      rowStart += 4 * rows;
    }
  }
}

/** One sparse row for each row of the output, whose columns are byte offsets into the scratch array. */
function mergeOuterFactors(
  targets: readonly Segment[],
  terms: readonly KroneckerTerm[],
  origins: readonly number[],
  timesI: number,
  workspace: Workspace,
): { rowStart: number; offset: number; value: number } {
  const firstRow = segmentStarts(targets.map(({ rows }) => ({ rows, width: 1 })));
  // Entry r + 2 counts row r. After the running sum, entry r + 1 is its next free place, and in the end its end.
  const rowStart = workspace.int32(firstRow[targets.length] + 2);
  for (const { target, outer } of terms) {
    const { rowStart: start, real, imaginary } = outer;
    for (let row = 0, at = firstRow[target] + 2; row < outer.rows; row++, at++) {
      if (!imaginary) rowStart[at] += start[row + 1] - start[row];
      else
        for (let k = start[row]; k < start[row + 1]; k++)
          rowStart[at] += Number(real[k] !== 0) + Number(imaginary[k] !== 0);
    }
  }
  for (let at = 1; at < rowStart.length; at++) rowStart[at] += rowStart[at - 1];

  const offset = workspace.int32(rowStart[rowStart.length - 1]);
  const value = workspace.float64(offset.length);
  terms.forEach(({ target, outer: { rows, rowStart: start, column, real, imaginary } }, index) => {
    const origin = origins[index];
    const stride = 16 * targets[target].width;
    for (let row = 0, at = firstRow[target] + 1, k = start[0]; row < rows; row++, at++) {
      let next = rowStart[at];
      for (const end = start[row + 1]; k < end; k++) {
        if (!imaginary || real[k] !== 0) {
          offset[next] = origin + stride * column[k];
          value[next++] = real[k];
        }
        if (imaginary && imaginary[k] !== 0) {
          offset[next] = origin + stride * column[k] + timesI;
          value[next++] = imaginary[k];
        }
      }
      rowStart[at] = next;
    }
  });
  return { rowStart: address(rowStart), offset: address(offset), value: address(value) };
}
