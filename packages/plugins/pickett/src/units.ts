/** The values that SPCAT uses, which its catalogues depend on in their last digits. */
export const MHZ_PER_WAVENUMBER = 29979.2458;
/** kT in MHz for 1 K, from c₂ = 1.43878 cm K. */
export const MHZ_PER_KELVIN = MHZ_PER_WAVENUMBER / 1.43878;
/** In nm² MHz, for MHz and debye². */
export const INTENSITY_FACTOR = 4.16231e-5;
export const DEBYE_PER_MAGNETON = 0.009274;
