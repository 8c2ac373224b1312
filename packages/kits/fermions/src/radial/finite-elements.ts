/**
 * Lagrange polynomials on the Gauss-Lobatto points of growing elements (Rescigno and McCurdy 2000). Potentials are
 * diagonal, and Yᵏ comes from Poisson's equation in the same basis (McCurdy, Baertschy and Rescigno 2004).
 */
import { identityMatrix, realMatrix, ritzPairs, type LinearAlgebra } from '@spindrift/numerics';
import { cached, type RadialBasis } from './basis.js';

const DEGREE = 8;

/** On [−1, 1]. The inner points are the zeros of P′, a Jacobi polynomial. */
function lobatto(): { points: number[]; weights: number[]; slopes: number[][] } {
  const steps = Array.from({ length: DEGREE - 1 }, (_, i) => ({
    alpha: 0,
    beta: Math.sqrt(((i + 1) * (i + 3)) / ((2 * i + 3) * (2 * i + 5))),
  }));
  const points = [-1, ...ritzPairs(steps).values, 1];
  const legendre = points.map((x) => {
    let [before, own] = [1, x];
    for (let n = 1; n < DEGREE; n++) [before, own] = [own, ((2 * n + 1) * x * own - n * before) / (n + 1)];
    return own;
  });
  const corner = (DEGREE * (DEGREE + 1)) / 4;
  return {
    points,
    weights: legendre.map((value) => 1 / (2 * corner * value ** 2)),
    slopes: points.map((x, i) =>
      points.map((y, j) => (i === j ? corner * Math.trunc(x) : legendre[i] / (legendre[j] * (x - y)))),
    ),
  };
}

function potentialOf(kernel: Float64Array, c: Float64Array): Float64Array {
  return c.map((_, a) => {
    let sum = 0;
    for (let b = 0, at = a * c.length; b < c.length; b++) sum += kernel[at++] * c[b] * c[b];
    return sum;
  });
}

/** For a point nucleus of this charge, out to `radius`. No element is much longer than the local wavelength. */
export function finiteElements(charge: number, radius: number, linearAlgebra: LinearAlgebra): RadialBasis {
  const { points, weights, slopes } = lobatto();
  const edges = [0];
  for (let r = 0; r < radius;)
    edges.push((r += 1 / charge + Math.min((charge > 36 ? 0.85 : 1.2) * r, 4 * Math.sqrt(r))));
  const n = (edges.length - 1) * DEGREE - 1;
  const [r, w, stiffness] = [new Float64Array(n), new Float64Array(n), new Float64Array(n * n)];
  edges.slice(1).forEach((end, e) => {
    const half = (end - edges[e]) / 2;
    const inside = points.map((_, i) => [i, e * DEGREE + i - 1]).filter(([, a]) => a >= 0 && a < n);
    for (const [i, a] of inside) {
      r[a] = end + half * (points[i] - 1);
      w[a] += half * weights[i];
      for (const [j, b] of inside)
        stiffness[a * n + b] +=
          weights.reduce((sum, weight, q) => sum + weight * slopes[q][i] * slopes[q][j], 0) / half;
    }
  });

  const kinetic = cached((l: number) =>
    stiffness.map((value, at) => {
      const [a, b] = [Math.floor(at / n), at % n];
      return (value / Math.sqrt(w[a] * w[b]) + (a === b ? (l * (l + 1)) / r[a] ** 2 : 0)) / 2;
    }),
  );
  const repulsion = cached((k: number) =>
    linearAlgebra.solve(realMatrix(n, n, kinetic(k)), identityMatrix(n, false)).data.map((green, at) => {
      const [a, b, end] = [Math.floor(at / n), at % n, edges[edges.length - 1]];
      return ((k + 0.5) * green) / (r[a] * r[b] * Math.sqrt(w[a] * w[b])) + ((r[a] * r[b]) / end ** 2) ** k / end;
    }),
  );
  /** Yᵏ/r of an orbital, which every other shell feels. */
  const potentials = new WeakMap<Float64Array, Float64Array[]>();
  return {
    size: () => n,
    kinetic,
    potential(_, at) {
      const matrix = new Float64Array(n * n);
      r.forEach((own, a) => (matrix[a * (n + 1)] = at(own)));
      return matrix;
    },
    addCoulomb(into, _, k, { coefficients }, factor) {
      const known = potentials.get(coefficients) ?? [];
      potentials.set(coefficients, known);
      const own = (known[k] ??= potentialOf(repulsion(k), coefficients));
      for (let a = 0; a < n; a++) into[a * (n + 1)] += factor * own[a];
    },
    addExchange(into, _, k, { coefficients: c }, factor) {
      const kernel = repulsion(k);
      for (let a = 0, at = 0; a < n; a++)
        for (let b = 0, own = factor * c[a]; b < n; b++, at++) into[at] += own * c[b] * kernel[at];
    },
    valueAt({ coefficients }, at) {
      const e = edges.findIndex((edge) => edge > at) - 1;
      if (e < 0) return 0;
      const x = (2 * at - edges[e] - edges[e + 1]) / (edges[e + 1] - edges[e]);
      return points.reduce((sum, own, i) => {
        const a = e * DEGREE + i - 1;
        const lagrange = points.reduce(
          (product, other) => (other === own ? product : (product * (x - other)) / (own - other)),
          1,
        );
        return a < 0 || a >= n ? sum : sum + (lagrange * coefficients[a]) / Math.sqrt(w[a]);
      }, 0);
    },
  };
}
