/** Files appear whole or not at all. */
import { accessSync, closeSync, constants, openSync, realpathSync, rmSync, statSync } from 'node:fs';
import { chmod, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { JobError, type FileContent } from '@spindrift/core';
import { fileProblem } from '../messages.js';

const PIECE = 1 << 20;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const temporaryBeside = (path: string): string =>
  join(dirname(path), `.spindrift-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);

/** Joins small pieces of text, which would each cost a call to the system. */
function* pieces(content: FileContent): Generator<string | Uint8Array> {
  let text = '';
  for (const piece of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
    if (typeof piece === 'string' && (text += piece).length < PIECE) continue;
    if (text) yield text;
    text = '';
    if (typeof piece !== 'string') yield piece;
  }
  if (text) yield text;
}

/** Refuses a path that could not be written once the work is done. */
export function checkWritable(path: string, name = path): void {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory()) throw new Error('it is a folder');
    if (old) accessSync(path, constants.W_OK);
    if (old && !old.isFile()) return;
    const probe = temporaryBeside(old ? realpathSync(path) : path);
    closeSync(openSync(probe, 'wx'));
    rmSync(probe);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new JobError(
      [],
      `cannot write ${name}: ${isMissing ? `there is no folder ${dirname(name)}` : fileProblem(error)}`,
    );
  }
}

async function replaceFile(path: string, content: FileContent, mode: number | undefined): Promise<void> {
  const temporary = temporaryBeside(path);
  const cleanUp = (): void => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    rmSync(temporary, { force: true });
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    // A fit that is handing in its best point has a listener of its own.
    if (process.listenerCount(signal) > 1) return;
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    closeSync(openSync(temporary, 'wx'));
    await writeFile(temporary, pieces(content), { flag: 'r+' });
    if (mode !== undefined) await chmod(temporary, mode);
    await rename(temporary, path);
  } finally {
    cleanUp();
  }
}

/** Writes beside the file, then renames. A link is followed, and a named pipe is written as it is. */
export async function writeWhole(path: string, content: FileContent): Promise<void> {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) await writeFile(path, pieces(content));
    else await replaceFile(old ? realpathSync(path) : path, content, old?.mode);
  } catch (error) {
    if (error instanceof JobError) throw error;
    throw new Error(`cannot write ${path}: ${fileProblem(error)}`, { cause: error });
  }
}

export async function writeStandardOutput(content: FileContent): Promise<void> {
  for (const piece of pieces(content)) {
    if (await new Promise((done) => process.stdout.write(piece, done))) return;
  }
}
