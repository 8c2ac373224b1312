import { JobError, readData, type Column, type DataResult } from '@spindrift/core';
import fc from 'fast-check';
import { expect } from 'vitest';
import { readers } from '../../src/readers/index.js';

export type Files = Record<string, string | Uint8Array>;

export const bytesOf = (contents: string | Uint8Array) =>
  typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;

/** Reads the first of the files, unless another is named. */
export function read(files: Files, columns?: Column[], path = Object.keys(files)[0]) {
  const readFile = async (name: string) => {
    if (!(name in files)) throw new JobError([], `cannot read ${name}: there is no such file`);
    return bytesOf(files[name]);
  };
  return readData(readers, readFile, path, { columns });
}

/** The values of each variable, by its name and unit. */
export const contents = ({ variables }: DataResult) =>
  Object.fromEntries(
    Object.entries(variables).map(([name, { unit, values, labels }]) => [
      `${name} ${unit}`.trim(),
      labels ?? [...values],
    ]),
  );

export async function refusal(reading: Promise<unknown>) {
  const error = await reading.then(
    () => 'nothing was refused',
    (reason: unknown) => reason,
  );
  expect(error).toBeInstanceOf(JobError);
  return (error as JobError).message;
}

/** The files with one of them cut short, or with pieces overwritten, inserted, repeated or taken out. */
export function damaged(files: Files, pieces: string[]) {
  const piece = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom(...pieces).map(bytesOf));
  const edit = fc.record({ at: fc.nat(), removed: fc.nat(8), piece, times: fc.constantFrom(0, 1, 1, 1, 2, 300) });
  return fc
    .tuple(fc.constantFrom(...Object.keys(files)), fc.array(edit, { maxLength: 4 }), fc.option(fc.nat(), { freq: 2 }))
    .map(([name, edits, cut]) => {
      const bytes = [...bytesOf(files[name])];
      for (const { at, removed, piece, times } of edits)
        bytes.splice(at % (bytes.length + 1), removed, ...Array.from({ length: times }, () => [...piece]).flat());
      return { ...files, [name]: Uint8Array.from(bytes.slice(0, cut === null ? undefined : cut % (bytes.length + 1))) };
    });
}

/** Either a short refusal that names the file, or variables that fit their shapes and are no larger than the files. */
export async function expectSoundOrRefused(files: Files, columns?: Column[]) {
  let result;
  try {
    result = await read(files, columns);
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    expect(error.message.startsWith(`${Object.keys(files)[0]}: `)).toBe(true);
    expect(error.message.length).toBeLessThan(1000);
    return;
  }
  const size = Object.values(files).reduce((all, file) => all + file.length, 0);
  for (const { dims, shape, values, error, labels } of Object.values(result.variables)) {
    expect(shape.length).toBe(dims.length);
    for (const part of [values, error, labels])
      if (part) expect(part.length).toBe(shape.reduce((all, count) => all * count, 1));
    expect(values.length).toBeLessThanOrEqual(size);
    expect(values.some((value) => Math.abs(value) === Infinity)).toBe(false);
  }
}
