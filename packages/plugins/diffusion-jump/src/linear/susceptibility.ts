import { defineKernel, type Vector } from '@spindrift/core';
import { difference, peak } from '../arrays.js';
import { overEasyAxes, type AxesResolution } from '../easy-axes.js';
import { langevinRatio, langevinSlope } from '../langevin.js';
import { degreesFor, grown, HIGHEST_DEGREE } from '../motion/expansions.js';
import type { Outcome, ParticleUnit } from '../outcome.js';
import { areParallel, Z } from '../vectors.js';
import { fixedResponse } from './fixed.js';
import { closureMode, debyeSum, modesOf, POLYNOMIALS, type Direction, type Mode } from './modes.js';

export interface SusceptibilityUnit extends ParticleUnit<AxesResolution<number>> {
  readonly bias: number;
  readonly omegas: Float64Array;
}

/** Over the peak. */
export const relativeDistance = (a: Float64Array, b: Float64Array): number => peak(difference(a, b)) / (peak(b) || 1);

/** Tries sizes of basis in turn until two agree. A `basis` that the job gives is kept, and only checked. */
export function settleBasis(
  sizes: readonly number[],
  { basis, tolerance }: { basis?: number; tolerance: number },
  solve: (size: number) => Float64Array,
  distance: (a: Float64Array, b: Float64Array) => number,
): Outcome<number> {
  const [first, ...others] = basis === undefined ? sizes : [basis, grown(basis)];
  let best = { values: solve(first), error: 1, resolution: first };
  let previous = best.values;
  for (const size of others) {
    const values = solve(size);
    const error = distance(previous, values);
    if (basis !== undefined) best = { ...best, error };
    else if (error <= best.error) best = { values, error, resolution: size };
    if (error <= tolerance) return { ...best, error: 0 };
    previous = values;
  }
  return best;
}

function ofOneAxis(unit: SusceptibilityUnit, axis: Vector | undefined, frozen?: number): Outcome<number> {
  const { particle, omegas } = unit;
  const h = unit.bias * particle.fieldScale;
  const ofModes = (modes: (direction: Direction) => Mode[]): Float64Array => {
    const both = [modes('parallel'), modes('transverse')];
    return Float64Array.from([...omegas].flatMap((omega) => both.flatMap((own) => debyeSum(own, omega))));
  };
  const ofFixed = (easyAxis: Vector, degree: number): Float64Array => {
    // Random axes are averaged over their turns about z, which mixes x and y.
    const across: Vector[] =
      particle.easyAxis === 'random'
        ? [
            [1, 0, 0],
            [0, 1, 0],
          ]
        : [[1, 0, 0]];
    const [z, x, y = x] = fixedResponse(particle, easyAxis, h, omegas, [Z, ...across], degree);
    return new Float64Array(4 * omegas.length).map((_, k) => {
      const at = 2 * (k >> 2) + (k % 2);
      return k % 4 < 2 ? z[at] : (x[at] + y[at]) / 2;
    });
  };
  const exact = (values: Float64Array): Outcome<number> => ({ values, error: 0, resolution: 0 });

  if (particle.model === 'equilibrium') {
    const still = [langevinSlope(h), 0, langevinRatio(h), 0];
    return exact(axis ? ofFixed(axis, 2) : Float64Array.from([...omegas].flatMap(() => still)));
  }
  if (!axis && (unit.isClosure || h === 0)) return exact(ofModes((direction) => [closureMode(particle, h, direction)]));
  const solve = (size: number): Float64Array =>
    axis ? ofFixed(axis, size) : ofModes((direction) => modesOf(particle, h, direction, size));
  if (frozen) return { values: solve(frozen), error: 0, resolution: frozen };
  const highest = HIGHEST_DEGREE[h === 0 || (axis && areParallel(axis, Z)) ? 'axial' : 'turning'];
  const sizes = axis ? degreesFor(Math.abs(h) + 4 * particle.barrier, unit.tolerance, highest) : POLYNOMIALS;
  return settleBasis(sizes, unit, solve, relativeDistance);
}

/** dm/dB of one size, as [frequency][χ′ and χ″ along the bias, χ′ and χ″ across it]. Its error is relative. */
export const susceptibility = defineKernel<SusceptibilityUnit, Outcome<AxesResolution<number>>>({
  cpu(unit) {
    // Without a bias the response is quadratic in the axis, so the first rule is exact.
    const frozen = unit.frozen ?? (unit.bias === 0 ? { rings: 2, each: [] } : undefined);
    const outcome = overEasyAxes<number>({ ...unit, frozen }, Z, relativeDistance, (axis, size) =>
      ofOneAxis(unit, axis, size),
    );
    return { ...outcome, values: outcome.values.map((value) => value * unit.particle.fieldScale) };
  },
});
