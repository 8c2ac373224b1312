import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const COMMAND = join(import.meta.dirname, '../../../../bin/spindrift.js');
const PAR = 'OCS\n1 10 10\nl -1 1 0 0\n100 6081 1e36 /B\nspare\n';
const cwd = mkdtempSync(join(tmpdir(), 'pickett-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const run = (args, input = '') => spawnSync(process.execPath, [COMMAND, ...args], { cwd, input, encoding: 'utf8' });
writeFileSync(join(cwd, 'lines.lin'), `${'  1  0'.padEnd(36)} 12163 0.01\n`);
writeFileSync(join(cwd, 'a.int'), 'OCS\n0 60001 1028 0 1\n1 0.7\n');

test('spfit takes names in any order and keeps the old .par; spcat asks for a name', () => {
  writeFileSync(join(cwd, 'a.par'), PAR);
  expect(run(['spfit', 'a.fit', 'lines.lin']).status).toBe(0);
  expect(read('a.bak')).toBe(PAR);
  expect(read('a.par')).toMatch(/ 100 {3}6\.08150{11}E\+03 1\.0{8}E\+36 \/B\nspare\n$/);
  expect(run(['spcat'], 'a\n').status).toBe(0);
  expect(read('a.cat')).toMatch(/^ {3}12163\.0000 {2}0\.0100 -6\.\d{4} 2 {4}0\.0000 {2}3 {2}60001 101 1 {11}0 {11}\n$/);
  expect(run(['spfit', 'missing']).status).toBe(2);
}, 30000);

test.each(['b.var', 'b.bak'])(
  'spfit leaves a whole .par when it is killed as %s appears',
  async (name) => {
    writeFileSync(join(cwd, 'b.par'), PAR);
    const child = spawn(process.execPath, [COMMAND, 'spfit', 'b', 'lines.lin'], { cwd, stdio: 'ignore' });
    const watcher = watch(cwd, (_, changed) => changed === name && child.kill('SIGKILL'));
    await once(child, 'exit');
    watcher.close();
    expect(child.killed).toBe(true);
    expect(read('b.par')).toMatch(/^OCS.*\/B\nspare\n$/s);
  },
  30000,
);
