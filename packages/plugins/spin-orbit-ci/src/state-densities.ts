/** The densities of a state over the active orbitals, with the response of the CI vectors in a contracted space. */
import { pairDensity, projectSpin, transitionDensity } from '@spindrift/fermions';
import {
  addMultiple,
  fromRows,
  inner,
  multiple,
  range,
  realMatrix,
  realMatrixOf,
  rowsOf,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import type { Mixing } from './mixing.js';
import { Unconverged } from './scf.js';
import { vectorsOf, type Manifold, type SpinFree } from './spin-free.js';
import { lambdasOf, linksOf, startsOf } from './spin-orbit.js';

const TOLERANCE = 1e-8;
const MOST_STEPS = 1000;

/** Of E = weight·constant + Σ γ h + ½ Σ Γ (ij|kl) + Σ_k Σ Λ^k ρ^k. */
export interface StateDensities {
  /** 1 for a state, and 0 between two. */
  readonly weight: number;
  readonly oneBody: Float64Array;
  readonly twoBody: Float64Array;
  /** ρ^k, or none. */
  readonly spin: readonly Float64Array[];
}

interface Term {
  readonly manifold: Manifold;
  readonly bra: Float64Array;
  readonly ket: Float64Array;
}

/** The symmetrised densities of Σ ⟨bra|H|ket⟩. */
export function spinFreeDensities(terms: readonly Term[], la: LinearAlgebra): StateDensities {
  const n = terms[0].manifold.hamiltonian.space.orbitals;
  const [sum, twoBody] = [new Float64Array(n * n), new Float64Array(n ** 4)];
  let weight = 0;
  for (const { manifold, bra, ket } of terms) {
    const { space } = manifold.hamiltonian;
    const { alpha, beta } = transitionDensity(space, bra, ket);
    addMultiple(addMultiple(sum, 1, alpha), 1, beta);
    addMultiple(twoBody, 1, pairDensity(space, bra, ket, la));
    weight += inner(bra, ket);
  }
  const oneBody = realMatrixOf(n, n, (i, j) => (sum[i * n + j] + sum[j * n + i]) / 2).data;
  return { weight, oneBody, twoBody, spin: [] };
}

/**
 * Solves (U − H)x = source outside the model space. There H − U is positive, so conjugate gradients apply. The next
 * multiplet, which would slow them most, is known and is taken apart.
 */
function respond(
  { hamiltonian, states, known }: Manifold,
  diagonal: Float64Array,
  energy: number,
  source: Float64Array,
) {
  const outside = (vector: Float64Array): Float64Array =>
    known.reduce((rest, own) => addMultiple(rest, -inner(own.vector, rest), own.vector), vector);
  const x = new Float64Array(source.length);
  for (const next of known.slice(states.length))
    addMultiple(x, inner(next.vector, source) / (energy - next.energy), next.vector);
  const residual = outside(multiple(-1, projectSpin(hamiltonian.space, source)));
  const scales = diagonal.map((value) => 1 / Math.max(1, value - energy));
  let direction: Float64Array = new Float64Array(x.length);
  for (let step = 0, before = Infinity; !(inner(residual, residual) < TOLERANCE ** 2); step++) {
    if (step === MOST_STEPS)
      throw new Unconverged('the response of the CI did not converge; take more states into experiment.states');
    const scaled = residual.slice();
    for (let at = 0; at < scaled.length; at++) scaled[at] *= scales[at];
    const now = inner(residual, outside(scaled));
    [direction, before] = [addMultiple(scaled, now / before, direction), now];
    const image = outside(addMultiple(hamiltonian.apply(direction), -energy, direction));
    const length = now / inner(direction, image);
    addMultiple(x, length, direction);
    addMultiple(residual, -length, image);
  }
  return x;
}

/** Row n is Σ_m weights[n, m]·(state m), or with the transposed weights. */
function combined(weights: DenseMatrix, manifold: Manifold, la: LinearAlgebra, a?: 'transpose'): Float64Array[] {
  return rowsOf(la.multiply(weights, fromRows(vectorsOf(manifold), manifold.hamiltonian.space.dimension), { a }));
}

/** Of the spin-mixed state at `place`. */
export function mixedDensities(
  solution: SpinFree,
  { vectors }: Mixing,
  place: number,
  xi: readonly number[],
  la: LinearAlgebra,
): StateDensities {
  const [{ manifolds }, lambdas] = [solution, lambdasOf(solution, xi, la)];
  const [re, im] = [0, 1].map((part) =>
    range(vectors.rows).map((c) => vectors.data[2 * (c * vectors.rows + place) + part]),
  );
  const spin = lambdas.map(({ length }) => new Float64Array(length));
  const isContracted = ({ known, states }: Manifold): boolean => known.length > states.length;
  // ∂⟨H_SO⟩/∂(CI vector), for each multiplet.
  const sources = manifolds.map(({ states }) => states.map(({ vector }) => new Float64Array(vector.length)));
  const addSources = (manifold: Manifold, images: () => Float64Array[]): void => {
    if (isContracted(manifold))
      images().forEach((image, n) => addMultiple(sources[manifolds.indexOf(manifold)][n], 1, image));
  };

  for (const { bra, ket, forEach, apply, density } of xi.some(Boolean) ? linksOf(manifolds, la) : []) {
    // ⟨H_SO⟩ = Σ_k Σ weights^k[n, n′]·Σ_ij Λ^k_ij t_ij(n, n′)
    const weights = lambdas.map(() => realMatrix(bra.states.length, ket.states.length));
    forEach((factor, pair, a, b) => {
      const product = factor.re * (re[a] * re[b] + im[a] * im[b]) - factor.im * (re[a] * im[b] - im[a] * re[b]);
      weights[factor.axis].data[pair] += (bra === ket ? 1 : 2) * product;
    });
    lambdas.forEach((lambda, axis) => {
      const bras = combined(weights[axis], bra, la, 'transpose');
      bras.forEach((own, n) => addMultiple(spin[axis], 1, density(own, ket.states[n].vector)));
      addSources(bra, () => apply(lambda, combined(weights[axis], ket, la)));
      addSources(ket, () => apply(lambda, bras, true));
    });
  }

  const starts = startsOf(manifolds);
  const terms = manifolds.flatMap((manifold, k) => {
    const { multiplicity, states, hamiltonian } = manifold;
    const shares = realMatrixOf(states.length, states.length, (n, m) => {
      let sum = 0;
      for (let c = starts[k]; c < starts[k] + multiplicity; c++)
        sum +=
          re[c + n * multiplicity] * re[c + m * multiplicity] + im[c + n * multiplicity] * im[c + m * multiplicity];
      return sum;
    });
    const diagonal = isContracted(manifold) && hamiltonian.meanDiagonal();
    return combined(shares, manifold, la).map((bra, n) => {
      if (diagonal) addMultiple(bra, 1, respond(manifold, diagonal, states[n].energy, sources[k][n]));
      return { manifold, bra, ket: states[n].vector };
    });
  });
  return { ...spinFreeDensities(terms, la), spin };
}
