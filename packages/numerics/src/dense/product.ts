import { Workspace } from '../memory.js';
import { entryAddress, type Block } from './block.js';
import { kernels } from './kernels.js';

// In real numbers. A packed DEPTH × WIDTH piece of B stays in the second-level cache, four rows of A in the first.
const DEPTH = 256;
const WIDTH = 176;
const ROWS_PER_CALL = 64;

/** Kept for the life of the thread: the factorisations make many small products. */
let packed = 0;

/** C = A·B. The rows of C must be contiguous. */
export function setProduct(c: Block, a: Block, b: Block): void {
  product(c, a, b, 1, false);
}

/** C −= A·B */
export function subtractProduct(c: Block, a: Block, b: Block): void {
  product(c, a, b, -1, true);
}

function product(c: Block, a: Block, b: Block, sign: number, accumulate: boolean): void {
  const { packRight, multiplyRows } = kernels();
  packed ||= new Workspace().reserve(8 * (DEPTH * WIDTH + 4 * DEPTH + 16));
  const scratch = packed + 8 * DEPTH * WIDTH;
  const { complex } = c;
  for (let k = 0; k < a.columns; k += DEPTH >> complex) {
    const depth = Math.min(DEPTH >> complex, a.columns - k);
    for (let j = 0; j < c.columns; j += WIDTH >> complex) {
      const columns = Math.min(WIDTH >> complex, c.columns - j);
      packRight(entryAddress(b, k, j), b.rowStride, b.columnStride, depth, columns, complex, b.conjugate, packed);
      for (let i = 0; i < c.rows; i += ROWS_PER_CALL) {
        multiplyRows(
          entryAddress(a, i, k),
          a.rowStride,
          a.columnStride,
          Math.min(ROWS_PER_CALL, c.rows - i),
          depth,
          columns,
          complex,
          a.conjugate,
          sign,
          packed,
          entryAddress(c, i, j),
          c.rowStride,
          accumulate || k > 0 ? 1 : 0,
          scratch,
        );
      }
    }
  }
}
