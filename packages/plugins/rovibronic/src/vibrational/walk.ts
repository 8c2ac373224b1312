/**
 * Finds the strong lines without filling the grid of quanta. As in Santoro et al. (2007), the one- and two-mode terms
 * (r and R) say which modes can join a class; here each step is bounded from the overlap that it starts at.
 */
import { defineKernel } from '@spindrift/core';
import { excitedIn, Overlaps, raised, type Quanta, type Recursion } from './overlaps.js';

export interface Vibronic {
  readonly recursion: Recursion;
  /** exp(−ω/kT) of each lower mode. */
  readonly factors: Float64Array;
  /** The dipole's components, and for each the coefficients of a + a† of the lower modes. */
  readonly moment?: { readonly dipole: readonly number[]; readonly slopes: readonly (readonly number[])[] };
}

export interface Walked {
  readonly quanta: Quanta[];
  readonly intensities: number[];
  readonly completeness: number;
  /** Whether it ran out of room before it reached the threshold. */
  readonly isCutShort: boolean;
  readonly threshold: number;
}

const MOST_OVERLAPS = 1.5e6;
/** Without a threshold, that is lowered until the sum rule holds so well, or the next would cost too much. */
const WANTED = { completeness: 1 - 1e-5, overlaps: 4e4 };

/** The sum of all intensities. */
export function totalOf({ moment, factors }: Vibronic): number {
  if (!moment) return 1;
  const spread = (slopes: readonly number[]): number =>
    slopes.reduce((sum, own, k) => sum + (own * own * (1 + factors[k])) / (1 - factors[k]), 0);
  return moment.dipole.reduce((sum, own, axis) => sum + own * own + spread(moment.slopes[axis]), 0);
}

function intensityOf({ moment }: Vibronic, overlaps: Overlaps, quanta: Quanta): number {
  const own = overlaps.of(quanta);
  if (!moment) return own * own;
  const [above, excited] = [overlaps.above(quanta), excitedIn(quanta)];
  const moved = moment.slopes[0].map((_, mode) => {
    const found = excited.find((entry) => entry.mode === mode);
    return (
      Math.sqrt((found?.count ?? 0) + 1) * above(mode) +
      (found ? Math.sqrt(found.count) * overlaps.of(found.lowered) : 0)
    );
  });
  return moment.dipole.reduce(
    (sum, part, axis) => sum + moment.slopes[axis].reduce((all, slope, k) => all + slope * moved[k], part * own) ** 2,
    0,
  );
}

function walk(band: Vibronic, overlaps: Overlaps, threshold: number): Walked {
  const {
    recursion: { r, R },
    factors,
    moment,
  } = band;
  const [d, total] = [factors.length, totalOf(band)];
  const boltzmann = r.map((_, mode) => (mode < d ? factors[mode] : 1));
  const pairs: [number, number, number][] = [];
  for (let i = 0; i < 2 * d; i++)
    for (let j = 0; j <= i; j++) pairs.push([R[i * 2 * d + j] ** 2 * boltzmann[i] * boltzmann[j], i, j]);
  pairs.sort((a, b) => b[0] - a[0]);
  // Weak lines may lie between strong ones, the more so with few modes and many quanta in each.
  const margin = (threshold / total) * (d <= 6 ? 1e-4 : 0.03);
  const promoted = moment ? Math.max(...moment.slopes.flat().map((own) => (10 * own * own) / total)) : 0;
  // By the number of quanta, each with its lower level's population.
  const shells = [new Map([['', factors.reduce((all, own) => all * (1 - own), 1)]])];
  const [quanta, intensities]: [Quanta[], number[]] = [[], []];
  let [sum, isCutShort] = [0, false];
  for (let count = 0; count < shells.length; count++) {
    const shell = shells[count];
    let peak = 0;
    for (const [own, population] of shell) peak = Math.max(peak, population * overlaps.of(own) ** 2);
    // A large displacement starts far below any threshold.
    const least = Math.max(1e-300, sum < 0.01 * total ? Math.min(margin, 1e-3 * peak) : margin);
    const offer = (own: Quanta, population: number): unknown => (shells[own.length] ??= new Map()).set(own, population);
    for (const [own, population] of shell) {
      const intensity = population * intensityOf(band, overlaps, own);
      sum += intensity;
      if (intensity >= threshold && intensity > 0) {
        quanta.push(own);
        intensities.push(intensity);
      }
      const weight = population * overlaps.of(own) ** 2;
      isCutShort ||=
        overlaps.size + (shells.at(count + 1)?.size ?? 0) + (shells.at(count + 2)?.size ?? 0) > MOST_OVERLAPS;
      if (weight < least || isCutShort) continue;
      shells[count + 1] ??= new Map();
      const above = overlaps.above(own);
      for (let mode = 0; mode < 2 * d; mode++)
        if (boltzmann[mode] * Math.max(population * above(mode) ** 2, weight * promoted) >= least)
          offer(raised(own, mode), population * boltzmann[mode]);
      for (const [strength, i, j] of pairs) {
        if (weight * strength < least) break;
        offer(raised(raised(own, i), j), population * boltzmann[i] * boltzmann[j]);
      }
    }
    shell.clear();
  }
  return { quanta, intensities, completeness: sum / total, isCutShort, threshold };
}

export const vibronicLines = defineKernel({
  cpu(band: Vibronic & { threshold: number }): Walked {
    const overlaps = new Overlaps(band.recursion);
    if (band.threshold > 0) return walk(band, overlaps, band.threshold);
    for (let threshold = 1e-4; ; threshold /= 10) {
      const found = walk(band, overlaps, threshold * totalOf(band));
      const listed = found.intensities.reduce((sum, own) => sum + own, 0) / totalOf(band);
      if (listed > WANTED.completeness || overlaps.size > WANTED.overlaps || threshold < 1e-11) return found;
    }
  },
});
