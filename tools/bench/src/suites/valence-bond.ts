import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Job } from '@spindrift/core';
import { measureOpenMolcas } from '../peers/openmolcas.js';
import { measurePython } from '../peers/python.js';
import type { Baseline, Paths, Prepare, Suite, Workload } from '../suite.js';

const CHAIN = 'valence-bond/H10.STO6G.R1.8.FCIDUMP.LOWDIN';
const BENZENE = 'valence-bond/benzene.xyz';
/** As many as NumPy needs, at the least, for the shorter chain. */
const GRADIENTS = 60;
const TIMED_GRADIENTS = 3;

async function runner() {
  const { createEngine } = await import('@spindrift/scheduler');
  const { default: plugin } = await import('@spindrift/valence-bond');
  const engine = createEngine({ plugins: [plugin], backend: 'inline' });
  return async (job: Omit<Job, 'solver'>) => (await engine.run({ solver: 'valence-bond', ...job })).variables;
}

function ours(system: (data: string) => object, options: object, task = 'spin-coupled'): Prepare {
  return async ({ data = '' }) => {
    const run = await runner();
    return {
      async run() {
        const variables = await run({ task, system: system(data), options });
        return variables[task === 'casvb' ? 'casEnergy' : 'energy'].values;
      },
    };
  };
}

/** The pairs of the Rumer functions, counted from 0. */
async function pairings(electrons: number): Promise<number[][][]> {
  const run = await runner();
  const variables = await run({
    task: 'spin-basis',
    system: { active: { electrons } },
    options: { spinBasis: 'rumer' },
  });
  const pairsOf = (label: string): number[][] =>
    label.split(' ').map((pair) => pair.split('-').map((p) => Number(p) - 1));
  return (variables.function.labels ?? []).map(pairsOf);
}

/** Pariser, Parr and Pople's polyene, in hartree: transfer between neighbours, and Ohno's repulsion. */
function polyene(sites: number) {
  const all = Array.from({ length: sites }, (_, i) => i);
  const repulsion = (i: number, j: number): number => 1 / Math.hypot(2.4, 2.4 * (i - j));
  const oneBody = (i: number, j: number): number =>
    i === j ? -all.reduce((sum, k) => sum + repulsion(i, k), 0) : Math.abs(i - j) === 1 ? -0.09 : 0;
  return { all, repulsion, oneBody };
}

function writePolyene(sites: number): { file: string; remove: () => void } {
  const [{ all, repulsion, oneBody }, folder] = [polyene(sites), mkdtempSync(join(tmpdir(), 'spindrift-bench-'))];
  const lines = all.flatMap((i) =>
    all.flatMap((j) => [
      `${repulsion(i, j)} ${i + 1} ${i + 1} ${j + 1} ${j + 1}`,
      `${oneBody(i, j)} ${i + 1} ${j + 1} 0 0`,
    ]),
  );
  const file = join(folder, 'FCIDUMP');
  writeFileSync(file, [`&FCI NORB=${sites},NELEC=${sites},MS2=0, &END`, ...lines].join('\n'));
  return { file, remove: () => rmSync(folder, { recursive: true }) };
}

const numpy: Baseline = {
  name: 'NumPy, one start',
  goal: 3,
  tolerance: 1e-8,
  measure: async (paths) =>
    measurePython(
      'valence-bond',
      { file: join(paths.data ?? '', CHAIN), pairings: await pairings(10), tolerance: 1e-7 },
      paths,
    ),
};

const twelve: Workload = {
  name: 'polyene-twelve',
  async prepare(paths) {
    const { file, remove } = writePolyene(12);
    const trial = await ours(() => ({ fcidump: file, active: { electrons: 12 } }), { starts: 1 })(paths);
    return { ...trial, dispose: () => Promise.resolve(remove()) };
  },
  baselines: [
    {
      name: `NumPy, ${GRADIENTS} gradients`,
      goal: 1,
      tolerance: null,
      async measure(paths) {
        const { file, remove } = writePolyene(12);
        const input = { file, pairings: await pairings(12), gradients: TIMED_GRADIENTS };
        const { seconds, values } = await measurePython('valence-bond', input, paths).finally(remove);
        return { seconds: (seconds * GRADIENTS) / TIMED_GRADIENTS, values };
      },
    },
  ],
};

