import { lagrangeWeights } from '../lagrange.js';
import { evenTimes, type StaticFunction } from './static-function.js';

const NODES = 16;
const weightsAt = lagrangeWeights(NODES);
/** A table runs so many steps past its horizon, so that interpolation is centred everywhere. */
export const EXTRA_STEPS = NODES / 2;

/**
 * Interpolates the channels of G0 − 1, known at even steps. Before 0 they follow from G0(−t) = G0(t)ᵀ, which keeps the
 * slope at 0 exact; under fast hopping any error there would be a false rate.
 */
export function stepped(table: readonly Float64Array[], horizon: number): StaticFunction {
  const size = Math.sqrt(table.length);
  const steps = table[0].length - 1 - EXTRA_STEPS;
  const channelAt = (c: number, times: Float64Array): Float64Array => {
    const [own, mirrored] = [table[c], table[(c % size) * size + Math.floor(c / size)]];
    const values = new Float64Array(times.length);
    for (let i = 0; i < times.length; i++) {
      const x = (times[i] / horizon) * steps;
      const first = (Math.min(x, steps) | 0) - EXTRA_STEPS + 1;
      const weights = weightsAt(x - first);
      for (let k = 0, n = first; k < NODES; k++, n++) values[i] += weights[k] * (n < 0 ? mirrored[-n] : own[n]);
    }
    return values;
  };
  return {
    size,
    horizon,
    bandwidth: steps / horizon,
    cost: 0,
    deficit: (step, count) => table.map((_, c) => channelAt(c, evenTimes(step, count))),
    at: (times) => channelAt(0, times).map((deficit) => 1 + deficit),
  };
}
