/** 95 % limits from refits of the best model plus resampled residuals. Counts are drawn anew from the model. */
import { concurrently } from '../../study/concurrently.js';
import { modelOf } from '../comparison.js';
import type { Landscape, Point } from '../landscape.js';
import { descend } from '../methods/levenberg-marquardt.js';
import { randomStream } from '../random.js';
import type { Covariance } from './covariance.js';
import type { Limits, Refits } from './profile.js';

export interface Resampling extends Refits {
  readonly samples: number;
  readonly seed: number;
  atOnce(this: void): number;
}

export async function bootstrapLimits(
  landscape: Landscape,
  best: Point,
  { errors }: Covariance,
  resampling: Resampling,
): Promise<Limits> {
  const { parameters, problem, size } = landscape;
  const { samples, seed } = resampling;
  // The residuals of a fit are smaller than the noise.
  const inflation = Math.sqrt(size / Math.max(1, size - errors.length));
  const resamplers = problem.sets.map((set, k) => {
    const reading = best.prediction.readings[k];
    const { data, weights, trials } = reading.points;
    const { coefficients, residuals } = best.comparisons[k];
    const model = modelOf(set, reading, coefficients);
    const mean = residuals.reduce((sum, value) => sum + value) / data.length;
    return (random: () => number): Float64Array =>
      model.map((value, i) => {
        if (trials) return binomialShare(value, trials[i], random) - data[i];
        return value - (inflation * (residuals[Math.floor(random() * data.length)] - mean)) / weights[i] - data[i];
      });
  });

  const found: Float64Array[] = [];
  await concurrently(samples, resampling.atOnce, async (sample) => {
    const random = randomStream(seed, 1 + sample);
    const fork = landscape.fork(resampling.maxEvaluations, { shifts: resamplers.map((resample) => resample(random)) });
    const start = fork.score(best.prediction);
    // To a thirtieth of a standard error.
    if (start) found.push((await descend(fork, start, true, { tolerance: 1e-3 / size })).point.x);
    resampling.progress(found.length / samples);
  });
  return parameters.map((_, i) => {
    const sorted = Float64Array.from(found, (x) => x[i]).sort();
    return Number.isNaN(errors[i]) ? [NaN, NaN] : [quantile(sorted, 0.025), quantile(sorted, 0.975)];
  });
}

function quantile(sorted: Float64Array, share: number): number {
  const place = Math.min(Math.max(share * (sorted.length + 1) - 1, 0), sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

/** By inversion where few events are expected, and else from the normal limit. */
function binomialShare(probability: number, trials: number, random: () => number): number {
  const p = Math.min(1, Math.max(0, probability));
  if (p > 0.5) return 1 - binomialShare(1 - p, trials, random);
  if (p * trials > 200) {
    const normal = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    return p + normal * Math.sqrt((p * (1 - p)) / trials);
  }
  let [events, chance] = [0, Math.exp(trials * Math.log1p(-p))];
  for (let left = random() - chance; left > 0 && events < trials && chance > 0; left -= chance)
    chance *= ((trials - events) * p) / (++events * (1 - p));
  return events / trials;
}
