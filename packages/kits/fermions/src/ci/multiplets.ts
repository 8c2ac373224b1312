/** The lowest states of one spin: by Davidson's (1975) method, or in the whole space if that is small. */
import {
  addScaled,
  complex,
  norm,
  orthogonalise,
  randomUniforms,
  range,
  realMatrixOf,
  scale,
  withWorkspace,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { product, Subspace } from '../subspace.js';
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
const DENSE = 64;

/** Makes a vector the normalised part of itself outside an orthonormal set, and says whether there is one. */
function keepNewPart(vector: Float64Array, others: readonly Float64Array[]): boolean {
  const before = norm(vector);
  orthogonalise(vector, others, true);
  // Once more, if so much has cancelled that rounding shows.
  if (norm(vector) < 0.3 * before) orthogonalise(vector, others, true);
  const after = norm(vector);
  if (!(after > 1e-6 * before)) return false;
  scale(vector, complex(1 / after), vector);
  return true;
}

/** Orthonormal states of spin S = M, from the determinants in this order. */
function* spinStates(space: CiSpace, order: readonly number[], store: Subspace): Generator<Float64Array> {
  const { orbitals, alpha, beta } = space;
  const ofConfiguration = new Map<number, Float64Array[]>();
  for (const at of order) {
    const [a, b] = [alpha.masks[Math.floor(at / beta.count)], beta.masks[at % beta.count]];
    const key = ((a & b) << orbitals) | (a ^ b);
    const [earlier, determinant] = [ofConfiguration.get(key) ?? [], new Float64Array(space.dimension)];
    determinant[at] = 1;
    const state = store.take(projectSpin(space, determinant));
    if (!keepNewPart(state, earlier)) {
      store.release([state]);
      continue;
    }
    ofConfiguration.set(key, [...earlier, state]);
    yield store.copyOf(state);
  }
}

interface Search {
  readonly count: number;
  readonly tolerance: number;
  readonly starts?: readonly Float64Array[];
}

function davidson(
  { space, apply, meanDiagonal }: CiHamiltonian,
  search: Search,
  store: Subspace,
  la: LinearAlgebra,
): Multiplet[] {
  const [{ dimension }, all, diagonal] = [space, multipletCount(space), meanDiagonal()];
  const count = Math.min(search.count, all);
  if (count === 0) return [];
  const isWhole = all <= Math.max(DENSE, 8 * count);
  let [basis, images, projected]: [Float64Array[], Float64Array[], number[][]] = [[], [], []];
  const add = (vector: Float64Array): void => {
    const image = store.take(apply(store.copyOf(vector)));
    basis.push(vector);
    images.push(image);
    projected.push(basis.map((other) => product(other, image)));
  };
  const extend = (values: Float64Array): void => {
    const vector = store.take(values);
    if (keepNewPart(vector, basis)) {
      // Projecting last keeps the rounding errors of a small remainder from bringing in other spins.
      vector.set(projectSpin(space, store.copyOf(vector)));
      // The basis has that spin, so the vector stays orthogonal to it unless little is left.
      if (keepNewPart(vector, norm(vector) > 0.9 ? [] : basis)) return add(vector);
    }
    store.release([vector]);
  };

  if (!isWhole) for (const start of search.starts ?? []) extend(start);
  const order = range(dimension).sort((a, b) => diagonal[a] - diagonal[b]);
  const wanted = isWhole ? all : basis.length >= count ? count + 1 : 2 * count + 2;
  for (const state of spinStates(space, order, store)) {
    if (isWhole) add(store.take(state));
    else {
      // A little of every low determinant, so that no spatial symmetry is left out.
      for (let k = 0, noise: number[] = []; k < Math.min(400, dimension); k++) {
        if (noise.length === 0) noise = randomUniforms({ seed: 1, stream: 0 }, basis.length, k);
        state[order[k]] += 2e-3 * ((noise.pop() ?? 0) - 0.5);
      }
      extend(state);
    }
    if (basis.length >= wanted) break;
  }

  const floor = 0.02 * (diagonal[order[dimension >> 1]] - diagonal[order[0]]) || 1;
  for (let iteration = 0; ; iteration++) {
    const size = basis.length;
    const { values, vectors } = la.eigenHermitian(
      realMatrixOf(size, size, (i, j) => projected[Math.max(i, j)][Math.min(i, j)]),
    );
    const isFull = !isWhole && size > 6 * count + 16;
    const weights = range(isFull ? 2 * count + 2 : count).map((k) =>
      range(size).map((i) => vectors.data[i * size + k]),
    );
    const [ritz, ritzImages] = [basis, images].map((own) => weights.map((row) => store.combine(row, own)));
    const residuals = range(count).map((k) => store.take(ritzImages[k]));
    residuals.forEach((residual, k) => addScaled(residual, complex(-values[k]), ritz[k]));
    const errors = residuals.map(norm);
    if (isFull) {
      store.release([...basis, ...images]);
      [basis, images] = [[...ritz], [...ritzImages]];
      projected = ritz.map((_, i) => range(i + 1).map((j) => (i === j ? values[i] : 0)));
    }
    const before = basis.length;
    residuals.forEach((residual, k) => {
      if (isWhole || iteration === MOST_ITERATIONS || errors[k] <= search.tolerance) return;
      for (let at = 0; at < dimension; at++) residual[at] /= Math.max(floor, Math.abs(diagonal[at] - values[k]));
      extend(residual);
    });
    if (basis.length === before)
      return errors.map((residual, k) => ({ energy: values[k], vector: store.copyOf(ritz[k]), residual }));
    store.release(isFull ? residuals : [...residuals, ...ritz, ...ritzImages]);
  }
}

/**
 * The lowest `count` states with S = M, ascending; all of them if there are fewer. States of other spin never enter.
 * `starts` are earlier vectors, as from the last geometry. Check `residual` against the tolerance.
 */
export function lowestMultiplets(hamiltonian: CiHamiltonian, search: Search, la: LinearAlgebra): Multiplet[] {
  return withWorkspace((workspace) =>
    davidson(hamiltonian, search, new Subspace(workspace, hamiltonian.space.dimension), la),
  );
}
