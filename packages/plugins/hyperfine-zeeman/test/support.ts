import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readers } from '@spindrift/formats';
import solver from '@spindrift/hyperfine-zeeman';
import { createEngine } from '@spindrift/scheduler';
import { afterAll, expect } from 'vitest';

const engine = createEngine({ plugins: [solver], readers, backend: 'inline' });
const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(directory, { recursive: true }));

export const save = (name, content) => writeFileSync(join(directory, name), content);
export const run = (task, system, experiment, options = {}, more = {}) =>
  engine.run({ solver: 'hyperfine-zeeman', task, system, experiment, options, ...more }, { directory });
export const values = async (...job) =>
  Object.fromEntries(Object.entries((await run(...job)).variables).map(([name, own]) => [name, [...own.values]]));
export const close = (list, digits) => list.map((value) => expect.closeTo(value, digits));
export const level = (J, index) => ({ J, index });
export const at = (type, position) => ({ type, position: `${position.join(' ')} bohr` });
