import { defineKernel } from '@spindrift/core';
import { peak } from '../arrays.js';
import type { Outcome, ParticleUnit } from '../outcome.js';
import { isMobile } from '../particle.js';
import { closureMode, modesOf, POLYNOMIALS } from './modes.js';
import { settleBasis } from './susceptibility.js';

export interface SpectrumUnit extends ParticleUnit<number> {
  readonly field: number;
  readonly modes: number;
}

/** The slowest modes in one field: their rates, their weights and their switch-on weights, then the transverse rate. */
export const slowestModes = defineKernel<SpectrumUnit, Outcome<number>>({
  cpu(unit) {
    const { particle, modes, frozen } = unit;
    const h = unit.field * particle.fieldScale;
    const solve = (count: number): Float64Array => {
      const [parallel, transverse] = (['parallel', 'transverse'] as const).map((direction) => {
        if (unit.isClosure) return [closureMode(particle, h, direction)];
        return direction === 'parallel' || isMobile(particle) ? modesOf(particle, h, direction, count) : [];
      });
      const all = parallel.reduce((sum, { strength }) => sum + strength, 0);
      const slowest = parallel.slice(0, modes);
      return Float64Array.from([
        ...slowest.map(({ rate }) => rate),
        ...slowest.map(({ strength }) => strength / all),
        ...slowest.map(({ switchOn }) => switchOn),
        transverse.at(0)?.rate ?? 0,
      ]);
    };
    if (unit.isClosure || frozen) return { values: solve(frozen ?? 1), error: 0, resolution: frozen ?? 1 };
    // Rates count in relative terms. So do switch-on weights, which grow large and cancel in a strong field.
    const distance = (a: Float64Array, b: Float64Array): number =>
      peak(b.map((value, k) => (value - a[k]) / (k < modes ? value : Math.max(Math.abs(value), 1))));
    return settleBasis(
      POLYNOMIALS.map((count) => count + 2 * Math.max(0, modes - 4)),
      unit,
      solve,
      distance,
    );
  },
});
