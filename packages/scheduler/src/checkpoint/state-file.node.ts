/** The state of a unit that is under way. The file is a digest of its own name and of what follows, and then that state. */
import { randomUUID } from 'node:crypto';
import { fstatSync, fsyncSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { digestOf, pack, sizeOf, unpack } from '../packing/pack.node.js';
import type { StateFile } from './checkpoint.js';
import { readAt, syncFolder, withFile, writeAll, writeFailure } from './disk.node.js';

const DIGEST_BYTES = 32;
const LEAST_SECONDS = 2;
/** The work between two savings takes this many times as long as one of them. */
const WORK_OVER_SAVING = 40;
/** A guess, until the first saving has been timed. */
const BYTES_PER_SECOND = 1e8;

function restore(path: string): unknown {
  try {
    return withFile(path, 'r', (file) => {
      const { size } = fstatSync(file);
      const room = new Uint8Array(Math.min(size, 2 ** 22));
      const contents = (function* () {
        for (let at = DIGEST_BYTES; at < size; at += room.length) yield readAt(file, room, at);
      })();
      const isWhole = digestOf(contents, basename(path)).equals(readAt(file, new Uint8Array(DIGEST_BYTES), 0));
      return isWhole ? unpack((into, offset) => void readAt(file, into, DIGEST_BYTES + offset)) : undefined;
    });
  } catch {
    return undefined;
  }
}

export function stateFile(path: string): StateFile {
  const now = (): number => performance.now() / 1000;
  let [since, wait] = [now(), LEAST_SECONDS];
  let [isTimed, mayExist] = [false, false];
  return {
    restore() {
      mayExist = true;
      return restore(path);
    },
    save(make) {
      const start = now();
      if (start - since < wait) return;
      const packed = pack(make());
      if (!isTimed) wait = Math.max(wait, (WORK_OVER_SAVING * sizeOf(packed)) / BYTES_PER_SECOND);
      if (start - since < wait) return;
      const partial = `${path}.${randomUUID().slice(0, 8)}.partial`;
      try {
        withFile(partial, 'wx', (file) => {
          writeAll(file, [digestOf(packed, basename(path)), ...packed]);
          fsyncSync(file);
        });
        renameSync(partial, path);
        syncFolder(dirname(path));
      } catch (error) {
        rmSync(partial, { force: true });
        // Another run of this job has swept it away as a leftover.
        if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw writeFailure(dirname(path), error);
      }
      [since, isTimed, mayExist] = [now(), true, true];
      wait = Math.max(LEAST_SECONDS, WORK_OVER_SAVING * (since - start));
    },
    remove: () => void (mayExist && rmSync(path, { force: true })),
  };
}
