import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { formatBytes, JobError } from '@spindrift/core';

const MOST_BYTES = 2e9;
const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
};

/** The contents of an ordinary file. A device or a pipe might never end. */
export async function readFromDisk(path: string, directory = '.'): Promise<Uint8Array> {
  try {
    const place = resolve(directory, path);
    const status = await stat(place);
    if (!status.isFile()) throw new Error(status.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    if (status.size > MOST_BYTES)
      throw new Error(`it has ${formatBytes(status.size)}, and the limit is ${formatBytes(MOST_BYTES)}`);
    return await readFile(place);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new JobError([], `cannot read ${path}: ${REASONS[code] ?? message}`);
  }
}
