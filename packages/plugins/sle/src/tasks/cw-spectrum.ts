import { componentsOf, defineTask, JobError } from '@spindrift/core';
import {
  axisRange,
  defaultAxis,
  energyOverKT,
  fieldRange,
  fieldSweepSchema,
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

const MILLITESLA = 1e-3;

export const cwSpectrum = defineTask({
  summary: 'A field-swept EPR spectrum',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words, 'field'),
      experiment: fieldSweepSchema(words),
      options: optionsSchema().prefault({}),
    }),
  ignoredOptions: SPECTRUM_OPTIONS.filter((option) => !(option in optionsSchema().shape)),
  outputs: { field: { dims: ['field'], unit: 'mT', description: 'The axis' }, ...spectrumOutputs('field') },
  plots: [{ kind: 'lines', x: 'field', y: ['spectrum', 'componentSpectrum'], yLabel: 'Spectrum' }],
  example: { system: NITROXIDE, experiment: { frequency: '9.5 GHz', linewidth: { gaussian: '0.15 mT' } } },

  prepare({ system, experiment, options }, context): SpectrumProblem {
    const { frequency, harmonic, modulation, phase, director, fieldOffset, temperature } = experiment;
    if (modulation > 0 && harmonic === 0)
      throw new JobError(['experiment', 'modulation'], 'needs harmonic 1 or 2, since a lock-in detects no harmonic 0');
    const hint = 'cw-spectrum needs one; for a nucleus use frequency-spectrum with experiment.observe';
    const samples = componentsOf(system).map((component) => poseSample(component, experiment, hint));
    warnIfCold(samples, frequency, temperature, context);
    const ranges = samples.map(({ extent }) => fieldRange(extent, frequency));
    const widths = samples.map((sample) => widthOf(sample) + modulation / 6);

    let { field } = experiment;
    if (!field) {
      const shifted = ranges.map(([from, to]) => [from - fieldOffset, to - fieldOffset] as const);
      const { values, written } = defaultAxis(shifted, Math.max(...widths), 'mT', MILLITESLA);
      context.chose(['experiment', 'field'], written);
      field = values;
    }
    const axis = field.map((value) => value + fieldOffset);
    const range = axisRange(axis);
    const middle = (range[0] + range[1]) / 2;

    const measurements = samples.map((sample, i): Measurement => {
      const {
        gaussian,
        extent: { gamma },
      } = sample;
      const shown = shownRange(range, ranges[i], widths[i]);
      return {
        ...sample,
        sweep:
          options.fieldSweep === 'exact'
            ? { field: [0, 1], frequency: [frequency, 0] }
            : { field: [middle, 0], frequency: [frequency + gamma * middle, -gamma] },
        detection: { ...shown, slope: gamma, unit: MILLITESLA, gaussian, modulation, harmonic, phase, oneSided: true },
        lines: ranges[i],
        resonance: { field: frequency / gamma, frequency },
        director,
        options,
      };
    });
    const polarisation = temperature === undefined ? 1 : Math.tanh(energyOverKT(frequency, temperature) / 2);
    const coordinate = field.map((value) => value * 1e3);
    return {
      measurements,
      isMixture: system.components !== undefined,
      axis,
      coordinate,
      polarisation: () => polarisation,
    };
  },
  estimate: estimateSpectrum,
  run: async (problem, context) => ({ field: problem.coordinate, ...(await spectrumOf(problem, context)) }),
});
