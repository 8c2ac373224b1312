/** s_n = Σ a_l·exp(i·ω_l·n·Δt) by a non-uniform FFT, with the kernel of Barnett, Magland and af Klinteberg (2019). */
import { address, fft, fftLength, gaussLegendre } from '@spindrift/numerics';
import { kernels, type Pool } from './memory.js';

/** The points of `spread`. On a grid twice as fine as needed they leave an error near 1e-11. */
const WIDTH = 12;
const bump = (x: number): number => Math.exp(2.3 * WIDTH * (Math.sqrt(Math.max(0, 1 - x * x)) - 1));

/** Each line takes its amplitude from one row of a block, times `weight`. `angle` is ω·Δt. */
export interface LineTable {
  readonly count: number;
  readonly row: Int32Array;
  readonly angle: Float64Array;
  readonly weight: Float64Array;
}

/** Gives the signal of the column that starts at an address. The array is reused. */
export function lineSum(
  { count, row, angle, weight }: LineTable,
  points: number,
  pool: Pool,
): (column: number, columns: number) => Float64Array {
  // The times from 0 use only the positive half of the band, which keeps the weights real.
  const length = fftLength(Math.max(4 * points, 4 * WIDTH));
  const [places, weights] = [new Int32Array(2 * count), pool.view(WIDTH * count)];
  for (let line = 0; line < count; line++) {
    const turns = angle[line] / (2 * Math.PI);
    const place = (turns - Math.floor(turns)) * length;
    const first = Math.ceil(place - WIDTH / 2);
    places[2 * line] = row[line];
    places[2 * line + 1] = (first + length) % length;
    for (let m = 0; m < WIDTH; m++) weights[WIDTH * line + m] = weight[line] * bump((2 * (first + m - place)) / WIDTH);
  }
  const rule = gaussLegendre(4 * WIDTH);
  const heights = rule.nodes.map((x, i) => (WIDTH / 2) * rule.weights[i] * bump(x));
  const inverse = Float64Array.from(
    { length: points },
    (_, n) => 1 / rule.nodes.reduce((sum, x, i) => sum + heights[i] * Math.cos((Math.PI * WIDTH * n * x) / length), 0),
  );
  const [grid, table] = [pool.view(2 * (length + WIDTH)), pool.integers(places)];
  const [periodic, signal, at] = [grid.subarray(0, 2 * length), grid.subarray(0, 2 * points), address(grid)];
  return (column, columns) => {
    const { clear, spread, addTimes } = kernels();
    clear(at, length + WIDTH);
    spread(at, column, columns, table, address(weights), count);
    addTimes(at, at + 16 * length, WIDTH, 1, 0);
    fft(periodic, 1);
    for (let i = 0; i < signal.length; i++) signal[i] *= inverse[i >> 1];
    return signal;
  };
}
