import type { Output } from '@spindrift/core';

const of = <const Dims extends readonly string[]>(dims: Dims, unit: string, description: string) => ({
  dims,
  unit,
  description,
});
export const optional = <Own extends Output>(output: Own) => ({ ...output, optional: true }) as const;

export const FUNCTION = of(
  ['function'],
  '1',
  'The spin functions or structures; the labels give pairs, paths or pair spins',
);

export const SPIN = {
  spinCoefficient: of(['function'], '1', 'c, with ⟨Θ|Θ⟩ = 1'),
  spinWeight: of(['function'], '1', 'Chirgwin–Coulson weights, from the overlap of the spin functions'),
  spinWeightLowdin: of(['function'], '1', 'Löwdin weights'),
  spinWeightInverse: of(['function'], '1', 'Inverse-overlap weights'),
  spinCorrelation: of(['orbital', 'orbital2'], '1', '⟨Θ|s_i·s_j|Θ⟩'),
};

export const COORDINATES = {
  function: FUNCTION,
  orbital: of(['orbital'], '1', 'The active orbitals; the labels number them from 1'),
  basisFunction: of(['basisFunction'], '1', 'In the order of Molden; the labels name them'),
  atom: optional(of(['atom'], '1', 'The labels name them')),
  otherEnergy: optional(of(['minimum'], 'hartree', 'The higher minima that other automatic starts have found')),
};

export const OVERLAP = of(['orbital', 'orbital2'], '1', 'With the core projected out, and normalised');

export const WAVEFUNCTION = {
  energy: of([], 'hartree', 'The total energy'),
  scfEnergy: of([], 'hartree', 'RHF or ROHF'),
  orbitalCoefficient: of(['orbital', 'basisFunction'], '1', 'The normalised active orbitals'),
  structureCoefficient: of(['function'], '1', 'c, for normalised structures'),
  structureWeight: of(['function'], '1', 'Chirgwin–Coulson weights, from the overlap of the whole structures'),
  structureWeightLowdin: of(['function'], '1', 'Löwdin weights'),
  structureWeightInverse: of(['function'], '1', 'Inverse-overlap weights'),
  structureEnergy: of(['function'], 'hartree', 'H_kk/Δ_kk in the final orbitals'),
  stateEnergy: { ...of(['state'], 'hartree', 'The roots of Hc = EΔc in the final orbitals'), mayBeMissing: true },
  naturalOccupation: of(['natural'], '1', 'Of the active space, descending'),
  dipole: optional(of(['axis'], 'debye', 'Nuclei minus electrons, about the origin')),
  spinPopulation: optional(of(['atom'], '1', 'Mulliken, for M = S')),
  lowestCurvature: {
    ...of([], '1', 'The lowest eigenvalue of the Hessian over its estimated diagonal: positive at a true minimum'),
    mayBeMissing: true,
  },
};

export const ATTACHMENTS = {
  '.molden': 'The core and active orbitals',
  '.fcidump': 'The integrals over the symmetrically orthonormalised active orbitals',
};
