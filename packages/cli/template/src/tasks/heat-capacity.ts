import { constants, defineTask, spinSystem, zeemanBasis } from '@spindrift/core';
import { levels } from '../levels.js';
import { jobSchema } from '../schema.js';

/** C/R = ⟨x²⟩ − ⟨x⟩², with x = E/kT and Boltzmann weights. */
function schottky(energies: Float64Array, temperature: number): number {
  const x = energies.map((energy) => (constants.hbar * (energy - energies[0])) / (constants.boltzmann * temperature));
  const sum = (f: (value: number) => number): number => x.reduce((all, value) => all + f(value) * Math.exp(-value), 0);
  const partition = sum(() => 1);
  const mean = sum((value) => value) / partition;
  return sum((value) => (value - mean) ** 2) / partition;
}

export const heatCapacity = defineTask({
  summary: 'The heat capacity against the field, by exact diagonalisation',
  input: jobSchema,
  outputs: {
    field: { dims: ['field'], unit: 'T', description: 'The axis' },
    heatCapacity: { dims: ['field'], unit: 'R', description: 'Of a mole of the system' },
  },
  plots: [{ kind: 'lines', x: 'field', y: ['heatCapacity'] }],
  example: {
    system: { spins: [{ type: 'electron', spin: 1 }], terms: [{ kind: 'zero-field', D: '3 cm-1' }] },
    experiment: { field: { from: '0 T', to: '10 T', points: 101 } },
  },

  prepare({ system, experiment }) {
    const { spins, couplings } = spinSystem(system).hamiltonian;
    return { spins, couplings, ...experiment };
  },

  estimate({ spins, field }) {
    const states = zeemanBasis(spins).dimension;
    // A complex matrix and its working copies; reducing it to tridiagonal form takes 16n³/3 operations.
    return { bytes: 3 * 16 * states ** 2, operations: field.length * 6 * states ** 3, advice: 'use fewer spins' };
  },

  async run({ spins, couplings, field, temperature }, context) {
    const units = Array.from(field, (value) => ({ spins, couplings, field: value }));
    const energies = await context.map(levels, units);
    return { field, heatCapacity: energies.map((one) => schottky(one, temperature)) };
  },
});
