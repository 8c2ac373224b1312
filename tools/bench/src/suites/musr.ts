import { join } from 'node:path';
import type { Job, Result } from '@spindrift/core';
import { measurePython } from '../peers/python.js';
import type { Baseline, Paths, Prepare, Suite, Workload } from '../suite.js';

type Run = (job: Job) => Promise<Result>;

/** `nudge` is 1 in the first call. */
function ours(compute: (run: Run, nudge: number, paths: Paths) => Promise<ArrayLike<number>>): Prepare {
  return async (paths) => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/musr');
    const engine = createEngine({ plugins: [plugin], backend: 'inline', linearAlgebra: 'embedded' });
    return {
      run: (repetition) => compute((job) => engine.run(job), 1 + 1e-9 * repetition, paths),
      dispose: () => engine.dispose(),
    };
  };
}

const kuboToyabe = (delta: number, rate: number): object => ({
  static: { model: 'kubo-toyabe', delta: `${delta} 1/us` },
  hopRate: `${rate} 1/us`,
});

/** Width and hop rate fall by 5 % over the calls, and the last curve is compared. */
function dynamicKuboToyabe(name: string, points: number, calls: number): Workload {
  const factors = Array.from({ length: calls }, (_, i) => 1 + (0.05 * (calls - 1 - i)) / calls);
  const input = { kind: 'curves', delta: 0.39, rate: 1, field: 0.5, duration: 16, points, factors };
  const experiment = { field: `${input.field} mT`, time: { from: '0 us', to: `${input.duration} us`, points } };
  return {
    name,
    prepare: ours(async (run, nudge) => {
      let values: ArrayLike<number> = [];
      for (const factor of factors) {
        const system = kuboToyabe(nudge * factor * input.delta, factor * input.rate);
        ({ values } = (await run({ solver: 'musr', task: 'polarization', system, experiment })).variables.polarization);
      }
      return values;
    }),
    baselines: [
      {
        name: "NumPy, the paper's FFT",
        goal: 2,
        tolerance: 1e-6,
        measure: (paths) => measurePython('musr', input, paths),
      },
    ],
  };
}

const FRAMES = ['0 90 0 deg', '90 90 0 deg', '0 0 0 deg'];
const onAxis = (axis: number, distance: number): number[] => [0, 1, 2].map((i) => (i === axis ? distance : 0));
const OCTAHEDRON = [0, 1, 2].flatMap((axis) =>
  [1.8, -1.8].map((distance) => ({
    type: '63Cu',
    spin: 1.5,
    gamma: 11.319,
    position: onAxis(axis, distance),
    frame: FRAMES[axis],
  })),
);
const PROTONS = [0, 1, 2].map((axis) => ({
  type: '1H',
  spin: 0.5,
  gamma: 42.577,
  position: onAxis(axis, 3.6),
  frame: undefined,
}));

/** The two sides draw different states, so they agree only within the sampling error. */
function copper(
  name: string,
  nuclei: readonly (typeof OCTAHEDRON | typeof PROTONS)[number][],
  samples: number,
): Workload {
  const input = { kind: 'copper', nuclei, quadrupole: 2.2, fields: [0, 8], steps: 12, samples };
  const spins = [
    { type: 'muon', position: '0 0 0 angstrom' },
    ...nuclei.map(({ type, gamma, position }) => ({
      type,
      gamma: `${gamma} MHz/T`,
      position: `${position.join(' ')} angstrom`,
    })),
  ];
  const termsOf = (nudge: number): object[] =>
    nuclei.flatMap(({ frame }, i) => [
      { kind: 'dipolar', between: [0, i + 1] },
      ...(frame ? [{ kind: 'quadrupole', site: i + 1, coupling: `${nudge * input.quadrupole} MHz`, frame }] : []),
    ]);
  const experiment = {
    time: { from: '0 us', to: `${input.steps} us`, points: input.steps + 1 },
    field: `${input.fields.join(' ')} mT`,
    crystal: { field: [0, 0, 1] },
  };
  const scipy = (label: string, together: boolean): Baseline => ({
    name: `SciPy Chebyshev, ${label}`,
    goal: 5,
    tolerance: 0.015,
    measure: (paths) => measurePython('musr', { ...input, together }, paths),
  });
  return {
    name,
    prepare: ours(async (run, nudge) => {
      const job = {
        solver: 'musr',
        task: 'polarization',
        system: { spins, terms: termsOf(nudge) },
        experiment,
        options: { samples },
      };
      return (await run(job)).variables.polarization.values;
    }),
    baselines: [scipy('state by state', false), scipy('real H on all states', true)],
  };
}

const BAB6 = 'musr/deltat_tdc_dolly_1020.bin';
const REDUCTION = {
  forward: [2],
  backward: [1],
  t0: [161, 160, 162, 161],
  bins: [10, 9799],
  pack: 5,
  background: { forward: [15, 144], backward: [13, 146] },
};
const FIT = { kind: 'fit', data: REDUCTION, from: 0.25, field: 0.2127, alpha: 1 / 0.7, start: [0.25, 0.3, 0.5] };

const fitBaB6: Workload = {
  name: 'fit-bab6',
  files: [BAB6],
  prepare: ours(async (run, nudge, { data = '' }) => {
    const [weight, delta, rate] = FIT.start;
    const { variables } = await run({
      solver: 'musr',
      task: 'model-asymmetry',
      system: { components: [{ weight: nudge * weight, ...kuboToyabe(delta, rate) }] },
      experiment: { field: `${FIT.field} mT`, alpha: FIT.alpha },
      fit: {
        data: {
          from: { task: 'asymmetry', experiment: { data: { file: join(data, BAB6), ...REDUCTION } } },
          range: `${FIT.from} 10 us`,
        },
        vary: [
          { path: 'system.components.0.weight' },
          { path: 'system.components.0.static.delta', from: '0 1/us' },
          { path: 'system.components.0.hopRate', from: '0 1/us' },
        ],
      },
    });
    return [1, 2, 3].map((k) => variables[`fit.p${k}`].values[0]);
  }),
  baselines: [
    {
      name: "SciPy least_squares on the paper's FFT",
      goal: 1,
      tolerance: 1e-4,
      measure: (paths) => measurePython('musr', { ...FIT, file: join(paths.data ?? '', BAB6) }, paths),
    },
  ],
};

export const musr: Suite = {
  solver: 'musr',
  workloads: [
    dynamicKuboToyabe('dynamic-kt', 8192, 1000),
    dynamicKuboToyabe('dynamic-kt-81920-times', 81920, 100),
    copper('copper', OCTAHEDRON, 16),
    copper('copper-65536-states', [...OCTAHEDRON, ...PROTONS], 2),
    fitBaB6,
  ],
};
