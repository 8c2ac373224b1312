import type { LinearAlgebra } from '@spindrift/numerics';
import type { RadialBasis } from './basis.js';
import { radialGrid } from './grid.js';

const DEGREE = 8;

function potentialOf(kernel: Float64Array, c: Float64Array): Float64Array {
  return c.map((_, a) => {
    let sum = 0;
    for (let b = 0, at = a * c.length; b < c.length; b++) sum += kernel[at++] * c[b] * c[b];
    return sum;
  });
}

/** For a point nucleus of this charge, out to `radius`. No element is much longer than the local wavelength. */
export function finiteElements(charge: number, radius: number, linearAlgebra: LinearAlgebra): RadialBasis {
  const edges = [0];
  for (let r = 0; r < radius;)
    edges.push((r += 1 / charge + Math.min((charge > 36 ? 0.85 : 1.2) * r, 4 * Math.sqrt(r))));
  const grid = radialGrid(edges, DEGREE, linearAlgebra);
  const { size: n, radii: r, kinetic, repulsion } = grid;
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
    valueAt: ({ coefficients }, at) => grid.valueAt(coefficients, at),
  };
}
