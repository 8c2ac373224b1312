import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Suite, Trial, Workload } from '../suite.js';

const BIN = fileURLToPath(new URL('../../../../packages/cli/bin/spindrift.js', import.meta.url));
const PLUGINS = 50;

/** Starts Node in a project with many plugins, each of which would fail the command if it were loaded. */
function starting(words: readonly string[]): Promise<Trial> {
  const cwd = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  const names = Array.from({ length: PLUGINS }, (_, i) => `solver-${i}`);
  const dependencies = Object.fromEntries(names.map((name) => [name, '*']));
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ dependencies }));
  for (const name of names) {
    const folder = join(cwd, 'node_modules', name);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, spindrift: { solver: name } }));
    writeFileSync(join(folder, 'index.js'), 'process.exit(1);');
  }
  return Promise.resolve({
    // Nothing is computed, so there is nothing to compare; a command that fails throws.
    run: () => (execFileSync(process.execPath, words, { cwd }), [1]),
    dispose: () => rm(cwd, { recursive: true }),
  });
}

function workload(name: string, words: readonly string[]): Workload {
  return {
    name,
    prepare: () => starting([BIN, ...words]),
    baselines: [{ name: "node -e ''", goal: 1 / 3, tolerance: 0, prepare: () => starting(['-e', '']) }],
  };
}

export const cli: Suite = { solver: 'cli', workloads: [workload('help', ['--help']), workload('list', ['list'])] };
