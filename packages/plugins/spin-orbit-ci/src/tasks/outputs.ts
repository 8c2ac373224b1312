import { labelled } from '@spindrift/core';
import type { Molecule } from '@spindrift/molecules';
import { range, total } from '@spindrift/numerics';
import { componentCount, statesOf, type Model } from '../model.js';
import type { Target } from '../targets.js';

const output = (dims: string, unit: string, description: string) => ({ dims: dims.split(' '), unit, description });

export const COORDINATES = {
  orbital: output('orbital', '1', 'The valence orbitals, from 0'),
  state: output('state', '1', 'The spin-free states, by multiplicity and then by energy'),
  state2: output('state2', '1', 'The same'),
  component: output('component', '1', 'Their components, with m from S down'),
  component2: output('component2', '1', 'The same'),
  mixed: output('mixed', '1', 'The spin-mixed states, by energy from 0'),
};

export const AT_A_POINT = {
  orbitalEnergy: output('orbital', 'eV', 'Orbital energy'),
  occupation: output('orbital', '1', 'Occupation in the SCF'),
  heatOfFormation: output('state', 'kcal/mol', 'Heat of formation of a spin-free state'),
  excitation: output('state', 'eV', 'Energy above the lowest spin-free state'),
  multiplicity: output('state', '1', '2S + 1'),
  coupling: output('state state2', 'cm-1', 'Spin-orbit coupling: the root of the sum of squares over the components'),
  hamiltonianReal: output('component component2', 'cm-1', 'Real part of H_el + H_SO, above the lowest spin-free state'),
  hamiltonianImag: output('component component2', 'cm-1', 'Its imaginary part'),
  mixedHeat: output('mixed', 'kcal/mol', 'Heat of formation of a spin-mixed state'),
  mixedExcitation: output('mixed', 'cm-1', 'Energy above the lowest spin-mixed state'),
  spinSquared: output('mixed', '1', '⟨S²⟩'),
  composition: output('mixed state', '1', 'The share of each spin-free state'),
  oscillatorStrength: output('mixed', '1', 'Oscillator strength from the lowest spin-mixed state'),
  radiativeRate: output('mixed', '1/s', 'Rate of emission to the lowest spin-mixed state'),
};

export const WITH_TARGETS = {
  ...COORDINATES,
  ...AT_A_POINT,
  target: output('target', '1', 'The targets'),
  atom: output('atom', '1', 'The atoms'),
  axis: output('axis', '1', 'x, y and z'),
  targetHeat: output('target', 'kcal/mol', 'Heat of formation of a target'),
};

export function coordinatesOf(model: Model) {
  const states = statesOf(model);
  const state = labelled(states.map(({ label }) => label));
  const component = labelled(
    states.flatMap(({ label, multiplicity }) =>
      range(multiplicity).map((k) => `${label} m=${(multiplicity - 1) / 2 - k}`),
    ),
  );
  const [orbital, mixed] = [range(total(model.elements.map((own) => own.orbitals))), range(componentCount(model))];
  return { orbital, state, state2: state, component, component2: component, mixed };
}

export function targetCoordinates(model: Model, molecule: Molecule, targets: readonly Target[]) {
  return {
    ...coordinatesOf(model),
    target: labelled(targets.map(({ label }) => label)),
    atom: labelled(molecule.map(({ name }) => name)),
    axis: labelled(['x', 'y', 'z']),
  };
}

/** The molecule of Granucci and Persico (2011), with their ξ, for the examples. */
export const HSIBR = {
  atoms: [
    { element: 'Si', position: '0 0 0 angstrom' },
    { element: 'Br', position: '2.2 0 0 angstrom' },
    { element: 'H', position: '-0.9 1.05 0 angstrom' },
  ],
  hamiltonian: 'mndo' as const,
  active: { electrons: 2, orbitals: 2 },
  spinOrbit: { Si: '650.6 cm-1', Br: '796.2 cm-1' },
};
