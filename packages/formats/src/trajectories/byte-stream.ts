import { JobError, type ReadFile } from '@spindrift/core';

const WINDOW_BYTES = 2 ** 21;
const LARGEST_PIECE = 1e9;

/** Reads a file of any length from start to end, through a window. */
export class ByteStream {
  /** Whether the file ended within something that had begun. */
  isCutOff = false;
  /** The offset of the next byte. */
  position = 0;
  readonly #readFile: ReadFile;
  #window: Uint8Array = new Uint8Array(0);
  #windowStart = 0;

  constructor(
    readonly path: string,
    readFile: ReadFile,
  ) {
    this.#readFile = readFile;
  }

  /** The next bytes, or nothing if there are fewer. The file may end just before them only if they are `optional`. */
  async take(length: number, optional = false): Promise<DataView | undefined> {
    if (!(length >= 0 && length <= LARGEST_PIECE)) this.refuse(`a record claims to have ${length} bytes`);
    if (this.position + length > this.#windowStart + this.#window.length) {
      this.#window = await this.#readFile(this.path, { start: this.position, length: Math.max(length, WINDOW_BYTES) });
      this.#windowStart = this.position;
      if (this.#window.length < length) {
        this.isCutOff = !optional || this.#window.length > 0;
        return undefined;
      }
    }
    const at = this.#window.byteOffset + this.position - this.#windowStart;
    this.position += length;
    return new DataView(this.#window.buffer, at, length);
  }

  /** Like `take`, for what no file may lack. */
  async need(length: number, what: string): Promise<DataView> {
    return (await this.take(length)) ?? this.refuse(`it ends within ${what}`);
  }

  refuse(reason: string): never {
    throw new JobError([], `${this.path}: ${reason}`);
  }

  /** Refuses a file that goes wrong at the present place. */
  damaged(what: string): never {
    return this.refuse(`it is damaged near byte ${this.position}: ${what}`);
  }
}
