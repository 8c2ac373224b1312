/** One set of orbitals for all structures: spin-coupled, VBSCF, CASSCF and CASVB. */
import { joined, range } from '@spindrift/numerics';
import { column, entry, orthonormalised, unitRows, type Matrix, type Spectrum } from '../algebra.js';
import type { Chart, Sample } from './chart.js';
import type { Coupling } from './couplings.js';
import { evaluate, frameOf, type Evaluation, type Frame, type Model } from './energy.js';
import {
  activeMoves,
  displaced,
  gradientsAlong,
  hasFreeCore,
  outsideMoves,
  separateMoves,
  tidied,
  type Allowed,
  type Move,
} from './moves.js';
import { constrained, type Pairs } from './orthogonality.js';

/** An eigenvalue of the orbitals' overlap. */
const DEPENDENT = 2e-3;

export interface Ansatz<Own extends Coupling> {
  readonly model: Model;
  couplingIn(frame: Frame, earlier?: Float64Array): Own;
  /** Better coordinates for the moves within the active space and the coupling together. */
  modesOf?(moves: readonly Move[], frame: Frame, coupling: Own): Spectrum;
  /** Whether the structures span the whole CI space, so that mixing active orbitals changes nothing. */
  readonly isComplete: boolean;
  /** Whether the CI vector belongs to orthonormal orbitals. */
  readonly isOrthonormal?: boolean;
  /** For strictly localised orbitals, with a Fock matrix for their curvatures. */
  readonly localised?: { readonly allowed: Allowed; readonly fock: Matrix };
  readonly orthogonal: Pairs;
}

export class Wavefunction<Own extends Coupling> implements Chart<Wavefunction<Own>> {
  /** The core, then the normalised active orbitals. */
  readonly orbitals: Matrix;
  readonly frame: Frame;
  readonly coupling: Own;
  readonly evaluation: Evaluation;
  readonly curvature: Float64Array;
  readonly isRedundant: boolean;
  readonly origin: Sample;
  readonly #moves: readonly Move[];
  /** The last coordinates are along these combinations. */
  readonly #modes?: Matrix;

  constructor(
    readonly ansatz: Ansatz<Own>,
    given: Matrix,
    earlier?: Float64Array,
  ) {
    const { model, localised, orthogonal, isComplete, isOrthonormal = false } = ansatz;
    const { core, frozen } = model;
    const { algebra } = model.hamiltonian.tools;
    const start = isOrthonormal ? orthonormalised(given).frame : constrained(given, core, orthogonal, algebra).orbitals;
    this.orbitals = tidied(start, core, localised?.allowed ?? [], algebra, localised?.fock);
    this.frame = frameOf(model, this.orbitals);
    this.coupling = ansatz.couplingIn(this.frame, earlier);
    this.evaluation = evaluate(model, this.frame, this.coupling.vectorAt(this.coupling.curvature.map(() => 0)));
    const electrons = range(given.rows).map((q) => (q >= core ? 1 : frozen ? 0 : 2));
    const within = localised || isComplete ? [] : activeMoves(model, this.orbitals, this.frame);
    this.#moves = localised
      ? separateMoves(this.orbitals, core, localised.allowed, electrons, localised.fock, algebra)
      : [...outsideMoves(model, this.frame, this.evaluation), ...within];
    this.curvature = joined([...this.#moves.map(({ curvature }) => curvature.data), this.coupling.curvature]);
    const modes = within.length > 0 ? ansatz.modesOf?.(within, this.frame, this.coupling) : undefined;
    this.#modes = modes?.rows;
    if (modes) this.curvature.set(modes.values, this.curvature.length - modes.values.length);
    this.isRedundant = isOrthonormal || orthogonal.length > 0;
    this.origin = this.#sample(this.evaluation, constrained(this.orbitals, core, orthogonal, algebra).pullBack);
  }

  #sample({ value, byOrbitals, byVector }: Evaluation, pullBack: (gradient: Matrix) => Matrix): Sample {
    const ofOrbitals = gradientsAlong(this.#moves, pullBack(byOrbitals), this.ansatz.model.hamiltonian.tools.algebra);
    return { value, gradient: this.#turned(joined([...ofOrbitals, this.coupling.gradientOf(byVector)]), 'none') };
  }

  /** Into the modes, or by the transpose out of them. */
  #turned(x: Float64Array, a: 'none' | 'transpose'): Float64Array {
    if (!this.#modes) return x;
    const [result, first] = [x.slice(), x.length - this.#modes.rows];
    const { la } = this.ansatz.model.hamiltonian.tools.algebra;
    result.set(la.multiply(this.#modes, column(x.subarray(first)), { a }).data, first);
    return result;
  }

  #vectorAt(x: Float64Array): Float64Array {
    return this.coupling.vectorAt(x.subarray(x.length - this.coupling.curvature.length));
  }

  isCollapsing(): boolean {
    const { model, localised } = this.ansatz;
    if (localised && hasFreeCore(model, localised.allowed)) return true;
    const { algebra } = model.hamiltonian.tools;
    const lower = unitRows(this.frame.activeLower);
    return algebra.la.eigenvaluesHermitian(algebra.overlaps(lower, lower))[0] < DEPENDENT;
  }

  at(coordinates: Float64Array): Sample {
    const x = this.#turned(coordinates, 'transpose');
    const { model, orthogonal } = this.ansatz;
    const { algebra } = model.hamiltonian.tools;
    const { orbitals, pullBack } = constrained(
      displaced(this.orbitals, this.#moves, x, algebra),
      model.core,
      orthogonal,
      algebra,
    );
    const frame = frameOf(model, orbitals);
    if (range(orbitals.rows).some((q) => entry(frame.lower, q, q) < 1e-7))
      return { value: Infinity, gradient: x.map(() => 0) };
    return this.#sample(evaluate(model, frame, this.#vectorAt(x)), pullBack);
  }

  moved(coordinates: Float64Array): Wavefunction<Own> {
    const x = this.#turned(coordinates, 'transpose');
    const orbitals = displaced(this.orbitals, this.#moves, x, this.ansatz.model.hamiltonian.tools.algebra);
    return new Wavefunction(this.ansatz, orbitals, this.ansatz.isOrthonormal ? this.#vectorAt(x) : undefined);
  }
}
