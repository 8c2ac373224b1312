/** The lowest state of H0 + W, by Davidson's (1975) method with the resolvent of H0. */
import { inner, range, realMatrix, realMatrixOf, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { combined } from '../arrays.js';
import { contactBetween, type Contact, type ThreeElectrons } from './space.js';

export interface GroundState {
  /** After each step. */
  readonly energies: readonly number[];
  readonly contacts: readonly number[];
  readonly isConverged: boolean;
}

/** Ψ0 and so many corrections are kept; then they are replaced by their best sum. */
export const MOST_CORRECTIONS = 10;
const MOST_STEPS = 100;
/** For the norm of the next correction. The contact density is off by about that share, and the energy by its square. */
const CONVERGED = 1e-6;

export function groundState(space: ThreeElectrons, la: LinearAlgebra, progress: (share: number) => void): GroundState {
  const { length } = space.reference;
  // Each member has norm 1 and is followed by its image. Making them orthogonal would cost as much as a step.
  const members = new Float64Array(2 * (MOST_CORRECTIONS + 1) * length);
  const [overlaps, elements]: number[][][] = [[], []];
  const atNucleus: Contact[] = [];
  const rows = (): DenseMatrix =>
    realMatrix(2 * atNucleus.length, length, members.subarray(0, 2 * atNucleus.length * length));
  const slot = (k: number): Float64Array => members.subarray(k * length, (k + 1) * length);
  /** Takes in the member that stands after the last. */
  const append = (): void => {
    const x = slot(2 * atNucleus.length);
    atNucleus.push(space.atNucleus(x));
    const { data } = la.multiply(rows(), realMatrix(length, 1, x));
    overlaps.push(atNucleus.map((_, k) => data[2 * k]));
    elements.push(atNucleus.map((_, k) => data[2 * k + 1]));
  };
  const extend = (factor: number, from: Float64Array): void => {
    const x = slot(2 * atNucleus.length);
    for (let at = 0; at < length; at++) x[at] = factor * from[at];
    space.addExcitation(space.perturbed(x, slot(2 * atNucleus.length + 1)), x);
    append();
  };
  const residual = new Float64Array(length);
  const [energies, contacts]: number[][] = [[], []];

  extend(1, space.reference);
  for (;;) {
    const { value, weights } = lowestRoot(elements, overlaps, la);
    const [alpha, beta] = [0, 1].map((spin) =>
      combined(
        weights,
        atNucleus.map((own) => own[spin]),
      ),
    );
    energies.push(space.energy + value);
    contacts.push(contactBetween([alpha, beta], [alpha, beta]));
    /** (own + image·(H − E_0)) times the state. */
    const sum = (own: number, image: number, into?: Float64Array): Float64Array => {
      const factors = Float64Array.from(weights.flatMap((weight) => [own * weight, image * weight]));
      return la.multiply(realMatrix(1, factors.length, factors), rows(), { into }).data;
    };
    const correction = space.resolve(sum(-value, 1, residual));
    const norm = Math.sqrt(inner(correction, correction));
    if (norm < CONVERGED || energies.length > MOST_STEPS) return { energies, contacts, isConverged: norm < CONVERGED };
    progress(Math.max(0, Math.log(norm) / Math.log(CONVERGED)));
    if (weights.length > MOST_CORRECTIONS) {
      [sum(1, 0), sum(0, 1)].forEach((own, k) => slot(2 + k).set(own));
      for (const list of [overlaps, elements, atNucleus]) list.length = 1;
      append();
    }
    extend(1 / norm, correction);
  }
}

/** Of H·c = E·S·c, from the lower triangles, with cᵀSc = 1. */
function lowestRoot(H: readonly number[][], S: readonly number[][], la: LinearAlgebra) {
  const n = H.length;
  const full = (rows: readonly number[][]) => realMatrixOf(n, n, (i, j) => rows[i][j] ?? rows[j][i]);
  const { values, vectors } = la.eigenHermitian(full(S));
  const kept = range(n).filter((k) => values[k] > 1e-10);
  const frame = realMatrixOf(n, kept.length, (i, k) => vectors.data[i * n + kept[k]] / Math.sqrt(values[kept[k]]));
  const roots = la.eigenHermitian(la.multiply(frame, la.multiply(full(H), frame), { a: 'transpose' }));
  const { data } = la.multiply(frame, roots.vectors);
  return { value: roots.values[0], weights: range(n).map((i) => data[i * kept.length]) };
}
