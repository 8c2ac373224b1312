import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { estimateSpectrum, poseProblem, type Problem } from '../problem.js';
import { fieldExperiment, frequencyExperiment, IGNORED_OPTIONS, optionsSchema, systemSchema } from '../schema.js';
import { spectrumOf, spectrumOutputs } from '../spectrum.js';
import { MHZ, MT } from '../units.js';

const COPPER = {
  spins: [
    { name: 'e', type: 'electron', g: [2.05, 2.05, 2.25] },
    { name: 'Cu', type: 'Cu' },
  ],
  terms: [{ kind: 'hyperfine' as const, between: ['e', 'Cu'], tensor: '50 50 500 MHz' }],
};

export const cwSpectrum = defineTask({
  summary: 'A field-swept EPR spectrum of a powder, crystal or solution',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: fieldExperiment(words),
      options: optionsSchema.prefault({}),
    }),
  ignoredOptions: IGNORED_OPTIONS,
  outputs: { field: { dims: ['field'], unit: 'mT', description: 'The axis' }, ...spectrumOutputs('field') },
  plots: [{ kind: 'lines', x: 'field', y: ['spectrum', 'componentSpectrum', 'partSpectrum'], yLabel: 'Spectrum' }],
  example: { system: COPPER, experiment: { frequency: '9.5 GHz', linewidth: { gaussian: '2 mT' } } },

  prepare({ system, experiment, options }, context): Problem {
    const { frequency, field, fieldOffset, harmonic, modulation, phase } = experiment;
    const sweep = {
      fixed: frequency / MHZ,
      axis: field?.map((value) => value / MT),
      offset: fieldOffset / MT,
      modulation: modulation / MT,
    };
    return poseProblem(system, experiment, options, { along: 'field', ...sweep, harmonic, phase }, context);
  },
  estimate: estimateSpectrum,
  async run(problem, context) {
    const { coordinate, variables } = await spectrumOf(problem, context);
    return { field: coordinate, ...variables };
  },
});

export const frequencySpectrum = defineTask({
  summary: 'A frequency-swept EPR spectrum of a powder, crystal or solution',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: frequencyExperiment(words),
      options: optionsSchema.prefault({}),
    }),
  ignoredOptions: IGNORED_OPTIONS,
  outputs: {
    frequency: { dims: ['frequency'], unit: 'MHz', description: 'The axis' },
    ...spectrumOutputs('frequency'),
  },
  plots: [{ kind: 'lines', x: 'frequency', y: ['spectrum', 'componentSpectrum', 'partSpectrum'], yLabel: 'Spectrum' }],
  example: { system: COPPER, experiment: { field: '330 mT', linewidth: { gaussian: '50 MHz' } } },

  prepare({ system, experiment, options }, context): Problem {
    const { frequency, field, harmonic, phase } = experiment;
    const sweep = { fixed: field / MT, axis: frequency?.map((value) => value / MHZ), offset: 0, modulation: 0 };
    return poseProblem(system, experiment, options, { along: 'frequency', ...sweep, harmonic, phase }, context);
  },
  estimate: estimateSpectrum,
  async run(problem, context) {
    const { coordinate, variables } = await spectrumOf(problem, context);
    return { frequency: coordinate, ...variables };
  },
});
