import type { Job } from '@spindrift/core';
import { measureC } from '../peers/c.js';
import { requireHardware } from '../peers/gpu.js';
import { measurePython } from '../peers/python.js';
import type { Baseline, Measurement, Prepare, Suite, Workload } from '../suite.js';

type Precision = 'double' | 'single';
type Sketch = (nudge: number) => Omit<Job, 'solver'>;

const GAMMA = 1.76085962784e11;
const spaced = (from: number, to: number, points: number): number[] =>
  Array.from({ length: points }, (_, i) => from + ((to - from) * i) / (points - 1));

function ours(
  sketch: Sketch,
  pick: (values: number[]) => number[] = (values) => values,
  backend: 'inline' | 'workers' | 'webgpu' = 'inline',
  workers?: number,
): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/fokker-planck');
    const engine = createEngine({ plugins: [plugin], backend, workers, linearAlgebra: 'embedded' });
    return {
      async run(repetition) {
        const job: Job = { solver: 'fokker-planck', ...sketch(1 + 1e-9 * repetition) };
        const { errorRate, order } = (await engine.run(job)).variables;
        return pick(Array.from((errorRate ?? order).values));
      },
      dispose: () => engine.dispose(),
    };
  };
}

const logarithms = (values: number[]): number[] => values.map(Math.log);

/** The numbers of `mn3sn-strained` in SI units, and the field along y. */
const FILM = { J: 2.4e8, D: 2e7, K: 7.5e5, Ms: 1.3e6, strain: -3.1e-4, damping: 0.003, field: -0.5 };

const octupole =
  (stability: number, options = {}): Sketch =>
  (nudge) => ({
    task: 'error-rate',
    system: {
      kind: 'octupole',
      material: 'mn3sn-strained',
      landscape: 'perturbative',
      temperature: '300 K',
      thermalStability: stability * nudge,
    },
    experiment: { field: `0 ${FILM.field} 0 T`, pulseWidth: '1 ns' },
    options,
  });

function gridInC(stability: number, rows: number, columns: number, steps: number, step: number): Promise<Measurement> {
  const { J, D, K, Ms, strain, damping, field } = FILM;
  const twist = J + Math.sqrt(3) * D;
  const [a, b] = [(-K * J * strain) / (3 * Ms * twist), (-(K - J * strain) * field) / (3 * twist)];
  const film = [damping, GAMMA / (1 + damping ** 2), (2 * J + twist) / Ms, (2 * a) / stability, a, b];
  return measureC('fokker-planck/grid.c', [], [rows, columns, steps, step, ...film]);
}

/** All steps cost the same, so a hundredth of them is timed. The value is that of a whole run on a coarser grid. */
const paperGrid = (stability: number, tolerance: number): Baseline => ({
  name: "the paper's grid in C",
  goal: 500,
  tolerance,
  async measure() {
    const { seconds } = await gridInC(stability, 1023, 256, 2000, 5e-15);
    return { ...(await gridInC(stability, 95, 192, 50_000, 20e-15)), seconds: 100 * seconds };
  },
});

/** Fig. 5f of Qian and Rakheja (2026): seven barriers and nine fields. */
const figure5f: Sketch = (nudge) => ({
  ...octupole(20)(nudge),
  experiment: { field: spaced(0.1, 0.5, 9).map((field) => `0 ${-field * nudge} 0 T`), pulseWidth: '1 ns' },
  sweep: [{ name: 'barrier', path: 'system.thermalStability', values: spaced(5, 35, 7) }],
});

/** A 40 nm perpendicular junction, in SI units. */
const JUNCTION = { stability: 59.5427735, critical: 37.4686314e-6, field: 0.27448, damping: 0.015 };
const GYRO = GAMMA / (1 + JUNCTION.damping ** 2);
const TIME = 1 / (JUNCTION.damping * GYRO * JUNCTION.field);

