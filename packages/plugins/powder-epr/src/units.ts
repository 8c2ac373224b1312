/** Past the job's edge, this solver works in MHz and mT. */
import { constants } from '@spindrift/core';

export const MHZ = 2e6 * Math.PI;
export const MT = 1e-3;
/** g_e·μ_B/h, in MHz/mT. */
export const FREE_GAMMA = (constants.electronG * constants.bohrMagneton * MT) / (constants.hbar * MHZ);
export const SIGMA_PER_FWHM = 1 / Math.sqrt(8 * Math.LN2);
