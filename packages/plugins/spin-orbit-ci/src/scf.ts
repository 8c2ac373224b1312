/** The self-consistent field, with the same orbitals for both spins. */
import { selfConsistent } from '@spindrift/fermions';
import {
  addMultiple,
  realMatrix,
  realMatrixOf,
  total,
  withWorkspace,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { checkActiveEdges, levelAcross } from './edges.js';
import type { Model } from './model.js';
import type { Integrals } from './nddo/integrals.js';
import { meanFieldIn } from './nddo/mean-field.js';
import { fill, isFilled, type Filling } from './occupations.js';
import { blocksOf, responseOf, type Reference } from './response.js';

/** In eV: orbitals this close may be degenerate but for the rounding of the coordinates. */
const EVEN_WIDTH = 0.01;

export interface Field extends Reference {
  readonly density: Float64Array;
}

/** A calculation that did not converge. */
export class Unconverged extends Error {}

/** Σ weight_a c_a c_aᵀ over the first orbitals. */
export function densityOf(
  { rows, columns, data }: DenseMatrix,
  weights: Float64Array,
  la: LinearAlgebra,
): Float64Array {
  if (weights.length === 0) return new Float64Array(rows * rows);
  const scaled = realMatrix(rows, weights.length);
  for (let a = 0; a < weights.length; a++) {
    const root = Math.sqrt(Math.max(0, weights[a]));
    for (let mu = 0; mu < rows; mu++) scaled.data[mu * weights.length + a] = root * data[mu * columns + a];
  }
  return la.multiply(scaled, scaled, { b: 'transpose' }).data;
}

/** A level across an edge of the active space, of orbitals closer than `width`, is filled evenly. */
function fillingOf(energies: Float64Array, { core, active }: Model, width: number): Filling & { isEvened: boolean } {
  const [top, { length }] = [core + active.orbitals, energies];
  const [occupations, softness] = [new Float64Array(length).fill(2, 0, core), new Float64Array(length)];
  const own = fill(energies.subarray(core, top), active);
  occupations.set(own.occupations, core);
  softness.set(own.softness, core);
  let isEvened = false;
  for (const edge of isFilled(active) ? [] : [core, top]) {
    const level = occupations.subarray(...levelAcross(energies, edge, width));
    isEvened ||= level.length > 0;
    level.fill(total(level) / level.length);
  }
  return { occupations, softness, isEvened };
}

/** Spherical atoms, which share the charge. */
function diagonalGuess({ elements, core, active }: Model): Float64Array {
  const shares = elements.flatMap(({ valence, orbitals }) => new Array<number>(orbitals).fill(valence / orbitals));
  const scale = (2 * core + active.electrons) / total(shares);
  return realMatrixOf(shares.length, shares.length, (i, j) => (i === j ? scale * shares[i] : 0)).data;
}

/** The largest difference of two entries. */
function apart(a: Float64Array, b: Float64Array): number {
  let most = 0;
  for (let at = 0; at < a.length; at++) most = Math.max(most, Math.abs(a[at] - b[at]));
  return most;
}

function converge(integrals: Integrals, model: Model, width: number, la: LinearAlgebra, start?: Float64Array) {
  const { size, oneBody } = integrals;
  const exactly = (fock: Float64Array, input: Float64Array) => {
    const { values: energies, vectors: orbitals } = la.eigenHermitian(realMatrix(size, size, fock));
    const filling = fillingOf(energies, model, width);
    const [, end] = levelAcross(energies, model.core + model.active.orbitals, width);
    const state = {
      energies,
      orbitals,
      density: densityOf(orbitals, filling.occupations.subarray(0, end), la),
      ...filling,
    };
    let toFirstOrder: ((change: Float64Array) => Float64Array) | undefined;
    const near = (other: Float64Array): Float64Array => {
      if (!toFirstOrder) {
        const blocks = blocksOf(state, model, la);
        const respond = responseOf(state, model, blocks);
        toFirstOrder = (change) => blocks.toAtoms(respond(change));
      }
      return addMultiple(toFirstOrder(addMultiple(other, -1, fock)), 1, state.density);
    };
    return { state, input, near };
  };
  let [last, error]: [ReturnType<typeof exactly> | undefined, number] = [undefined, Infinity];
  const cycle = (meanField: Float64Array, input: Float64Array, mayExpand: boolean) => {
    const fock = addMultiple(meanField.slice(), 1, oneBody);
    // First order about the last diagonalisation serves while the second is far below the residual.
    const isNear =
      mayExpand && error > Math.max(model.scfTolerance / 10, 1e-13) && error < 1e-2 && last?.state.isEvened === false;
    const expanded = last && isNear && 30 * apart(input, last.input) ** 2 < error ? last.near(fock) : undefined;
    if (!last || !expanded) last = exactly(fock, input);
    const next = expanded ?? last.state.density;
    error = apart(next, input);
    // Not the commutator, which misses errors in the occupations.
    const residual = addMultiple(next.slice(), -1, input);
    return { next, residual, isConverged: !expanded && error <= model.scfTolerance, state: last.state };
  };
  const attempts = [start ? 0 : 4, 25, 120].map((damped, k) => ({
    damped,
    most: model.scfIterations,
    mayExpand: k === 0,
  }));
  return withWorkspace((workspace) => {
    const meanField = meanFieldIn(workspace, integrals);
    return selfConsistent(
      start ?? diagonalGuess(model),
      (input, { mayExpand }) => cycle(meanField(input), input, mayExpand),
      attempts,
      la,
    );
  });
}

/**
 * `start` is the density at a geometry nearby. Uneven occupations would open a gap in a degenerate level by
 * themselves, so the edges of the active space are judged in a field that fills such a level evenly.
 */
export function solveField(
  integrals: Integrals,
  model: Model,
  la: LinearAlgebra,
  start?: Float64Array,
): { field: Field; warnings: string[] } {
  const even = converge(integrals, model, EVEN_WIDTH, la, start);
  const warnings = even ? checkActiveEdges(even.energies, model) : [];
  if (even && !even.isEvened) return { field: even, warnings };
  const field = converge(integrals, model, 0, la, start);
  if (field) return { field, warnings: [...new Set([...warnings, ...checkActiveEdges(field.energies, model)])] };
  throw new Unconverged(
    `the SCF did not converge in ${model.scfIterations} iterations; try floating occupations, a larger system.active.width or other active orbitals${even ? ', since an edge of these splits nearly degenerate ones' : ''}`,
  );
}
