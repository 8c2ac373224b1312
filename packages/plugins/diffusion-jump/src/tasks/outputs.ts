/** Variables that several tasks have, and their units. */
import type { Sample } from '../sample.js';

export const AXIS = { values: [0, 1, 2], labels: ['x', 'y', 'z'] };

export const COORDINATES = {
  axis: { dims: ['axis'], unit: '1', description: 'x, y and z' },
  bias: { dims: ['bias'], unit: 'mT', description: 'The static field' },
  frequency: { dims: ['frequency'], unit: 'Hz', description: 'ω/2π' },
  harmonic: { dims: ['harmonic'], unit: '1', description: 'n of m = Re Σ c_n·exp(inωt)' },
  phase: { dims: ['phase'], unit: 'deg', description: 'ωt' },
  time: { dims: ['time'], unit: 's', description: 'The time' },
} as const;

/** The factor from an internal field to that of a result. */
export const fieldUnit = ({ isNatural }: Sample): number => (isNatural ? 1 : 1e3);

/** In natural units nothing has a unit. */
export function measured<Entry extends { values: ArrayLike<number> }>({ isNatural }: Sample, entry: Entry) {
  return { ...entry, ...(isNatural && { unit: '1' }) };
}

export const fieldValues = (sample: Sample, fields: ArrayLike<number>) =>
  measured(sample, { values: Float64Array.from(fields, (field) => field * fieldUnit(sample)) });

export const frequencyValues = (sample: Sample, omegas: Float64Array) =>
  measured(sample, { values: omegas.map((omega) => omega / (2 * Math.PI)) });

export const MAGNETITE = {
  coreDiameter: '22 nm',
  hydrodynamicDiameter: '40 nm',
  saturationMagnetization: '400 kA/m',
  anisotropy: '10 kJ/m3',
  temperature: '300 K',
};
