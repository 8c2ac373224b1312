import { formatBytes, JobError, type JobPath } from '@spindrift/core';
import { decodeText } from '../text.js';
import { parseJson } from './json.js';
import { LARGEST_JSON, LARGEST_YAML } from './limits.js';

/** A job, or a stored result, as a file holds it. */
export interface JobFile {
  readonly text: string;
  /** Plain data, not yet validated. */
  readonly value: unknown;
  /** `file:line:column` of the key or entry at a path or, if it is not there, of the nearest one above. */
  locate(path: JobPath): Promise<string>;
}

/** Reads YAML or JSON. `name` is what messages call the file. */
export async function readJobFile(bytes: Uint8Array, name: string): Promise<JobFile> {
  if (bytes.length > LARGEST_JSON) throw new JobError([], `${name}: is over the limit of ${formatBytes(LARGEST_JSON)}`);
  const text = decodeText(bytes, name);
  // Programs send JSON, and need not wait for the YAML parser to load.
  const yaml = () => import('./yaml.js');
  const value = parseJson(text, name) ?? (await yaml()).parseYaml(text, name);
  const locate = async (path: JobPath): Promise<string> =>
    text.length > LARGEST_YAML ? name : (await yaml()).locate(text, name, path);
  return { text, value, locate };
}
