import type { Job } from '@spindrift/core';
import { measureHphi } from '../peers/hphi.js';
import { measurePython } from '../peers/python.js';
import type { Baseline, Paths, Prepare, Suite } from '../suite.js';

const heisenberg = (task: string, system: object, experiment: object = {}): Job => ({
  solver: 'exact-diag',
  task,
  system: { units: 'natural', terms: [{ kind: 'exchange', J: 1 }], ...system },
  experiment: { ...experiment },
});

const ring = (sites: number): object => ({ lattice: { shape: 'chain', size: [sites], periodic: true } });
const plainRing = (sites: number): Job =>
  heisenberg('lowest', { ...ring(sites), symmetry: 'none' }, { sectors: [{ m: 0 }] });
const ICOSAHEDRON = { lattice: { shape: 'icosahedron', spin: 1 } };

async function engineOf(workers?: number) {
  const { createEngine } = await import('@spindrift/scheduler');
  const { default: plugin } = await import('@spindrift/exact-diag');
  return createEngine({ plugins: [plugin], backend: workers ? 'workers' : 'inline', workers });
}

function ours(job: Job, workers?: number): Prepare {
  return async () => {
    const engine = await engineOf(workers);
    return { run: async () => (await engine.run(job)).variables.energy.values, dispose: () => engine.dispose() };
  };
}

function scipy(sites: number): Baseline {
  return {
    name: 'SciPy eigsh',
    goal: 2,
    tolerance: 1e-10,
    measure: (paths) => measurePython('exact-diag', { sites }, paths),
  };
}

async function denseBlocks(paths: Paths) {
  const { variables } = await (await engineOf()).run(heisenberg('sectors', ICOSAHEDRON));
  const { seconds, values } = await measurePython('dense-blocks', { sizes: [...variables.dimensionSz.values] }, paths);
  return { seconds: seconds / 2, values };
}

const HPHI_RING = { model: 'Spin', method: 'Lanczos', lattice: 'chain', L: 22, J: 1, '2Sz': 0, outputmode: 'none' };
const RING_28 = heisenberg('lowest', ring(28), { sectors: [{ m: 0, momentum: [0], spinFlip: 1 }] });

export const exactDiag: Suite = {
  solver: 'exact-diag',
  workloads: [
    {
      name: 'ring-22',
      prepare: ours(plainRing(22)),
      baselines: [
        { name: 'HPhi', goal: 10, tolerance: 1e-9, measure: (paths) => measureHphi(paths, HPHI_RING) },
        scipy(22),
      ],
    },
    { name: 'ring-26', prepare: ours(plainRing(26)), baselines: [scipy(26)] },
    {
      name: 'icosahedron-1',
      prepare: ours(heisenberg('spectrum', ICOSAHEDRON), 2),
      baselines: [
        // Two minutes on six cores, had they been two.
        {
          name: "the paper's core-minutes",
          goal: 4,
          tolerance: null,
          measure: () => Promise.resolve({ seconds: 360, values: [] }),
        },
        { name: 'LAPACK on (Γ, m), extrapolated', goal: 1, tolerance: null, measure: denseBlocks },
      ],
    },
    {
      name: 'ring-28-two-workers',
      prepare: ours(RING_28, 2),
      baselines: [{ name: 'one worker', goal: 1.5, tolerance: 0, prepare: ours(RING_28, 1) }],
    },
  ],
};
