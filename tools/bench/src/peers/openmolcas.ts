import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ONE_THREAD } from '../environment.js';
import { Unavailable, type Measurement, type Paths } from '../suite.js';

/** The last RASSCF energy of an input, and the time of the whole run. */
export async function measureOpenMolcas(
  { openmolcas }: Paths,
  input: string,
  files: Record<string, string>,
): Promise<Measurement> {
  if (openmolcas === undefined) throw new Unavailable('needs --openmolcas PATH');
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  try {
    for (const [name, text] of Object.entries({ ...files, 'job.input': input }))
      writeFileSync(join(folder, name), text);
    const env = { ...ONE_THREAD, MOLCAS_WORKDIR: folder, MOLCAS_MEM: '2000' };
    const start = performance.now();
    const { stdout } = await promisify(execFile)(openmolcas, ['job.input'], { cwd: folder, env, maxBuffer: 1e8 });
    const seconds = (performance.now() - start) / 1000;
    const energy = [...stdout.matchAll(/RASSCF root number +1 Total energy: +(\S+)/g)].at(-1);
    if (!energy) throw new Error('OpenMolcas wrote no energy');
    return { seconds, values: [Number(energy[1])] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
