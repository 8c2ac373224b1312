import { formatBytes, JobError, type DataFile } from '@spindrift/core';
import { decodeText } from '../text.js';

/** A little below the longest string that JavaScript can hold. */
const MOST_BYTES = 500e6;

export function textOf({ path, bytes }: DataFile): string {
  if (bytes.length <= MOST_BYTES) return decodeText(bytes, path);
  throw new JobError(
    [],
    `${path}: has ${formatBytes(bytes.length)}, and a text file may have ${formatBytes(MOST_BYTES)}`,
  );
}
