/** Energies are in cm⁻¹, fields in T, moments in μ_B, and molar quantities in cgs units. */
import { constants, unitScale } from '@spindrift/core';

/** In rad/s. */
export const WAVENUMBER = unitScale('cm-1', 'energy');
/** k, in cm⁻¹/K. */
export const BOLTZMANN = unitScale('K', 'energy') / WAVENUMBER;
/** μ_B, in cm⁻¹/T. */
export const BOHR = constants.bohrMagneton / constants.hbar / WAVENUMBER;
/** N_A·μ_B, in cm³ T/mol. */
export const MOLAR_MOMENT = (constants.avogadro * constants.bohrMagneton) / 10;
