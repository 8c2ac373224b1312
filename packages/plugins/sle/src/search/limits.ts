/** Where the search for a basis starts, and how it grows. */
import { couplingRank, wignerRanks, type WignerLimits } from '@spindrift/core';
import type { WignerSeries } from '@spindrift/numerics';
import type { Body } from '../dynamics.js';
import { seriesRank, weightWhere } from '../orientation/equilibrium.js';
import type { Measurement } from '../problem.js';

/** The largest L, |M| and |K|. */
export interface Reach {
  readonly L: number;
  readonly M: number;
  readonly K: number;
}

export const INDICES = ['L', 'M', 'K'] as const;
const LARGEST_L = 400;

export function limitsOf({ L, M, K }: Reach): WignerLimits {
  return { evenL: L, oddL: Math.max(0, L - 1), M: Math.min(L, M), K: Math.min(L, K) };
}

/** The number of functions within the limits, before any symmetry. With an axial medium each coherence has one M. */
export function functionCount(limits: WignerLimits, isAxial: boolean): number {
  const count = (L: number, most: number): number => 2 * Math.min(L, most) + 1;
  return wignerRanks(limits).reduce((sum, L) => sum + count(L, limits.K) * (isAxial ? 1 : count(L, limits.M)), 0);
}

export function hasAxialMedium({ body: { potential }, director }: Measurement): boolean {
  return potential.every(({ M }) => M === 0 && director !== 'powder' && director.tilt === 0);
}

/** Whether the spectrum depends on the direction of the field. */
export function isOriented({ body, isFixed }: Measurement): boolean {
  return isFixed || body.potential.length > 0;
}

/** A step must be as long as the longest coupling, or what it adds may not be felt. */
export function strideOf({ body, groups }: Measurement): number {
  const rank = groups.largest.couplings.reduce((most, coupling) => Math.max(most, couplingRank(coupling)), 2);
  return 2 * Math.ceil(Math.max(rank, seriesRank(body.potential)) / 2);
}

/** An index grows by a quarter, `steps` times. One that is infinite or zero is fixed by symmetry. */
export function grown(reach: Reach, indices: readonly (keyof Reach)[], stride: number, steps = 1): Reach {
  const next = { ...reach };
  for (const index of indices)
    for (let step = 0; step < steps && next[index] > 0; step++)
      next[index] += Math.max(stride, 2 * Math.round(next[index] / 8));
  return next;
}

export function isWithinBounds({ L }: Reach): boolean {
  return L <= LARGEST_L;
}

/** The smallest limits that hold all but `neglected` of the squared norm of a series. */
export function support(series: WignerSeries, neglected: number): Reach {
  const limit = (index: keyof Reach): number => {
    let most = 0;
    while (weightWhere(series, (term) => Math.abs(term[index]) > most) > neglected) most++;
    return most;
  };
  return { L: limit('L'), M: limit('M'), K: limit('K') };
}

/** Like the `support` of √P, from the coefficients alone: a well of depth λ is about 1/√λ wide. */
export function roughSupport({ potential }: Body): Reach {
  const limit = (index: keyof Reach): number =>
    1.5 * Math.sqrt(potential.reduce((sum, term) => sum + Math.hypot(term.re, term.im) * term[index] ** 2, 0));
  return { L: limit('L'), M: limit('M'), K: limit('K') };
}

/**
 * An anisotropy Δω winds the phase up to rank L ≈ Δω·t, until diffusion (R·L²·t ≈ 1) or the line width ends the signal.
 * `populated` is the support of √P.
 */
export function firstReach(measurement: Measurement, populated: Reach, tolerance: number): Reach {
  const { extent, body, resonance, detection, gaussian, lorentzian, exchange } = measurement;
  if (measurement.isFixed) return { L: 0, M: 0, K: 0 };
  const digits = Math.log(1 / tolerance);
  const width =
    Math.abs(detection.slope) * (gaussian / Math.sqrt(digits) / 3.3 + lorentzian / digits / 2) + exchange / digits;
  const wound = (part: 'anisotropy' | 'rhombicity', rate: number): number => {
    const spread = extent.zeeman[part] * resonance.field + extent.couplings[part];
    return spread === 0 ? 0 : Math.min(Math.cbrt((1.2 * digits * spread) / rate), (0.4 * spread) / width);
  };
  const even = (index: number): number => Math.max(strideOf(measurement), 2 * Math.round(index / 2));
  const [x, y, z] = body.rates;
  const L = wound('anisotropy', Math.cbrt((x + y) * (x + z) * (y + z)) / 2);
  const K = wound(measurement.frames.length > 1 ? 'anisotropy' : 'rhombicity', z);
  return {
    L: even(Math.max(L, populated.L + 1)),
    M: hasAxialMedium(measurement) ? Infinity : even(Math.max(0.9 * L, populated.M + 1)),
    K: even(Math.max(K, populated.K + 1, x === y ? 0 : 0.8 * L)),
  };
}
