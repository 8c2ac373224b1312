/** What is reported of a wavefunction. */
import { constants } from '@spindrift/core';
import { bitsOf, transitionDensity } from '@spindrift/fermions';
import { fromRows, inner, largest, multiple, range } from '@spindrift/numerics';
import { entry, orthonormalised, picked, plus, rowsFrom, stacked, unitRows, type Matrix } from './algebra.js';
import { fcidumpOf, type Fcidump } from './files/fcidump.js';
import type { MoldenOrbitals } from './files/molden.js';
import { combined } from './hamiltonian.js';
import { rootsOf, type StructureMatrices } from './matrix-elements.js';
import type { Breathing } from './optimise/breathing.js';
import { matricesIn } from './optimise/couplings.js';
import { spinSum } from './optimise/energy.js';
import { energyOf, type Setting, type ValenceBond } from './search.js';
import { sitesOf } from './source.js';
import { spinAnalysis, spinFunctionOf, weightsOf } from './spin/weights.js';
import { expansionOf, spinSpaceOf } from './structures.js';

const DEBYE = (constants.elementaryCharge * constants.bohrRadius * constants.speedOfLight) / 1e-21;
const COALESCED = 0.99;

export interface Report {
  /** By the names of the result's variables. */
  readonly values: Readonly<Record<string, Float64Array | number | undefined>>;
  readonly functions: readonly string[];
  readonly orbitals: readonly string[];
  readonly molden: MoldenOrbitals;
  readonly fcidump?: Fcidump;
}

/** The sign that makes the largest coefficient positive; of several equal ones, the first. */
function signOf(coefficients: Float64Array): number {
  const peak = largest(coefficients);
  return Math.sign(coefficients.find((value) => Math.abs(value) > peak * (1 - 1e-5)) ?? 1);
}

function ofStructures(
  { hamiltonian: { tools } }: Setting,
  { hamiltonian, overlap }: StructureMatrices,
  c: Float64Array,
  constant: number,
) {
  const { coefficient, plain, lowdin, inverse } = weightsOf(overlap, c, tools.algebra);
  return {
    structureCoefficient: multiple(signOf(c), coefficient),
    structureWeight: plain,
    structureWeightLowdin: lowdin,
    structureWeightInverse: inverse,
    structureEnergy: c.map((_, k) => constant + entry(hamiltonian, k, k) / entry(overlap, k, k)),
  };
}

function stateEnergies({ hamiltonian, warn }: Setting, matrices: StructureMatrices, constant: number): Float64Array {
  const [{ values }, { rows: count }] = [rootsOf(matrices, hamiltonian.tools.algebra), matrices.overlap];
  if (values.length < count)
    warn(
      `in these orbitals the structures are linearly dependent to rounding, so the last ${count - values.length} of stateEnergy are missing`,
    );
  return Float64Array.from(range(count), (k) => constant + values[k]);
}

function ofDensities({ problem: { source }, hamiltonian }: Setting, total: Matrix, spin: Matrix) {
  const { basis, functions, gaussians, tools } = hamiltonian;
  const { molecule } = source;
  if (!molecule || !gaussians) return {};
  const { data } = tools.algebra.expanded(basis, total);
  const dipole = Float64Array.from(gaussians.position, (operator, axis) => {
    const nuclear = molecule.reduce((sum, { charge, position }) => sum + charge * position[axis], 0);
    return DEBYE * (nuclear - inner(data, operator.data));
  });
  const [shares, spinPopulation] = [
    tools.algebra.times(tools.algebra.times(functions, spin), basis),
    new Float64Array(molecule.length),
  ];
  sitesOf(source).forEach((atom, i) => (spinPopulation[atom] += entry(shares, i, i)));
  return { dipole, spinPopulation };
}

/** The spin function, and the structures of the job's spin basis, whichever were varied. */
function ofSpin(setting: Setting, { frame, coupling }: ValenceBond) {
  const { problem, hamiltonian, expansion } = setting;
  const [{ active, options }, { algebra }] = [problem, hamiltonian.tools];
  const spins = expansion.structures.map(({ spin }) => spin);
  const theta = spinFunctionOf(fromRows(spins, spins[0].length), coupling.coefficients, algebra);
  const own = spinAnalysis(spinSpaceOf(active.electrons, active.twiceSpin), options.spinBasis, theta, algebra);
  const isRestricted = typeof problem.structures !== 'string';
  const whole = isRestricted ? expansionOf(active, 'covalent', options.spinBasis) : expansion;
  return {
    spin: { ...own, spinCoefficient: multiple(signOf(own.spinCoefficient), own.spinCoefficient) },
    matrices: isRestricted ? matricesIn(frame, whole, algebra) : coupling.matrices,
    coefficients: own.spinCoefficient,
    structures: whole.structures,
  };
}

