/**
 * One WebAssembly memory for each thread, on which all kernel modules work, so that arrays pass between kernels
 * without a copy. It is declared shared because views of a shared memory stay valid when it grows. Only a
 * `Team` shows it to other threads, so a page needs no cross-origin isolation.
 */

const PAGE = 65536;
const MAXIMUM_PAGES = 65536;
const ALIGNMENT = 64;

/** The most that the workspaces of one thread can hold: WebAssembly addresses have 32 bits. */
export const HEAP_BYTES = PAGE * MAXIMUM_PAGES;

interface Block {
  start: number;
  size: number;
}

interface Heap {
  readonly memory: WebAssembly.Memory;
  /** Growing replaces `memory.buffer`; older buffers remain valid windows on the same memory. */
  readonly buffers: WeakSet<object>;
  buffer: ArrayBufferLike;
  /** Sorted by address. The first bytes stay unused, so that address 0 can mean "none". */
  readonly free: Block[];
}

function newHeap(): Heap {
  const memory = new WebAssembly.Memory({ initial: 16, maximum: MAXIMUM_PAGES, shared: true });
  const { buffer } = memory;
  return {
    memory,
    buffer,
    buffers: new WeakSet([buffer]),
    free: [{ start: ALIGNMENT, size: HEAP_BYTES - 2 * ALIGNMENT }],
  };
}

// A plugin may have its own copy of this package, and still hand arrays to the engine's propagators.
const heap = ((globalThis as Record<symbol, Heap | undefined>)[Symbol.for('spindrift.heap.1')] ??= newHeap());
const { memory, buffers, free } = heap;

function allocate(bytes: number): Block {
  const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
  const index = free.findIndex((block) => block.size >= size);
  if (index < 0) throw new RangeError(`out of kernel memory: no room for ${bytes} more bytes in this thread's 4 GB`);
  const { start } = free[index];
  if (start + size > heap.buffer.byteLength) {
    const pages = heap.buffer.byteLength / PAGE;
    // Pages cost nothing until they are touched, and growing is slow, so grow generously.
    memory.grow(Math.min(MAXIMUM_PAGES, Math.max(2 * pages, Math.ceil((start + size) / PAGE))) - pages);
    heap.buffer = memory.buffer;
    buffers.add(heap.buffer);
  }
  if (free[index].size === size) free.splice(index, 1);
  else free[index] = { start: start + size, size: free[index].size - size };
  return { start, size };
}

function release({ start, size }: Block): void {
  let index = free.findIndex((block) => block.start > start);
  if (index < 0) index = free.length;
  if (index < free.length && free[index].start === start + size) size += free.splice(index, 1)[0].size;
  const before = free[index - 1] as Block | undefined;
  if (before && before.start + before.size === start) before.size += size;
  else free.splice(index, 0, { start, size });
}

/** Owns arrays in kernel memory until it is disposed. To keep one longer, or to send it to a thread, `slice` it. */
export class Workspace {
  readonly #blocks: Block[] = [];

  /** The address of so many bytes with arbitrary contents, aligned to a cache line. */
  reserve(bytes: number): number {
    const block = allocate(bytes);
    this.#blocks.push(block);
    return block.start;
  }

  /** So many zeros, or a copy of the given values. */
  float64(source: number | ArrayLike<number>): Float64Array {
    const length = typeof source === 'number' ? source : source.length;
    const start = this.reserve(8 * length);
    return initialised(new Float64Array(heap.buffer, start, length), source);
  }

  /** So many zeros, or a copy of the given values. */
  float32(source: number | ArrayLike<number>): Float32Array {
    const length = typeof source === 'number' ? source : source.length;
    const start = this.reserve(4 * length);
    return initialised(new Float32Array(heap.buffer, start, length), source);
  }

  /** So many zeros, or a copy of the given values. */
  int32(source: number | ArrayLike<number>): Int32Array {
    const length = typeof source === 'number' ? source : source.length;
    const start = this.reserve(4 * length);
    return initialised(new Int32Array(heap.buffer, start, length), source);
  }

  dispose(): void {
    for (const block of this.#blocks.splice(0).reverse()) release(block);
  }
}

function initialised<T extends Float64Array | Float32Array | Int32Array>(
  array: T,
  source: number | ArrayLike<number>,
): T {
  if (typeof source === 'number') array.fill(0);
  else array.set(source);
  return array;
}

/** Runs synchronous work with a workspace that is freed afterwards. */
export function withWorkspace<T>(work: (workspace: Workspace) => T): T {
  const workspace = new Workspace();
  try {
    return work(workspace);
  } finally {
    workspace.dispose();
  }
}

/** Whether an array lives in kernel memory. */
export function isResident(array: ArrayBufferView): boolean {
  return array.buffer === heap.buffer || buffers.has(array.buffer);
}

/** The pointer that a kernel takes for an array of a workspace. */
export function address(array: ArrayBufferView): number {
  if (!isResident(array)) throw new TypeError('kernels need arrays from a Workspace');
  return array.byteOffset;
}

/** This thread's `WebAssembly.Memory`, for a scheduler to share. */
export const kernelMemory: object = memory;

type Entries = Readonly<Record<string, (...args: number[]) => unknown>>;
const instances = new WeakMap<object, Map<string, Entries>>();

/** The exports of a module from `tools/build-kernels.mjs`, working on this thread's memory or on another's. */
export function kernelsOf(base64: string, on: object = memory): Entries {
  let known = instances.get(on);
  if (!known) instances.set(on, (known = new Map<string, Entries>()));
  let entries = known.get(base64);
  if (!entries) {
    const module = new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    entries = new WebAssembly.Instance(module, { env: { memory: on as WebAssembly.Memory } }).exports as Entries;
    known.set(base64, entries);
  }
  return entries;
}

/** Gives the exports of such a module, compiling it on first use. */
export function lazyKernels<Exports>(base64: string): () => Exports {
  let exports: Exports | undefined;
  return () => (exports ??= kernelsOf(base64) as Exports);
}
