import { defineTask, JobError } from '@spindrift/core';
import { axisRange, defaultAxis, energyOverKT, fieldRange, fieldSweepSchema, shownRange } from '@spindrift/epr';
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

const MILLITESLA = 1e-3;

export const cwSpectrum = defineTask({
  summary: 'A field-swept EPR spectrum at any field, however low',
  input: (words) =>
    z.strictObject({
      system: mixtureSchema(words, 'field'),
      experiment: fieldSweepSchema(words),
      options: optionsSchema(words).prefault({}),
    }),
  ignoredOptions: FOREIGN_OPTIONS,
  outputs: { field: { dims: ['field'], unit: 'mT', description: 'The axis' }, ...spectrumOutputs('field') },
  plots: [{ kind: 'lines', x: 'field', y: ['spectrum', 'componentSpectrum'], yLabel: 'Spectrum' }],
  example: {
    system: NITROXIDE,
    experiment: { frequency: '250 MHz', linewidth: { gaussian: '0.2 mT' } },
    options: { method: 'redfield' },
  },

  prepare({ system, experiment, options }, context): Spectra {
    const { frequency, harmonic, modulation, phase, fieldOffset, temperature } = experiment;
    if (modulation > 0 && harmonic === 0)
      throw new JobError(['experiment', 'modulation'], 'needs harmonic 1 or 2, since a lock-in detects no harmonic 0');
    const parts = poseParts(system, experiment, options, 'for NMR use task frequency-spectrum', context);
    const ranges = parts.map(({ extent }) => fieldRange(extent, frequency));
    const widths = parts.map(({ gaussian, lorentzian }) => gaussian / 2 + lorentzian + modulation / 6);
    let { field } = experiment;
    if (!field) {
      const { values, written } = defaultAxis(
        ranges.map(([from, to]) => [from - fieldOffset, to - fieldOffset]),
        Math.max(...widths),
        'mT',
        MILLITESLA,
      );
      context.chose(['experiment', 'field'], written);
      field = values;
    }
    const axis = field.map((value) => value + fieldOffset);
    const range = axisRange(axis);
    const isExact = options.fieldSweep === 'exact';

    const lines = parts.map((part, i): Line => {
      const { gamma } = part.extent;
      warnIfCold(part.molecule, frequency / gamma, temperature, context);
      const detection = {
        ...shownRange(range, ranges[i], widths[i]),
        slope: gamma,
        unit: MILLITESLA,
        gaussian: part.gaussian,
        modulation,
        harmonic,
        phase,
        oneSided: true,
      };
      const own = isExact ? frequency / gamma : (range[0] + range[1]) / 2;
      return {
        ...part,
        sweep: { detection, relaxation: (gamma * part.lorentzian) / 2, frequency, field: own, isExact },
      };
    });
    return {
      lines,
      estimates: lines.map((line) => estimateLine(line, context)),
      isMixture: system.components !== undefined,
      axis,
      coordinate: field.map((value) => value * 1e3),
      polarisation: axis.map(() =>
        temperature === undefined ? 1 : Math.tanh(energyOverKT(frequency, temperature) / 2),
      ),
    };
  },
  estimate: estimateSpectra,
  async run(problem, context) {
    const field = problem.coordinate;
    return { field, ...(await spectraOf(problem, context, (spectrum) => context.partial({ field, spectrum }))) };
  },
});
