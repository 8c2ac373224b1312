/** Cov = (JᵀJ)⁻¹·n/(n − p), over the parameters and the linear unknowns, by the singular values of J. */
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import type { Jacobian } from '../jacobian.js';
import type { Landscape } from '../landscape.js';
import { dot, factorise, norm, scaled } from '../least-squares.js';

/** Differences are good to about 1e-6, so a singular value below this share of the largest may be zero. */
const SINGULAR = 1e-5;
/** An unknown with more than this share in such a direction is not fixed. */
const INVOLVED = 1e-3;

/** The parameters come first, as their coordinates x, and then each set's coefficients. */
export interface Covariance {
  /** NaN for an unknown that the data do not fix. */
  readonly errors: Float64Array;
  correlation(this: void, i: number, j: number): number;
  /** The unknowns of each combination that the data do not fix. */
  readonly loose: readonly (readonly number[])[];
  /** How far the objective rises at one standard error of each unknown. */
  readonly rises: Float64Array;
}

export function covarianceOf(landscape: Landscape, { base, columns: nonlinear }: Jacobian): Covariance {
  const { sets } = landscape.problem;
  const linear = base.comparisons.flatMap(({ columns }, own) =>
    columns.map((column) => landscape.joined(base, (_, k) => (k === own ? column : undefined))),
  );
  const columns = [...nonlinear, ...linear];
  const { length } = columns;
  if (length === 0)
    return { errors: new Float64Array(0), correlation: () => NaN, loose: [], rises: new Float64Array(0) };
  const lengths = columns.map(norm);
  const { q, r } = factorise(columns.map((column, j) => scaled(lengths[j] && 1 / lengths[j], column)));
  const svd = new SingularValueDecomposition(new Matrix(r.map((column) => [...column])).transpose());
  const { diagonal: values, leftSingularVectors: u, rightSingularVectors: v } = svd;
  const isFixed = values.map((value) => value > SINGULAR * values[0]);
  const inverse = v.mmul(Matrix.diag(values.map((value, s) => (isFixed[s] ? 1 / value : 0)))).mmul(u.transpose());
  const plain = inverse.mmul(inverse.transpose());

  // Unless sets are combined by their likelihood, their reweighted residuals differ in variance: a sandwich estimate.
  const variances = sets.map(({ isKnown, weight, points }, k) =>
    isKnown || weight === 0 ? 1 : (base.factors[k] * base.comparisons[k].ssr) / (weight * points.data.length),
  );
  let matrix = plain;
  if (landscape.problem.combine !== 'likelihood') {
    const parts = q.map((column) => landscape.split(column));
    const filling = parts.map((a) =>
      parts.map((b) => variances.reduce((sum, variance, k) => sum + variance * dot(a[k], b[k]), 0)),
    );
    matrix = inverse.mmul(new Matrix(filling)).mmul(inverse.transpose());
  }
  const size = sets.reduce((sum, { weight, points }) => sum + (weight > 0 ? points.data.length : 0), 0);
  const factor = sets.every(({ isKnown }) => isKnown) ? 1 : size > length ? size / (size - length) : NaN;

  const loose = groupsOf(
    values.flatMap((_, s) => (isFixed[s] ? [] : [[...columns.keys()].filter((j) => Math.abs(v.get(j, s)) > INVOLVED)])),
  );
  const isLoose = new Set(loose.flat());
  const errors = Float64Array.from(lengths, (scale, j) =>
    isLoose.has(j) ? NaN : Math.sqrt(factor * matrix.get(j, j)) / scale,
  );
  return {
    errors,
    loose,
    correlation: (i, j) =>
      isLoose.has(i) || isLoose.has(j)
        ? NaN
        : i === j
          ? 1
          : matrix.get(i, j) / Math.sqrt(matrix.get(i, i) * matrix.get(j, j)),
    rises: errors.map((_, j) => (factor * matrix.get(j, j)) / plain.get(j, j)),
  };
}

/** Joins lists that share a member. */
function groupsOf(lists: readonly number[][]): number[][] {
  return lists.reduce<number[][]>((groups, list) => {
    const touches = (group: number[]): boolean => group.some((member) => list.includes(member));
    const joined = [...new Set([...list, ...groups.filter(touches).flat()])].sort((a, b) => a - b);
    return [...groups.filter((group) => !touches(group)), joined];
  }, []);
}
