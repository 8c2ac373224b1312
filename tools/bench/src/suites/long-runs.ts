import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Job, Solver } from '@spindrift/core';
import { requireRedis, startCluster, type Cluster } from '../queue/cluster.js';
import type { Measurement, Prepare, Suite, Trial, Workload } from '../suite.js';
import { bestTime } from '../timing.js';

/** About 100 ms. */
const LONG_UNIT = 4e7;
const EMPTY_UNITS = 5000;

async function orbits(units: number, steps: number, cluster?: Cluster): Promise<Trial> {
  const { createEngine } = await import('@spindrift/scheduler');
  const { default: plugin } = await import('../queue/logistic.js');
  const engine = createEngine({
    plugins: [plugin],
    backend: cluster ? 'queue' : 'workers',
    workers: 2,
    redis: cluster?.url,
  });
  return {
    async run(repetition) {
      const options = { units, steps, start: 0.5 + 1e-9 * repetition };
      return (await engine.run({ solver: 'logistic', task: 'orbits', options })).variables.total.values;
    },
    async dispose() {
      await engine.dispose();
      await cluster?.stop();
    },
  };
}

async function measured(trial: Trial, measure: (trial: Trial) => Promise<Measurement>): Promise<Measurement> {
  return measure(trial).finally(async () => await trial.dispose?.());
}

async function twoLocalWorkers(): Promise<Measurement> {
  requireRedis();
  return measured(await orbits(100, LONG_UNIT), bestTime);
}

async function redisAlone(): Promise<Measurement> {
  requireRedis();
  const cluster = await startCluster();
  return measured(await orbits(EMPTY_UNITS, 1, cluster), async (trial) => {
    const before = cluster.redisSeconds();
    const values = await trial.run(0);
    return { seconds: cluster.redisSeconds() - before, values };
  });
}

function checkpointed(
  name: string,
  load: () => Promise<{ default: Solver }>,
  jobOf: (nudge: number) => Job,
  variable: string,
): Workload {
  const prepare =
    (keeps: boolean): Prepare =>
    async () => {
      const { createEngine } = await import('@spindrift/scheduler');
      const engine = createEngine({
        plugins: [(await load()).default],
        backend: 'workers',
        workers: 2,
        linearAlgebra: 'embedded',
      });
      const folder = mkdtempSync(join(tmpdir(), 'spindrift-bench-'));
      const checkpoint = keeps ? folder : undefined;
      return {
        run: async (repetition) =>
          (await engine.run(jobOf(1 + 1e-9 * repetition), { checkpoint })).variables[variable].values,
        dispose: () => engine.dispose().finally(() => rmSync(folder, { recursive: true })),
      };
    };
  return {
    name,
    prepare: prepare(true),
    baselines: [{ name: 'no checkpoint', goal: 0.95, tolerance: 0, prepare: prepare(false) }],
  };
}

const quench =
  (solver: string, sites: number, options: object) =>
  (nudge: number): Job => ({
    solver,
    task: 'quench',
    system: {
      units: 'natural',
      lattice: { shape: 'chain', size: [sites] },
      terms: [
        { kind: 'exchange', J: [0, 0, -nudge], power: 1 },
        { kind: 'field', h: [-1, 0, 0] },
      ],
    },
    experiment: { initial: { direction: [1, 0, 0] }, time: { from: 0, to: 1, points: 11 } },
    options,
  });

const spectra = (nudge: number): Job => ({
  solver: 'sle',
  task: 'cw-spectrum',
  system: {
    spins: [
      { name: 'e', type: 'electron', g: [2.008, 2.006, 2.002] },
      { name: 'N', type: '14N' },
    ],
    terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '16 16 100 MHz' }],
    motion: { model: 'brownian' },
  },
  experiment: {
    frequency: '9.5 GHz',
    field: { from: '332 mT', to: '345 mT', points: 512 },
    linewidth: { lorentzian: '0.2 mT' },
  },
  sweep: [
    { name: 'tau', path: 'system.motion.correlationTime', values: { from: `${nudge} ns`, to: '5 ns', points: 400 } },
  ],
});

export const longRuns: Suite = {
  solver: 'long-runs',
  workloads: [
    {
      name: 'queue-100-ms',
      prepare: async () => orbits(100, LONG_UNIT, await startCluster()),
      baselines: [{ name: 'two local workers', goal: 0.9, tolerance: 0, measure: twoLocalWorkers }],
    },
    {
      name: 'queue-5000-empty-batches',
      prepare: async () => orbits(EMPTY_UNITS, 1, await startCluster()),
      baselines: [{ name: 'processor time of Redis', goal: 0, tolerance: 0, measure: redisAlone }],
    },
    checkpointed('checkpoint-ensemble', () => import('@spindrift/bbgky'), quench('bbgky', 30, { samples: 2048 }), 'sx'),
    checkpointed('checkpoint-sweep', () => import('@spindrift/sle'), spectra, 'spectrum'),
    checkpointed(
      'checkpoint-state-vector',
      () => import('@spindrift/trotter'),
      quench('trotter', 20, { timeStep: 0.002, order: 2 }),
      'sx',
    ),
  ],
};
