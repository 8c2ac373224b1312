import type { DataResult } from './result.js';

type Chunk = string | Uint8Array;

/** Text is written as UTF-8. A large file may come piece by piece. */
export type FileContent = Chunk | Iterable<Chunk>;

/** A kind of file that any result can be written as. */
export interface OutputFormat {
  /** Of the file's name, in lower case: `.csv`. */
  readonly ending: string;
  /** Called before the work. Throws a `JobError` that says what to install, if something is missing. */
  check?(): Promise<void>;
  write(result: DataResult): FileContent | Promise<FileContent>;
}
