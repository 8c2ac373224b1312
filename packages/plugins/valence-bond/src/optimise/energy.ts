/** The energy of a CI vector over non-orthogonal orbitals, and its gradient (Thorsteinsson and Cooper 1996). */
import {
  changeOrbitals,
  ciHamiltonian,
  pairDensity,
  transitionDensity,
  type ActiveIntegrals,
  type CiSpace,
} from '@spindrift/fermions';
import { addMultiple, inner, multiple, realMatrix, realMatrixOf, rowsOf } from '@spindrift/numerics';
import { entry, orthonormalised, plus, rowsFrom, square, stacked, transposed, type Matrix } from '../algebra.js';
import type { Hamiltonian } from '../hamiltonian.js';

/** The core, folded into the one-electron operator and the constant. */
export interface CoreField {
  readonly fock: Matrix;
  readonly energy: number;
}

export interface Model {
  readonly hamiltonian: Hamiltonian;
  readonly space: CiSpace;
  /** The number of core orbitals, which stand before the active ones. */
  readonly core: number;
  /** With a frozen core: its field, and a Fock matrix that serves for curvatures. */
  readonly frozen?: CoreField & { readonly whole: Matrix };
  /** In place of H, −|target⟩⟨target|; this gives the target in orthonormal active orbitals. */
  readonly target?: (active: Matrix) => Float64Array;
}

export function coreField(hamiltonian: Hamiltonian, core: Matrix): CoreField {
  const { oneBody, constant, tools } = hamiltonian;
  if (core.rows === 0) return { fock: oneBody, energy: constant };
  const density = tools.algebra.outer(core, core);
  const fock = plus(oneBody, 2, hamiltonian.meanField(density));
  return { fock, energy: constant + inner(density.data, oneBody.data) + inner(density.data, fock.data) };
}

/** Some orbitals, made orthonormal, with their integrals. */
export interface Frame {
  readonly orbitals: Matrix;
  /** The given orbitals are lower·orbitals. */
  readonly lower: Matrix;
  readonly active: Matrix;
  /** The active block of `lower`. */
  readonly activeLower: Matrix;
  readonly field: CoreField;
  readonly integrals: ActiveIntegrals;
  /** (p t|u v) */
  readonly outer: Matrix;
}

export function frameOf({ hamiltonian, core, frozen }: Model, given: Matrix): Frame {
  const { frame: orbitals, lower } = orthonormalised(given);
  const active = rowsFrom(orbitals, core);
  const field = frozen ?? coreField(hamiltonian, rowsFrom(orbitals, 0, core));
  const { outer, twoBody } = hamiltonian.transformed(active);
  const integrals = { oneBody: hamiltonian.tools.algebra.between(active, field.fock).data, twoBody };
  const activeLower = realMatrixOf(active.rows, active.rows, (p, q) => entry(lower, core + p, core + q));
  return { orbitals, lower, active, activeLower, field, integrals, outer };
}

export interface Evaluation {
  readonly value: number;
  /** Normalised, in the orthonormal orbitals. */
  readonly vector: Float64Array;
  readonly byVector: Float64Array;
  readonly byOrbitals: Matrix;
  /** Only where the active space can turn: γ, the rows 2(F γ + Γ·integrals), and the whole Fock matrix. */
  readonly outside?: { readonly density: Matrix; readonly generalised: Matrix; readonly fock: Matrix };
}

export function spinSum({ alpha, beta }: { alpha: Float64Array; beta: Float64Array }, sign = 1): Matrix {
  return plus(square(alpha), sign, square(beta));
}

function outsideOf(
  { hamiltonian, space, core, frozen }: Model,
  frame: Frame,
  vector: Float64Array,
): Evaluation['outside'] {
  const { algebra } = hamiltonian.tools;
  const { orbitals: n } = space;
  if (hamiltonian.size === core + n && (frozen || core === 0)) return undefined;
  const density = spinSum(transitionDensity(space, vector, vector));
  const [pairs, folded] = [pairDensity(space, vector, vector, algebra.la), realMatrix(n, frame.outer.rows)];
  for (let tu = 0, at = 0; tu < n * n; tu++)
    for (let v = 0; v < n; v++)
      for (let w = 0; w <= v; w++) folded.data[at++] = (v === w ? 2 : 4) * pairs[(tu * n + v) * n + w];
  const generalised = plus(
    algebra.times(folded, frame.outer),
    2,
    algebra.times(algebra.times(density, frame.active), frame.field.fock),
  );
  const fock =
    frozen?.whole ?? plus(frame.field.fock, 1, hamiltonian.meanField(algebra.expanded(frame.active, density)));
  return { density, generalised, fock };
}

/** For a CI vector over the given orbitals of the frame. */
export function evaluate(model: Model, frame: Frame, given: Float64Array): Evaluation {
  const { hamiltonian, space, core, frozen } = model;
  const { algebra, team } = hamiltonian.tools;
  const { orbitals, lower, active, activeLower } = frame;
  const changed = changeOrbitals(space, activeLower.data, given);
  const norm = Math.sqrt(inner(changed, changed));
  const [vector, target] = [multiple(1 / norm, changed), model.target?.(active)];
  const residual = target
    ? multiple(-inner(target, vector), target)
    : ciHamiltonian(space, frame.integrals, algebra.la, team).apply(vector);
  const value = inner(vector, residual);
  addMultiple(residual, -value, vector);

  // By the orthonormal orbitals: 2⟨r|E_pq|v⟩ within the active space, and the gradient of CASSCF out of it.
  const within = transposed(spinSum(transitionDensity(space, residual, vector)));
  let ofActive = algebra.times(plus(within, 1, within), active);
  let ofCore = realMatrix(core, hamiltonian.size);
  const outside = outsideOf(model, frame, vector);
  if (outside) ofActive = plus(ofActive, 1, algebra.without(outside.generalised, orbitals));
  if (outside && !frozen) {
    const own = rowsFrom(orbitals, 0, core);
    ofCore = plus(ofCore, 4, algebra.without(algebra.times(own, outside.fock), own));
    ofCore = plus(ofCore, -1, algebra.times(algebra.overlaps(own, outside.generalised), active));
  }
  const byOrbitals = stacked(ofCore, ofActive);
  const rows = rowsOf(byOrbitals);
  for (let q = rows.length - 1; q >= 0; q--) {
    for (let p = q + 1; p < rows.length; p++) addMultiple(rows[q], -entry(lower, p, q), rows[p]);
    rows[q].set(multiple(1 / entry(lower, q, q), rows[q]));
  }
  const byVector = changeOrbitals(space, activeLower.data, multiple(2 / norm, residual), true);
  return { value: value + (target ? 0 : frame.field.energy), vector, byVector, byOrbitals, outside };
}
