/** From the traces of finite-temperature Lanczos to thermal sums, and their jackknife replicas. */
import type { Traces } from '@spindrift/clusters';
import { BOHR, BOLTZMANN } from '@spindrift/magnetic-response';
import { addTo, ROW, type layoutOf, type Request, type Sums } from '../thermal/request.js';

/** Of one block, which counts so many times. */
export interface Sampled {
  readonly exact: readonly Traces[];
  readonly samples: readonly Traces[];
  readonly copies: number;
}

const MOST_GROUPS = 25;
/** In kT. */
const OUT_OF_REACH = 60;

/** The operators are the moment, if it is wanted, and then the rows of the layout; `pairs` are those with a response. */
export function thermalReplicas(
  blocks: readonly Sampled[],
  pairs: readonly (readonly number[])[],
  request: Request,
  layout: ReturnType<typeof layoutOf>,
  samples: number,
): Sums {
  const { temperatures } = request;
  const groups = Math.min(samples, MOST_GROUPS);
  const ground = blocks.reduce((least, { exact }) => Math.min(least, exact[0].energies[0]), Infinity);
  const { length: width } = blocks[0].exact[0].columns;
  const result = new Float64Array((groups + 1) * layout.rows * temperatures.length);
  for (const [t, temperature] of temperatures.entries()) {
    const beta = 1 / (BOLTZMANN * temperature);
    // Each has the traces of the columns, and then those of x = (E − ground)/kT and of x².
    const [exact, all, ...byGroup] = Array.from({ length: groups + 2 }, () => new Float64Array(width + 2));
    const add = (sums: Float64Array, { energies, columns }: Traces, copies: number): void => {
      for (let i = 0; i < energies.length; i++) {
        const x = Math.max(0, beta * (energies[i] - ground));
        if (x > OUT_OF_REACH) continue;
        const p = copies * Math.exp(-x);
        for (let c = 0; c < width; c++) sums[c] += p * columns[c][i];
        sums[width] += p * x * columns[0][i];
        sums[width + 1] += p * x * x * columns[0][i];
      }
    };
    for (const block of blocks) {
      for (const traces of block.exact) add(exact, traces, block.copies);
      block.samples.forEach((traces, sample) => add(byGroup[sample % groups], traces, block.copies));
    }
    for (const sums of byGroup) addTo(all, sums);

    for (let replica = 0; replica <= groups; replica++) {
      const left = replica > 0 ? Math.ceil((samples - replica + 1) / groups) : 0;
      const traces = exact.map(
        (value, c) => value + (all[c] - (replica > 0 ? byGroup[replica - 1][c] : 0)) / (samples - left),
      );
      const mean = (column: number): number => traces[column] / traces[0];
      const set = (row: number, value: number): number =>
        (result[(replica * layout.rows + row) * temperatures.length + t] = value);
      if (request.wantsMoment) set(ROW.moment, mean(1));
      set(ROW.entropy, Math.log(traces[0]) + mean(width));
      set(ROW.heatCapacity, mean(width + 1) - mean(width) ** 2);
      for (let row = ROW.slopes; row < layout.centres; row++) {
        const [pair, at] = [pairs.at(row - ROW.slopes), width - 2 * (pairs.length - row + ROW.slopes)];
        set(row, pair ? BOHR * (beta * (mean(at) - mean(1 + pair[0]) * mean(1 + pair[1])) + mean(at + 1)) : NaN);
      }
      for (let row = layout.centres; row < layout.changes; row++) set(row, mean(2 + row - layout.centres));
    }
  }
  return result;
}
