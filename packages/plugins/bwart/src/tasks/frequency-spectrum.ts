import { defineTask } from '@spindrift/core';
import { axisRange, defaultAxis, energyOverKT, frequencyRange, frequencySweepSchema, shownRange } from '@spindrift/epr';
import { z } from 'zod';
import type { Line } from '../line.js';
import { warnIfCold } from '../molecule.js';
import { FOREIGN_OPTIONS, optionsSchema } from '../schema.js';
import { NITROXIDE } from './examples.js';
import {
  estimateLine,
  estimateSpectra,
  mixtureSchema,
  poseParts,
  spectraOf,
  spectrumOutputs,
  type Spectra,
} from './spectra.js';

const MEGAHERTZ = 2e6 * Math.PI;

export const frequencySpectrum = defineTask({
  summary: 'A frequency-swept EPR or NMR spectrum',
  input: (words) =>
    z.strictObject({
      system: mixtureSchema(words, 'frequency'),
      experiment: frequencySweepSchema(words),
      options: optionsSchema(words).prefault({}),
    }),
  ignoredOptions: FOREIGN_OPTIONS,
  outputs: {
    frequency: { dims: ['frequency'], unit: 'MHz', description: 'The axis' },
    ...spectrumOutputs('frequency'),
  },
  plots: [{ kind: 'lines', x: 'frequency', y: ['spectrum', 'componentSpectrum'], yLabel: 'Spectrum' }],
  example: {
    system: NITROXIDE,
    experiment: { field: '8.92 mT', linewidth: { gaussian: '10 MHz' } },
    options: { samples: 256 },
  },

  prepare({ system, experiment, options }, context): Spectra {
    const { field, harmonic, phase, temperature } = experiment;
    const parts = poseParts(system, experiment, options, 'name the detected spin in experiment.observe', context);
    const ranges = parts.map(({ extent }) => frequencyRange(extent, field));
    const widths = parts.map(({ gaussian, lorentzian }) => gaussian / 2 + lorentzian);
    let axis = experiment.frequency;
    if (!axis) {
      const { values, written } = defaultAxis(ranges, Math.max(...widths), 'MHz', MEGAHERTZ);
      context.chose(['experiment', 'frequency'], written);
      axis = values;
    }
    const range = axisRange(axis);

    const lines = parts.map((part, i): Line => {
      warnIfCold(part.molecule, field, temperature, context);
      const detection = {
        ...shownRange(range, ranges[i], widths[i]),
        slope: -1,
        unit: MEGAHERTZ,
        gaussian: part.gaussian,
        modulation: 0,
        harmonic,
        phase,
        oneSided: true,
      };
      return { ...part, sweep: { detection, relaxation: part.lorentzian / 2, field, isExact: false } };
    });
    return {
      lines,
      estimates: lines.map((line) => estimateLine(line, context)),
      isMixture: system.components !== undefined,
      axis,
      coordinate: axis.map((value) => value / MEGAHERTZ),
      polarisation: axis.map((x) => (temperature === undefined ? 1 : Math.tanh(energyOverKT(x, temperature) / 2))),
    };
  },
  estimate: estimateSpectra,
  async run(problem, context) {
    const frequency = problem.coordinate;
    return {
      frequency,
      ...(await spectraOf(problem, context, (spectrum) => context.partial({ frequency, spectrum }))),
    };
  },
});
