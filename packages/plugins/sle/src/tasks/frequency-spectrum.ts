import { componentsOf, defineTask } from '@spindrift/core';
import {
  axisRange,
  defaultAxis,
  energyOverKT,
  frequencyRange,
  frequencySweepSchema,
  shownRange,
  SPECTRUM_OPTIONS,
} from '@spindrift/epr';
import { z } from 'zod';
import { estimateSpectrum } from '../estimate.js';
import type { Measurement, SpectrumProblem } from '../problem.js';
import { poseSample, warnIfCold, widthOf } from '../sample.js';
import { optionsSchema, systemSchema } from '../schema.js';
import { spectrumOf, spectrumOutputs } from '../spectrum.js';
import { NITROXIDE } from './examples.js';

const MEGAHERTZ = 2e6 * Math.PI;

export const frequencySpectrum = defineTask({
  summary: 'A frequency-swept EPR or NMR spectrum',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words, 'frequency'),
      experiment: frequencySweepSchema(words),
      options: optionsSchema().prefault({}),
    }),
  ignoredOptions: SPECTRUM_OPTIONS.filter((option) => !(option in optionsSchema().shape)),
  outputs: {
    frequency: { dims: ['frequency'], unit: 'MHz', description: 'The axis' },
    ...spectrumOutputs('frequency'),
  },
  plots: [{ kind: 'lines', x: 'frequency', y: ['spectrum', 'componentSpectrum'], yLabel: 'Spectrum' }],
  example: { system: NITROXIDE, experiment: { field: '340 mT', linewidth: { gaussian: '4 MHz' } } },

  prepare({ system, experiment, options }, context): SpectrumProblem {
    const { field, harmonic, phase, director, temperature } = experiment;
    const hint = 'name the detected spin in experiment.observe';
    const samples = componentsOf(system).map((component) => poseSample(component, experiment, hint));
    const ranges = samples.map(({ extent }) => frequencyRange(extent, field));
    warnIfCold(samples, Math.max(...ranges.map(([, to]) => to)), temperature, context);

    let axis = experiment.frequency;
    if (!axis) {
      const { values, written } = defaultAxis(ranges, Math.max(...samples.map(widthOf)), 'MHz', MEGAHERTZ);
      context.chose(['experiment', 'frequency'], written);
      axis = values;
    }
    const range = axisRange(axis);

    const measurements = samples.map((sample, i): Measurement => {
      const [shown, { gaussian }] = [shownRange(range, ranges[i], widthOf(sample)), sample];
      return {
        ...sample,
        sweep: { field: [field, 0], frequency: [0, 1] },
        detection: { ...shown, slope: -1, unit: MEGAHERTZ, gaussian, modulation: 0, harmonic, phase, oneSided: true },
        lines: ranges[i],
        resonance: { field, frequency: sample.extent.gamma * field },
        director,
        options,
      };
    });
    return {
      measurements,
      isMixture: system.components !== undefined,
      axis,
      coordinate: axis.map((value) => value / MEGAHERTZ),
      polarisation: (x) => (temperature === undefined ? 1 : Math.tanh(energyOverKT(x, temperature) / 2)),
    };
  },
  estimate: estimateSpectrum,
  run: async (problem, context) => ({ frequency: problem.coordinate, ...(await spectrumOf(problem, context)) }),
});
