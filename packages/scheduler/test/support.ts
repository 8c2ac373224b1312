import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { createEngine } from '../dist/index.node.js';
import curves from './fixtures/curves.mjs';
import toil from './fixtures/toil.mjs';

/** An engine that ends with the test. */
export function engineWith(options = {}) {
  const engine = createEngine({ plugins: [toil, curves], ...options });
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

export const BACKENDS = [{ backend: 'inline' }, ...[1, 2, 5].map((workers) => ({ backend: 'workers', workers }))];

export const valuesOf = (result, name) => [...result.variables[name].values];
export const valueOf = (result, name) => result.variables[name].values[0];
export const errorOf = (result, name) => result.variables[name].error[0];

export const grid = (from, to, points) =>
  Array.from({ length: points }, (_, i) => from + ((to - from) * i) / (points - 1));

/** Standard normal numbers from the generator of Park and Miller. */
export function normals(seed) {
  let state = seed * 7919;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export const lorentz = (x, position, width) => 1 / (1 + ((x - position) / width) ** 2);

/** A job with one line on 101 points from 0 to 20 mT. */
export const lineJob = (line, more = {}) => ({
  solver: 'curves',
  task: 'spectrum',
  system: { lines: [line].flat() },
  experiment: { field: { from: '0 mT', to: '20 mT', points: 101 } },
  ...more,
});
export const FIELD = grid(0, 20, 101);
export const POSITION = { name: 'position', path: 'system.lines.0.position' };
export const WIDTH = { name: 'width', path: 'system.lines.0.width' };
