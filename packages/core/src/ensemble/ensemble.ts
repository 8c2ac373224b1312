/** Values with their standard errors. */
export interface Sampled {
  readonly values: Float64Array;
  readonly error: Float64Array;
}

/** Enough independent groups to know an error to within 9 %. */
export const GROUPS = 64;

/** Sums over samples, kept in a fixed number of independent groups, so that memory does not grow with the samples. */
export class Ensemble {
  readonly #sums: Float64Array[] = [];
  readonly #counts: number[] = [];
  #blocks = 0;

  get samples(): number {
    return this.#counts.reduce((all, count) => all + count, 0);
  }

  /** Adds the sum over one block of `count` samples. Blocks must be independent; the samples of one need not be. */
  add(sum: ArrayLike<number>, count: number): void {
    const group = this.#blocks++ % GROUPS;
    const sums = (this.#sums[group] ??= new Float64Array(sum.length));
    for (let i = 0; i < sums.length; i++) sums[i] += sum[i];
    this.#counts[group] = (this.#counts[group] ?? 0) + count;
  }

  mean(): Float64Array {
    const mean = new Float64Array(this.#sums[0].length);
    const { samples } = this;
    for (const sums of this.#sums) for (let i = 0; i < mean.length; i++) mean[i] += sums[i] / samples;
    return mean;
  }

  /**
   * Any smooth function of the mean, with its error from leaving out each group in turn. Groups may differ in size
   * (Busing, Meijer and van der Leeden 1999). With a single group the error is not known, and NaN.
   */
  jackknife(statistic: (mean: Float64Array) => ArrayLike<number> = (mean) => mean): Sampled {
    const { samples } = this;
    const mean = this.mean();
    const values = Float64Array.from(statistic(mean.slice()));
    const variance = new Float64Array(values.length);
    const groups = this.#sums.length;
    if (groups < 2) return { values, error: variance.fill(NaN) };
    this.#sums.forEach((sums, group) => {
      const count = this.#counts[group];
      const others = new Float64Array(mean.length);
      for (let i = 0; i < mean.length; i++) others[i] = (samples * mean[i] - sums[i]) / (samples - count);
      const without = statistic(others);
      const weight = (samples - count) / count / groups;
      for (let i = 0; i < values.length; i++) variance[i] += weight * (without[i] - values[i]) ** 2;
    });
    return { values, error: variance.map(Math.sqrt) };
  }
}

/** The largest error, as a fraction of the largest value. */
export function errorOverPeak({ values, error }: Sampled): number {
  const largest = (array: Float64Array): number => array.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  return largest(error) === 0 ? 0 : largest(error) / largest(values);
}
