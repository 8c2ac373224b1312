import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ONE_THREAD } from '../environment.js';
import { Unavailable, type Measurement, type Paths } from '../suite.js';

export const KCAL_PER_EV = 23.060548;

/** The heat of formation in eV, then the gradient in eV/Å; and the time of the fastest of some whole runs. */
export async function measureMopac(
  { mopac }: Paths,
  keywords: string,
  xyz: string,
  runs: number,
): Promise<Measurement> {
  if (mopac === undefined) throw new Unavailable('needs --mopac PATH');
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  try {
    const atoms = xyz.split('\n').slice(2).join('\n');
    writeFileSync(join(folder, 'job.mop'), `${keywords} AUX(PRECISION=6)\n\n\n${atoms}\n`);
    let seconds = Infinity;
    for (let run = 0; run < runs; run++) {
      const start = performance.now();
      await promisify(execFile)(mopac, ['job.mop'], { cwd: folder, env: ONE_THREAD });
      seconds = Math.min(seconds, (performance.now() - start) / 1000);
    }
    const written = readFileSync(join(folder, 'job.aux'), 'utf8');
    const heat = /HEAT_OF_FORMATION:KCAL\/MOL=(\S+)/.exec(written)?.[1].replace('D', 'e');
    const gradient = /GRADIENTS:KCAL\/MOL\/ANGSTROM\[\d+\]=([\s\d.-]+)/.exec(written)?.[1].match(/-?\d*\.\d+/g);
    if (!heat || !gradient) throw new Error('MOPAC wrote no gradient');
    return { seconds, values: [heat, ...gradient].map((value) => Number(value) / KCAL_PER_EV) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
