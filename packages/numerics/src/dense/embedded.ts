import { address, withWorkspace, type Workspace } from '../memory.js';
import { blockAt, operated, type Block } from './block.js';
import { ascendingOrder } from './deflation.js';
import { eigenTridiagonal } from './divide-and-conquer.js';
import { kernels } from './kernels.js';
import type { LinearAlgebra } from './linear-algebra.js';
import { invertInPlace, solveInPlace } from './lu.js';
import type { DenseMatrix } from './matrix.js';
import { setProduct } from './product.js';
import { provider } from './provider.js';
import { iterateQl } from './ql.js';
import { TINY_PRODUCT, tinyProduct } from './tiny-product.js';
import { applyReflections, tridiagonalise } from './tridiagonal.js';

const COLUMNS_PER_GATHER = 8;

function blockOf(data: Float64Array, { rows, columns, complex }: DenseMatrix): Block {
  return blockAt(address(data), rows, columns, complex);
}

function copyIn(matrix: DenseMatrix, workspace: Workspace): Block {
  return blockOf(workspace.float64(matrix.data), matrix);
}

function isIdentity({ rows, columns, complex, data }: DenseMatrix): boolean {
  if (rows !== columns) return false;
  for (let at = 0, step = (complex ? 2 : 1) * (rows + 1); at < data.length;) {
    const next = Math.min(at + step, data.length);
    if (data[at++] !== 1) return false;
    while (at < next) if (data[at++] !== 0) return false;
  }
  return true;
}

/** Dense linear algebra in WebAssembly SIMD. It works everywhere, and gives the same bits on every machine. */
export const embeddedLinearAlgebra: LinearAlgebra = provider('embedded', {
  multiply(c, a, b, onA, onB) {
    if (a.data.length * c.columns * (c.complex ? 2 : 1) <= TINY_PRODUCT) return tinyProduct(c, a, b, onA, onB);
    withWorkspace((workspace) => {
      const result = workspace.float64(c.data.length);
      setProduct(blockOf(result, c), operated(copyIn(a, workspace), onA), operated(copyIn(b, workspace), onB));
      c.data.set(result);
    });
  },

  solve: (a, b) =>
    withWorkspace((workspace) => {
      const x = workspace.float64(b.data);
      const entries = workspace.float64(a.data);
      const factors = blockOf(entries, a);
      if (!isIdentity(b)) return solveInPlace(factors, blockOf(x, b)) ? x.slice() : undefined;
      const places = workspace.float64(a.rows);
      if (!invertInPlace(factors, blockOf(x, b), places)) return undefined;
      kernels().scatterColumns(address(x), address(places), a.rows, factors.complex, factors.address);
      return entries.slice();
    }),

  eigenHermitian: (a) =>
    withWorkspace((workspace) => {
      const n = a.rows;
      const { diagonal, offDiagonal, scale, phases, reflectors } = tridiagonalise(a, workspace);
      const rows = eigenTridiagonal(diagonal, offDiagonal, workspace);
      const order = workspace.int32(ascendingOrder(diagonal));
      const data = workspace.float64(a.data.length);
      const x = blockOf(data, a);
      for (let j = 0; j < n; j += COLUMNS_PER_GATHER) {
        const end = Math.min(n, j + COLUMNS_PER_GATHER);
        kernels().gatherColumns(rows.address, address(order), phases, n, j, end, x.complex, x.address);
      }
      applyReflections(reflectors, x);
      const values = new Float64Array(n);
      for (let j = 0; j < n; j++) values[j] = scale * diagonal[order[j]];
      return { values, vectors: { rows: n, columns: n, complex: a.complex, data: data.slice() } };
    }),

  eigenvaluesHermitian: (a) =>
    withWorkspace((workspace) => {
      const { diagonal, offDiagonal, scale } = tridiagonalise(a, workspace);
      iterateQl(address(diagonal), address(offDiagonal), a.rows);
      return diagonal.map((value) => scale * value).sort();
    }),
});
