/** The workloads as Spirit's own input files, which both programs read. */
import type { Job, Result } from '@spindrift/core';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measurePython } from '../../peers/python.js';
import { Unavailable, type Measurement, type Paths } from '../../suite.js';

export interface Setting {
  readonly side: number;
  /** A file, a random 20 × 20 patch for each of these seeds, or a state of the job. */
  readonly start: ((paths: Paths) => string) | readonly number[] | { readonly kind: string };
  readonly iterations?: number;
  readonly isDipolar?: boolean;
  /** The collapse of a skyrmion on the lattice of Spirit's own test. */
  readonly isPath?: boolean;
}

/** In tesla: μB = 2 meV for 2 μB. */
const FIELD = 17.275985489;

const inputOf = ({ side, isDipolar, isPath }: Setting): string => `
n_basis_cells ${side} ${side} 1
bravais_lattice sc
lattice_constant 2.7
boundary_conditions 1 1 0
mu_s 2
external_field_magnitude ${isPath ? 25 : FIELD}
hamiltonian heisenberg_neighbours
n_shells_exchange 1
jij 10
n_shells_dmi 1
dij ${isPath ? 6 : 5}
dm_chirality 1
ddi_method ${isDipolar ? 'fft' : 'none'}
ddi_n_periodic_images 0 0 0
log_to_console 0
log_to_file 0
`;

/** Writes a setting's files into a new folder, and runs jobs on them. */
export async function open(setting: Setting, paths: Paths, backend: 'inline' | 'workers' = 'inline', workers?: number) {
  const { createEngine } = await import('@spindrift/scheduler');
  const { writeOvf } = await import('@spindrift/formats');
  const { default: plugin } = await import('@spindrift/oso-lbfgs');
  const engine = createEngine({ plugins: [plugin], backend, workers });
  const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
  const file = join(folder, 'input.cfg');
  writeFileSync(file, inputOf(setting));
  const run = (task: string, experiment: object, options: object): Promise<Result> =>
    engine.run<string, string>({ solver: 'oso-lbfgs', task, system: { file }, experiment, options } satisfies Job);

  const { start, side } = setting;
  const written = async (initial: object, seed: number, isPatch: boolean): Promise<string> => {
    const isKept = (site: number): boolean => !isPatch || (site % side < 20 && site < 20 * side);
    const { values } = (await run('evaluate', { initial }, { seed })).variables.spins;
    const vectors = values.map((value, at) => (isKept(Math.floor(at / 3)) ? value : Number(at % 3 === 2)));
    const path = join(folder, `${seed}.ovf`);
    writeFileSync(
      path,
      Buffer.concat([
        ...writeOvf({ nodes: [side, side, 1], steps: [1, 1, 1], unit: 'nm' }, [{ title: 'Start', vectors }]),
      ]),
    );
    return path;
  };
  const files = async (): Promise<string[]> =>
    typeof start === 'function'
      ? [start(paths)]
      : Promise.all(
          'kind' in start ? [written(start, 1, false)] : start.map((seed) => written({ kind: 'random' }, seed, true)),
        );
  const dispose = async (): Promise<void> => {
    rmSync(folder, { recursive: true });
    await engine.dispose();
  };
  return { folder, run, files, dispose };
}

/** For each start, the first energy, the last, and the evaluations; for a path, the barrier and the iterations. */
export async function measureSpirit(setting: Setting, paths: Paths): Promise<Measurement> {
  if (paths.spirit === undefined) throw new Unavailable('needs --spirit DIR');
  const { folder, files, dispose } = await open(setting, paths);
  try {
    const { iterations = 1e6, isPath = false } = setting;
    return await measurePython(
      'oso-lbfgs',
      { spirit: paths.spirit, folder, starts: await files(), iterations, isPath },
      paths,
    );
  } finally {
    await dispose();
  }
}
