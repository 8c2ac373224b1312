/** Spin energies are in kHz, fields in mT, lengths in bohr. Nuclear motion is in atomic units. */
import { constants, unitScale, type QuantityKind } from '@spindrift/core';

const { hbar, planck, bohrRadius, hartree } = constants;

/** Each is the core's internal value of one such unit. */
export const KILOHERTZ = unitScale('kHz', 'energy');
export const WAVENUMBER = unitScale('cm-1', 'energy');
export const HARTREE = hartree / hbar;

export const KHZ_PER_WAVENUMBER = WAVENUMBER / KILOHERTZ;
export const KHZ_PER_HARTREE = HARTREE / KILOHERTZ;
export const ELECTRON_MASS = hbar ** 2 / (bohrRadius ** 2 * hartree);
/** μ_N/h in kHz/mT. */
export const NUCLEAR_MAGNETON = (1e-6 * constants.nuclearMagneton) / planck;

const kind = (name: string, unit: string, scale = 1): QuantityKind => ({
  name,
  usual: [unit],
  scales: { [unit]: scale },
});

export const MASS = kind('a mass', 'u', constants.atomicMass / ELECTRON_MASS);
export const LENGTH = { ...kind('a length', 'bohr'), usual: ['bohr', 'angstrom'] };
export const PER_LENGTH = kind('an inverse length', '1/bohr');
export const POLARIZABILITY = kind('a polarisability volume', 'bohr3');
export const DIPOLE = kind('a dipole moment', 'debye');
export const SHIELDING = kind('a shielding', 'ppm');
export const COUPLING = {
  name: 'a coupling',
  usual: ['kHz', 'MHz', 'Hz'],
  scales: { kHz: 1, 'cm-1': KHZ_PER_WAVENUMBER },
};
