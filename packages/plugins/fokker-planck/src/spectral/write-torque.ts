/** The spin torque at which a pulse has a given error rate. */
import type { Vector } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { legsOf, steady, UNDRIVEN, type Uncertain } from '../course.js';
import type { Device } from '../device/device.js';
import { largestField, stiffnessOf } from '../device/ferromagnet.js';
import { forceOf, peakOf } from '../device/octupole.js';
import { evolveSpectral } from './evolve.js';
import { bytesOf, MOST_BYTES } from './expansion.js';
import { familyOf, staysAxial } from './family.js';
import type { Accuracy } from './refine.js';

export interface WriteUnit {
  readonly device: Device;
  readonly field: Vector;
  readonly width: number;
  readonly target: number;
  readonly accuracy: Accuracy;
}

/** The torque, or if none meets the target, the least error rate that was seen. */
export type WriteTorque = { readonly torque: Uncertain } | { readonly least: number };

/** ln(error rate/target) at a torque, with its error. A target near 1 is measured by the complements instead. */
interface Point extends Uncertain {
  readonly torque: number;
}

/** Regula falsi with the halving of the Illinois method, between points on either side of the target. */
function rootBetween(first: Point, second: Point, at: (torque: number) => Point, tolerance: number): Uncertain {
  let [kept, last, weight] = [first, second, 1];
  for (let iteration = 0; iteration < 40 && Math.abs(last.value) > tolerance; iteration++) {
    const next = at(last.torque - (last.value * (last.torque - kept.torque)) / (last.value - weight * kept.value));
    if (next.value * last.value < 0) [kept, weight] = [last, 1];
    else weight /= 2;
    last = next;
    if (Math.abs(last.torque - kept.torque) < 1e-12 * Math.abs(last.torque)) break;
  }
  const slope = (second.value - first.value) / (second.torque - first.torque);
  return { value: last.torque - last.value / slope, error: (last.error + Math.abs(last.value)) / Math.abs(slope) };
}

/** The torques to try, by rising size, and whether they go both ways. An axial error rate falls steadily along one. */
function searchOf({ device, field }: WriteUnit, excess: number): { sizes: number[]; signs: number[] } {
  const series = (first: number, ratio: number, length: number): number[] =>
    Array.from({ length }, (_, i) => first * ratio ** i);
  if (device.kind === 'octupole')
    return { sizes: series(0.15 * peakOf(forceOf(device, UNDRIVEN)), 1.25, 18), signs: [1, -1] };
  const { damping, fieldLike, polarizer } = device;
  const pull = (fieldLike + 1 / damping) * polarizer[2];
  if (pull !== 0 && staysAxial(device, [{ field, torque: 1 }]))
    return { sizes: series(stiffnessOf(device) / Math.abs(pull), 1.6, 14), signs: [-Math.sign(pull * excess)] };
  // From half the threshold of a polarizer along n, or a fifth of that of one across it.
  const first = largestField(device, UNDRIVEN) * Math.min(0.1, damping / (2 * Math.abs(polarizer[2])));
  return { sizes: series(first, 1.35, 11), signs: polarizer[2] === 0 ? [1, -1] : [-Math.sign(polarizer[2])] };
}

export function writeTorque(unit: WriteUnit, linearAlgebra: LinearAlgebra): WriteTorque {
  const { device, field, width, target, accuracy } = unit;
  let least = 1;
  const at = (torque: number, tolerance = accuracy.tolerance): Point => {
    const course = { device, start: 'well' as const, legs: legsOf([steady({ field, torque }, Infinity)], [width]) };
    const wanted = target > 0.5 ? (['switched'] as const) : [];
    const [reading] = evolveSpectral({ course, accuracy: { ...accuracy, tolerance }, wanted }, linearAlgebra).readings;
    least = Math.min(least, Math.max(reading.survival.value, reading.survival.error));
    const { value, error } = target > 0.5 ? reading.switched : reading.survival;
    const rate = Math.max(value, error, Number.MIN_VALUE);
    const excess = target > 0.5 ? Math.log1p(-target) - Math.log(rate) : Math.log(rate) - Math.log(target);
    return { torque, value: excess, error: error / rate };
  };
  const isAffordable = (torque: number): boolean => {
    const family = familyOf(device, [{ field, torque }]);
    return accuracy.basis !== undefined || bytesOf(family, family.basis) < MOST_BYTES;
  };
  // The search needs only the side of the target.
  const roughly = (torque: number): Point => {
    const point = at(torque, 0.05);
    return Math.abs(point.value) > 3 * point.error ? point : at(torque);
  };

  const origin = roughly(0);
  const { sizes, signs } = searchOf(unit, origin.value);
  if (origin.value <= 0 && !staysAxial(device, [{ field, torque: 1 }])) return { torque: { value: 0, error: 0 } };
  const before = signs.map(() => origin);
  for (const size of sizes) {
    for (const [i, sign] of signs.entries()) {
      if (!isAffordable(sign * size)) return { least };
      const point = roughly(sign * size);
      if (point.value * origin.value <= 0)
        return { torque: rootBetween(before[i], point, at, accuracy.tolerance / 10) };
      before[i] = point;
    }
  }
  return { least };
}
