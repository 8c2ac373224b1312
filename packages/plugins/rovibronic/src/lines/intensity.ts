/** From line strengths to intensities. Positions are in cm⁻¹, and strengths in D² or μB². */
import type { Model } from '../model/model.js';
import type { Intensity } from '../model/schema.js';
import { JPL_PER_HITRAN } from '../units.js';

export const ABSORPTION = 4.1623791e-19;
export const EMISSION = 3.1361887e-7;
export const OSCILLATOR = 4.7017546e-7;
const MAGNETIC_EMISSION = 2.69735e-11;

/** Moments of one rank and kind add as amplitudes, and these add as intensities. */
export interface Channel {
  readonly rank: number;
  readonly moments: readonly number[];
  /** The strength in D² that radiates as much as a strength of 1 does. */
  readonly dipole: number;
}

export function channelsOf({ moments }: Model): Channel[] {
  const keys = moments.map(({ rank, isMagnetic }) => 2 * rank + Number(isMagnetic));
  return [...new Set(keys)].map((key) => ({
    rank: key >> 1,
    moments: [...keys.keys()].filter((i) => keys[i] === key),
    dipole: key === 2 ? 1 : key === 3 ? MAGNETIC_EMISSION / EMISSION : 0,
  }));
}

/** An intensity is Σ `weightOf`(channel)·S, times ν^`power`, times what `factor` makes of the two levels. */
export interface Rule {
  readonly power: 0 | 1 | 3;
  readonly isThermal: boolean;
  weightOf(this: void, channel: Channel): number;
  /** Of the occupancies and the degeneracies of the upper and lower level. */
  factor(this: void, upper: number, lower: number, gUpper: number, gLower: number): number;
}

const net = (upper: number, lower: number): number => lower - upper;
const radiating =
  (scale: number) =>
  ({ dipole }: Channel): number =>
    scale * dipole;

export const RULES: Readonly<Record<Intensity, Rule>> = {
  normalized: { power: 0, isThermal: true, weightOf: ({ rank }) => 1 / (2 * rank + 1), factor: net },
  'line-strength': { power: 0, isThermal: false, weightOf: () => 1, factor: () => 1 },
  hitran: { power: 1, isThermal: true, weightOf: radiating(ABSORPTION), factor: net },
  jpl: { power: 1, isThermal: true, weightOf: radiating(ABSORPTION * JPL_PER_HITRAN), factor: net },
  'einstein-a': { power: 3, isThermal: false, weightOf: radiating(EMISSION), factor: (_, __, g) => 1 / g },
  emission: { power: 3, isThermal: true, weightOf: radiating(EMISSION), factor: (upper) => upper },
  'oscillator-strength': {
    power: 1,
    isThermal: false,
    weightOf: radiating(OSCILLATOR),
    factor: (_, __, ___, g) => 1 / g,
  },
};

export const powerOf = (position: number, power: number): number =>
  power === 0 ? 1 : power === 1 ? position : position * position * position;

export function strengthUnit(models: readonly Model[]): string {
  const units = new Set(
    models.flatMap(({ moments }) =>
      moments.map(({ rank, isMagnetic }) => (rank !== 1 ? '1' : isMagnetic ? 'uB2' : 'debye2')),
    ),
  );
  return units.size > 1 ? '1' : ([...units][0] ?? 'debye2');
}

export function intensityUnit(intensity: Intensity, models: readonly Model[]): string {
  const units: Partial<Record<Intensity, string>> = {
    hitran: 'cm',
    jpl: 'nm2 MHz',
    'einstein-a': '1/s',
    emission: '1/s',
    'oscillator-strength': '1',
  };
  return units[intensity] ?? strengthUnit(models);
}
