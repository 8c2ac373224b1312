/**
 * H_SO = −i Σ_k Σ_ij Λ^k_ij T^k_ij in the model space, by the Wigner-Eckart theorem. Between two multiplets, every
 * component of T^k_ij is a multiple of one real element t_ij between their components m = S: that of T^z for equal
 * spins, and that of a†_iα a_jβ where the bra's spin is higher by one.
 */
import { flipSpin, oneBodyOperator, spinFlipDensity, transitionDensity } from '@spindrift/fermions';
import {
  addMultiple,
  clebschGordan,
  complexMatrix,
  fromRows,
  multiple,
  range,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { turnedOrbitals } from './active.js';
import { vectorsOf, type Manifold, type SpinFree } from './spin-free.js';

/** ⟨bra, row|−iT^axis|ket, column⟩ = (re + i·im)·t, with rows and columns counted from m = S down. */
interface Factor {
  readonly axis: number;
  readonly row: number;
  readonly column: number;
  readonly re: number;
  readonly im: number;
}

/** Two spins that H_SO joins. The bra's is not the lower. */
export interface Link {
  readonly bra: Manifold;
  readonly ket: Manifold;
  /** Visits each factor for each two multiplets, with the places of the two components. */
  forEach(this: void, visit: (factor: Factor, pair: number, row: number, column: number) => void): void;
  /** Σ Λ_ij t_ij on kets, or its transpose on bras. */
  apply(this: void, lambda: Float64Array, vectors: Float64Array[], isTransposed?: boolean): Float64Array[];
  /** t_ij */
  density(this: void, bra: Float64Array, ket: Float64Array): Float64Array;
}

function factorsOf(braSize: number, ketSize: number): Factor[] {
  const [s, own] = [(braSize - 1) / 2, (ketSize - 1) / 2];
  const reduced = s === own ? 1 / clebschGordan(s, s, 1, 0, s) : -Math.SQRT1_2;
  return range(ketSize).flatMap((column) =>
    [-1, 0, 1].flatMap((q): Factor[] => {
      const row = s - (own - column + q);
      if (row < 0 || row >= braSize) return [];
      // T^x = (T₋₁ − T₊₁)/√2 and T^y = i(T₋₁ + T₊₁)/√2.
      const element = reduced * clebschGordan(own, own - column, 1, q, s);
      if (q === 0) return [{ axis: 2, row, column, re: 0, im: -element }];
      return [
        { axis: 0, row, column, re: 0, im: q * element * Math.SQRT1_2 },
        { axis: 1, row, column, re: element * Math.SQRT1_2, im: 0 },
      ];
    }),
  );
}

/** The place of each manifold's first component, and at the end the number of all. */
export function startsOf(manifolds: readonly Manifold[]): number[] {
  let next = 0;
  return [0, ...manifolds.map(({ multiplicity, states }) => (next += multiplicity * states.length))];
}

export function linksOf(manifolds: readonly Manifold[], la: LinearAlgebra): Link[] {
  const starts = startsOf(manifolds);
  return manifolds.flatMap((bra, b) =>
    manifolds.flatMap((ket, k): Link[] => {
      if (bra === ket ? bra.multiplicity === 1 : bra.multiplicity !== ket.multiplicity + 2) return [];
      const [{ space }, factors] = [ket.hamiltonian, factorsOf(bra.multiplicity, ket.multiplicity)];
      const forEach: Link['forEach'] = (visit) => {
        for (let n = 0, pair = 0; n < bra.states.length; n++) {
          for (let m = 0; m < ket.states.length; m++, pair++) {
            const [row, column] = [starts[b] + n * bra.multiplicity, starts[k] + m * ket.multiplicity];
            for (const factor of factors) visit(factor, pair, row + factor.row, column + factor.column);
          }
        }
      };
      const apply: Link['apply'] = (lambda, vectors, isTransposed) =>
        bra === ket
          ? vectors.map(oneBodyOperator(space, multiple(isTransposed ? -0.5 : 0.5, lambda), -1, la))
          : flipSpin(space, lambda, vectors, isTransposed);
      const density: Link['density'] = (left, right) => {
        if (bra !== ket) return spinFlipDensity(space, left, right);
        const { alpha, beta } = transitionDensity(space, left, right);
        return multiple(0.5, addMultiple(alpha, -1, beta));
      };
      return [{ bra, ket, forEach, apply, density }];
    }),
  );
}

/** Λ^k over the active orbitals. */
export function lambdasOf({ integrals, folded }: SpinFree, xi: readonly number[], la: LinearAlgebra): Float64Array[] {
  return turnedOrbitals(integrals, folded.orbitals, xi).map(
    (turned) => la.multiply(folded.orbitals, turned, { a: 'transpose' }).data,
  );
}

/** [n, m] = ⟨state n of the manifold|image m⟩ */
export function elementsOf(bra: Manifold, images: readonly Float64Array[], la: LinearAlgebra): Float64Array {
  const { dimension } = bra.hamiltonian.space;
  return la.multiply(fromRows(vectorsOf(bra), dimension), fromRows(images, dimension), { b: 'transpose' }).data;
}

/** In eV, over the components. It is linear in ξ. */
export function spinOrbitMatrix(solution: SpinFree, xi: readonly number[], la: LinearAlgebra): DenseMatrix {
  const size = startsOf(solution.manifolds)[solution.manifolds.length];
  const matrix = complexMatrix(size, size);
  if (xi.every((value) => value === 0)) return matrix;
  const [{ data }, lambdas] = [matrix, lambdasOf(solution, xi, la)];
  for (const { bra, ket, forEach, apply } of linksOf(solution.manifolds, la)) {
    const reduced = lambdas.map((lambda) => elementsOf(bra, apply(lambda, vectorsOf(ket)), la));
    // Equal spins visit each element from both sides.
    const share = bra === ket ? 0.5 : 1;
    forEach(({ axis, re, im }, pair, row, column) => {
      const element = share * reduced[axis][pair];
      data[2 * (row * size + column)] += re * element;
      data[2 * (row * size + column) + 1] += im * element;
      data[2 * (column * size + row)] += re * element;
      data[2 * (column * size + row) + 1] -= im * element;
    });
  }
  return matrix;
}