const GROUPS = {
  Cs: { generators: 'Z', frozen: '18 0', active: '0 6' },
  D2h: { generators: 'X Y Z', frozen: '6 5 4 3 0 0 0 0', active: '0 0 0 0 2 2 1 1' },
};

/** RASSCF over a frozen σ frame, and CASVB within it. */
function openMolcas(group: keyof typeof GROUPS, tolerance: number | null): Baseline {
  const { generators, frozen, active } = GROUPS[group];
  const input = `&GATEWAY\nCoord=benzene.xyz\nBasis=cc-pVDZ\nGroup=${generators}\n&SEWARD\n&SCF
&RASSCF\nnActEl=6 0 0\nFrozen=${frozen}\nInactive=${frozen.replace(/\d+/g, '0')}\nRas2=${active}\n&CASVB\nEnd of input\n`;
  const measure = (paths: Paths) =>
    measureOpenMolcas(paths, input, { 'benzene.xyz': readFileSync(join(paths.data ?? '', BENZENE), 'utf8') });
  return { name: `OpenMolcas, ${group}`, goal: 0.5, tolerance, measure };
}

const benzene = (data: string): object => ({
  geometry: join(data, BENZENE),
  basis: 'cc-pvdz',
  active: { electrons: 6, guess: [1, 2, 3, 4, 5, 6].map((k) => `C${k} 2pz`) },
});

type Route = (expansion: unknown, integrals: object, algebra: unknown) => { hamiltonian: { data: Float64Array } };

/** H and Δ of the projected functions. The routes are no public exports, so they are loaded by their files. */
function matrices(sites: number, route: 'byProjection' | 'byDeterminants'): Prepare {
  return async () => {
    const { embeddedLinearAlgebra, realMatrixOf } = await import('@spindrift/numerics');
    const load = <Module>(file: string): Promise<Module> =>
      import(new URL(file, import.meta.resolve('@spindrift/valence-bond')).href) as Promise<Module>;
    const routes = await load<Record<typeof route, Route>>('matrix-elements.js');
    const { expansionOf } = await load<{ expansionOf: (...args: unknown[]) => unknown }>('structures.js');
    const { Algebra } = await load<{ Algebra: new (la: unknown) => unknown }>('algebra.js');
    const expansion = expansionOf({ electrons: sites, orbitals: sites, twiceSpin: 0 }, 'covalent', 'projected');
    // Mulliken's approximation gives the polyene's sites an overlap.
    const { repulsion, oneBody } = polyene(sites);
    const overlap = realMatrixOf(sites, sites, (i, j) => 0.4 ** Math.abs(i - j));
    const twoBody = realMatrixOf(sites ** 2, sites ** 2, (a, b) => {
      const [left, right] = [a, b].map((pair) => [Math.floor(pair / sites), pair % sites]);
      const sum = left.flatMap((i) => right.map((k) => repulsion(i, k))).reduce((so, value) => so + value);
      return (overlap.data[a] * overlap.data[b] * sum) / 4;
    }).data;
    const integrals = { overlap, oneBody: realMatrixOf(sites, sites, oneBody).data, twoBody };
    return { run: () => routes[route](expansion, integrals, new Algebra(embeddedLinearAlgebra)).hamiltonian.data };
  };
}

const projection = (sites: number, goal: number): Workload => ({
  name: `equation-21-of-${sites}`,
  prepare: matrices(sites, 'byProjection'),
  baselines: [{ name: 'Eq. 18', goal, tolerance: 1e-10, prepare: matrices(sites, 'byDeterminants') }],
});

export const valenceBond: Suite = {
  solver: 'valence-bond',
  workloads: [
    {
      name: 'hydrogen-ten-fcidump',
      files: [CHAIN],
      prepare: ours((data) => ({ fcidump: join(data, CHAIN), active: { electrons: 10 } }), {}),
      baselines: [numpy],
    },
    {
      name: 'benzene-cc-pvdz',
      files: [BENZENE],
      prepare: ours(benzene, { core: 'frozen' }),
      baselines: [openMolcas('D2h', null)],
    },
    {
      name: 'benzene-casvb',
      files: [BENZENE],
      prepare: ours(benzene, { core: 'frozen' }, 'casvb'),
      baselines: [openMolcas('Cs', 1e-8)],
    },
    twelve,
    projection(10, 2.7),
    projection(12, 3.5),
  ],
};
