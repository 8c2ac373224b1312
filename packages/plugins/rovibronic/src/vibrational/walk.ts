/**
 * Finds the strong lines without filling the grid of quanta. It walks by classes, the number of excited modes, and the
 * one- and two-mode classes bound which modes can join a higher one (Santoro et al. 2007). Their bounds are multiplied
 * by the overlap that each step starts at, so they follow the envelope of the band.
 */
import { defineKernel } from '@spindrift/core';
import { largest, total } from '@spindrift/numerics';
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
/** Below this it earns a warning, and more work. */
export const LEAST_COMPLETENESS = 0.95;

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

/** A step that adds a quantum to each of two modes, or two to one. */
type Double = readonly [strength: number, first: number, second: number];

/** What the two-mode class has beyond the products of the one-mode class, relative to the 0-0 line; strongest first. */
function doublesOf({ R }: Recursion, boltzmann: Float64Array): Double[] {
  const doubles: Double[] = [];
  for (let i = 0; i < boltzmann.length; i++)
    for (let j = 0; j <= i; j++) doubles.push([R[i * boltzmann.length + j] ** 2 * boltzmann[i] * boltzmann[j], i, j]);
  return doubles.sort((a, b) => b[0] - a[0]);
}

/** A large displacement starts far below any threshold. So this climbs to the strongest lines, and gives the weights on the way. */
function ridgeOf(overlaps: Overlaps, boltzmann: Float64Array, start: number): number[] {
  const ridge: number[] = [];
  for (let [quanta, population] = ['', start]; ;) {
    ridge.push(population * overlaps.of(quanta) ** 2);
    const above = overlaps.above(quanta);
    const weights = boltzmann.map((factor, mode) => population * factor * above(mode) ** 2);
    const best = weights.indexOf(largest(weights));
    if (!(weights[best] > ridge[quanta.length])) return ridge;
    [quanta, population] = [raised(quanta, best), population * boltzmann[best]];
  }
}

function walk(band: Vibronic, overlaps: Overlaps, threshold: number): Walked {
  const { recursion, factors, moment } = band;
  const [d, whole] = [factors.length, totalOf(band)];
  const boltzmann = recursion.r.map((_, mode) => (mode < d ? factors[mode] : 1));
  const start = factors.reduce((all, own) => all * (1 - own), 1);
  const [doubles, ridge] = [doublesOf(recursion, boltzmann), ridgeOf(overlaps, boltzmann, start)];
  // Weak lines may lie between strong ones, the more so with few modes and many quanta in each.
  const margin = (threshold / whole) * (d <= 6 ? 1e-4 : 0.03);
  const leastAt = (count: number): number => Math.max(1e-300, Math.min(margin, 1e-3 * (ridge.at(count) ?? 1)));
  const promoted = moment ? Math.max(...moment.slopes.flat().map((own) => (10 * own * own) / whole)) : 0;
  // The members of each class, with the populations of their lower levels. A class grows while it is walked.
  const classes = [new Map([['', start]])];
  const [quanta, intensities]: [Quanta[], number[]] = [[], []];
  let [sum, isCutShort] = [0, false];
  for (let order = 0; classes[order].size + (classes.at(order + 1)?.size ?? 0) > 0; order++) {
    while (classes.length < order + 3) classes.push(new Map());
    for (const [own, population] of classes[order]) {
      const intensity = population * intensityOf(band, overlaps, own);
      sum += intensity;
      if (intensity >= threshold && intensity > 0) {
        quanta.push(own);
        intensities.push(intensity);
      }
      const [weight, least] = [population * overlaps.of(own) ** 2, leastAt(own.length)];
      isCutShort ||= overlaps.size + classes[order + 1].size + classes[order + 2].size > MOST_OVERLAPS;
      if (weight < least || isCutShort) continue;
      const joins = (mode: number): number => Number(!own.includes(String.fromCharCode(mode)));
      const above = overlaps.above(own);
      for (let mode = 0; mode < 2 * d; mode++)
        if (boltzmann[mode] * Math.max(population * above(mode) ** 2, weight * promoted) >= least)
          classes[order + joins(mode)].set(raised(own, mode), population * boltzmann[mode]);
      for (const [strength, i, j] of doubles) {
        if (weight * strength < least) break;
        const next = order + joins(i) + (i === j ? 0 : joins(j));
        classes[next].set(raised(raised(own, i), j), population * boltzmann[i] * boltzmann[j]);
      }
    }
    classes[order].clear();
  }
  return { quanta, intensities, completeness: sum / whole, isCutShort, threshold };
}

export const vibronicLines = defineKernel({
  cpu(band: Vibronic & { threshold: number }): Walked {
    const overlaps = new Overlaps(band.recursion);
    if (band.threshold > 0) return walk(band, overlaps, band.threshold);
    for (let threshold = 1e-4; ; threshold /= 10) {
      const found = walk(band, overlaps, threshold * totalOf(band));
      const listed = total(found.intensities) / totalOf(band);
      const budget = found.completeness < LEAST_COMPLETENESS ? MOST_OVERLAPS / 5 : WANTED.overlaps;
      if (listed > WANTED.completeness || overlaps.size > budget || threshold < 1e-11) return found;
    }
  },
});
