import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Unavailable, type Measurement } from '../suite.js';
import { REPETITION } from '../timing.js';
import { runDriver } from './driver.js';

/** Builds `baselines/<file>` for this machine and times it. The rule of repetition follows its own arguments. */
export async function measureC(file: string, flags: readonly string[], args: readonly number[]): Promise<Measurement> {
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  try {
    const [source, program] = [fileURLToPath(new URL(`../../baselines/${file}`, import.meta.url)), join(folder, 'run')];
    const built = spawnSync('cc', ['-O3', '-march=native', '-fno-math-errno', ...flags, source, '-o', program, '-lm']);
    if (built.error) throw new Unavailable('needs a C compiler named cc');
    if (built.status !== 0) throw new Error(`cc failed:\n${String(built.stderr)}`);
    const { seconds, calls, limitSeconds } = REPETITION;
    return await runDriver(program, [...args, seconds, calls, limitSeconds].map(String), {});
  } finally {
    rmSync(folder, { recursive: true });
  }
}
