/** From guesses to the lowest minimum. */
import { JobError } from '@spindrift/core';
import { multipletCount } from '@spindrift/fermions';
import { inner, largest, range, realMatrix } from '@spindrift/numerics';
import { entry, rowsFrom, stacked, unitRows, type Matrix } from './algebra.js';
import { fcidumpOf } from './files/fcidump.js';
import { confined, leastProjecting } from './guess/core.js';
import { arranged, bestAssignment } from './guess/matching.js';
import { listedHamiltonian, type Hamiltonian } from './hamiltonian.js';
import type { Chart } from './optimise/chart.js';
import { completeCoupling, rotatedVector, structureCoupling, type StructureCoupling } from './optimise/couplings.js';
import { coreField, type Model } from './optimise/energy.js';
import { activeModes } from './optimise/metric.js';
import { minimise, type Minimum } from './optimise/minimise.js';
import { evenlyOrthogonal } from './optimise/orthogonality.js';
import { Wavefunction, type Ansatz } from './optimise/wavefunction.js';
import type { Problem } from './problem.js';
import type { Scf } from './scf.js';
import type { Expansion } from './structures.js';

export interface Setting {
  readonly problem: Problem;
  readonly hamiltonian: Hamiltonian;
  readonly scf: Scf;
  readonly expansion: Expansion;
  warn(this: void, message: string): void;
  progress(this: void, fraction: number): void;
}

export type ValenceBond = Wavefunction<StructureCoupling>;

export interface Found {
  readonly wavefunction: ValenceBond;
  readonly curvature?: number;
  /** The energies of the other minima. */
  readonly others: readonly number[];
  readonly cas?: { readonly energy: number; readonly overlap: number };
}

/** Minimises from each start, and warns of what is wrong with the lowest. That one comes first. */
export function descend<Own extends Chart<Own>>(
  setting: Setting,
  starts: readonly (() => Own)[],
  what: string,
): (Minimum<Own> & { start: number })[] {
  const { problem, hamiltonian, warn, progress } = setting;
  const [{ options }, { algebra }] = [problem, hamiltonian.tools];
  const minima: (Minimum<Own> & { start: number })[] = [];
  for (const [start, chartOf] of starts.entries()) {
    const known = minima.filter(({ isSaddle }) => !isSaddle).map(({ chart }) => chart.origin.value);
    const report = (share: number): void => progress((start + share) / starts.length);
    const found = minimise(
      chartOf(),
      { ...options, known, hasOtherStarts: starts.length > 1, progress: report },
      algebra,
    );
    if (found) minima.push({ ...found, start });
  }
  if (minima.length === 0) return descend(setting, starts.slice(0, 1), what);
  minima.sort((a, b) => a.chart.origin.value - b.chart.origin.value);
  const [{ slope, iterations, saddle, isSaddle, collapse }] = minima;
  if (slope > options.tolerance)
    warn(
      `${what} did not converge within maxIterations (${iterations}): the last gradient is ${slope.toExponential(1)}, and the tolerance ${options.tolerance}`,
    );
  if (saddle)
    warn(
      `${what} left a saddle point downhill, which breaks the symmetry of the guess; "followInstability: false" stays there`,
    );
  if (collapse !== undefined)
    warn(
      `${what} stays at a saddle point: downhill the symmetry breaks and the orbitals merge or delocalise, past ${collapse.toFixed(5)}, without reaching a minimum`,
    );
  else if (isSaddle) warn(`${what} ends at a saddle point: a solution of lower symmetry lies below it`);
  return minima.filter((own, k) => k === 0 || (!own.isSaddle && own.slope <= Math.max(1e-5, options.tolerance)));
}

function independence(orbitals: Matrix, { tools: { algebra } }: Hamiltonian): number {
  return algebra.la.eigenvaluesHermitian(algebra.overlaps(orbitals, orbitals))[0];
}

