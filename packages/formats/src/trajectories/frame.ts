import type { ByteStream } from './byte-stream.js';

/** One frame, in SI units. Its arrays are reused for the next. */
export interface Frame {
  /** Absent if the file does not say. */
  readonly time?: number;
  /** The three cell vectors, one after another; all zero without a cell. */
  readonly box: Float64Array;
  /** x, y and z of each chosen atom. */
  readonly positions: Float64Array;
}

export interface FrameRequest {
  /** The atoms to keep, counted from 0. */
  readonly chosen: readonly number[];
  /** Hears how many atoms the file has, before any is read, and may refuse that. */
  checkAtoms(this: void, count: number): void;
}

/** Ends quietly at the end of the file, or within a frame that is cut off. */
export type FrameReader = (stream: ByteStream, request: FrameRequest) => AsyncGenerator<Frame>;

export const [ANGSTROM, NANOMETRE, PICOSECOND] = [1e-10, 1e-9, 1e-12];
