/** Reads and checks a `spindrift.config` file. */
import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { isRecord, JobError, parseOrExplain } from '@spindrift/core';
import { readJobFile, type JobFile } from '@spindrift/formats';
import type { Backend } from '@spindrift/scheduler';
import { z } from 'zod';
import { fileProblem } from './messages.js';

const isFunction = (value: unknown): boolean => typeof value === 'function';

const named = z.strictObject({
  solvers: z.array(z.string()).optional(),
  plugins: z.array(z.string()).default([]),
  backend: z.enum(['auto', 'inline', 'workers', 'webgpu', 'queue']).optional(),
  workers: z.int().min(1).max(1024).optional(),
  linearAlgebra: z.enum(['auto', 'embedded', 'lapack']).optional(),
});

const withOwnBackend = named.extend({
  backend: z.custom<Backend>(
    (value) => isRecord(value) && typeof value.name === 'string' && isFunction(value.execute),
    'a backend needs a name, a concurrency and a function "execute"',
  ),
});

/** `file` is relative to the working directory. */
export type Config = z.output<typeof named | typeof withOwnBackend> & { readonly file: string };

async function open(file: string): Promise<Omit<JobFile, 'text'>> {
  const refuse = (error: unknown): never => {
    throw new JobError([], `cannot read ${file}: ${fileProblem(error)}`);
  };
  if (/\.(json|ya?ml)$/.test(file)) return readJobFile(await readFile(file).catch(refuse), file);
  if (!/\.[cm]?js$/.test(file)) throw new JobError([], `${file}: the name must end in .js, .mjs, .cjs, .json or .yaml`);
  const { default: value } = (await import(pathToFileURL(file).href).catch(refuse)) as { default?: unknown };
  if (value === undefined) throw new JobError([], `${file}: the settings must be its default export`);
  return { value, locate: () => Promise.resolve(file) };
}

export async function readConfig([file, ...others]: readonly string[]): Promise<Config> {
  if (others.length > 0) throw new JobError([], `there is both ${file} and ${others[0]}; keep one`);
  const source = await open(file);
  const value = source.value ?? {};
  try {
    return { ...parseOrExplain(isRecord(value) && isRecord(value.backend) ? withOwnBackend : named, value), file };
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${await source.locate(error.path)}: ${error.message}`) : error;
  }
}
