/** The statistics of the signals in the laboratory: inner motion, and free tumbling on top of it. */
import { rotation, type PrepareContext, type Vector } from '@spindrift/core';
import type { Run } from '@spindrift/epr';
import { complex, reciprocal } from '@spindrift/numerics';
import { componentsOfRank, overlap, transposed, tumblingModes } from '@spindrift/redfield';
import type { Molecule } from '../molecule.js';
import { signalsAt, signalsOf, type Channel } from '../tensors.js';
import { constantSignals, laplace, type Correlation } from './correlation.js';
import { diffusionCorrelation } from './diffusion.js';
import { jumpCorrelation } from './jumps.js';
import { lagsOf, meanOf, recordedCorrelation, stretchOf } from './recording.js';

export interface Statistics {
  readonly inner: Correlation;
  readonly tumbling?: Vector;
  /** The highest L of a potential's basis, or the last lag of a file. */
  readonly extent: number;
}

export function statisticsOf(
  { motion, options }: Molecule,
  channels: readonly Channel[],
  runs: readonly Run[],
  extent: number | undefined,
  { warn }: Pick<PrepareContext, 'warn'>,
): Statistics {
  const { tumbling } = motion;
  if (motion.model === 'jump') return { inner: jumpCorrelation(motion, channels), tumbling, extent: 0 };
  if (motion.model === 'trajectory') {
    const stretches = runs.map((run) => stretchOf(run, channels));
    extent ??= lagsOf(stretches, runs[0].interval, options.maxLag, warn);
    return { inner: recordedCorrelation(stretches, runs[0].interval, extent), tumbling, extent };
  }
  if (motion.potential.length === 0 && !tumbling)
    return {
      inner: constantSignals(signalsAt(channels, transposed(rotation(motion.frame).flat()))),
      tumbling: motion.rates,
      extent: 2,
    };
  const { correlation, rank } = diffusionCorrelation(motion, channels, extent, warn);
  return { inner: correlation, tumbling, extent: rank };
}

/** The mean signals in the frame of a macromolecule that does not tumble. */
export function meanSignals(
  molecule: Molecule,
  channels: readonly Channel[],
  runs: readonly Run[],
  context: Pick<PrepareContext, 'warn'>,
): readonly number[] {
  if (runs.length > 0) return meanOf(runs.map((run) => stretchOf(run, channels)));
  return statisticsOf(molecule, channels, runs, undefined, context).inner.mean;
}

export interface Densities {
  /** J_pq(ω) = ∫₀^∞ C_pq(τ)·exp(−iωτ) dτ, as a complex matrix. */
  at(this: void, frequency: number): Float64Array;
  /** C(0), likewise. */
  readonly covariance: Float64Array;
  readonly longestTime: number;
}

/**
 * Tumbling leaves no mean, and makes all components of a rank l alike and independent. Each of its modes, of rate μ,
 * takes its share of the inner correlation, mean included, times exp(−μτ)/(2l + 1).
 */
export function densitiesOf({ inner, tumbling }: Statistics, channels: readonly Channel[]): Densities {
  const { mean, slowest } = inner;
  const size = mean.length;
  const covariance = new Float64Array(2 * size * size).map((_, at) => (at % 2 === 0 ? inner.covariance[at / 2] : 0));
  if (!tumbling)
    return { at: (frequency) => laplace(inner, complex(0, frequency)), covariance, longestTime: 1 / slowest };

  const signals = signalsOf(channels);
  const modes = [2, 1].flatMap((rank) => {
    const firsts = signals.flatMap((signal, p) =>
      signal.rank === rank && signal.component === componentsOfRank(rank)[0] ? [p] : [],
    );
    return firsts.length > 0 ? tumblingModes(tumbling, rank).map((mode) => ({ ...mode, firsts })) : [];
  });
  const averaged = (partsOf: (rate: number) => { moving: Float64Array; re: number; im: number }): Float64Array => {
    const result = new Float64Array(2 * size * size);
    let [known, parts] = [modes[0].rate, partsOf(modes[0].rate)];
    for (const { rate, vector, firsts } of modes) {
      if (Math.abs(rate - known) > 1e-13 * rate) [known, parts] = [rate, partsOf(rate)];
      const { moving, re, im } = parts;
      for (const p of firsts)
        for (const q of firsts) {
          let [sumRe, sumIm] = [0, 0];
          for (let e = 0; e < vector.length; e++)
            for (let f = 0; f < vector.length; f++) {
              const [weight, at] = [(vector[e] * vector[f]) / vector.length, 2 * ((p + e) * size + q + f)];
              sumRe += weight * (moving[at] + re * mean[p + e] * mean[q + f]);
              sumIm += weight * (moving[at + 1] + im * mean[p + e] * mean[q + f]);
            }
          for (let a = 0; a < vector.length; a++) {
            result[2 * ((p + a) * size + q + a)] += sumRe;
            result[2 * ((p + a) * size + q + a) + 1] += sumIm;
          }
        }
    }
    return result;
  };
  const lifetimes = modes.map(({ rate, vector, firsts }) => {
    const holdsMean = firsts.some((p) => Math.abs(overlap(vector, mean.slice(p))) > 1e-6);
    return 1 / (rate + (holdsMean ? 0 : slowest));
  });
  return {
    at: (frequency) =>
      averaged((rate) => ({
        moving: laplace(inner, complex(rate, frequency)),
        ...reciprocal(complex(rate, frequency)),
      })),
    covariance: averaged(() => ({ moving: covariance, re: 1, im: 0 })),
    longestTime: Math.max(...lifetimes),
  };
}