/** The core that goes with a guess, and how both may vary. */
function startFrom({ problem, hamiltonian, scf, expansion, warn }: Setting, given: Matrix) {
  const { source, core: count, confinement, options } = problem;
  const { algebra } = hamiltonian.tools;
  const atomic = confinement && confined(confinement, given, source, scf, hamiltonian);
  const [guess, own] = atomic ? [atomic.active, atomic.core] : [given, realMatrix(0, given.columns)];
  const spread = leastProjecting(count - own.rows, stacked(own, guess), scf, options.core === 'frozen', hamiltonian);
  const core = stacked(own, spread);
  if (!(independence(stacked(core, guess), hamiltonian) > 1e-9))
    throw new JobError(
      ['system', 'active', 'guess'],
      'is linearly dependent once the core is removed; give orbitals that differ',
    );
  if (atomic && spread.rows > 0 && largest(algebra.overlaps(spread, guess).data) > 1e-6)
    warn(
      'the core is delocalised, and no symmetry separates it from the atomic orbitals: it undoes their localisation, so the weights are meaningless; give experiment.corePairs',
    );
  const model: Model = {
    hamiltonian,
    space: expansion.space,
    core: count,
    frozen: options.core === 'frozen' ? { ...coreField(hamiltonian, core), whole: scf.fock } : undefined,
  };
  const localised = atomic && {
    allowed: [...atomic.ofCore, ...range(spread.rows).map(() => undefined), ...atomic.ofActive],
    fock: scf.fock,
  };
  return { model, localised, guess, orbitals: stacked(core, atomic ? guess : unitRows(algebra.without(guess, core))) };
}

function ansatzOf(
  { problem, expansion }: Setting,
  model: Model,
  localised?: Ansatz<StructureCoupling>['localised'],
): Ansatz<StructureCoupling> {
  return {
    model,
    couplingIn: (frame) => structureCoupling(model, frame, expansion),
    modesOf: (moves, frame, coupling) =>
      activeModes(moves, frame, coupling, expansion, model.hamiltonian.tools.algebra),
    isComplete: expansion.structures.length === multipletCount(model.space),
    localised,
    orthogonal: problem.orthogonal,
  };
}

function valenceBond(ansatz: Ansatz<StructureCoupling>, orbitals: Matrix): ValenceBond {
  const { model, orthogonal } = ansatz;
  return new Wavefunction(ansatz, evenlyOrthogonal(orbitals, model.core, orthogonal, model.hamiltonian.tools.algebra));
}

/** In the order and with the signs of the guess. The order stays if the structures or constraints depend on it. */
function matched(found: ValenceBond, guess: Matrix): ValenceBond {
  const { ansatz, orbitals, frame } = found;
  const { hamiltonian, core } = ansatz.model;
  const { algebra } = hamiltonian.tools;
  if (ansatz.isComplete && !ansatz.localised) {
    // Any orbitals of the active space would do, so those nearest to the guess are taken.
    const nearest = unitRows(algebra.projected(guess, frame.active));
    if (independence(nearest, hamiltonian) > 1e-6)
      return valenceBond(ansatz, stacked(rowsFrom(orbitals, 0, core), nearest));
  }
  const overlap = algebra.overlaps(guess, rowsFrom(orbitals, core));
  const [same, order] = [range(guess.rows), bestAssignment(overlap)];
  if (!ansatz.localised && order.some((p, q) => p !== q)) {
    const moved = new Wavefunction(ansatz, arranged(orbitals, guess, order, algebra));
    if (Math.abs(moved.origin.value - found.origin.value) < 1e-9) return moved;
  }
  return same.every((q) => entry(overlap, q, q) >= 0)
    ? found
    : new Wavefunction(ansatz, arranged(orbitals, guess, same, algebra));
}

