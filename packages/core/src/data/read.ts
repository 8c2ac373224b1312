import { JobError } from '../job/error.js';
import { RESULT_FORMAT, type DataResult } from '../result.js';
import type { DataFile, Reader, ReadOptions } from './reader.js';

/** Gives the contents of a file, or refuses with a `JobError`. */
/** With a `part`, so many bytes from there, or fewer at the end. That reads files of any size. */
export type ReadFile = (
  path: string,
  part?: { readonly start: number; readonly length: number },
) => Promise<Uint8Array>;

/** Reads a data file with the reader that takes it. */
export async function readData(
  readers: readonly Reader[],
  readFile: ReadFile,
  path: string,
  { columns, conditions }: ReadOptions = {},
): Promise<DataResult> {
  const extension = /\.([^./\\]*)$/.exec(path)?.[1] ?? '';
  const file = { path, extension: extension.toLowerCase(), bytes: await readFile(path) };
  const warnings: string[] = [];
  try {
    const reader = readerOf(readers, file);
    if (columns && !reader.takesColumns)
      throw new JobError([], `is read as ${reader.name}, which names its own variables; leave out "columns"`);
    const data = await reader.read(file, {
      columns,
      conditions,
      partner: (other) => partnerOf(readFile, path.slice(0, path.length - extension.length), extension, other),
      warn: (message) => void warnings.push(`${path}: ${message}`),
    });
    return {
      format: RESULT_FORMAT,
      solver: data.solver ?? null,
      task: data.task ?? 'read',
      variables: data.variables,
      plots: data.plots ?? [],
      warnings: [...(data.warnings ?? []), ...warnings],
      provenance: data.provenance ?? { file: path, reader: reader.name },
    };
  } catch (error) {
    if (!(error instanceof JobError) || error.message.startsWith(`${path}:`)) throw error;
    throw new JobError([], `${path}: ${error.message}`);
  }
}

function readerOf(readers: readonly Reader[], file: DataFile): Reader {
  const among = (candidates: readonly Reader[]): Reader | undefined =>
    candidates.find((reader) => reader.recognises?.(file)) ?? candidates.find((reader) => !reader.recognises);
  const reader =
    among(readers.filter(({ extensions }) => extensions.includes(file.extension))) ??
    among(readers.filter(({ extensions }) => extensions.length === 0));
  if (reader) return reader;
  throw new JobError([], 'no reader of this engine takes it; give the engine the "readers" of @spindrift/formats');
}

async function partnerOf(readFile: ReadFile, stem: string, own: string, extension: string): Promise<DataFile> {
  const upper = extension.toUpperCase();
  const spellings = own === own.toLowerCase() ? [extension, upper] : [upper, extension];
  let refusal: JobError | undefined;
  for (const spelling of [...spellings, upper.charAt(0) + extension.slice(1)]) {
    try {
      return { path: stem + spelling, extension, bytes: await readFile(stem + spelling) };
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      refusal ??= error;
    }
  }
  throw new JobError([], `its partner is missing; ${refusal?.message}`);
}
