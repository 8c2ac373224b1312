import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ONE_THREAD } from '../environment.js';
import { measurePython } from '../peers/python.js';
import { Unavailable, type Baseline, type Measurement, type Paths, type Suite, type Workload } from '../suite.js';

const COMMAND = fileURLToPath(new URL('../../../../bin/spindrift.js', import.meta.url));

interface Run {
  readonly program: 'spcat' | 'spfit';
  /** Below `--data`, each with its own ending. */
  readonly files: readonly string[];
  /** Stands in for the `.int` file. */
  readonly int?: string;
}

/** One whole process on copies of the files. Gives the calculated frequencies. */
function runOn({ program, files, int }: Run, { data = '' }: Paths, command: readonly string[]): number[] {
  const folder = mkdtempSync(join(tmpdir(), 'pickett-'));
  try {
    for (const file of files) writeFileSync(join(folder, `job${file.slice(-4)}`), readFileSync(join(data, file)));
    if (int) writeFileSync(join(folder, 'job.int'), int);
    execFileSync(command[0], [...command.slice(1), 'job'], { cwd: folder, env: ONE_THREAD, stdio: 'ignore' });
    const lines = readFileSync(join(folder, program === 'spcat' ? 'job.cat' : 'job.fit'), 'latin1').split('\n');
    if (program === 'spcat') return lines.filter(Boolean).map((line) => Number(line.slice(0, 13)));
    return lines.filter((line) => /^ *\d+: /.test(line)).map((line) => Number(line.slice(57, 71)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Hands LAPACK the blocks of a `.var` or `.par` text at each ⌈F⌉, as pairs of a place and an element. */
export async function solveBlocks(text: string, totals: Iterable<number>, paths: Paths): Promise<Measurement> {
  const { hamiltonianBlocks } = await import('@spindrift/pickett/blocks');
  const folder = mkdtempSync(join(tmpdir(), 'pickett-'));
  const path = join(folder, 'blocks');
  try {
    const blocks = Array.from(hamiltonianBlocks(text, totals), ({ size, real }) => {
      const entries: number[] = [];
      for (let place = 0; place < real.length; place++) if (real[place] !== 0) entries.push(place, real[place]);
      appendFileSync(path, new Uint8Array(new Float64Array(entries).buffer));
      return [size, entries.length / 2];
    });
    return await measurePython('pickett', { path, blocks }, paths);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function workload(name: string, run: Run, goal: number, totalsOf?: (paths: Paths) => Iterable<number>): Workload {
  const peer: Baseline = {
    name: run.program.toUpperCase(),
    goal,
    tolerance: 1e-9,
    measure(paths) {
      if (!paths.pickett) throw new Unavailable('give --pickett FOLDER');
      const start = performance.now();
      const values = runOn(run, paths, [join(paths.pickett, run.program)]);
      return Promise.resolve({ seconds: (performance.now() - start) / 1000, values });
    },
  };
  const bound: Baseline[] = totalsOf
    ? [
        {
          name: 'LAPACK on the same blocks',
          goal: 1,
          tolerance: null,
          measure: (paths) =>
            solveBlocks(readFileSync(join(paths.data ?? '', run.files[0]), 'latin1'), totalsOf(paths), paths),
        },
      ]
    : [];
  const ours = [process.execPath, COMMAND, run.program, '--workers', '1'];
  return {
    name,
    files: run.files,
    prepare: (paths) => Promise.resolve({ run: () => runOn(run, paths, ours) }),
    baselines: [peer, ...bound],
  };
}

const LINES = 'pickett/clclo2/clclo2.lin';

function fittedTotals({ data = '' }: Paths): number[] {
  const lines = readFileSync(join(data, LINES), 'latin1')
    .split('\n')
    .filter((line) => line.trim());
  const totals = lines.flatMap((line) => [15, 33].map((at) => Math.abs(Number(line.slice(at, at + 3)))));
  return [...new Set(totals)].sort((a, b) => a - b);
}

export const pickett: Suite = {
  solver: 'pickett',
  workloads: [
    workload(
      'h2coh-catalogue',
      { program: 'spcat', files: ['pickett/h2coh/h2coh.var', 'pickett/h2coh/h2coh-full.int'] },
      5,
      () => Array<number>(66).keys(),
    ),
    workload(
      'h2coh-ten-times-the-lines',
      {
        program: 'spcat',
        files: ['pickett/h2coh/h2coh.var'],
        // SPCAT needs the zero dipole for its weak lines. Above 1900 GHz are K doublets that only rounding splits.
        int: 'H2COH\n0 31515 36239.1835 0 65 -9 -9 1900 300\n12 1.47\n1 0\n',
      },
      1,
    ),
    workload('ch3cn-catalogue', { program: 'spcat', files: ['pickett/ch3cn/ch3cn.var', 'pickett/ch3cn/ch3cn.int'] }, 1),
    workload('clclo2-iteration', { program: 'spfit', files: ['pickett/clclo2/clclo2.par', LINES] }, 10, fittedTotals),
  ],
};
