/** Complex arrays in kernel memory, by address, and the kernels that work on them. */
import { address, lazyKernels, withWorkspace, Workspace, type DenseMatrix } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/states.js';

// As properties, since kernels have no `this` and may be taken apart.
export const kernels = lazyKernels<{ [Name in keyof Exports]: Exports[Name] }>(bytes);

/** Owns arrays that are freed one by one, or all at once. Counts are in complex numbers. */
export class Pool {
  readonly #owners = new Map<number, { workspace: Workspace; size: number }>();
  bytes = 0;

  #own(allocate: (workspace: Workspace) => number, size: number): number {
    const workspace = new Workspace();
    const at = allocate(workspace);
    this.#owners.set(at, { workspace, size });
    this.bytes += size;
    return at;
  }

  take(count: number): number {
    return this.#own((workspace) => workspace.reserve(16 * count), 16 * count);
  }

  zeros(count: number): number {
    const at = this.take(count);
    kernels().clear(at, count);
    return at;
  }

  copy(from: number, count: number): number {
    const at = this.take(count);
    kernels().copy(at, from, count);
    return at;
  }

  identity(side: number): number {
    const at = this.zeros(side * side);
    withWorkspace((workspace) => kernels().addStrided(at, side + 1, address(workspace.float64([1, 0])), 0, side, 1, 0));
    return at;
  }

  reals(values: ArrayLike<number>): number {
    return this.#own((workspace) => address(workspace.float64(values)), 8 * values.length);
  }

  /** Zeros that can be read and written from here too. */
  view(length: number): Float64Array {
    let array: Float64Array = new Float64Array(0);
    this.#own((workspace) => address((array = workspace.float64(length))), 8 * length);
    return array;
  }

  integers(values: ArrayLike<number>): number {
    return this.#own((workspace) => address(workspace.int32(values)), 4 * values.length);
  }

  free(at: number): void {
    const owner = this.#owners.get(at);
    owner?.workspace.dispose();
    this.bytes -= owner?.size ?? 0;
    this.#owners.delete(at);
  }

  dispose(): void {
    for (const at of this.#owners.keys()) this.free(at);
  }
}

export function withPool<T>(work: (pool: Pool) => T): T {
  const pool = new Pool();
  try {
    return work(pool);
  } finally {
    pool.dispose();
  }
}

/** A left factor, laid out for `multiply`. */
export interface Packed {
  readonly at: number;
  readonly rows: number;
  readonly depth: number;
  readonly complex: number;
}

export function packed(
  pool: Pool,
  from: number,
  rows: number,
  depth: number,
  { complex = 1, transpose = false, conjugate = false } = {},
): Packed {
  const [at, entry] = [pool.take(2 * Math.ceil(rows / (4 >> complex)) * depth), 8 << complex];
  kernels().pack(
    at,
    from,
    rows,
    depth,
    transpose ? entry : entry * depth,
    transpose ? entry * rows : entry,
    complex,
    conjugate ? -1 : 1,
  );
  return { at, rows, depth, complex };
}

export function packedReal(pool: Pool, { rows, data }: DenseMatrix, transpose: boolean): Packed {
  return withWorkspace((workspace) =>
    packed(pool, address(workspace.float64(data)), rows, rows, { complex: 0, transpose }),
  );
}

const forever = new Pool();
let scratch = { at: 0, depth: 0 };

/** out = A·X. With `group`, X is [depth][n][group] and out is [n][rows][group], so twice this transforms both sides. */
export function multiply(
  out: number,
  { at, rows, depth, complex }: Packed,
  x: number,
  columns: number,
  group?: number,
): void {
  if (depth > scratch.depth) {
    forever.dispose();
    scratch = { at: forever.take(32 * depth + 16), depth: 2 * depth };
  }
  const width = group ?? columns;
  kernels().product(at, rows, depth, complex, x, columns, out, width, 16 * width, 16 * width * rows, scratch.at);
}

/** Replaces X by A·X, where A is square. */
export function multiplyInPlace(a: Packed, x: number, columns: number): void {
  withWorkspace((workspace) => {
    const product = workspace.reserve(16 * a.rows * columns);
    multiply(product, a, x, columns);
    kernels().copy(x, product, a.rows * columns);
  });
}

/** Replaces X by A·X, where A is a square matrix by rows, which may be X itself. */
export function multiplyBy(a: number, side: number, x: number): void {
  withPool((pool) => multiplyInPlace(packed(pool, a, side, side), x, side));
}
