/**
 * One unit of work on several threads. Its own thread leads: it writes each split on a shared board, and all threads
 * take pieces from there until none is left. So helpers may come and go at any time, and nobody waits for their start.
 */
import { alone, kernelMemory, kernelsOf, type Team } from '@spindrift/numerics';

/** What a helper needs to join a leader. */
export interface Call {
  readonly memory: object;
  readonly board: SharedArrayBuffer;
}

/** Counters, a cache line apart. `DISMISSED` has one flag for each seat. */
const [LEFT, UNFINISHED, FAILED, DISMISSED] = [0, 16, 32, 48];
export const MOST_SEATS = 256;
const [ORDER_AT, TEXTS_AT, BOARD_BYTES] = [2048, 4096, 2 ** 23];
/** The next split usually comes within microseconds, and waking a sleeping thread takes longer. */
const SPINS = 20_000;
const NAP_MILLISECONDS = 50;

function viewsOf(board: SharedArrayBuffer) {
  return {
    counters: new Int32Array(board, 0, DISMISSED + MOST_SEATS),
    /** The start and end of the module's text and of the entry's, the pieces, the number of arguments, and those. */
    order: new Float64Array(board, ORDER_AT, (TEXTS_AT - ORDER_AT) / 8),
    texts: new Uint8Array(board, TEXTS_AT),
  };
}

/** The pieces that were left when this thread took one of them, or 0. The order stands until that piece is finished. */
function take(counters: Int32Array): number {
  for (;;) {
    const left = Atomics.load(counters, LEFT);
    if (left <= 0) return 0;
    if (Atomics.compareExchange(counters, LEFT, left, left - 1) === left) return left;
  }
}

function finish(counters: Int32Array): void {
  if (Atomics.sub(counters, UNFINISHED, 1) === 1) Atomics.notify(counters, UNFINISHED);
}

function awaitChange(counters: Int32Array, index: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(counters, index) !== value) return;
  Atomics.wait(counters, index, value, NAP_MILLISECONDS);
}

export class Leader implements Team {
  readonly seats: number;
  readonly #callForHelp: (call: Call) => void;
  readonly #written = new Map<string, [start: number, end: number]>();
  #textsEnd = 0;
  #board?: ReturnType<typeof viewsOf>;

  constructor(seats: number, callForHelp: (call: Call) => void) {
    // A page without cross-origin isolation cannot share memory.
    this.seats = typeof SharedArrayBuffer === 'undefined' ? 1 : Math.min(seats, MOST_SEATS);
    this.#callForHelp = callForHelp;
  }

  split(module: string, entry: string, pieces: number, args: readonly number[]): void {
    if (pieces < 2 || this.seats < 2) return alone.split(module, entry, pieces, args);
    const { counters, order, texts } = (this.#board ??= this.#open());
    order.set([...this.#write(module, texts), ...this.#write(entry, texts), pieces, args.length, ...args]);
    const work = kernelsOf(module)[entry];
    Atomics.store(counters, UNFINISHED, pieces);
    Atomics.store(counters, LEFT, pieces);
    Atomics.notify(counters, LEFT);
    workOff(counters, (left) => work(pieces - left, 0, ...args));
    // Even after a failure, no helper may still write to memory that is about to be freed.
    for (let open; (open = Atomics.load(counters, UNFINISHED)) > 0;) awaitChange(counters, UNFINISHED, open);
    if (Atomics.exchange(counters, FAILED, 0)) throw new Error(`a piece of the WebAssembly kernel ${entry} failed`);
  }

  #open(): ReturnType<typeof viewsOf> {
    const board = new SharedArrayBuffer(BOARD_BYTES);
    this.#callForHelp({ memory: kernelMemory, board });
    return viewsOf(board);
  }

  #write(text: string, texts: Uint8Array): [start: number, end: number] {
    let place = this.#written.get(text);
    if (!place) {
      const bytes = new TextEncoder().encode(text);
      texts.set(bytes, this.#textsEnd);
      this.#written.set(text, (place = [this.#textsEnd, (this.#textsEnd += bytes.length)]));
    }
    return place;
  }
}

function workOff(counters: Int32Array, work: (left: number) => void): void {
  for (let left; (left = take(counters)) > 0; finish(counters)) {
    try {
      work(left);
    } catch {
      Atomics.store(counters, FAILED, 1);
    }
  }
}

/** Works for a leader until this seat is dismissed. */
export function assist({ memory, board }: Call, seat: number): void {
  const { counters, order, texts } = viewsOf(board);
  const known = new Map<number, string>();
  const read = (start: number, end: number): string => {
    if (!known.has(start)) known.set(start, new TextDecoder().decode(texts.slice(start, end)));
    return known.get(start) as string;
  };
  while (!Atomics.exchange(counters, DISMISSED + seat, 0)) {
    workOff(counters, (left) => {
      const work = kernelsOf(read(order[0], order[1]), memory)[read(order[2], order[3])];
      work(order[4] - left, seat, ...order.subarray(6, 6 + order[5]));
    });
    awaitChange(counters, LEFT, 0);
  }
}

/** Asks a helper to leave after the split that it is in. */
export function dismiss({ board }: Call, seat: number): void {
  const { counters } = viewsOf(board);
  Atomics.store(counters, DISMISSED + seat, 1);
  Atomics.notify(counters, LEFT);
}
