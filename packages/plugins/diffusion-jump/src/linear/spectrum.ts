import { defineKernel } from '@spindrift/core';
import { peak } from '../arrays.js';
import { degreesFor, HIGHEST_DEGREE } from '../motion/expansions.js';
import type { Outcome, ParticleUnit } from '../outcome.js';
import { isMobile } from '../particle.js';
import { closureMode, modesOf, POLYNOMIALS } from './modes.js';
import { settleBasis } from './susceptibility.js';
import { STRONG_FIELD, switchOnWeights } from './switch-on.js';

export interface SpectrumUnit extends ParticleUnit<number> {
  readonly field: number;
  readonly modes: number;
}

/** `values` holds the rates, their weights, and the transverse rate. Switch-on weights converge later, if at all. */
export interface Spectrum extends Outcome<number> {
  readonly switchOn: Outcome<number>;
}

/** Weights may grow large and cancel, and then count in relative terms. */
const weightDistance = (a: Float64Array, b: Float64Array): number =>
  peak(b.map((value, k) => (value - a[k]) / Math.max(Math.abs(value), 1)));

/** The slowest modes in one field. */
export const slowestModes = defineKernel<SpectrumUnit, Spectrum>({
  cpu(unit) {
    const { particle, modes, isClosure, tolerance } = unit;
    const h = unit.field * particle.fieldScale;
    const slowest = (count: number) =>
      isClosure ? [closureMode(particle, h, 'parallel')] : modesOf(particle, h, 'parallel', count);
    const solve = (count: number): Float64Array => {
      const parallel = slowest(count);
      const transverse = isClosure
        ? [closureMode(particle, h, 'transverse')]
        : isMobile(particle)
          ? modesOf(particle, h, 'transverse', count)
          : [];
      const all = parallel.reduce((sum, { strength }) => sum + strength, 0);
      const kept = parallel.slice(0, modes);
      return Float64Array.from([
        ...kept.map(({ rate }) => rate),
        ...kept.map(({ strength }) => strength / all),
        transverse.at(0)?.rate ?? 0,
      ]);
    };
    const distance = (a: Float64Array, b: Float64Array): number =>
      Math.max(weightDistance(a, b), peak(b.subarray(0, modes).map((rate, k) => 1 - a[k] / rate)));
    const counts = POLYNOMIALS.map((count) => count + 2 * Math.max(0, modes - 4));
    const known = isClosure ? 1 : unit.frozen;
    const rates = known
      ? { values: solve(known), error: 0, resolution: known }
      : settleBasis(counts, unit, solve, distance);

    if (isClosure || !isMobile(particle) || Math.abs(h) < STRONG_FIELD) {
      const ofPolynomials = (count: number): Float64Array =>
        Float64Array.from(slowest(count).slice(0, modes), ({ switchOn }) => switchOn);
      return { ...rates, switchOn: settleBasis(counts, unit, ofPolynomials, weightDistance) };
    }
    const degrees = degreesFor(4 * Math.abs(h) + modes ** 2, tolerance, HIGHEST_DEGREE.axial);
    const ofNodes = (degree: number): Float64Array =>
      switchOnWeights(particle, h, rates.values.subarray(0, modes), degree);
    return { ...rates, switchOn: settleBasis(degrees, { tolerance }, ofNodes, weightDistance) };
  },
});