export function variational(setting: Setting, guesses: readonly Matrix[]): Found {
  const starts = guesses.map((guess) => startFrom(setting, guess));
  const [best, ...others] = descend(
    setting,
    starts.map(
      ({ model, localised, orbitals }) =>
        () =>
          valenceBond(ansatzOf(setting, model, localised), orbitals),
    ),
    'the optimisation',
  );
  const { isComplete, localised } = best.chart.ansatz;
  if (isComplete && !localised && setting.expansion.structures.length > 1)
    setting.warn(
      'all structures with delocalised orbitals are CASSCF, which does not fix the orbitals: the weights are those of the guess, projected onto the active space',
    );
  return {
    wavefunction: matched(best.chart, starts[best.start].guess),
    curvature: best.curvature,
    others: others.map(({ chart }) => chart.origin.value),
  };
}

/** CASSCF, and then the spin-coupled function within its active space (Thorsteinsson and others 1996). */
export function withinCas(setting: Setting, guesses: readonly Matrix[]): Found {
  const { problem, hamiltonian } = setting;
  const { algebra } = hamiltonian.tools;
  const starts = guesses.map((guess) => startFrom(setting, guess));
  const casscf = ({ model, orbitals }: (typeof starts)[number]) =>
    new Wavefunction(
      {
        model,
        couplingIn: (frame, earlier) => completeCoupling(model, frame, earlier),
        isComplete: true,
        isOrthonormal: true,
        orthogonal: [],
      },
      orbitals,
    );
  const [{ chart: cas, start }] = descend(
    setting,
    starts.map((own) => () => casscf(own)),
    'CASSCF',
  );
  const [{ model }, { active, integrals, field }] = [cas.ansatz, cas.frame];
  const stateIn = (rotation: Matrix): Float64Array => rotatedVector(model, cas.evaluation.vector, rotation);
  const isOverlap = problem.options.criterion === 'overlap';
  const small: Model = {
    hamiltonian: listedHamiltonian(
      fcidumpOf(integrals, { ...problem.active, constant: field.energy }),
      hamiltonian.tools,
    ),
    space: model.space,
    core: 0,
    target: isOverlap ? stateIn : undefined,
  };
  // The orbitals of another start may belong to another active space.
  const projections = starts
    .map(({ guess }) => ({ guess, within: unitRows(algebra.overlaps(guess, active)) }))
    .filter(({ within }, k) => independence(within, hamiltonian) > (k === start ? 1e-9 : 1e-3));
  if (projections.length === 0)
    throw new JobError(
      ['system', 'active', 'guess'],
      'is linearly dependent within the active space that CASSCF reaches from it; give other orbitals',
    );
  const minima = descend(
    setting,
    projections.map(
      ({ within }) =>
        () =>
          valenceBond(ansatzOf(setting, small), within),
    ),
    'the optimisation',
  );
  const targetIn = (rows: Matrix): Float64Array => stateIn(algebra.overlaps(rows, active));
  const ansatz = ansatzOf(setting, { ...model, target: isOverlap ? targetIn : undefined });
  const orbitals = stacked(rowsFrom(cas.orbitals, 0, model.core), algebra.times(minima[0].chart.orbitals, active));
  const wavefunction = matched(new Wavefunction(ansatz, orbitals), projections[minima[0].start].guess);
  const overlap = Math.abs(inner(targetIn(wavefunction.frame.active), wavefunction.evaluation.vector));
  const others = minima.slice(1).map(({ chart }) => energyOf(chart));
  return { wavefunction, curvature: minima[0].curvature, others, cas: { energy: cas.origin.value, overlap } };
}

/** ⟨H⟩, whatever was minimised. */
export function energyOf({ ansatz, frame, coupling: { matrices, coefficients } }: ValenceBond): number {
  const row = realMatrix(1, coefficients.length, coefficients);
  const [energy, norm] = [matrices.hamiltonian, matrices.overlap].map(
    (own) => ansatz.model.hamiltonian.tools.algebra.between(row, own).data[0],
  );
  return frame.field.energy + energy / norm;
}
