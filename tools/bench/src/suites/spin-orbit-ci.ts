import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Job } from '@spindrift/core';
import { KCAL_PER_EV, measureMopac } from '../peers/mopac.js';
import type { Paths, Prepare, Suite } from '../suite.js';

const BENZOPHENONE = 'spin-orbit-ci/benzophenone.xyz';
const PATH_POINTS = 100;

const benzophenone = ({ data = '' }: Paths): string => readFileSync(join(data, BENZOPHENONE), 'utf8');

/** Over ten times the work: the molecule beside a layer of 12 methanes has 162 orbitals. */
function withMethane(paths: Paths): string {
  const methane = ['C 0 0 0', 'H 1 1 1', 'H 1 -1 -1', 'H -1 1 -1', 'H -1 -1 1'].map((atom) => atom.split(' '));
  const block = Array.from({ length: 12 }, (_, k) => {
    const centre = [(k % 4) - 1.5, Math.floor(k / 4) - 1, 1.5];
    return methane.map(([element, ...corner]) =>
      [element, ...centre.map((x, axis) => (4.2 * x + 0.64 * Number(corner[axis])).toFixed(4))].join(' '),
    );
  });
  return [benzophenone(paths).trim(), ...block.flat()].join('\n');
}

/** A whole job from a cold start. */
function gradient(xyz: (paths: Paths) => string, system: object, experiment: Job['experiment']): Prepare {
  return async (paths) => {
    const { createEngine } = await import('@spindrift/scheduler');
    const { default: plugin } = await import('@spindrift/spin-orbit-ci');
    const engine = createEngine({ plugins: [plugin], backend: 'inline' });
    const rows = xyz(paths).split('\n').slice(2).filter(Boolean);
    const atoms = rows
      .map((line) => line.trim().split(/\s+/))
      .map(([element, ...position]) => ({ element, position: `${position.join(' ')} angstrom` }));
    const job: Job = {
      solver: 'spin-orbit-ci',
      task: 'gradient',
      system: { atoms, hamiltonian: 'am1', ...system },
      experiment,
    };
    return {
      async run() {
        const { variables } = await engine.run(job);
        return [variables.targetHeat.values[0] / KCAL_PER_EV, ...variables.gradient.values];
      },
    };
  };
}

/** The gradients of a sublevel of T1, or of T1 itself, as HSiBr bends. */
function path(target: number | string): Prepare {
  return async () => {
    const { createSurface } = await import('@spindrift/spin-orbit-ci');
    const surface = createSurface({
      elements: ['Si', 'Br', 'H'],
      hamiltonian: 'pm3',
      active: { electrons: 6, orbitals: 5 },
      spinOrbit: { Si: 650.6, Br: 796.2 },
      states: { singlet: 2, triplet: 2 },
    });
    const at = (k: number): number[] => [0, 0, 0, 2.237, 0, 0, -0.09 - 0.003 * k, 1.515, 0];
    return {
      run: () => Array.from({ length: PATH_POINTS }, (_, k) => surface.at(at(k), { target: [target] }).gradient[0]),
    };
  };
}

const large = (target: number | string): Prepare =>
  gradient(
    benzophenone,
    { active: { electrons: 10, orbitals: 9 }, spinOrbit: 'atomic' },
    { states: { singlet: 3, triplet: 3 }, target },
  );

/** At its default SCFCRT, MOPAC's heat is 0.005 kcal/mol off. */
const triplet = (name: string, xyz: (paths: Paths) => string, file: { goal: number; runs: number }) => ({
  name,
  files: [BENZOPHENONE],
  prepare: gradient(
    xyz,
    { active: { electrons: 6, orbitals: 6, occupation: 'integer' } },
    { states: { triplet: 1 }, target: 'T1' },
  ),
  baselines: [
    {
      name: 'MOPAC',
      goal: file.goal,
      tolerance: 1e-4,
      measure: (paths: Paths) =>
        measureMopac(paths, 'AM1 C.I.=(6,3) TRIPLET 1SCF GRADIENTS SCFCRT=1.D-12', xyz(paths), file.runs),
    },
  ],
});

export const spinOrbitCi: Suite = {
  solver: 'spin-orbit-ci',
  workloads: [
    triplet('benzophenone-triplet', benzophenone, { goal: 10, runs: 5 }),
    triplet('benzophenone-in-methane', withMethane, { goal: 10, runs: 1 }),
    {
      name: 'benzophenone-mixed',
      files: [BENZOPHENONE],
      prepare: large(3),
      baselines: [{ name: 'spin-free', goal: 1 / 3, tolerance: null, prepare: large('T1') }],
    },
    {
      name: 'hsibr-path',
      prepare: path(3),
      baselines: [{ name: 'spin-free', goal: 1 / 3, tolerance: null, prepare: path('T1') }],
    },
  ],
};
