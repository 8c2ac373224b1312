import { rotation } from '@spindrift/core';
import { leavingRates, rateOperator, type JumpMotion } from '@spindrift/epr';
import { embeddedLinearAlgebra as algebra, realMatrix } from '@spindrift/numerics';
import { signalsAt, type Channel } from '../tensors.js';
import { constantSignals, type Correlation } from './correlation.js';

export function jumpCorrelation(motion: JumpMotion, channels: readonly Channel[]): Correlation {
  const signals = motion.sites.map((site) => signalsAt(channels, rotation(site).flat()));
  const mean = signals[0].map((_, p) => signals.reduce((sum, row, site) => sum + motion.populations[site] * row[p], 0));
  const [sites, size] = [signals.length, mean.length];
  if (sites === 1) return constantSignals(mean);
  const root = motion.populations.map(Math.sqrt);
  const vectors = realMatrix(
    sites,
    size,
    Float64Array.from(signals.flatMap((row, site) => row.map((f, p) => root[site] * (f - mean[p])))),
  );
  // No fluctuation holds the stationary mode, so it may be given a rate, and then Γ has an inverse.
  const lift = Math.max(...leavingRates(motion));
  const operator = rateOperator(motion);
  operator.data.forEach(
    (value, at) => (operator.data[at] = value + lift * root[Math.floor(at / sites)] * root[at % sites]),
  );

  const symmetric = operator.data.map(
    (value, at) => (value + operator.data[(at % sites) * sites + Math.floor(at / sites)]) / 2,
  );
  const modes = algebra.eigenHermitian(realMatrix(sites, sites, symmetric));
  const shares = algebra.multiply(modes.vectors, vectors, { a: 'transpose' }).data;
  const slowest =
    modes.values.find((_, n) => Math.hypot(...shares.subarray(n * size, (n + 1) * size)) > 1e-6) ?? Infinity;
  return {
    kind: 'operator',
    operator,
    vectors,
    mean,
    covariance: algebra.multiply(vectors, vectors, { a: 'transpose' }).data,
    slowest,
  };
}
