import { inner, multiple, range, realMatrix, realMatrixOf } from '@spindrift/numerics';
import { column, entry, normalised, type Algebra, type Matrix } from '../algebra.js';
import type { SpinBasisName, SpinSpace } from './bases.js';

/** Chirgwin–Coulson, Löwdin and inverse-overlap weights. The functions and c need not be normalised. */
export function weightsOf(overlap: Matrix, coefficients: Float64Array, algebra: Algebra) {
  const { rows: n } = overlap;
  const norms = range(n).map((k) => Math.sqrt(entry(overlap, k, k)));
  const unit = realMatrixOf(n, n, (k, l) => entry(overlap, k, l) / (norms[k] * norms[l]));
  const scaled = coefficients.map((value, k) => value * norms[k]);
  const c = multiple(inner(scaled, algebra.times(unit, column(scaled)).data) ** -0.5, scaled);
  const image = algebra.times(unit, column(c)).data;
  const isOrthonormal = unit.data.every((value, at) => at % (n + 1) === 0 || value === 0);
  const { values, rows } = isOrthonormal ? { values: c.map(() => 1), rows: unit } : algebra.eigen(unit);
  const roots = algebra.times(rows, column(c)).data.map((value, i) => value * Math.sqrt(Math.max(0, values[i])));
  const inverse = c.map(
    (value, k) => value ** 2 / values.reduce((sum, own, i) => sum + entry(rows, i, k) ** 2 / Math.max(own, 1e-16), 0),
  );
  return {
    coefficient: c,
    plain: c.map((value, k) => value * image[k]),
    lowdin: algebra.outer(rows, column(roots)).data.map((value) => value ** 2),
    inverse: multiple(1 / inverse.reduce((sum, value) => sum + value), inverse),
  };
}

/** The coefficients of a spin function, given over the primitives, in a basis. */
export function coefficientsIn(
  expansion: Matrix,
  overlap: Matrix,
  theta: Float64Array,
  algebra: Algebra,
): Float64Array {
  return algebra.la.solve(overlap, algebra.times(expansion, column(theta))).data;
}

/** What is reported of one spin function. s_i·s_j = P_ij/2 − 1/4. */
export function spinAnalysis(
  space: SpinSpace,
  basis: SpinBasisName,
  primitive: Float64Array,
  algebra: Algebra,
  expansion = space.expansion(basis),
  overlap = space.overlap(basis, expansion),
) {
  const theta = normalised(primitive);
  const { coefficient, plain, lowdin, inverse } = weightsOf(
    overlap,
    coefficientsIn(expansion, overlap, theta, algebra),
    algebra,
  );
  const correlation = realMatrixOf(space.electrons, space.electrons, (i, j) => {
    const swapped = (mask: number): number => (((mask >> i) ^ (mask >> j)) & 1 ? mask ^ (1 << i) ^ (1 << j) : mask);
    const exchange = space.primitives.reduce((sum, mask, k) => sum + theta[k] * theta[space.indexOf[swapped(mask)]], 0);
    return i === j ? 0.75 : exchange / 2 - 0.25;
  });
  return {
    spinCoefficient: coefficient,
    spinWeight: plain,
    spinWeightLowdin: lowdin,
    spinWeightInverse: inverse,
    spinCorrelation: correlation.data,
  };
}

/** Σ c_k Θ_k over the primitives. */
export function spinFunctionOf(expansion: Matrix, coefficients: ArrayLike<number>, algebra: Algebra): Float64Array {
  return algebra.times(realMatrix(1, expansion.rows, Float64Array.from(coefficients)), expansion).data;
}
