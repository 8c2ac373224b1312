/** F(x₀; x) is exact at x = x₀ and varies slowly with x₀, so the exact sweep is a polynomial through a few nodes x₀. */
import { sampledRange, type Detection, type LineGrid } from './line-grid.js';

/** Chebyshev–Lobatto nodes. Those of 2n − 1 contain those of n, to the last bit. */
export function sweepNodes(detection: Detection, count: number): number[] {
  const [from, to] = sampledRange(detection);
  return Array.from(
    { length: count },
    (_, j) => (from + to) / 2 + ((to - from) / 2) * Math.cos(Math.PI * (j / (count - 1))),
  );
}

/** F(x; x) from the samples of F(x₀; x) at one node or at all `sweepNodes`, by the barycentric formula. */
export function exactSweep(grid: LineGrid, nodes: readonly number[], responses: readonly Float64Array[]): Float64Array {
  const parts = responses.map((samples) => grid.refined(samples));
  if (nodes.length === 1) return parts[0];
  const sweep = new Float64Array(2 * grid.points);
  // A hair off the axis, no sample falls on a node.
  const y = grid.offAxis || 1e-9 * grid.step;
  for (let i = 0; i < grid.points; i++) {
    let [sumRe, sumIm, totalRe, totalIm] = [0, 0, 0, 0];
    for (let j = 0; j < nodes.length; j++) {
      const x = grid.start + i * grid.step - nodes[j];
      const weight = ((j % 2 === 0 ? 1 : -1) * (j === 0 || j === nodes.length - 1 ? 0.5 : 1)) / (x * x + y * y);
      sumRe += weight * (x * parts[j][2 * i] + y * parts[j][2 * i + 1]);
      sumIm += weight * (x * parts[j][2 * i + 1] - y * parts[j][2 * i]);
      totalRe += weight * x;
      totalIm -= weight * y;
    }
    const norm = totalRe * totalRe + totalIm * totalIm;
    sweep[2 * i] = (sumRe * totalRe + sumIm * totalIm) / norm;
    sweep[2 * i + 1] = (sumIm * totalRe - sumRe * totalIm) / norm;
  }
  return sweep;
}
