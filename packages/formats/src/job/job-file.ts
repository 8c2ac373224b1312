import { formatBytes, JobError, type JobPath } from '@spindrift/core';
import { decodeWithGuess } from '../text.js';
import { parseJson } from './json.js';
import { LARGEST_JSON, LARGEST_YAML } from './limits.js';
import { position } from './position.js';

/** A job, or a stored result, as a file holds it. */
export interface JobFile {
  readonly text: string;
  /** Plain data, not yet validated. */
  readonly value: unknown;
  /** `file:line:column` of the key or entry at a path or, if it is not there, of the nearest one above. */
  locate(path: JobPath): Promise<string>;
}

/**
 * Cyrillic or East Asian code pages, read as Windows-1252, give runs of accented letters that no Western word has. In a
 * comment that does no harm, but a name or a path would be wrong.
 */
function checkCodePage(text: string, name: string): void {
  for (const { 0: found, 1: run, index } of text.matchAll(/(?:^|[ \t])#.*|([\x80-\u036f\u2010-\u2122]{3})/gm)) {
    if (run === undefined) continue;
    const reason = `"${found}" suggests a code page other than Windows-1252; save the file as UTF-8`;
    throw new JobError([], `${position(name, text, index)}: ${reason}`);
  }
}

/** Reads YAML or JSON. `name` is what messages call the file. */
export async function readJobFile(bytes: Uint8Array, name: string): Promise<JobFile> {
  if (bytes.length > LARGEST_JSON) throw new JobError([], `${name}: is over the limit of ${formatBytes(LARGEST_JSON)}`);
  const { text, isGuessed } = decodeWithGuess(bytes, name);
  if (isGuessed) checkCodePage(text, name);
  // Programs send JSON, and need not wait for the YAML parser to load.
  const yaml = () => import('./yaml.js');
  const value = parseJson(text, name) ?? (await yaml()).parseYaml(text, name);
  const locate = async (path: JobPath): Promise<string> =>
    text.length > LARGEST_YAML ? name : (await yaml()).locate(text, name, path);
  return { text, value, locate };
}
