import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Unavailable, type Measurement, type Paths } from '../suite.js';

const FUSION_SIZES = [2, 3, 4];

/** The probability of all zeros after these moments of gates, and qsim's own time at its best fusion size. */
export async function measureQsim({ qsim }: Paths, qubits: number, moments: readonly string[][]): Promise<Measurement> {
  if (qsim === undefined) throw new Unavailable('needs --qsim PATH');
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  try {
    const file = join(folder, 'circuit');
    writeFileSync(
      file,
      [qubits, ...moments.flatMap((gates, time) => gates.map((gate) => `${time} ${gate}`)), ''].join('\n'),
    );
    let best: Measurement = { seconds: Infinity, values: [] };
    for (const size of FUSION_SIZES) {
      const { stdout } = await promisify(execFile)(qsim, ['-c', file, '-t', '1', '-f', String(size), '-v', '1', '-z']);
      const [time, amplitude] = [/time is (\S+) seconds/.exec(stdout), /^000:.* (\S+)$/m.exec(stdout)];
      if (!time || !amplitude) throw new Error(`qsim printed no time or no amplitude:\n${stdout}`);
      if (Number(time[1]) < best.seconds) best = { seconds: Number(time[1]), values: [Number(amplitude[1])] };
    }
    return best;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
