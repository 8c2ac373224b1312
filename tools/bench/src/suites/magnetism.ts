import type { Job } from '@spindrift/core';
import { measurePython } from '../peers/python.js';
import type { Measurement, Paths, Prepare, Suite, Workload } from '../suite.js';

/** Energies are in cm⁻¹, and exchange is −2J. */
const CRYSTAL_FIELD = { '2,0': 320, '2,2': -85, '4,0': -60, '4,-3': 140, '6,0': 12 };
const DIMER = { crystalField: CRYSTAL_FIELD, J: -0.5, turn: 60, temperatures: [2, 4, 10] };
const RING = {
  J: [-7.5, -6],
  field: 0.01,
  temperatures: Array.from({ length: 250 }, (_, i) => 1.8 + (298.2 * i) / 249),
};

type Provider = 'embedded' | 'lapack';

function ours(
  variable: string,
  jobOf: (nudge: number) => Omit<Job, 'solver'>,
  linearAlgebra: Provider = 'embedded',
): Prepare {
  return async () => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/magnetism');
    const engine = createEngine({ plugins: [plugin], backend: 'inline', linearAlgebra });
    return {
      async run(repetition) {
        const job: Job = { solver: 'magnetism', ...jobOf(1 + 1e-10 * repetition) };
        return (await engine.run(job)).variables[variable].values;
      },
      dispose: () => engine.dispose(),
    };
  };
}

function ring(name: string, spin: number, sites: number, linearAlgebra?: Provider): Workload {
  const spins = Array.from({ length: sites }, () => ({ type: 'electron', spin, g: 2 }));
  const bonds = (nudge: number): object[] =>
    spins.map((_, i) => ({
      kind: 'exchange',
      between: [i, (i + 1) % sites],
      J: `${nudge * RING.J[i % 2]} cm-1`,
      convention: '-2J',
    }));
  const experiment = { field: `${RING.field} T`, temperature: `${RING.temperatures.join(' ')} K` };
  return {
    name,
    prepare: ours(
      'chiT',
      (nudge) => ({ task: 'susceptibility', system: { spins, terms: bonds(nudge) }, experiment }),
      linearAlgebra,
    ),
    baselines: [
      {
        name: 'LAPACK on the blocks of total spin',
        goal: 1,
        tolerance: 1e-8,
        measure: (paths) => measurePython('magnetism', { ring: { ...RING, spin, sites } }, paths),
      },
    ],
  };
}

const FIELDS = Array.from({ length: 14 }, (_, i) => (i + 1) / 2);

function dimer(level: number): Prepare {
  const B = Object.fromEntries(Object.entries(DIMER.crystalField).map(([key, value]) => [key, `${value} cm-1`]));
  const terms = (nudge: number): object[] => [
    { kind: 'crystal-field', site: 0, B },
    { kind: 'crystal-field', site: 1, B, frame: `0 ${DIMER.turn} 0 deg` },
    { kind: 'exchange', between: [0, 1], J: `${nudge * DIMER.J} cm-1`, convention: '-2J' },
  ];
  const experiment = { field: `${FIELDS.join(' ')} T`, temperature: `${DIMER.temperatures.join(' ')} K` };
  const options = { grid: { kind: 'zcw', size: level } };
  return ours('magnetization', (nudge) => ({
    task: 'magnetization',
    system: { spins: [{ ion: 'Dy(J)' }, { ion: 'Dy(J)' }], terms: terms(nudge) },
    experiment,
    options,
  }));
}

/** Every direction costs the same, so the time of a larger grid follows from that of the level `timed`. */
function wholeMatrix(level: number, timed: number): (paths: Paths) => Promise<Measurement> {
  return async (paths) => {
    const { gridPoints, orientationGrid } = await import('@spindrift/numerics');
    const [wanted, own] = [level, timed].map((size) => ({ kind: 'zcw', size }) as const);
    const directions = [...orientationGrid(own).directions];
    const measured = await measurePython('magnetism', { dimer: { ...DIMER, fields: FIELDS, directions } }, paths);
    return { ...measured, seconds: (measured.seconds * gridPoints(wanted)) / gridPoints(own) };
  };
}

export const magnetism: Suite = {
  solver: 'magnetism',
  workloads: [
    ring('iron-ring', 2.5, 6),
    ring('iron-ring, with LAPACK', 2.5, 6, 'lapack'),
    ring('chromium-ring-of-eight', 1.5, 8),
    {
      name: 'dysprosium-dimer',
      prepare: dimer(5),
      baselines: [{ name: 'LAPACK on the whole matrix', goal: 10, tolerance: 1e-4, measure: wholeMatrix(5, 5) }],
    },
    {
      // 2584 directions in place of 233.
      name: 'dimer-ten-times',
      prepare: dimer(10),
      baselines: [{ name: 'LAPACK, from 34 directions', goal: 10, tolerance: null, measure: wholeMatrix(10, 1) }],
    },
  ],
};
