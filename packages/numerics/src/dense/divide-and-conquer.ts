// Cuppen (1981): a tridiagonal matrix is two halves plus a matrix of rank one. Eigenvectors are rows here, so that
// rotating and reordering them runs along memory.
import { address, withWorkspace, type Workspace } from '../memory.js';
import { blockAt, entryAddress, part, type Block } from './block.js';
import { deflate, LEFT, RIGHT } from './deflation.js';
import { kernels } from './kernels.js';
import { setProduct } from './product.js';
import { iterateQl } from './ql.js';

const LARGEST_FOR_QL = 24;

/**
 * Replaces the diagonal by the eigenvalues, in no order, and returns the eigenvectors as rows. The off-diagonal must
 * not be negative, and is destroyed.
 */
export function eigenTridiagonal(diagonal: Float64Array, offDiagonal: Float64Array, workspace: Workspace): Block {
  const n = diagonal.length;
  const entries = workspace.float64(n * n);
  for (let i = 0; i < n; i++) entries[i * n + i] = 1;
  const vectors = blockAt(address(entries), n, n, false);

  function solve(first: number, size: number): void {
    const own = part(vectors, first, first, size, size);
    if (size <= LARGEST_FOR_QL) {
      iterateQl(address(diagonal) + 8 * first, address(offDiagonal) + 8 * first, size, own);
      return;
    }
    const split = 4 * Math.round(size / 8);
    const coupling = offDiagonal[first + split - 1];
    diagonal[first + split - 1] -= coupling;
    diagonal[first + split] -= coupling;
    solve(first, split);
    solve(first + split, size - split);
    const d = diagonal.subarray(first, first + size);
    withWorkspace((scratch) => merge(d, own, entries.subarray(first * n + first), split, 2 * coupling, scratch));
  }

  solve(0, n);
  return vectors;
}

/** Joins the eigensystems of two halves. `entries` is the memory of `vectors`. */
function merge(
  d: Float64Array,
  vectors: Block,
  entries: Float64Array,
  split: number,
  rho: number,
  workspace: Workspace,
): void {
  const n = d.length;
  const stride = vectors.rowStride / 8;
  const z = workspace.float64(n);
  const halves = workspace.int32(n).fill(LEFT, 0, split).fill(RIGHT, split);
  for (let i = 0; i < n; i++) z[i] = Math.SQRT1_2 * entries[i * stride + (i < split ? split - 1 : split)];
  const { coupled, deflated } = deflate({ d, z, rho, vectors, halves });
  const k = coupled.length;
  if (k === 1) d[coupled[0]] += rho * z[coupled[0]] ** 2;
  if (k <= 1) return;

  // With the old vectors grouped by where they are zero, the product skips half its work.
  const old = blockAt(workspace.reserve(8 * k * n), k, n, false);
  const places = workspace.int32(k);
  const poles = workspace.float64(k);
  const weights = workspace.float64(k);
  const { copyNumbers } = kernels();
  let place = 0;
  const [leftEnd, mixedEnd] = [LEFT, LEFT | RIGHT, RIGHT].map((group) => {
    for (let i = 0; i < k; i++) {
      if (halves[coupled[i]] !== group) continue;
      poles[i] = d[coupled[i]];
      weights[i] = z[coupled[i]];
      places[i] = place;
      copyNumbers(entryAddress(old, place++, 0), entryAddress(vectors, coupled[i], 0), n);
    }
    return place;
  });

  // The new vectors take the first k rows, so deflated ones move out of those.
  const vacant = coupled.filter((row) => row >= k);
  deflated
    .filter((row) => row < k)
    .forEach((row, i) => {
      copyNumbers(entryAddress(vectors, vacant[i], 0), entryAddress(vectors, row, 0), n);
      d[vacant[i]] = d[row];
    });

  const mixing = solveSecular(poles, weights, rho, places, d, workspace);
  const combine = (firstOld: number, count: number, column: number, columns: number): void => {
    if (count === 0) for (let i = 0; i < k; i++) entries.fill(0, i * stride + column, i * stride + column + columns);
    else
      setProduct(
        part(vectors, 0, column, k, columns),
        part(mixing, 0, firstOld, k, count),
        part(old, firstOld, column, count, columns),
      );
  };
  combine(0, mixedEnd, 0, split);
  combine(leftEnd, k - leftEnd, split, n - split);
}

/** The eigenvectors of diag(poles) + ρ·z·zᵀ as rows, with entry i at places[i]. Its eigenvalues go to `roots`. */
function solveSecular(
  poles: Float64Array,
  z: Float64Array,
  rho: number,
  places: Int32Array,
  roots: Float64Array,
  workspace: Workspace,
): Block {
  const { secularRoot, secularVector } = kernels();
  const k = poles.length;
  const rows = blockAt(workspace.reserve(8 * k * k), k, k, false);
  const products = workspace.float64(k).fill(1);
  const [polesAt, zAt, productsAt, placesAt] = [poles, z, products, places].map(address);
  for (let j = 0; j < k; j++) {
    roots[j] = secularRoot(polesAt, zAt, k, rho, j, entryAddress(rows, j, 0), productsAt);
    if (Number.isNaN(roots[j])) throw new Error('eigenproblem: the secular equation did not converge');
  }
  // The z for which the computed roots are exact keeps the vectors orthogonal, however close the roots are.
  for (let i = 0; i < k; i++) z[i] = Math.sign(z[i]) * Math.sqrt(-products[i]);
  for (let j = 0; j < k; j++) secularVector(entryAddress(rows, j, 0), zAt, k, placesAt, productsAt);
  return rows;
}
