/** The reduced model of the octupole (Qian and Rakheja 2026): a particle with inertia in a tilted periodic potential. */
import type { Vector } from '@spindrift/core';
import { UNDRIVEN } from '../course.js';
import { largest, vector, ZERO } from '../vectors.js';
import type { Drive, Octupole } from './device.js';

export const HIGHEST_HARMONIC = 10;
const ANGLES = 64;
const THIRD = (2 * Math.PI) / 3;
/** The azimuths of the sublattices at φ = 0, and of their easy axes. */
export const GROUND_AZIMUTHS: Vector = [-THIRD, THIRD, 0];
export const EASY_AZIMUTHS: Vector = [THIRD, 2 * THIRD, 0];

/** Σ cos[k]·cos kφ + sin[k]·sin kφ, from k = 0. */
export interface Fourier {
  readonly cos: readonly number[];
  readonly sin: readonly number[];
}

export function valueAt({ cos, sin }: Fourier, angle: number): number {
  const [c1, s1] = [Math.cos(angle), Math.sin(angle)];
  let sum = cos[0];
  for (let k = 1, c = c1, s = s1; k < cos.length; k++) {
    sum += cos[k] * c + sin[k] * s;
    const next = c * c1 - s * s1;
    s = s * c1 + c * s1;
    c = next;
  }
  return sum;
}

export const derivativeOf = ({ cos, sin }: Fourier): Fourier => ({
  cos: sin.map((value, k) => k * value),
  sin: cos.map((value, k) => -k * value),
});

/** The integral of all but the constant term. */
export const potentialOf = ({ cos, sin }: Fourier): Fourier => ({
  cos: sin.map((value, k) => (k > 0 ? -value / k : 0)),
  sin: cos.map((value, k) => (k > 0 ? value / k : 0)),
});

export const peakOf = (series: Fourier): number =>
  largest(Array.from({ length: ANGLES }, (_, j) => Math.abs(valueAt(series, (2 * Math.PI * j) / ANGLES))));

/** J′/Ms */
export const twistField = ({ exchange, dmi }: Octupole): number => exchange + Math.sqrt(3) * dmi;

/** H_J */
export const exchangeField = ({ exchange, dmi }: Octupole): number => 3 * exchange + Math.sqrt(3) * dmi;

/** σ_z, the rate β at which z relaxes, and the thermal angular velocity v. */
export function scalesOf(device: Octupole): { spread: number; friction: number; velocity: number } {
  const spread = Math.sqrt(device.thermalField / exchangeField(device));
  const rate = device.gyro * exchangeField(device);
  return { spread, friction: device.damping * rate, velocity: rate * spread };
}

/** ∂E/∂(azimuth of sublattice i)/Ms, from the anisotropy and the field. */
const siteTorque = ({ anisotropy }: Octupole, [x, y]: Vector, i: number, azimuth: number): number =>
  anisotropy * Math.sin(2 * (azimuth - EASY_AZIMUTHS[i])) + x * Math.sin(azimuth) - y * Math.cos(azimuth);

/** The azimuths of least energy at a given φ: their twists sum to zero. */
export function relaxedAzimuths(device: Octupole, angle: number, field = ZERO): Vector {
  const { exchange, dmi, strain } = device;
  let azimuths = vector((i) => GROUND_AZIMUTHS[i] - angle);
  for (let iteration = 0, change = 1; change > 1e-15 && iteration < 200; iteration++) {
    const now = azimuths;
    const bonds = vector((i) => {
      const turn = now[(i + 1) % 3] - now[i];
      return dmi * Math.cos(turn) - exchange * (i === 0 ? 1 + strain : 1) * Math.sin(turn);
    });
    const gradient = vector((i) => bonds[(i + 2) % 3] - bonds[i] + siteTorque(device, field, i, now[i]));
    const mean = (gradient[0] + gradient[1] + gradient[2]) / 3;
    const steps = vector((i) => (gradient[i] - mean) / (1.5 * twistField(device)));
    azimuths = vector((i) => now[i] - steps[i]);
    change = Math.hypot(...steps) / 4;
  }
  return azimuths;
}

/** At the minimum over the twists only the terms that do not turn with φ exert a torque. */
function relaxedForce(device: Octupole, field: Vector): Fourier {
  const angles = Array.from({ length: ANGLES }, (_, j) => (2 * Math.PI * j) / ANGLES);
  const forces = angles.map(
    (angle) =>
      -relaxedAzimuths(device, angle, field).reduce((sum, at, i) => sum + siteTorque(device, field, i, at), 0) / 3,
  );
  const rounding = 2e-15 * (Math.abs(device.anisotropy) + Math.hypot(...field));
  const series = (wave: (x: number) => number): number[] =>
    Array.from({ length: HIGHEST_HARMONIC + 1 }, (_, k) => {
      const value = (2 / ANGLES) * forces.reduce((sum, force, j) => sum + force * wave(k * angles[j]), 0);
      return k > 0 && Math.abs(value) > rounding ? value : 0;
    });
  return { cos: series(Math.cos), sin: series(Math.sin) };
}

function perturbativeForce(device: Octupole, [x, y]: Vector): Fourier {
  const [K, stretch, scale] = [device.anisotropy, device.exchange * device.strain, 3 * twistField(device)];
  return {
    cos: [0, (-(K - stretch) * y) / scale, 0],
    sin: [0, ((K + stretch) * x) / scale, (2 * K * stretch) / scale],
  };
}

/** F(φ) = U′(φ)/M − a·p_z */
export function forceOf(device: Octupole, { field, torque }: Drive): Fourier {
  const { cos, sin } = (device.landscape === 'relaxed' ? relaxedForce : perturbativeForce)(device, field);
  return { cos: [-torque * device.polarizer[2], ...cos.slice(1)], sin };
}

/** The angles in [0, 2π) at which a series crosses zero, ascending. */
export function zerosOf(series: Fourier): number[] {
  const width = (2 * Math.PI) / 720;
  const zeros: number[] = [];
  for (let j = 0; j < 720; j++) {
    // The offset keeps the zeros of a symmetric series away from the ends.
    let [low, high] = [(j - 0.37) * width, (j + 0.63) * width];
    const negative = valueAt(series, low) < 0;
    if (negative === valueAt(series, high) < 0) continue;
    for (let i = 0; i < 50; i++) {
      const middle = (low + high) / 2;
      if (valueAt(series, middle) < 0 === negative) low = middle;
      else high = middle;
    }
    zeros.push(Math.max(0, low));
  }
  return zeros;
}

/** The deepest point of the initial half without a drive, and U″/M there. Among equals, that nearest to 90°. */
export function wellOf(device: Octupole): { angle: number; curvature: number } {
  const force = forceOf(device, UNDRIVEN);
  const [potential, slope] = [potentialOf(force), derivativeOf(force)];
  const cost = (angle: number): number =>
    valueAt(potential, angle) + 1e-6 * peakOf(force) * Math.abs(angle - Math.PI / 2);
  const wells = zerosOf(force).filter((angle) => angle < Math.PI + 1e-9 && valueAt(slope, angle) > 0);
  const [angle = Math.PI / 2] = wells.sort((a, b) => cost(a) - cost(b));
  return { angle, curvature: valueAt(slope, angle) };
}
