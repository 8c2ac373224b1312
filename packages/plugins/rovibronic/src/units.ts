/** This solver works in cm⁻¹, debye and Bohr magnetons, as its users and their files do. */
import { constants, JobError, quoted, splitQuantity, unitScale, type QuantityKind } from '@spindrift/core';

const { planck, speedOfLight, boltzmann, avogadro, bohrMagneton, nuclearMagneton, electronG } = constants;
const JOULE = 1 / (100 * planck * speedOfLight);

/** In cm⁻¹: a megahertz, a kelvin, a debye in 1 V/m, and a Bohr magneton in 1 T. */
export const MEGAHERTZ = 1e4 / speedOfLight;
export const KELVIN = boltzmann * JOULE;
export const STARK = (1e-21 / speedOfLight) * JOULE;
export const ZEEMAN = bohrMagneton * JOULE;
export const NUCLEAR_MAGNETON = nuclearMagneton / bohrMagneton;
/** An intensity of 1 cm per molecule, in nm² MHz. */
export const JPL_PER_HITRAN = 1e10 * speedOfLight;

const scales = { 'cm-1': 1, Hz: 1e-6 * MEGAHERTZ, J: JOULE, K: KELVIN, 'J/mol': JOULE / avogadro };
export const ENERGY: QuantityKind = { name: 'an energy', usual: ['cm-1', 'MHz'], scales };
export const COUPLING: QuantityKind = {
  name: 'a hyperfine coupling',
  usual: ['MHz', 'cm-1', 'mT'],
  scales: { ...scales, T: electronG * ZEEMAN },
};
export const DIPOLE: QuantityKind = { name: 'a dipole moment', usual: ['D', 'uB'], scales: { debye: 1 } };
export const ELECTRIC_FIELD: QuantityKind = { name: 'an electric field', usual: ['V/cm'], scales: { 'V/m': 1 } };
export const DISPLACEMENT: QuantityKind = {
  name: 'a mass-weighted length',
  usual: ['u0.5 angstrom'],
  scales: { 'u0.5 angstrom': 1 },
};

/** One number and its unit, which may be empty. */
export function amountOf(written: string | number): { value: number; unit: string } {
  const { numbers, unit } = typeof written === 'number' ? { numbers: [written], unit: '' } : splitQuantity(written);
  if (numbers.length !== 1 || !Number.isFinite(numbers[0]))
    throw new JobError([], `expected one value, but got ${quoted(written)}`);
  return { value: numbers[0], unit };
}

export function valueOf(written: string | number, kind: QuantityKind | 'number' | 'temperature'): number {
  const { value, unit } = amountOf(written);
  if (unit !== '') return value * unitScale(unit, kind);
  if (kind === 'number' || value === 0) return value;
  const usual = kind === 'temperature' ? 'K' : kind.usual[0];
  throw new JobError([], `needs a unit, as in "${value} ${usual}"`);
}
