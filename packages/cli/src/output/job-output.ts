/** The job in the outputs. Its relative paths must still lead to its files from wherever it is written. */
import { JobError, withValue, type DataResult, type OutputFormat } from '@spindrift/core';
import { rewriteJob } from '@spindrift/formats';
import { filesOf, rebased } from '../job-files.js';
import type { OpenJob } from '../job.js';

export type JobSource = Pick<OpenJob, 'job' | 'file' | 'text' | 'directory'>;

/** The job as the user wrote it, with its fitted values, for a file in `folder`. */
export function jobFormat(ending: string, source: JobSource | undefined, folder: string): OutputFormat {
  const write = ({ provenance: { job: complete, fitted = [] } }: DataResult): Promise<string> => {
    if (!source) {
      if (complete) return rewriteJob('', complete);
      throw new JobError([], `a data file has no job to write as ${ending}`);
    }
    const moved = filesOf(source.job).map(({ path, file }) => ({
      path,
      value: rebased(file, source.directory, folder),
    }));
    const job = [...fitted, ...moved].reduce<unknown>(
      (changed, { path, value }) => withValue(changed, path, value),
      source.job,
    );
    return rewriteJob(source.text, job);
  };
  return { ending, write };
}

/** Notes where the job's paths start, as seen from `folder`, if that is somewhere else. */
export function withJobDirectory<R extends DataResult>(result: R, source: JobSource | undefined, folder: string): R {
  const directory = source && filesOf(source.job).length > 0 ? rebased('', source.directory, folder) : '';
  return directory === '' ? result : { ...result, provenance: { ...result.provenance, directory } };
}
