import type { Operation } from './linear-algebra.js';

/** A window on a matrix in kernel memory. Strides count bytes; flags are numbers because kernels take them so. */
export interface Block {
  readonly address: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
  readonly complex: 0 | 1;
  readonly conjugate: 0 | 1;
}

/** The row-major matrix at an address. */
export function blockAt(address: number, rows: number, columns: number, complex: boolean | 0 | 1): Block {
  const columnStride = complex ? 16 : 8;
  const rowStride = columns * columnStride;
  return { address, rows, columns, rowStride, columnStride, complex: complex ? 1 : 0, conjugate: 0 };
}

export function entryAddress(block: Block, row: number, column: number): number {
  return block.address + row * block.rowStride + column * block.columnStride;
}

export function part(block: Block, row: number, column: number, rows: number, columns: number): Block {
  const { rowStride, columnStride, complex, conjugate } = block;
  return { address: entryAddress(block, row, column), rows, columns, rowStride, columnStride, complex, conjugate };
}

export function operated(block: Block, operation: Operation): Block {
  if (operation === 'none') return block;
  return {
    address: block.address,
    rows: block.columns,
    columns: block.rows,
    rowStride: block.columnStride,
    columnStride: block.rowStride,
    complex: block.complex,
    conjugate: operation === 'transpose' ? block.conjugate : block.conjugate ? 0 : 1,
  };
}
