/** `--out` and `--summary`: checked before the work, and delivered after it. */
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import { JobError, type DataResult, type FileContent, type OutputFormat, type Result } from '@spindrift/core';
import { dataFormats } from '@spindrift/formats';
import { fail, warn } from '../messages.js';
import { allSolvers } from '../solvers.js';
import { jobFormat, withJobDirectory, type JobSource } from './job-output.js';
import { checkWritable, writeStandardOutput, writeWhole } from './write-file.js';

export interface OutputOptions {
  readonly out?: readonly string[];
  readonly summary?: boolean;
}

/** Where the result will come from. */
export interface Origin {
  /** Files that the command reads, which no output may replace. */
  readonly inputs: readonly string[];
  /** The job, if one is run. */
  readonly source?: JobSource;
  /** The endings of the files that the task may attach, and the start of their names in a folder. */
  readonly attachments?: { readonly endings: readonly string[]; readonly stem: string };
}

type Outcome = DataResult & Pick<Result, 'attachments'>;
type Delivery = (result: Outcome) => Promise<void>;

const isStandardOutput = (out: string): boolean => /^-(\.\w+|_\w+\.\w+)?$/.test(out);
const isSameFile = (a: string, b: string): boolean =>
  existsSync(a) && existsSync(b) && realpathSync.native(a) === realpathSync.native(b);

function attachedFormat(ending: string): OutputFormat {
  const write = ({ attachments }: Outcome): FileContent => {
    if (attachments?.[ending]) return attachments[ending]();
    throw new JobError([], `this run made no ${ending} file`);
  };
  return { ending, write };
}

/** The longest ending wins, so that `_system.yaml` is not taken for the job. Others load only if they are needed. */
async function formatOf(out: string, { attachments, source }: Origin): Promise<OutputFormat> {
  const name = out === '-' ? '.json' : out.toLowerCase();
  const attached = (attachments?.endings ?? []).filter((ending) => !ending.includes('*')).map(attachedFormat);
  const folder = dirname(resolve(out));
  const formats = [
    ...attached,
    ...dataFormats,
    ...['.yaml', '.yml'].map((ending) => jobFormat(ending, source, folder)),
  ];
  const longest = (): OutputFormat | undefined =>
    formats
      .filter(({ ending }) => name.endsWith(ending.toLowerCase()))
      .sort((a, b) => b.ending.length - a.ending.length)[0];
  if (!longest()) formats.push(...(await import('@spindrift/report')).figureFormats);
  const alike = attached.filter(({ ending }) => extname(`x${ending}`) === extname(name));
  if (!longest() && alike.length === 0) formats.push(...(await allSolvers()).flatMap((solver) => solver.formats ?? []));
  const format = longest() ?? (alike.length === 1 ? alike[0] : undefined);
  if (format) return format;
  const endings = (alike.length > 0 ? alike : formats).map(({ ending }) => ending).join(', ');
  throw new JobError([], `--out ${out}: the name must end in one of ${endings}`);
}

function planFolder(folder: string, { attachments, inputs }: Origin): Delivery {
  if (!attachments?.endings.length)
    throw new JobError(
      [],
      `--out ${folder}: this job attaches no files; name a file, such as ${join(folder, 'result.json')}`,
    );
  const pathOf = (ending: string): string => join(folder, attachments.stem + ending);
  if (!existsSync(folder)) checkWritable(resolve(folder), folder);
  else for (const ending of attachments.endings) checkTarget(pathOf(ending), inputs);
  return async (result) => {
    const made = Object.entries(result.attachments ?? {});
    if (made.length === 0) warn('this run made no attached files');
    mkdirSync(folder, { recursive: true });
    for (const [ending, make] of made) await writeWhole(pathOf(ending), make());
  };
}

function checkTarget(path: string, inputs: readonly string[]): void {
  if (inputs.some((input) => isSameFile(input, path)))
    throw new JobError([], `cannot write ${path}: it is an input of this command; choose another name`);
  checkWritable(path);
}

async function plan(out: string, origin: Origin): Promise<Delivery> {
  if (/[/\\]$/.test(out)) return planFolder(out, origin);
  const format = await formatOf(out, origin);
  await format.check?.();
  const content = async (result: Outcome): Promise<FileContent> =>
    format.write(withJobDirectory(result, origin.source, dirname(resolve(out))));
  if (isStandardOutput(out)) return async (result) => writeStandardOutput(await content(result));
  // A job may be replaced by its fitted self, but by nothing else.
  const job = /^\.ya?ml$/.test(format.ending) ? undefined : origin.source?.file;
  checkTarget(out, job === undefined ? origin.inputs : [...origin.inputs, job]);
  return async (result) => writeWhole(out, await content(result));
}

/** Refuses outputs that cannot be made, and returns what writes them, with the warnings and the summary. */
export async function planOutputs(options: OutputOptions, origin: Origin): Promise<Delivery> {
  const outs = [...new Set(options.out)];
  const piped = outs.filter(isStandardOutput);
  if (piped.length > 1) throw new JobError([], `--out ${piped[1]}: only one output can go to standard output`);
  const deliveries: Delivery[] = [];
  for (const out of outs) deliveries.push(await plan(out, origin));

  return async (result) => {
    // One output that fails must not cost the others.
    for (const deliver of deliveries) await deliver(result).catch(fail);
    const stream = piped.length > 0 ? process.stderr : process.stdout;
    if (options.summary || outs.length === 0)
      stream.write((await import('@spindrift/report')).summary(result, stream.columns || undefined));
    result.warnings.forEach(warn);
  };
}
