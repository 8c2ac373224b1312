import { kernelsOf } from './memory.js';

/**
 * Threads that work on the calling thread's kernel memory. Who does which piece changes from run to run, so a piece
 * writes only what is its own, and a sum is kept for each piece and added up afterwards in their order.
 */
export interface Team {
  /** The most threads that work at once. Each has a seat, counted from 0, by which it finds its scratch space. */
  readonly seats: number;
  /** Calls `entry(piece, seat, ...args)` of a kernel module for every piece, and returns when all are done. */
  split(module: string, entry: string, pieces: number, args: readonly number[]): void;
}

/** The calling thread by itself. */
export const alone: Team = {
  seats: 1,
  split(module, entry, pieces, args) {
    const work = kernelsOf(module)[entry];
    for (let piece = 0; piece < pieces; piece++) work(piece, 0, ...args);
  },
};

type OwnArguments<Entry> = Entry extends (piece: number, seat: number, ...args: infer Own) => void ? Own : never;

/** `Team.split` for one module from `tools/build-kernels.mjs`, with the names and arguments of its exports checked. */
export function splitKernels<Exports>(module: string) {
  return <Name extends keyof Exports & string>(
    team: Team,
    entry: Name,
    pieces: number,
    ...args: OwnArguments<Exports[Name]>
  ): void => team.split(module, entry, pieces, args as number[]);
}
