/** The lowest states of one spin: by Davidson's (1975) method, or in the whole space if that is small. */
import {
  addMultiple,
  fromRows,
  inner,
  multiple,
  randomUniforms,
  range,
  realMatrixOf,
  rowsOf,
  type LinearAlgebra,
} from '@spindrift/numerics';
import type { CiHamiltonian } from './hamiltonian.js';
import { multipletCount, projectSpin } from './spin.js';
import type { CiSpace } from './strings.js';

export interface Multiplet {
  readonly energy: number;
  /** The component M = S, normalised. */
  readonly vector: Float64Array;
  /** ‖Hv − energy·v‖, as measured. */
  readonly residual: number;
}

const MOST_ITERATIONS = 300;
/** Up to so many states, one product for each is cheaper than iterating. */
const DENSE = 40;

/** The normalised part of a vector outside an orthonormal set, if there is one. It overwrites the vector. */
function newPart(vector: Float64Array, others: readonly Float64Array[]): Float64Array | undefined {
  const before = inner(vector, vector);
  for (let pass = 0; pass < 2; pass++) for (const other of others) addMultiple(vector, -inner(other, vector), other);
  const after = inner(vector, vector);
  return after > 1e-12 * before ? multiple(after ** -0.5, vector) : undefined;
}

/** Orthonormal states of spin S = M, from the determinants in this order. */
function* spinStates(space: CiSpace, order: readonly number[]): Generator<Float64Array> {
  const { orbitals, alpha, beta } = space;
  const ofConfiguration = new Map<number, Float64Array[]>();
  for (const at of order) {
    const [a, b] = [alpha.masks[Math.floor(at / beta.count)], beta.masks[at % beta.count]];
    const key = ((a & b) << orbitals) | (a ^ b);
    const [earlier, determinant] = [ofConfiguration.get(key) ?? [], new Float64Array(space.dimension)];
    determinant[at] = 1;
    const state = newPart(projectSpin(space, determinant), earlier);
    if (!state) continue;
    ofConfiguration.set(key, [...earlier, state]);
    yield state;
  }
}

/**
 * The lowest `count` states with S = M, ascending; all of them if there are fewer. States of other spin never enter.
 * `starts` are earlier vectors, as from the last geometry. Check `residual` against the tolerance.
 */
export function lowestMultiplets(
  { space, apply, meanDiagonal }: CiHamiltonian,
  search: { readonly count: number; readonly tolerance: number; readonly starts?: readonly Float64Array[] },
  la: LinearAlgebra,
): Multiplet[] {
  const [{ dimension }, all, diagonal] = [space, multipletCount(space), meanDiagonal()];
  const count = Math.min(search.count, all);
  if (count === 0) return [];
  const isWhole = all <= Math.max(DENSE, 8 * count);
  let [basis, images, projected]: [Float64Array[], Float64Array[], number[][]] = [[], [], []];
  const add = (vector: Float64Array | undefined): void => {
    if (!vector) return;
    const image = apply(vector);
    basis.push(vector);
    images.push(image);
    projected.push(basis.map((other) => inner(other, image)));
  };
  const extend = (vector: Float64Array): void => {
    // Projecting last keeps the rounding errors of a small remainder from bringing in other spins.
    const part = newPart(vector, basis);
    add(part && newPart(projectSpin(space, part), basis));
  };

  if (!isWhole) for (const start of search.starts ?? []) extend(start.slice());
  const order = range(dimension).sort((a, b) => diagonal[a] - diagonal[b]);
  const wanted = isWhole ? all : basis.length >= count ? count + 1 : 2 * count + 2;
  for (const state of spinStates(space, order)) {
    if (isWhole) add(state);
    else {
      // A little of every low determinant, so that no spatial symmetry is left out.
      order.slice(0, 400).forEach((at, k) => {
        state[at] += 2e-3 * (randomUniforms({ seed: 1, stream: 0 }, basis.length, k)[0] - 0.5);
      });
      extend(state);
    }
    if (basis.length >= wanted) break;
  }

  for (let iteration = 0; ; iteration++) {
    const size = basis.length;
    const { values, vectors } = la.eigenHermitian(
      realMatrixOf(size, size, (i, j) => projected[Math.max(i, j)][Math.min(i, j)]),
    );
    const isFull = !isWhole && size > 6 * count + 16;
    const weights = realMatrixOf(isFull ? 2 * count + 2 : count, size, (k, i) => vectors.data[i * size + k]);
    const [ritz, ritzImages] = [basis, images].map((own) => rowsOf(la.multiply(weights, fromRows(own, dimension))));
    const residuals = range(count).map((k) => addMultiple(ritzImages[k].slice(), -values[k], ritz[k]));
    const states = residuals.map((r, k) => ({ energy: values[k], vector: ritz[k], residual: Math.sqrt(inner(r, r)) }));
    if (isWhole || iteration === MOST_ITERATIONS) return states;
    if (isFull) {
      [basis, images] = [ritz, ritzImages];
      projected = ritz.map((_, i) => range(i + 1).map((j) => (i === j ? values[i] : 0)));
    }
    const before = basis.length;
    states.forEach(({ energy, residual }, k) => {
      if (residual <= search.tolerance) return;
      const floor = 0.02 * (diagonal[order[dimension >> 1]] - diagonal[order[0]]) || 1;
      extend(residuals[k].map((value, at) => value / Math.max(floor, Math.abs(diagonal[at] - energy))));
    });
    if (basis.length === before) return states;
  }
}
