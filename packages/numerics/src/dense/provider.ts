import { checkFinite, checkShape, checkSquare, findNonFinite } from './checks.js';
import type { Eigensystem, LinearAlgebra, Operation } from './linear-algebra.js';
import { asComplex, realMatrix, zeroMatrix, type DenseMatrix } from './matrix.js';

/** What differs between providers. The matrices of a call fit each other, are not empty, and are all real or all complex. */
export interface Routines {
  /** Fills `c`. */
  multiply(c: DenseMatrix, a: DenseMatrix, b: DenseMatrix, onA: Operation, onB: Operation): void;
  /** The entries of the solution; none if a pivot is zero. */
  solve(a: DenseMatrix, b: DenseMatrix): Float64Array | undefined;
  /** Both read the lower triangle alone. */
  eigenHermitian(a: DenseMatrix): Eigensystem;
  eigenvaluesHermitian(a: DenseMatrix): Float64Array;
}

/** Adds the checks and the special cases, so that all providers accept and refuse the same. */
export function provider(name: LinearAlgebra['name'], routines: Routines): LinearAlgebra {
  return {
    name,
    multiply: (a, b, operations) =>
      multiply(routines, a, b, operations?.a ?? 'none', operations?.b ?? 'none', operations?.into),
    solve: (a, b) => solve(routines, a, b),
    eigenHermitian(a) {
      checkSquare('eigenHermitian', a);
      checkFinite('eigenHermitian', a);
      if (a.rows === 0) return { values: new Float64Array(0), vectors: zeroMatrix(0, 0, a.complex) };
      return routines.eigenHermitian(a);
    },
    eigenvaluesHermitian(a) {
      checkSquare('eigenvaluesHermitian', a);
      checkFinite('eigenvaluesHermitian', a);
      return a.rows === 0 ? new Float64Array(0) : routines.eigenvaluesHermitian(a);
    },
  };
}

function multiply(
  routines: Routines,
  a: DenseMatrix,
  b: DenseMatrix,
  onA: Operation,
  onB: Operation,
  into?: Float64Array,
): DenseMatrix {
  checkShape('multiply', a);
  checkShape('multiply', b);
  const rows = onA === 'none' ? a.rows : a.columns;
  const depth = onA === 'none' ? a.columns : a.rows;
  const bRows = onB === 'none' ? b.rows : b.columns;
  const columns = onB === 'none' ? b.columns : b.rows;
  if (depth !== bRows) {
    throw new RangeError(`multiply: the shapes ${rows} × ${depth} and ${bRows} × ${columns} do not fit`);
  }
  const complex = a.complex || b.complex;
  const c = into ? { rows, columns, complex, data: into } : zeroMatrix(rows, columns, complex);
  checkShape('multiply', c);
  if (c.data.length === 0 || depth === 0) return { ...c, data: c.data.fill(0) };
  if (!a.complex && b.complex && onB === 'none') routines.multiply(asReal(c), a, asReal(b), onA, onB);
  else routines.multiply(c, promoted(a, c.complex), promoted(b, c.complex), onA, onB);
  if (!hasFiniteBorder(c)) {
    checkFinite('multiply', a, 'the first factor');
    checkFinite('multiply', b, 'the second factor');
  }
  return c;
}

/** A factor's NaN or infinity spoils a whole row or column of the product, so it shows in the first column or row. */
function hasFiniteBorder({ rows, data }: DenseMatrix): boolean {
  const width = data.length / rows;
  let zero = 0;
  for (let at = 0; at < width; at++) zero += 0 * data[at];
  for (let at = width; at < data.length; at += width) zero += 0 * data[at];
  return zero === 0;
}

function solve(routines: Routines, a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  checkSquare('solve', a);
  checkShape('solve', b);
  if (a.rows !== b.rows) {
    throw new RangeError(`solve: the shapes ${a.rows} × ${a.columns} and ${b.rows} × ${b.columns} do not fit`);
  }
  checkFinite('solve', a);
  checkFinite('solve', b, 'the right-hand side');
  const complex = a.complex || b.complex;
  if (b.data.length === 0) return zeroMatrix(b.rows, b.columns, complex);
  const data = routines.solve(a, a.complex ? promoted(b, true) : asReal(b));
  if (!data) throw new RangeError('solve: the matrix is singular');
  if (findNonFinite(data) >= 0)
    throw new RangeError('solve: the matrix is so nearly singular that the solution overflows');
  return { rows: b.rows, columns: b.columns, complex, data };
}

/** A real matrix acts on real and imaginary parts alike, as on twice as many real columns. */
function asReal(b: DenseMatrix): DenseMatrix {
  return b.complex ? realMatrix(b.rows, 2 * b.columns, b.data) : b;
}

function promoted(a: DenseMatrix, complex: boolean): DenseMatrix {
  return complex ? asComplex(a) : a;
}
