/** In rad/(s T). */
export const MUON_GAMMA = 2e6 * Math.PI * 135.538809;
export const FLUORINE_GAMMA = 2e6 * Math.PI * 40.0776;
/** In seconds. */
export const MUON_LIFETIME = 2.1969811e-6;
