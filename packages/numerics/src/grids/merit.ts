/** How good a grid is: on smooth integrands, and on the sharp powder pattern of Ponti (1999). */
import { gaussLegendre } from '../quadrature.js';
import type { OrientationGrid } from './spec.js';

const BINS = 100;

/** √(4π/(2l + 1)·Σ_m |Σ_i w_i Y_lm(n_i)|²) for l = 0, 2, …, `maxDegree`. */
export function harmonicErrors({ directions, weights }: OrientationGrid, maxDegree: number): Float64Array {
  const size = maxDegree + 1;
  const sums = new Float64Array(2 * size * size);
  const roots = Float64Array.from({ length: size * size }, (_, at) =>
    Math.sqrt(Math.max(0, ((at % size) + 1) ** 2 - Math.floor(at / size) ** 2)),
  );
  weights.forEach((weight, i) => {
    const [x, y, z] = directions.subarray(3 * i, 3 * i + 3);
    // (re, im) is the weighted Racah harmonic C_mm, and `value` is C_lm/C_mm.
    for (let m = 0, re = weight, im = 0; m < size; m++) {
      for (let l = m, at = m * size + m, value = 1, below = 0; l < size; l++, at++) {
        sums[2 * at] += value * re;
        sums[2 * at + 1] += value * im;
        const next = ((2 * l + 1) * z * value - below) / roots[at];
        below = roots[at] * value;
        value = next;
      }
      const factor = Math.sqrt((2 * m + 1) / (2 * m + 2));
      [re, im] = [factor * (re * x - im * y), factor * (re * y + im * x)];
    }
  });
  return Float64Array.from({ length: Math.floor(maxDegree / 2) + 1 }, (_, half) => {
    let sum = 0;
    for (let m = 0, at = 4 * half; m <= 2 * half; m++, at += 2 * size)
      sum += (m === 0 ? 1 : 2) * (sums[at] ** 2 + sums[at + 1] ** 2);
    return Math.sqrt(sum);
  });
}

/** The exact weight of each bin of ω = n_z² − n_x². The substitution φ = end·(1 − t²) removes the root's singularity. */
function exactPattern(): number[] {
  const { nodes, weights } = gaussLegendre(200);
  const below = Array.from({ length: BINS + 1 }, (_, edge) => {
    const x = (2 * edge) / BINS - 1;
    const end = Math.acos(Math.sqrt(Math.max(0, -x)));
    return nodes.reduce((sum, node, i) => {
      const t = (node + 1) / 2;
      const square = Math.cos(end * (1 - t * t)) ** 2;
      return sum + (2 / Math.PI) * weights[i] * end * t * Math.sqrt(Math.max(0, x + square) / (1 + square));
    }, 0);
  });
  return below.slice(1).map((value, bin) => value - below[bin]);
}

/** The mean discrepancy D̄ of the binned pattern over 125 turns of the grid, and its relative standard deviation Σ. */
export function gridDiscrepancy({ directions, weights }: OrientationGrid): { discrepancy: number; spread: number } {
  const exact = exactPattern();
  const all = Array.from({ length: 125 }, (_, turn) => {
    const angles = [Math.floor(turn / 25), Math.floor(turn / 5) % 5, turn % 5].map((k) => (k * Math.PI) / 8);
    const [[ca, cb, cg], [sa, sb, sg]] = [angles.map(Math.cos), angles.map(Math.sin)];
    const xAxis = [ca * cb * cg - sa * sg, sa * cb * cg + ca * sg, -sb * cg];
    const bins = new Float64Array(BINS);
    for (let i = 0, at = 0; i < weights.length; i++, at += 3) {
      const x = xAxis[0] * directions[at] + xAxis[1] * directions[at + 1] + xAxis[2] * directions[at + 2];
      const z = ca * sb * directions[at] + sa * sb * directions[at + 1] + cb * directions[at + 2];
      bins[Math.max(0, Math.min(BINS - 1, Math.floor(((z * z - x * x + 1) * BINS) / 2)))] += weights[i];
    }
    return Math.sqrt(bins.reduce((sum, weight, bin) => sum + (weight / exact[bin] - 1) ** 2, 0) / BINS);
  });
  const discrepancy = all.reduce((sum, value) => sum + value) / all.length;
  const variance = all.reduce((sum, value) => sum + (value - discrepancy) ** 2, 0) / (all.length - 1);
  return { discrepancy, spread: Math.sqrt(variance) / discrepancy };
}
