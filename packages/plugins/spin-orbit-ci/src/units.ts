/** Inside the solver, energies are in eV and lengths in bohr. Each constant is one such unit, in the unit that it names. */
import { constants } from '@spindrift/core';

const { elementaryCharge, hartree, hbar, planck, speedOfLight, vacuumPermeability } = constants;

/** One hartree in eV. */
export const HARTREE = hartree / elementaryCharge;
export const KCAL_PER_MOL = 23.060548;
export const WAVENUMBERS = elementaryCharge / (100 * planck * speedOfLight);
export const RADIANS_PER_SECOND = elementaryCharge / hbar;

export const FINE_STRUCTURE = (vacuumPermeability * speedOfLight * elementaryCharge ** 2) / (2 * planck);
/** The atomic unit of a rate, in 1/s. */
export const ATOMIC_RATE = hartree / hbar;
