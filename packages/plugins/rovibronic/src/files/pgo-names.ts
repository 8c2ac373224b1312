/** What PGOPHER calls things. Only the names of linear molecules without nuclei have been checked against its files. */
import type { RotorType } from '../model/model.js';
import type { Intensity } from '../model/schema.js';

export interface Tags {
  readonly molecule: string;
  readonly manifold: string;
  readonly state: string;
  readonly nucleus: string;
  readonly perturbation: string;
}

const tags = (stem: string, state: string): Tags => ({
  molecule: `${stem}Molecule`,
  manifold: `${stem}Manifold`,
  state,
  nucleus: `${state}Nucleus`,
  perturbation: `${stem}Perturbation`,
});

export const TAGS: Readonly<Record<RotorType, Tags>> = {
  linear: tags('Linear', 'Linear'),
  'symmetric-top': tags('Symmetric', 'SymmetricTop'),
  'asymmetric-top': tags('Asymmetric', 'AsymmetricTop'),
};

export const INTENSITY_UNITS: Readonly<Record<Intensity, string>> = {
  normalized: 'Normalized',
  'line-strength': 'HonlLondon',
  hitran: 'cm2WavenumberperMolecule',
  jpl: 'nm2MHzperMolecule',
  'einstein-a': 'EinsteinA',
  'oscillator-strength': 'OscillatorStrength',
  emission: 'HzperMolecule',
};

/** The `Parameter`s of a `Mixture`, by our names. */
export const TEMPERATURES = {
  temperature: 'Temperature',
  vibrationalTemperature: 'Tvib',
  spinTemperature: 'Tspin',
} as const;
export const ENERGIES = { gaussian: 'Gaussian', lorentzian: 'Lorentzian', from: 'Fmin', to: 'Fmax' } as const;
export const G_FACTORS = { gL: 1, gS: 2.00231930436, gr: 0 } as const;

/** `A1` has `A1Wt`, and `E'` has `EpWt`. */
export const weightAttribute = (name: string): string =>
  `${{ symmetric: 'Sym', antisymmetric: 'Asym' }[name] ?? name.replaceAll("'", 'p')}Wt`;
