/**
 * Lagrange polynomials on the Gauss-Lobatto points of finite elements (Rescigno and McCurdy 2000). Potentials are
 * diagonal, and Yᵏ comes from Poisson's equation in the same basis (McCurdy, Baertschy and Rescigno 2004).
 */
import { identityMatrix, range, realMatrix, ritzPairs, type LinearAlgebra } from '@spindrift/numerics';
import { cached } from './basis.js';

/** A function P that vanishes at both ends is the vector √w·P(r). Matrices are by rows, in atomic units. */
export interface RadialGrid {
  readonly size: number;
  readonly radii: Float64Array;
  readonly weights: Float64Array;
  /** Its product with a function is P′(0). */
  readonly slope: Float64Array;
  /** With the centrifugal term. */
  kinetic(this: void, l: number): Float64Array;
  /** Stands for r_<ᵏ/r_>ᵏ⁺¹, whose kink would spoil the quadrature. */
  repulsion(this: void, k: number): Float64Array;
  valueAt(vector: Float64Array, r: number): number;
}

/** On [−1, 1]. The inner points are the zeros of P′, a Jacobi polynomial. */
function lobatto(degree: number): { points: number[]; weights: number[]; slopes: number[][] } {
  const steps = range(degree - 1).map((i) => ({
    alpha: 0,
    beta: Math.sqrt(((i + 1) * (i + 3)) / ((2 * i + 3) * (2 * i + 5))),
  }));
  const points = [-1, ...ritzPairs(steps).values, 1];
  const legendre = points.map((x) => {
    let [before, own] = [1, x];
    for (let n = 1; n < degree; n++) [before, own] = [own, ((2 * n + 1) * x * own - n * before) / (n + 1)];
    return own;
  });
  const corner = (degree * (degree + 1)) / 4;
  return {
    points,
    weights: legendre.map((value) => 1 / (2 * corner * value ** 2)),
    slopes: points.map((x, i) =>
      points.map((y, j) => (i === j ? corner * Math.trunc(x) : legendre[i] / (legendre[j] * (x - y)))),
    ),
  };
}

/** The edges of the elements rise from 0. */
export function radialGrid(edges: readonly number[], degree: number, linearAlgebra: LinearAlgebra): RadialGrid {
  const { points, weights, slopes } = lobatto(degree);
  const n = (edges.length - 1) * degree - 1;
  const [r, w, bare] = [new Float64Array(n), new Float64Array(n), new Float64Array(n * n)];
  edges.slice(1).forEach((end, e) => {
    const half = (end - edges[e]) / 2;
    const inside = points.map((_, i) => [i, e * degree + i - 1]).filter(([, a]) => a >= 0 && a < n);
    for (const [i, a] of inside) {
      r[a] = end + half * (points[i] - 1);
      w[a] += half * weights[i];
      for (const [j, b] of inside)
        bare[a * n + b] += weights.reduce((sum, weight, q) => sum + weight * slopes[q][i] * slopes[q][j], 0) / half;
    }
  });
  const roots = w.map(Math.sqrt);
  for (let a = 0, at = 0; a < n; a++) for (let b = 0; b < n; b++) bare[at++] /= 2 * roots[a] * roots[b];

  const kinetic = cached((l: number) => {
    const matrix = bare.slice();
    r.forEach((own, a) => (matrix[a * (n + 1)] += (l * (l + 1)) / (2 * own ** 2)));
    return matrix;
  });
  const repulsion = cached((k: number) => {
    const { data } = linearAlgebra.solve(realMatrix(n, n, kinetic(k)), identityMatrix(n, false));
    const end = edges[edges.length - 1];
    const scales = r.map((own, a) => Math.sqrt(k + 0.5) / (own * roots[a]));
    const free = r.map((own) => (own / end) ** k / Math.sqrt(end));
    for (let a = 0, at = 0; a < n; a++)
      for (let b = 0; b < n; b++, at++) data[at] = data[at] * scales[a] * scales[b] + free[a] * free[b];
    return data;
  });
  return {
    size: n,
    radii: r,
    weights: w,
    slope: roots.map((root, a) => (a < degree ? (2 * slopes[0][a + 1]) / (edges[1] * root) : 0)),
    kinetic,
    repulsion,
    valueAt(vector, at) {
      const e = edges.findIndex((edge) => edge > at) - 1;
      if (e < 0) return 0;
      const x = (2 * at - edges[e] - edges[e + 1]) / (edges[e + 1] - edges[e]);
      return points.reduce((sum, own, i) => {
        const a = e * degree + i - 1;
        const lagrange = points.reduce(
          (product, other) => (other === own ? product : (product * (x - other)) / (own - other)),
          1,
        );
        return a < 0 || a >= n ? sum : sum + (lagrange * vector[a]) / roots[a];
      }, 0);
    },
  };
}
