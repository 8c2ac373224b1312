import { defineKernel, defineTask } from '@spindrift/core';
import { z } from 'zod';
import { checkRedfield, redfieldRates } from '../spins/rates.js';
import type { Molecule } from '../system/molecule.js';
import { poseSample } from '../system/sample.js';
import { moleculeKeys, spectrometerKeys } from '../system/schema.js';

export const tumblingRates = defineKernel({ cpu: redfieldRates });

export const rates = defineTask({
  summary: 'Longitudinal, transverse and cross-relaxation rates',
  input: (words) =>
    z.strictObject({
      system: z.strictObject(moleculeKeys(words)),
      experiment: z.strictObject(spectrometerKeys(words)).prefault({}),
      options: z.strictObject({}).prefault({}),
    }),
  outputs: {
    spin: { dims: ['spin'], unit: '1', description: 'The entries of system.spins, by name' },
    spin2: { dims: ['spin2'], unit: '1', description: 'The same' },
    longitudinal: {
      dims: ['spin', 'spin2'],
      unit: '1/s',
      description: '⟨I_iz|R|I_jz⟩/⟨I_iz|I_iz⟩: 1/T1 on the diagonal, and cross-relaxation off it',
    },
    transverse: { dims: ['spin'], unit: '1/s', description: '⟨I_i+|R|I_i+⟩/⟨I_i+|I_i+⟩' },
  },
  plots: [
    { kind: 'bars', y: ['transverse'], yLabel: 'Transverse rate' },
    { kind: 'bars', y: ['longitudinal'], yLabel: 'Longitudinal rate' },
  ],
  example: {
    system: {
      spins: [
        { name: 'N', type: '15N', position: '0 0 0 angstrom', shift: '160 160 0 ppm' },
        { name: 'H', type: '1H', position: '0 0 1.02 angstrom' },
      ],
      terms: [{ kind: 'dipolar' }],
      motion: { model: 'brownian', correlationTime: '5 ns' },
    },
    experiment: { spectrometer: '600 MHz' },
  },

  prepare: async ({ system, experiment }, context): Promise<Molecule> =>
    (await poseSample(system, experiment, context)).molecules[0],

  estimate: ({ nuclei, anisotropies }) => ({
    bytes: 32 * nuclei.length ** 2 + 1000 * anisotropies.length,
    operations: 1e6 * anisotropies.length,
    advice: 'use fewer spins',
  }),

  async run(molecule, context) {
    const { nuclei, exchanges } = molecule;
    const [{ longitudinal, transverse }] = await context.map(tumblingRates, [molecule]);
    checkRedfield(molecule, { longitudinal, transverse }, context.warn);
    const count = nuclei.length;
    nuclei.forEach(({ rates }, i) => {
      longitudinal[i * count + i] += rates[0];
      transverse[i] += rates[1];
    });
    for (const { sites, strength } of exchanges)
      for (const [a, b] of [sites, sites.toReversed()]) {
        longitudinal[a * count + a] += strength;
        longitudinal[a * count + b] -= strength;
        transverse[a] += strength;
      }
    const spin = { values: nuclei.map((_, i) => i), labels: nuclei.map(({ name }) => name) };
    return { spin, spin2: spin, longitudinal, transverse };
  },
});
