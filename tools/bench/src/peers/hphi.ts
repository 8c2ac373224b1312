import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ONE_THREAD } from '../environment.js';
import { Unavailable, type Measurement, type Paths } from '../suite.js';

/** The ground energy for these keys of HPhi's standard mode, and the time of the whole process. */
export async function measureHphi({ hphi }: Paths, keys: Record<string, string | number>): Promise<Measurement> {
  if (hphi === undefined) throw new Unavailable('needs --hphi PATH');
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  try {
    const lines = Object.entries(keys).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
    writeFileSync(join(folder, 'stan.in'), lines.join(''));
    const start = performance.now();
    await promisify(execFile)(hphi, ['-s', 'stan.in'], { cwd: folder, env: ONE_THREAD });
    const seconds = (performance.now() - start) / 1000;
    const energy = /Energy\s+(\S+)/.exec(readFileSync(join(folder, 'output/zvo_energy.dat'), 'utf8'));
    if (!energy) throw new Error('HPhi wrote no energy');
    return { seconds, values: [Number(energy[1])] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
