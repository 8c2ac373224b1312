import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ONE_THREAD } from '../environment.js';
import { measurePython } from '../peers/python.js';
import { Unavailable, type Baseline, type Paths, type Suite, type Workload } from '../suite.js';

const COMMAND = fileURLToPath(new URL('../../../../bin/spindrift.js', import.meta.url));

interface Run {
  readonly program: 'spcat' | 'spfit';
  /** Below `--data`, each with its own ending. */
  readonly files: readonly string[];
}

/** One whole process on copies of the files. Gives the calculated frequencies. */
function runOn({ program, files }: Run, { data = '' }: Paths, command: readonly string[]): number[] {
  const folder = mkdtempSync(join(tmpdir(), 'pickett-'));
  try {
    for (const file of files) writeFileSync(join(folder, `job${file.slice(-4)}`), readFileSync(join(data, file)));
    execFileSync(command[0], [...command.slice(1), 'job'], { cwd: folder, env: ONE_THREAD, stdio: 'ignore' });
    const lines = readFileSync(join(folder, program === 'spcat' ? 'job.cat' : 'job.fit'), 'latin1').split('\n');
    if (program === 'spcat') return lines.filter(Boolean).map((line) => Number(line.slice(0, 13)));
    return lines.filter((line) => /^ *\d+: /.test(line)).map((line) => Number(line.slice(57, 71)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function workload(name: string, run: Run, goal: number, blocks?: (paths: Paths) => number[]): Workload {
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
  const bound = (sizesOf: (paths: Paths) => number[]): Baseline => ({
    name: 'LAPACK on blocks of these sizes',
    goal: 1,
    tolerance: null,
    measure: (paths) => measurePython('pickett', { sizes: sizesOf(paths) }, paths),
  });
  const ours = [process.execPath, COMMAND, run.program, '--workers', '1'];
  return {
    name,
    files: run.files,
    prepare: (paths) => Promise.resolve({ run: () => runOn(run, paths, ours) }),
    baselines: blocks ? [peer, bound(blocks)] : [peer],
  };
}

/** Two blocks for each F, each with `perK` functions for every signed K. */
const sizesOf = (totals: Iterable<number>, perK: number, lastK: number): number[] =>
  [...totals].flatMap((f) => [0, 1].map(() => perK * (2 * Math.min(f, lastK) + 1)));

const LINES = 'pickett/clclo2/clclo2.lin';

function fittedTotals({ data = '' }: Paths): Set<number> {
  const lines = readFileSync(join(data, LINES), 'latin1')
    .split('\n')
    .filter((line) => line.trim());
  return new Set(lines.flatMap((line) => [15, 33].map((at) => Math.abs(Number(line.slice(at, at + 3))))));
}

export const pickett: Suite = {
  solver: 'pickett',
  workloads: [
    workload(
      'h2coh-catalogue',
      { program: 'spcat', files: ['pickett/h2coh/h2coh.var', 'pickett/h2coh/h2coh-full.int'] },
      5,
      () => sizesOf(Array<number>(66).keys(), 8, 24),
    ),
    workload('ch3cn-catalogue', { program: 'spcat', files: ['pickett/ch3cn/ch3cn.var', 'pickett/ch3cn/ch3cn.int'] }, 1),
    workload('clclo2-iteration', { program: 'spfit', files: ['pickett/clclo2/clclo2.par', LINES] }, 10, (paths) =>
      sizesOf(fittedTotals(paths), 16, 55),
    ),
  ],
};
