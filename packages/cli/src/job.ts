/** From the command's argument and `--set` to a job, and from a refusal back to the place that caused it. */
import { createReadStream, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { formatBytes, JobError, resolvePath, withValue, type Job, type JobPath } from '@spindrift/core';
import { LARGEST_JOB_FILE, readJobFile } from '@spindrift/formats';
import { fileProblem } from './messages.js';
import { findPlugins } from './plugins.js';

export interface OpenJob {
  /** Not yet validated. */
  readonly job: Job;
  /** The file, unless the job came from standard input or from a stored result. */
  readonly file?: string;
  /** The user's own YAML, or empty if the job came as JSON. */
  readonly text: string;
  /** Where its relative paths start. */
  readonly directory: string;
  /** Puts the file and line, or the `--set`, in front of a refusal, and throws it again. */
  locate(this: void, error: unknown): Promise<never>;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

async function readBytes(path: string, name: string): Promise<Uint8Array> {
  const tooLarge = new JobError([], `${name}: is over the limit of ${formatBytes(LARGEST_JOB_FILE)}`);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (path !== '-' && statSync(path).size > LARGEST_JOB_FILE) throw tooLarge;
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > LARGEST_JOB_FILE) throw tooLarge;
      chunks.push(chunk);
    }
  } catch (error) {
    throw error === tooLarge ? tooLarge : new JobError([], `cannot read ${name}: ${fileProblem(error)}`);
  }
  return Buffer.concat(chunks);
}

/** The job with one `path=value`, and the places that were set. */
async function applySetting(job: unknown, setting: string): Promise<[unknown, JobPath[]]> {
  const [, path, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (path === undefined) throw new JobError([], `--set ${setting}: expected path=value, as in options.tolerance=1e-4`);
  const { value } = await readJobFile(Buffer.from(text), `--set ${path}`);
  try {
    const places = resolvePath(job, path.trim());
    return [places.reduce((changed, place) => withValue(changed, place, value ?? undefined), job), places];
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `--set ${path}: ${error.message}`) : error;
  }
}

/** The job that runs the input file of another program, if a plugin takes its ending. */
async function foreignJob(path: string): Promise<Job | undefined> {
  const ending = extname(path).toLowerCase();
  if (['', '.yaml', '.yml', '.json'].includes(ending)) return undefined;
  const { solver, inputs } = (await findPlugins()).find((plugin) => plugin.inputs?.[ending]) ?? {};
  return solver && inputs ? { solver, task: inputs[ending], system: { file: basename(path) } } : undefined;
}

export async function openJob(path: string, settings: readonly string[] = []): Promise<OpenJob> {
  const name = path === '-' ? '<stdin>' : path;
  const bytes = await readBytes(path, name);
  const foreign = await foreignJob(path);
  const file = await readJobFile(foreign ? Buffer.from(JSON.stringify(foreign)) : bytes, name);
  const { value } = file;
  if (value === null) throw new JobError([], `${name}: is empty; "spindrift init SOLVER" prints a job to start from`);
  const stored = isRecord(value) && 'variables' in value && isRecord(value.provenance) ? value.provenance : undefined;
  if (stored && !stored.job) throw new JobError([], `${name}: holds data but no job; "spindrift plot" draws it`);

  let job = stored ? stored.job : value;
  // Editors find the schema of a JSON file by this key.
  if (isRecord(job) && '$schema' in job) job = { ...job, $schema: undefined };
  const set: { setting: string; place: JobPath }[] = [];
  for (const setting of settings) {
    const [changed, places] = await applySetting(job, setting);
    job = changed;
    set.push(...places.map((place) => ({ setting, place })));
  }

  const locate = async (error: unknown): Promise<never> => {
    if (!(error instanceof JobError)) throw error;
    const isBelow = (path: JobPath, above: JobPath): boolean => above.every((key, i) => `${key}` === `${path[i]}`);
    const isUnknown = error.reason.startsWith('unknown key');
    const cause = set.findLast(({ place }) => isBelow(error.path, place) || (isUnknown && isBelow(place, error.path)));
    // Such a refusal names the file and its line by itself.
    if (foreign && !cause) throw new JobError([], error.reason);
    const where = cause
      ? `--set ${cause.setting.slice(0, 100)}`
      : error.path.length === 0
        ? name
        : await file.locate(stored ? ['provenance', 'job', ...error.path] : error.path);
    throw new JobError([], `${where}: ${error.message}`);
  };
  const start = typeof stored?.directory === 'string' ? stored.directory : '.';
  return {
    job: job as Job,
    file: stored || foreign || path === '-' ? undefined : path,
    text: stored || /^\s*\{\s*"/.test(file.text) ? '' : file.text,
    directory: resolve(dirname(path), start),
    locate,
  };
}