export function reportOn(setting: Setting, wavefunction: ValenceBond): Report {
  const { problem, hamiltonian, expansion, warn } = setting;
  const [{ algebra }, { core, active }] = [hamiltonian.tools, problem];
  const { frame, coupling, evaluation, orbitals } = wavefunction;
  const { spin, matrices, coefficients, structures } =
    problem.method === 'vbscf'
      ? { ...coupling, spin: {}, structures: expansion.structures }
      : ofSpin(setting, wavefunction);
  const weights = ofStructures(setting, matrices, coefficients, frame.field.energy);
  const lower = unitRows(frame.activeLower);
  const overlap = algebra.overlaps(lower, lower);
  for (const q of range(active.orbitals))
    for (const p of range(q).filter((own) => Math.abs(entry(overlap, own, q)) > COALESCED))
      warn(`the orbitals ${p + 1} and ${q + 1} overlap by more than ${COALESCED}, so the weights are ill-defined`);
  const densities = transitionDensity(expansion.space, evaluation.vector, evaluation.vector);
  const [closed, density] = [rowsFrom(frame.orbitals, 0, core), spinSum(densities)];
  const total = plus(algebra.expanded(frame.active, density), 2, algebra.outer(closed, closed));
  const inBasis = algebra.times(orbitals, hamiltonian.basis);
  const names = range(active.orbitals).map((q) => `${q + 1}`);
  const held = (q: number): number =>
    structures.reduce(
      (sum, { double, single }, k) =>
        sum + weights.structureWeight[k] * (2 * ((double >> q) & 1) + ((single >> q) & 1)),
      0,
    );
  const symmetric = algebra.times(
    algebra.functionOf(overlap, (value) => Math.max(value, 1e-16) ** -0.5),
    lower,
  );
  return {
    values: {
      energy: energyOf(wavefunction),
      orbitalOverlap: overlap.data,
      orbitalCoefficient: inBasis.data.slice(core * inBasis.columns),
      ...spin,
      ...weights,
      stateEnergy: stateEnergies(setting, coupling.matrices, frame.field.energy),
      naturalOccupation: algebra.la.eigenvaluesHermitian(density).reverse(),
      ...ofDensities(setting, total, algebra.expanded(frame.active, spinSum(densities, -1))),
    },
    functions: structures.map(({ label }) => label),
    orbitals: names,
    molden: {
      coefficients: inBasis,
      names: [...range(core).map(() => 'core'), ...names.map((name) => `active${name}`)],
      occupations: range(orbitals.rows).map((q) => (q < core ? 2 : held(q - core))),
    },
    fcidump: fcidumpOf(combined(frame.integrals, orthonormalised(symmetric).frame, algebra), {
      ...active,
      constant: frame.field.energy,
    }),
  };
}

export function reportOnBreathing(setting: Setting, breathing: Breathing): Report {
  const { problem, hamiltonian, expansion } = setting;
  const [{ algebra }, { core, active }, { sets, matrices, roots }] = [hamiltonian.tools, problem, breathing];
  const members = expansion.structures.flatMap(({ label, double, single }, k) =>
    [...range(core), ...bitsOf(double | single).map((q) => core + q)].map((q) => ({
      row: picked(sets[k], [q]),
      isActive: q >= core,
      label: `${q + 1 - core} of ${label}`,
      name: `${k + 1}.${q < core ? 'core' : `active${q + 1 - core}`}`,
      occupation: q < core ? 2 : 1 + ((double >> (q - core)) & 1),
    })),
  );
  const inBasis = (list: typeof members): Matrix =>
    algebra.times(stacked(...list.map(({ row }) => row)), hamiltonian.basis);
  const [[alpha, beta], listed] = [breathing.densities(), members.filter(({ isActive }) => isActive)];
  const total = plus(alpha, 1, beta);
  return {
    values: {
      energy: breathing.origin.value,
      orbitalCoefficient: inBasis(listed).data,
      ...ofStructures(setting, matrices, roots.coefficients, hamiltonian.constant),
      stateEnergy: stateEnergies(setting, matrices, hamiltonian.constant),
      naturalOccupation: algebra.la
        .eigenvaluesHermitian(total)
        .reverse()
        .slice(core, core + active.orbitals),
      ...ofDensities(setting, total, plus(alpha, -1, beta)),
    },
    functions: expansion.structures.map(({ label }) => label),
    orbitals: listed.map(({ label }) => label),
    molden: {
      coefficients: inBasis(members),
      names: members.map(({ name }) => name),
      occupations: members.map(({ occupation }) => occupation),
    },
  };
}
