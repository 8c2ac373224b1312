import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { createEngine } from '../dist/index.node.js';
import toil from './fixtures/toil.mjs';

/** An engine that ends with the test. */
export function engineWith(options = {}) {
  const engine = createEngine({ plugins: [toil], ...options });
  onTestFinished(() => engine.dispose());
  return engine;
}

export function temporaryFile(name = 'file') {
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

/** The output of a module that a fresh Node runs in this folder. */
export async function outputOf(source) {
  const options = { cwd: import.meta.dirname, timeout: 60_000 };
  return (await promisify(execFile)(process.execPath, ['--input-type=module', '-e', source], options)).stdout.trim();
}
