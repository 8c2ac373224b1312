// Recursive LU decomposition and substitution (Toledo 1997): halving leaves nearly all the work to the product.
import { address } from '../memory.js';
import { blockAt, part, type Block } from './block.js';
import { kernels } from './kernels.js';
import { subtractProduct } from './product.js';

const PANEL_COLUMNS = 4;
const SUBSTITUTION_ROWS = 16;

/** About half, in whole tiles of the product. */
function half(n: number): number {
  return 4 * Math.ceil(n / 8);
}

/** B ← T⁻¹·B, where T is a triangle of `t`; the lower one has ones on its diagonal. */
export function solveTriangular(t: Block, triangle: 'lower' | 'upper', b: Block): void {
  const n = t.rows;
  if (n <= SUBSTITUTION_ROWS) {
    const upper = triangle === 'upper' ? 1 : 0;
    kernels().substitute(t.address, t.rowStride, n, upper, b.address, b.rowStride, b.columns, b.complex);
    return;
  }
  const m = half(n);
  const top = part(b, 0, 0, m, b.columns);
  const bottom = part(b, m, 0, n - m, b.columns);
  if (triangle === 'lower') {
    solveTriangular(part(t, 0, 0, m, m), triangle, top);
    subtractProduct(bottom, part(t, m, 0, n - m, m), top);
    solveTriangular(part(t, m, m, n - m, n - m), triangle, bottom);
  } else {
    solveTriangular(part(t, m, m, n - m, n - m), triangle, bottom);
    subtractProduct(top, part(t, 0, m, m, n - m), bottom);
    solveTriangular(part(t, 0, 0, m, m), triangle, top);
  }
}

/** Factors the columns `first` to `end` − 1 of A, exchanging the rows of B along. False if A is singular. */
function factor(a: Block, b: Block, first: number, end: number): boolean {
  if (end - first <= PANEL_COLUMNS) {
    return kernels().factorPanel(a.address, a.rows, first, end, b.address, b.rowStride, a.complex) !== 0;
  }
  const width = half(end - first);
  const middle = first + width;
  if (!factor(a, b, first, middle)) return false;
  const upper = part(a, first, middle, width, end - middle);
  solveTriangular(part(a, first, first, width, width), 'lower', upper);
  const below = a.rows - middle;
  subtractProduct(part(a, middle, middle, below, end - middle), part(a, middle, first, below, width), upper);
  return factor(a, b, middle, end);
}

/** B ← A⁻¹·B, and A ← its factors, for whole row-major matrices. False if A is singular. */
export function solveInPlace(a: Block, b: Block): boolean {
  if (!factor(a, b, 0, a.rows)) return false;
  solveTriangular(a, 'lower', b);
  solveTriangular(a, 'upper', b);
  return true;
}

/**
 * The same for B = I in three quarters of the work, as L⁻¹ is a triangle. Column j of B then holds column
 * `places[j]` of the inverse.
 */
export function invertInPlace(a: Block, identity: Block, places: Float64Array): boolean {
  const n = a.rows;
  for (let j = 0; j < n; j++) places[j] = j;
  if (!factor(a, blockAt(address(places), n, 1, false), 0, n)) return false;
  const strip = 12 * Math.ceil(n / 72);
  for (let j = 0; j < n; j += strip) {
    solveTriangular(part(a, j, j, n - j, n - j), 'lower', part(identity, j, j, n - j, Math.min(strip, n - j)));
  }
  solveTriangular(a, 'upper', identity);
  return true;
}
