/** Files from the user: dropped anywhere on the page, or picked. */
import { isRecord, type Job } from '@spindrift/core';
import { readJobFile, rewriteJob } from '@spindrift/formats';
import type { Files } from '../engine/engine-worker.js';
import { byId } from './dom.js';
import type { Draft } from './memory.js';

const LARGEST_FILE = 2e9;

export function onFiles(take: (files: readonly File[]) => void): void {
  const picker = byId<HTMLInputElement>('picker');
  byId('pick').onclick = () => picker.click();
  picker.onchange = () => {
    take(Array.from(picker.files ?? []));
    picker.value = '';
  };
  // In the capturing phase, so that the editor does not paste a file that lands on it.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        document.body.classList.toggle('dropping', type === 'dragover');
        if (type === 'drop') take(Array.from(event.dataTransfer.files));
      },
      true,
    );
  }
}

/** A job among them is opened; the rest are its files, or data. A stored result is data. */
export async function sorted(given: readonly File[]): Promise<{ draft?: Draft; files: Files }> {
  const files: [string, Uint8Array][] = [];
  let draft: Draft | undefined;
  for (const file of given) {
    if (file.size > LARGEST_FILE) throw new Error(`${file.name} is over 2 GB; use the command line for it`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const read = /\.(ya?ml|json)$/i.test(file.name) ? await readJobFile(bytes, file.name) : undefined;
    if (read && isRecord(read.value) && 'solver' in read.value && !('variables' in read.value)) {
      const text = /\.json$/i.test(file.name) ? await rewriteJob('', { ...read.value, $schema: undefined }) : read.text;
      draft = { name: file.name, text };
    } else files.push([file.name, bytes]);
  }
  return { draft, files: Object.fromEntries(files) };
}

/** The paths in a job that end in the name of a dropped file. A browser does not tell the folders. */
export function pathsTo(job: Job | undefined, name: string): string[] {
  const paths: string[] = [];
  JSON.stringify(job, (_, value: unknown) => {
    if (typeof value === 'string' && value.split(/[/\\]/).at(-1) === name) paths.push(value);
    return value;
  });
  return paths;
}
