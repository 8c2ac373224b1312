import { Ensemble, unitScale, type Dataset } from '@spindrift/core';
import type { Moments } from './moments.js';
import { observe } from './observables.js';
import type { ObservedName, QUENCH_OUTPUTS } from './outputs.js';
import type { Quench } from './quench.js';

interface Series {
  values: Float64Array;
  error?: Float64Array;
  unit?: string;
}

/** Times as results give them: in µs, or bare. */
export function inResultTime({ units }: Pick<Quench, 'units'>, times: ArrayLike<number>): Series {
  const [unit, scale] = units === 'natural' ? ['1', 1] : ['us', unitScale('us', 'time')];
  return { unit, values: Float64Array.from(times, (time) => time / scale) };
}

/** An output time, for a message. */
export function timeText(quench: Quench, output: number): string {
  const { values, unit } = inResultTime(quench, [quench.times[output]]);
  return `t = ${Number(values[0].toPrecision(6))}${unit === '1' ? '' : ` ${unit}`}`;
}

/**
 * The result variables, from the moments of all output times: exact ones, or an ensemble, which gives jackknife errors.
 * `kept` cuts the time axis short, and `zeroErrors` marks exact moments as having no sampling error.
 */
export function quenchDataset(
  quench: Quench,
  moments: Moments,
  source: Float64Array | Ensemble,
  {
    kept = quench.times.length,
    zeroErrors = false,
    warn,
  }: { kept?: number; zeroErrors?: boolean; warn?: (message: string) => void } = {},
): Dataset<typeof QUENCH_OUTPUTS> {
  const series = seriesOf(quench, moments, source, kept);
  if (zeroErrors) for (const entry of Object.values(series)) entry.error = new Float64Array(entry.values.length);
  if (series.energy) {
    const [unit, scale] = quench.units === 'natural' ? ['1', 1] : ['MHz', unitScale('MHz', 'energy')];
    const { values, error } = series.energy;
    series.energy = { unit, values: values.map((x) => x / scale), error: error?.map((x) => x / scale) };
  }
  if (series.squeezing?.values.some((value) => value <= 0))
    warn?.('the squeezing ξ² came out negative, so squeezingDb is floored at −100; do not trust those times');
  if (series.squeezing?.values.some(Number.isNaN))
    warn?.('squeezing is missing at the times when the total spin is zero');
  if (series.loschmidtRate?.values.some(Number.isNaN))
    warn?.('loschmidtRate is missing at the times when the return amplitude is zero');

  const counted = (length: number): number[] => Array.from({ length }, (_, index) => index);
  const axis = { values: counted(3), labels: ['x', 'y', 'z'] };
  const { pairs, model, times } = quench;
  return {
    time: inResultTime(quench, times.subarray(0, kept)),
    ...(series.siteSz && { site: counted(model.spins.length) }),
    ...(series.correlation && { pair: { values: counted(pairs.length), labels: pairs.map((pair) => pair.join('-')) } }),
    ...((series.correlation ?? series.covariance) && { axis, axis2: axis }),
    ...series,
  };
}

function seriesOf(
  quench: Quench,
  moments: Moments,
  source: Float64Array | Ensemble,
  kept: number,
): Partial<Record<ObservedName, Series>> {
  const { width } = moments;
  const sizes = Object.entries(observe(quench, moments, new Float64Array(width))).map(([name, { length }]) => ({
    name: name as ObservedName,
    length,
  }));
  const statistic = (means: Float64Array): Float64Array => {
    const flat = new Float64Array(kept * sizes.reduce((sum, { length }) => sum + length, 0));
    for (let time = 0; time < kept; time++) {
      const values = observe(quench, moments, means.subarray(time * width, (time + 1) * width));
      let start = 0;
      for (const { name, length } of sizes) {
        flat.set(values[name] ?? [], start + time * length);
        start += kept * length;
      }
    }
    return flat;
  };
  const { values, error }: Series =
    source instanceof Ensemble ? source.jackknife(statistic) : { values: statistic(source) };
  let end = 0;
  return Object.fromEntries(
    sizes.map(({ name, length }) => {
      const start = end;
      end += kept * length;
      return [name, { values: values.slice(start, end), error: error?.slice(start, end) }];
    }),
  );
}
