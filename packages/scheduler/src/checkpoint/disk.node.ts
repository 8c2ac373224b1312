import { closeSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';
import type { Packed } from '../packing/pack.node.js';
import { RunFailure } from '../run-failure.js';

const REASONS: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'a file has reached the largest size that is allowed',
  EROFS: 'the disk is read-only',
  EACCES: 'permission is denied',
  EEXIST: 'it is not a folder',
  ENOTDIR: 'it is not a folder',
};

export function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export function writeFailure(folder: string, error: unknown): RunFailure {
  return new RunFailure(
    `cannot write the checkpoint in ${folder}: ${reasonOf(error)}. What it holds is sound, and the same command goes on from there`,
  );
}

export function writeAll(file: number, packed: Packed): void {
  for (const piece of packed) for (let at = 0; at < piece.length;) at += writeSync(file, piece, at);
}

/** Returns the part that was filled, which is shorter at the end of the file. */
export function readAt<Bytes extends Uint8Array>(file: number, into: Bytes, position: number): Bytes {
  let filled = 0;
  for (let more = 1; more > 0 && filled < into.length; filled += more)
    more = readSync(file, into, filled, into.length - filled, position + filled);
  return into.subarray(0, filled) as Bytes;
}

export function withFile<T>(path: string, flags: string, work: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return work(file);
  } finally {
    closeSync(file);
  }
}

/** Makes a new name in a folder outlast a power cut. */
export function syncFolder(folder: string): void {
  try {
    withFile(folder, 'r', fsyncSync);
  } catch {
    // Windows cannot, and needs not.
  }
}
