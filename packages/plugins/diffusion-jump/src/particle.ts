import { constants, type Vector } from '@spindrift/core';

export const MODELS = ['diffusion-jump', 'rigid-dipole', 'immobile', 'equilibrium'] as const;
export type Model = (typeof MODELS)[number];

/** ln d is normal by number. A single size has sigma = 0. */
export interface LogNormal {
  readonly median: number;
  readonly sigma: number;
}

/** One component of a sample, in SI or natural units. What its model does not need may be NaN. */
export interface Species {
  readonly model: Model;
  readonly weight: number;
  readonly core: LogNormal;
  readonly coating: number;
  readonly hydrodynamic?: LogNormal;
  readonly saturationMagnetization: number;
  readonly anisotropy: number;
  /** kT */
  readonly thermalEnergy: number;
  readonly viscosity: number;
  readonly damping: number;
  readonly density: number;
  readonly volumeFraction: number;
  readonly easyAxis?: Vector | 'random';
  readonly attemptTime?: number;
  readonly brownTime?: number;
  readonly neelTime?: number;
  readonly moment?: number;
}

export interface Particle {
  readonly model: Model;
  readonly moment: number;
  /** h over the field: µ/kT. */
  readonly fieldScale: number;
  /** σ = KV/kT */
  readonly barrier: number;
  readonly brownTime: number;
  /** ln τ_N, since τ_N itself overflows in the tail of a distribution. */
  readonly logNeelTime: number;
  /** τ_D */
  readonly diffusionTime: number;
  readonly damping: number;
  readonly easyAxis?: Vector | 'random';
}

/** Of the electron, in 1/(s T). */
const GYROMAGNETIC_RATIO = 1.76085962784e11;
export const MU0 = constants.vacuumPermeability;

const sphere = (diameter: number): number => (Math.PI / 6) * diameter ** 3;
const diameterAt = ({ median, sigma }: LogNormal, z: number): number => median * Math.exp(sigma * z);

/** ln(τ_N/τ_D) of Coffey et al. (1994), which holds at every barrier. */
function logCoffey(barrier: number): number {
  if (barrier === 0) return 0;
  const bracket = (barrier / (1 + barrier)) * Math.sqrt(barrier / Math.PI) + 2 ** (-barrier - 1);
  return barrier + Math.log(-Math.expm1(-barrier) / (2 * barrier * bracket));
}

/** The particle whose core, and whose hydrodynamic diameter, lie so many standard deviations above the median. */
export function particleOf(species: Species, z = 0, hydrodynamicZ = 0): Particle {
  const { model, thermalEnergy, damping, easyAxis, hydrodynamic, attemptTime } = species;
  const core = diameterAt(species.core, z);
  const outer = hydrodynamic ? Math.max(core, diameterAt(hydrodynamic, hydrodynamicZ)) : core + 2 * species.coating;
  const moment = species.moment ?? species.saturationMagnetization * sphere(core);
  const barrier = (species.anisotropy * sphere(core)) / thermalEnergy;
  const diffusionTime = (moment * (1 + damping ** 2)) / (2 * damping * GYROMAGNETIC_RATIO * thermalEnergy);
  const derived = attemptTime ? Math.log(attemptTime) + barrier : Math.log(diffusionTime) + logCoffey(barrier);
  return {
    model,
    moment,
    fieldScale: moment / thermalEnergy,
    barrier,
    brownTime: species.brownTime ?? (3 * species.viscosity * sphere(outer)) / thermalEnergy,
    logNeelTime: model === 'rigid-dipole' ? Infinity : species.neelTime ? Math.log(species.neelTime) : derived,
    diffusionTime,
    damping,
    easyAxis,
  };
}

export const isMobile = ({ model }: { model: Model }): boolean =>
  model === 'diffusion-jump' || model === 'rigid-dipole';

/** About the longest time for which a particle remembers its state. */
export function memoryOf(particle: Particle): number {
  return isMobile(particle) ? particle.brownTime : Math.exp(particle.logNeelTime);
}
