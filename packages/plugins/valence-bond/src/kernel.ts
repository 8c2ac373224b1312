/** One geometry, from its integrals to its weights. Integrals, Fock matrices and σ are split among the team. */
import { defineKernel, JobError, type JobPath, type KernelContext } from '@spindrift/core';
import { withWorkspace, type Workspace } from '@spindrift/numerics';
import { Algebra, type Matrix } from './algebra.js';
import { reportOn, reportOnBreathing, type Report } from './analysis.js';
import { automaticGuesses } from './guess/automatic.js';
import { orbitalsOf } from './guess/given.js';
import { listedHamiltonian, moleculeHamiltonian, type Hamiltonian } from './hamiltonian.js';
import { Breathing } from './optimise/breathing.js';
import type { Problem } from './problem.js';
import { atomicDensities, blindDensities, solveScf, type Scf } from './scf.js';
import { descend, variational, withinCas, type Setting } from './search.js';
import { sitesOf } from './source.js';
import { expansionOf } from './structures.js';

export interface Unit {
  readonly problem: Problem;
  /** The SCF density of the point before, over the basis functions. */
  readonly density?: Matrix;
}

export interface Solved extends Report {
  readonly density: Matrix;
  readonly warnings: readonly string[];
}

function scfOf({ problem: { source, active, core }, density }: Unit, hamiltonian: Hamiltonian): Scf {
  const { algebra } = hamiltonian.tools;
  const starts = source.molecule
    ? [atomicDensities(source.molecule, source.shells, hamiltonian), ...(density ? [density] : [])].map((own) =>
        algebra.expanded(hamiltonian.functions, own),
      )
    : blindDensities(hamiltonian, 2 * core + active.electrons);
  const scf = solveScf(hamiltonian, core + (active.electrons - active.twiceSpin) / 2, active.twiceSpin, starts);
  if (!scf) throw new Error('the SCF does not converge; check the geometry, the charge and the multiplicity');
  return scf;
}

function solved(unit: Unit, { linearAlgebra, team, progress }: KernelContext, workspace: Workspace): Solved {
  const { problem } = unit;
  const { source, active, core, guess, structures, options } = problem;
  const [algebra, warnings] = [new Algebra(linearAlgebra), new Set<string>()];
  const tools = { algebra, workspace, team };
  const hamiltonian = source.molecule
    ? moleculeHamiltonian(source.molecule, source.shells, tools)
    : listedHamiltonian(source.fcidump, tools);
  const sites = sitesOf(source);
  if (hamiltonian.size < core + active.orbitals)
    throw new JobError(
      ['system', 'basis'],
      `has only ${hamiltonian.size} independent functions, too few for ${core + active.orbitals} orbitals`,
    );
  if (hamiltonian.size < sites.length)
    warnings.add(
      `the basis is linearly dependent: ${sites.length - hamiltonian.size} combinations with an overlap eigenvalue below 1e-8 are dropped`,
    );
  const scf = scfOf(unit, hamiltonian);
  const expansion = expansionOf(active, structures, options.spinBasis);
  const setting: Setting = {
    problem,
    hamiltonian,
    scf,
    expansion,
    progress,
    warn: (message) => void warnings.add(message),
  };
  const guesses = guess
    ? [orbitalsOf(guess, source, hamiltonian)]
    : automaticGuesses(active, options.starts, scf, sites, hamiltonian);
  const { wavefunction, curvature, others, cas } = (problem.method === 'casvb' ? withinCas : variational)(
    setting,
    guesses,
  );
  const breathe = (): Breathing => {
    const { model, localised } = wavefunction.ansatz;
    const sets = expansion.structures.map(() => wavefunction.orbitals);
    return new Breathing({ model, expansion, allowed: localised?.allowed ?? [], fock: scf.fock }, sets);
  };
  const [breathing] = options.breathing
    ? descend(setting, [breathe], 'the optimisation of breathing orbitals')
    : [undefined];
  const report = breathing ? reportOnBreathing(setting, breathing.chart) : reportOn(setting, wavefunction);
  const values = {
    ...report.values,
    scfEnergy: scf.energy,
    lowestCurvature: (breathing ? breathing.curvature : curvature) ?? NaN,
    otherEnergy: others.length > 0 && !breathing ? Float64Array.from(others) : undefined,
    casEnergy: cas?.energy,
    casOverlap: cas?.overlap,
  };
  return { ...report, values, density: algebra.expanded(hamiltonian.basis, scf.density), warnings: [...warnings] };
}

/** Some refusals need the integrals, and so come back from here. */
export const solvePoint = defineKernel({
  cpu(unit: Unit, context): Solved | { readonly path: JobPath; readonly reason: string } {
    try {
      return withWorkspace((workspace) => solved(unit, context, workspace));
    } catch (error) {
      if (error instanceof JobError) return { path: error.path, reason: error.reason };
      throw error;
    }
  },
});
