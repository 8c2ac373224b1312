import type { Lines } from './lines.js';

/** In Hz. */
const COINCIDENT = 1e-6;

/** The lines above the threshold after merging, ascending. Only those in a bin that can hold one are ever sorted. */
export function lineList({ frequency, intensity }: Lines, threshold: number): Lines {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < frequency.length; i++) {
    low = Math.min(low, frequency[i]);
    high = Math.max(high, frequency[i]);
  }
  const density = Math.min((4 * frequency.length) / (high - low), 0.01 / COINCIDENT) || 0;
  const bins = Math.floor((high - low) * density || 0) + 3;
  const binOf = (line: number): number => Math.floor((frequency[line] - low) * density) + 1;
  const sums = new Float32Array(bins);
  for (let line = 0; line < frequency.length; line++) sums[binOf(line)] += Math.abs(intensity[line]);
  const order: number[] = [];
  for (let line = 0; line < frequency.length; line++) {
    const bin = binOf(line);
    if (sums[bin - 1] + sums[bin] + sums[bin + 1] > 0.5 * threshold) order.push(line);
  }
  order.sort((a, b) => frequency[a] - frequency[b]);

  const [places, heights]: number[][] = [[], []];
  for (let start = 0, end = 0; start < order.length; start = end) {
    const first = frequency[order[start]];
    let [sum, size, moment] = [0, 0, 0];
    for (; end < order.length && frequency[order[end]] - first <= COINCIDENT; end++) {
      const height = intensity[order[end]];
      sum += height;
      size += Math.abs(height);
      moment += Math.abs(height) * (frequency[order[end]] - first);
    }
    if (!(Math.abs(sum) > threshold)) continue;
    places.push(first + moment / size);
    heights.push(sum);
  }
  return { frequency: Float64Array.from(places), intensity: Float64Array.from(heights) };
}
