/** Which expansions are tried for a particle, and in what order. */
import type { Vector } from '@spindrift/core';
import { highestMultiple, lineOf, peakField, swingOf, type Drive } from '../drive.js';
import { isMobile, type Particle } from '../particle.js';
import { areParallel, length } from '../vectors.js';
import { axialMotion } from './axial.js';
import { closureMotion } from './closure.js';
import { immobileMotion } from './immobile.js';
import type { Motion, Setting } from './motion.js';
import { nearEquilibriumMotion } from './near-equilibrium.js';
import { turningMotion } from './turning.js';

export interface Expansion {
  readonly kind: 'harmonics' | 'near-equilibrium' | 'closure';
  readonly degree: number;
}

export const CLOSURE: Expansion = { kind: 'closure', degree: 0 };
export const HIGHEST_DEGREE = { axial: 255, turning: 63 };

/** Above this barrier, a few harmonics would make the reversal so fast that it could pass for converged. */
const LOW_BARRIER = 6;

export function motionOf(
  setting: Setting,
  axis: Vector | undefined,
  { kind, degree }: Expansion,
  peak: number,
): Motion {
  if (kind === 'closure') return closureMotion(setting);
  if (!axis) return setting.line ? axialMotion(setting, setting.line, degree) : turningMotion(setting, degree);
  return kind === 'harmonics'
    ? immobileMotion(setting, axis, degree)
    : nearEquilibriumMotion(setting, axis, degree, peak);
}

/** Degrees are one below a multiple of 4, which leaves no entry of an axial block spare. */
const rounded = (degree: number): number => 4 * Math.ceil((degree + 1) / 4) - 1;
export const grown = (degree: number): number => rounded(Math.max(degree + 3, 1.17 * degree));

/** From a degree that is just enough for a density ∝ e^(h·u_z), whose coefficients fall as exp(−l²/2h). */
export function degreesFor(h: number, tolerance: number, highest: number): number[] {
  const digits = Math.log(1 / tolerance);
  const degrees = [rounded(Math.min(highest / 2, 0.2 * digits + Math.sqrt(1.2 * h * digits)))];
  while (degrees[degrees.length - 1] < highest) degrees.push(Math.min(highest, grown(degrees[degrees.length - 1])));
  return degrees;
}

/** The h from which the search starts. m converges well before the density does, and a particle that lags stays broad. */
function sharpnessOf(particle: Particle, drive: Drive): number {
  const peak = peakField(drive);
  if (!isMobile(particle)) return (peak + 4 * particle.barrier) / 2;
  if (drive.kind === 'transient') return peak;
  const lag = drive.omega * particle.brownTime;
  return Math.min(peak, length(drive.offset) + 2 + (2 * swingOf(drive)) / Math.sqrt(1 + lag)) / 2;
}

/** Each list is tried in turn, until two neighbours in it agree. The drive is in h. */
export function expansionsFor(
  particle: Particle,
  axis: Vector | undefined,
  drive: Drive,
  tolerance: number,
): Expansion[][] {
  const line = lineOf(drive);
  const isAxial = line !== undefined && (!axis || areParallel(axis, line));
  // A particle that counts for little is not worth the largest bases.
  const highest = rounded(HIGHEST_DEGREE[isAxial ? 'axial' : 'turning'] / (tolerance > 1e-3 ? 2 : 1));
  const listOf = (kind: Expansion['kind'], degrees: number[]): Expansion[] =>
    degrees.map((degree) => ({ kind, degree }));
  const harmonics = listOf('harmonics', degreesFor(sharpnessOf(particle, drive), tolerance, highest));
  const follows =
    drive.kind === 'periodic' &&
    particle.barrier < LOW_BARRIER &&
    drive.omega * highestMultiple(drive) * Math.exp(particle.logNeelTime) * swingOf(drive) < 1;
  return axis && !isAxial && follows ? [listOf('near-equilibrium', [3, 5, 7]), harmonics] : [harmonics];
}
