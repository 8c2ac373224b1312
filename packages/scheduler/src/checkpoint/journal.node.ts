/**
 * Records on disk. Each process appends to a file of its own, so runs that share a folder, or that were cut off in the
 * middle of a record, cannot harm each other. A record is MAGIC, the length of its body (6 bytes), its kind (1), its key
 * (32), the state of the input files (8), a check of all that (8), a check of the body (16), and the body.
 */
import { randomUUID } from 'node:crypto';
import { closeSync, fdatasync, fdatasyncSync, fstatSync, openSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { digestOf, sizeOf, type Packed } from '../packing/pack.node.js';
import { readAt, syncFolder, withFile, writeAll, writeFailure } from './disk.node.js';

const MAGIC = Buffer.from('SPINUNIT');
const [LENGTH, KIND, KEY, STATE, HEAD_CHECK, BODY_CHECK, HEAD_BYTES] = [8, 14, 15, 47, 55, 63, 79];
const WINDOW_BYTES = 2 ** 16;
/** A power cut loses at most this much. */
const SYNC_MILLISECONDS = 1000;

export interface Label {
  readonly kind: number;
  /** 32 bytes in base64url. */
  readonly key: string;
  /** 8 bytes in base64url. */
  readonly state: string;
}

export interface Place {
  readonly path: string;
  readonly position: number;
  readonly length: number;
}

export class Journal {
  readonly #folder: string;
  /** In every check, so that the records of another run fail it. */
  readonly #seed: string;
  #file?: number;
  #syncing?: NodeJS.Timeout;
  #isBusy = false;
  #isClosed = false;
  #failure?: Error;

  constructor(folder: string, seed: string) {
    this.#folder = folder;
    this.#seed = seed;
  }

  /** The records of earlier processes whose heads are whole, oldest first. */
  *records(): Generator<Label & { place: Place }> {
    for (const name of readdirSync(this.#folder)
      .filter((entry) => entry.endsWith('.units'))
      .sort()) {
      const path = join(this.#folder, name);
      const file = openSync(path, 'r');
      try {
        yield* this.#scan(path, file);
      } finally {
        closeSync(file);
      }
    }
  }

  /** The body, unless it is damaged. */
  read({ path, position, length }: Place): Buffer | undefined {
    try {
      const record = withFile(path, 'r', (file) => readAt(file, Buffer.allocUnsafe(HEAD_BYTES + length), position));
      const body = record.subarray(HEAD_BYTES);
      return this.#bodyCheck(record, [body]).equals(record.subarray(BODY_CHECK, HEAD_BYTES)) ? body : undefined;
    } catch {
      return undefined;
    }
  }

  append(records: readonly (Label & { body: Packed })[]): void {
    if (this.#failure) throw this.#failure;
    if (this.#isClosed || records.length === 0) return;
    const packed = records.flatMap(({ kind, key, state, body }) => {
      const head = Buffer.concat([MAGIC], HEAD_BYTES);
      head.writeUIntLE(sizeOf(body), LENGTH, KIND - LENGTH);
      head[KIND] = kind;
      head.write(key, KEY, 'base64url');
      head.write(state, STATE, 'base64url');
      this.#headCheck(head).copy(head, HEAD_CHECK);
      this.#bodyCheck(head, body).copy(head, BODY_CHECK);
      return [head, ...body];
    });
    try {
      if (this.#file === undefined) {
        this.#file = openSync(join(this.#folder, `${Date.now()}-${randomUUID().slice(0, 8)}.units`), 'wx');
        syncFolder(this.#folder);
      }
      writeAll(this.#file, sizeOf(packed) < WINDOW_BYTES ? [Buffer.concat(packed)] : packed);
    } catch (error) {
      throw (this.#failure = writeFailure(this.#folder, error));
    }
    this.#syncing ??= setTimeout(() => this.#sync(), SYNC_MILLISECONDS).unref();
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#syncing);
    if (this.#file === undefined || this.#isBusy) return;
    try {
      fdatasyncSync(this.#file);
    } catch {
      // The run is over, and a record that did not reach the disk is computed again.
    }
    closeSync(this.#file);
    this.#file = undefined;
  }

  #sync(): void {
    if (this.#isBusy) return void this.#syncing?.refresh();
    [this.#syncing, this.#isBusy] = [undefined, true];
    fdatasync(this.#file as number, (error) => {
      this.#isBusy = false;
      if (error) this.#failure ??= writeFailure(this.#folder, error);
      if (this.#isClosed) this.close();
    });
  }

  #headCheck(head: Buffer): Buffer {
    return digestOf([head.subarray(0, HEAD_CHECK)], this.#seed).subarray(0, BODY_CHECK - HEAD_CHECK);
  }

  #bodyCheck(head: Buffer, body: Packed): Buffer {
    return digestOf([head.subarray(0, BODY_CHECK), ...body]).subarray(0, HEAD_BYTES - BODY_CHECK);
  }

  *#scan(path: string, file: number): Generator<Label & { place: Place }> {
    const { size } = fstatSync(file);
    const room = Buffer.allocUnsafe(WINDOW_BYTES);
    let [window, start] = [room.subarray(0, 0), 0];
    for (let position = 0; position + HEAD_BYTES <= size;) {
      if (position + HEAD_BYTES > start + window.length) [window, start] = [readAt(file, room, position), position];
      const head = window.subarray(position - start, position - start + HEAD_BYTES);
      if (head.length < HEAD_BYTES) return;
      if (!this.#headCheck(head).equals(head.subarray(HEAD_CHECK, BODY_CHECK))) {
        const next = window.indexOf(MAGIC, position - start + 1);
        position = start + (next < 0 ? window.length - MAGIC.length + 1 : next);
        continue;
      }
      const length = head.readUIntLE(LENGTH, KIND - LENGTH);
      const [key, state] = [head.toString('base64url', KEY, STATE), head.toString('base64url', STATE, HEAD_CHECK)];
      if (position + HEAD_BYTES + length <= size)
        yield { kind: head[KIND], key, state, place: { path, position, length } };
      position += HEAD_BYTES + length;
    }
  }
}
