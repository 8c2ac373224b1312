import { componentsOf, defineTask, JobError } from '@spindrift/core';
import { axisRange, defaultAxis, energyOverKT, fieldRange, fieldSweepSchema } from '@spindrift/epr';
import { sampledRange, shownRange } from '@spindrift/epr';
import { z } from 'zod';
import { mixture, type Curve } from '../average.js';
import { freeClock } from '../clock.js';
import { estimateSignals } from '../estimate.js';
import { poseRadical } from '../radical.js';
import { FOREIGN_OPTIONS, optionsSchema, systemSchema } from '../schema.js';
import { componentSpectrum, percent, type ComponentSpectrum, type Frozen } from '../spectrum/component.js';
import { expectedDuration } from '../spectrum/duration.js';
import type { Line } from '../spectrum/line.js';
import { chooseNodes } from '../spectrum/nodes.js';
import { checkSetting } from '../validity.js';
import { NITROXIDE } from './examples.js';

const MILLITESLA = 1e-3;

export interface Problem {
  readonly lines: readonly Line[];
  readonly isMixture: boolean;
  /** The field that the sample sees, and the axis as it is returned. */
  readonly axis: Float64Array;
  readonly coordinate: Float64Array;
  readonly polarisation: number;
}

function rowsOf(curves: readonly Curve[]): Curve {
  const values = Float64Array.from(curves.flatMap((curve) => [...curve.values]));
  if (curves.every(({ error }) => !error)) return { values };
  return {
    values,
    error: Float64Array.from(curves.flatMap((curve) => [...(curve.error ?? curve.values.map(() => 0))])),
  };
}

export const cwSpectrum = defineTask({
  summary: 'A field-swept EPR spectrum, with its sampling error',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: fieldSweepSchema(words),
      options: optionsSchema(words).prefault({}),
    }),
  ignoredOptions: FOREIGN_OPTIONS,
  outputs: {
    field: { dims: ['field'], unit: 'mT', description: 'The axis' },
    spectrum: { dims: ['field'], unit: '1', description: 'The absorption, of unit area, or its derivative' },
    componentSpectrum: {
      dims: ['component', 'field'],
      unit: '1',
      description: 'Each component, with its weight',
      optional: true,
    },
    samples: { dims: [], unit: '1', description: 'The number of signals that were averaged' },
  },
  plots: [{ kind: 'lines', x: 'field', y: ['spectrum', 'componentSpectrum'], yLabel: 'Spectrum' }],
  example: {
    system: NITROXIDE,
    experiment: { frequency: '9.5 GHz', linewidth: { gaussian: '0.4 mT' } },
    options: { samples: 4000 },
  },

  prepare({ system, experiment, options }, context): Problem {
    const { frequency, harmonic, modulation, phase, director, fieldOffset, temperature } = experiment;
    if (modulation > 0 && harmonic === 0)
      throw new JobError(['experiment', 'modulation'], 'needs harmonic 1 or 2, since a lock-in detects no harmonic 0');
    const parts = componentsOf(system).map((component) => {
      const radical = poseRadical(component);
      const { gaussian = 0, lorentzian = 0 } = component.keys.linewidth ?? experiment.linewidth ?? {};
      if (gaussian + lorentzian + radical.extent.zeeman.anisotropy + radical.extent.couplings.anisotropy === 0)
        throw new JobError(
          ['experiment', 'linewidth'],
          'is needed: an isotropic system has lines of no width; give gaussian or lorentzian',
        );
      const width = gaussian / 2 + lorentzian + modulation / 6;
      return { radical, gaussian, lorentzian, width, lines: fieldRange(radical.extent, frequency) };
    });

    let { field } = experiment;
    if (!field) {
      const ranges = parts.map(({ lines: [from, to] }) => [from - fieldOffset, to - fieldOffset] as const);
      const { values, written } = defaultAxis(ranges, Math.max(...parts.map(({ width }) => width)), 'mT', MILLITESLA);
      context.chose(['experiment', 'field'], written);
      field = values;
    }
    const axis = field.map((value) => value + fieldOffset);
    const range = axisRange(axis);
    const middle = (range[0] + range[1]) / 2;
    if (options.fieldSweep === 'linear' && !(middle > 0))
      throw new JobError(['experiment', 'field'], 'a linear sweep needs an axis whose centre is a positive field');

    const precision = context.precision(options.precision);
    const lines = parts.map(({ radical, gaussian, lorentzian, width, lines }, index): Line => {
      const { gamma } = radical.extent;
      const shown = shownRange(range, lines, width);
      const detection = {
        ...shown,
        slope: gamma,
        unit: MILLITESLA,
        gaussian,
        modulation,
        harmonic,
        phase,
        oneSided: true,
      };
      const resonance = frequency / gamma;
      const [own, highestField] =
        options.fieldSweep === 'linear'
          ? [middle, middle]
          : [resonance, Math.max(resonance, ...sampledRange(detection).map(Math.abs))];
      const axisReach = gamma * (Math.max(shown.to - resonance, resonance - shown.from) + modulation / 2);
      const setting = { radical, index, options, precision, director, gamma, field: own, highestField, axisReach };
      checkSetting(setting, gamma * (gaussian + lorentzian), context);
      return { ...setting, detection, frequency, relaxation: (gamma * lorentzian) / 2, lines };
    });
    const polarisation = temperature === undefined ? 1 : Math.tanh(energyOverKT(frequency, temperature) / 2);
    const coordinate = field.map((value) => value * 1e3);
    return { lines, isMixture: system.components !== undefined, axis, coordinate, polarisation };
  },

  estimate: ({ lines, axis }) =>
    estimateSignals(
      lines.map((line) => {
        const duration = expectedDuration(line, freeClock(line).timeStep);
        return { setting: line, duration, fields: chooseNodes(line, duration).count };
      }),
      axis.length,
    ),

  async run({ lines, isMixture, axis, coordinate: field, polarisation }, context) {
    const frozen = context.frozen as Frozen[] | undefined;
    const weighted = (curve: Curve, i: number) => ({ weight: polarisation * lines[i].radical.weight, curve });
    const done: ComponentSpectrum[] = [];
    for (const line of lines) {
      const show = (curve: Curve, fraction: number): void => {
        context.progress((line.index + fraction) / lines.length);
        context.partial({ field, spectrum: mixture([...done.map((part) => part.curve), curve].map(weighted)) });
      };
      done.push(await componentSpectrum(line, axis, context, frozen?.[line.index], show));
    }
    context.freeze(done.map((part) => part.frozen));

    const total = (of: (i: number) => number): number => lines.reduce((sum, _, i) => sum + of(i), 0);
    const held = total((i) => lines[i].radical.weight * done[i].area) / total((i) => lines[i].radical.weight);
    if (held < 0.5) context.warn(`the axis misses most of the intensity: it holds ${percent(Math.max(0, held))}`);
    const parts = done.map(({ curve }, i) => weighted(curve, i));
    return {
      field,
      spectrum: mixture(parts),
      ...(isMixture && { componentSpectrum: rowsOf(parts.map((part) => mixture([part]))) }),
      samples: total((i) => done[i].samples),
    };
  },
});
