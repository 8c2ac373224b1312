/** The rows of a text file of any size, plain or in bzip2. */
import { JobError, type ReadFile } from '@spindrift/core';
import { decodeText } from '@spindrift/formats';

const CHUNK = 2 ** 22;
const LONGEST_ROW = 1e5;

interface Bunzip {
  decode(input: Uint8Array, output: { writeByte(byte: number): void }, multistream: boolean): void;
}

async function unpack(path: string, bytes: Uint8Array, take: (chunk: Uint8Array) => void): Promise<void> {
  // The package is for Node alone, so no bundler must follow this import.
  const name = 'seek-bzip';
  const { default: bunzip } = (await import(name)) as { default: Bunzip };
  const buffer = new Uint8Array(CHUNK);
  let used = 0;
  const writeByte = (byte: number): void => {
    buffer[used++] = byte;
    if (used < CHUNK) return;
    take(buffer);
    used = 0;
  };
  try {
    bunzip.decode(bytes, { writeByte }, true);
  } catch (error) {
    throw error instanceof JobError ? error : new JobError([], `${path}: is cut off or damaged as a bzip2 file`);
  }
  take(buffer.subarray(0, used));
}

/** Blank rows and comments are passed over. A refusal by `visit` gets the file's name and the row's number. */
export async function forEachRow(path: string, readFile: ReadFile, visit: (row: string) => void): Promise<void> {
  let [rest, number] = ['', 0];
  const feed = (text: string): void => {
    const rows = (rest + text.replace(/[−–]/g, '-')).split(/\r\n|\n|\r(?!$)/);
    rest = rows.pop() ?? '';
    if (rest.length > LONGEST_ROW)
      throw new JobError([], `${path}: line ${number + rows.length + 1} is too long for a list of lines`);
    try {
      for (const row of rows) if (++number && !/^\s*(#|$)/.test(row)) visit(row);
    } catch (error) {
      throw error instanceof JobError ? new JobError([], `${path}: line ${number}: ${error.reason}`) : error;
    }
  };
  const decoder = new TextDecoder();
  const take = (chunk: Uint8Array): void => feed(decoder.decode(chunk, { stream: true }));
  let chunk = await readFile(path, { start: 0, length: CHUNK });
  if (String.fromCharCode(...chunk.subarray(0, 3)) === 'BZh') await unpack(path, await readFile(path), take);
  else if (chunk.length < CHUNK) feed(decodeText(chunk, path));
  else if (chunk.subarray(0, 100).includes(0)) feed(decodeText(await readFile(path), path));
  else
    for (let start = CHUNK; chunk.length > 0; chunk = await readFile(path, { start, length: CHUNK }), start += CHUNK)
      take(chunk);
  feed('\n');
}