const junction = (nudge: number): Job['system'] => ({
  kind: 'macrospin',
  thermalStability: JUNCTION.stability * nudge,
  criticalCurrent: `${JUNCTION.critical} A`,
  anisotropyField: `${JUNCTION.field} T`,
  damping: JUNCTION.damping,
});

function map(name: string, points: number): Workload {
  const [currents, widths, stray] = [spaced(40e-6, 100e-6, points), spaced(0.4e-9, 20e-9, 50), 0.01];
  const experiment = {
    field: `0 0 ${stray} T`,
    current: currents.map((current) => `${current} A`),
    pulseWidth: widths.map((width) => `${width} s`),
  };
  // Every point costs SciPy its own exponential, so a larger map is timed on 40 of its currents.
  const stride = points / 40;
  const input = {
    stability: JUNCTION.stability,
    biases: currents.filter((_, i) => i % stride === 0).map((I) => stray / JUNCTION.field - I / JUNCTION.critical),
    times: widths.map((width) => width / TIME),
  };
  return {
    name,
    prepare: ours(
      (nudge) => ({ task: 'error-rate', system: junction(nudge), experiment }),
      (values) => logarithms(values.filter((_, i) => Math.floor(i / widths.length) % stride === 0)),
    ),
    baselines: [
      {
        name: 'Legendre, SciPy expm',
        goal: 15,
        tolerance: 1e-4,
        async measure(paths) {
          const { seconds, values } = await measurePython('fokker-planck', input, paths);
          return { seconds: stride * seconds, values };
        },
      },
    ],
  };
}

const [STEPS, STEP, RECORDS, OVERDRIVE] = [4000, 0.75e-12, 10, 3];

const ensemble =
  (samples: number, precision: Precision): Sketch =>
  (nudge) => ({
    task: 'evolution',
    system: junction(nudge),
    experiment: {
      current: `${OVERDRIVE * JUNCTION.critical} A`,
      time: { from: `${(STEPS * STEP) / RECORDS} s`, to: `${STEPS * STEP} s`, points: RECORDS },
    },
    options: { method: 'llg', samples, precision, timeStep: `${STEP} s` },
  });

const heights = (order: number[]): number[] => order.filter((_, i) => i % 3 === 2);

function llg(name: string, samples: number, precision: Precision, backend: 'inline' | 'webgpu' = 'inline'): Workload {
  const { damping, stability, field } = JUNCTION;
  const angle = GYRO * field * STEP;
  const args = [samples, STEPS, RECORDS, damping, stability, angle, -OVERDRIVE * damping * angle];
  async function measure() {
    if (backend === 'webgpu') await requireHardware();
    return measureC('fokker-planck/llg.c', [`-DREAL=${precision === 'single' ? 'float' : 'double'}`], args);
  }
  return {
    name,
    prepare: ours(ensemble(samples, precision), heights, backend),
    baselines: [{ name: 'scalar C', goal: 4, tolerance: 3 / Math.sqrt(samples), measure }],
  };
}

export const fokkerPlanck: Suite = {
  solver: 'fokker-planck',
  workloads: [
    {
      name: 'octupole-1ns',
      prepare: ours(octupole(20)),
      baselines: [
        paperGrid(20, 0.01),
        { name: 'a 63 × 128 grid in C', goal: 1, tolerance: 0.01, measure: () => gridInC(20, 63, 128, 50_000, 20e-15) },
      ],
    },
    {
      name: 'octupole-100-kT',
      prepare: ours(octupole(100)),
      baselines: [paperGrid(100, 0.1)],
    },
    {
      name: 'octupole-map-two-workers',
      prepare: ours(figure5f, logarithms, 'workers', 2),
      baselines: [{ name: 'one worker', goal: 1.6, tolerance: 0, prepare: ours(figure5f, logarithms, 'workers', 1) }],
    },
    map('mram-map', 40),
    map('mram-map-large', 400),
    llg('llg-double', 2048, 'double'),
    llg('llg-single', 2048, 'single'),
    llg('llg-large', 20_480, 'single'),
    llg('llg-webgpu', 20_480, 'single', 'webgpu'),
  ],
};
