import { open, readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { formatBytes, JobError, type ReadFile } from '@spindrift/core';

const MOST_BYTES = 2e9;
const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
};

async function readPart(place: string, start: number, length: number): Promise<Uint8Array> {
  const file = await open(place);
  try {
    const bytes = Buffer.allocUnsafeSlow(length);
    let filled = 0;
    for (let more = length; more > 0 && filled < length; filled += more)
      more = (await file.read(bytes, filled, length - filled, start + filled)).bytesRead;
    return bytes.subarray(0, filled);
  } finally {
    await file.close();
  }
}

/** The contents of an ordinary file. A device or a pipe might never end. */
export async function readFromDisk(path: string, directory = '.', part?: Parameters<ReadFile>[1]): Promise<Uint8Array> {
  try {
    const place = resolve(directory, path);
    const status = await stat(place);
    if (!status.isFile()) throw new Error(status.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
    if (part) return await readPart(place, part.start, Math.max(0, Math.min(part.length, status.size - part.start)));
    if (status.size > MOST_BYTES)
      throw new Error(`it has ${formatBytes(status.size)}, and the limit is ${formatBytes(MOST_BYTES)}`);
    return await readFile(place);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new JobError([], `cannot read ${path}: ${REASONS[code] ?? message}`);
  }
}
