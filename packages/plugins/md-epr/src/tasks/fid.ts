import { componentsOf, defineTask, JobError } from '@spindrift/core';
import { axisRange, fieldSweepSchema } from '@spindrift/epr';
import { z } from 'zod';
import { averageSignals, mixture, partOf, type Curve, type Effort } from '../average.js';
import { clockOf, type Clock } from '../clock.js';
import { estimateSignals } from '../estimate.js';
import { checkLength, planOf, runsOf } from '../planning.js';
import { poseRadical } from '../radical.js';
import { FOREIGN_OPTIONS, optionsSchema, systemSchema } from '../schema.js';
import type { Setting } from '../setting.js';
import { isMultiple, written } from '../times.js';
import { checkSetting } from '../validity.js';
import { NITROXIDE } from './examples.js';

const TIME = ['experiment', 'time'];

export interface Problem {
  readonly settings: readonly Setting[];
  readonly times: Float64Array;
  readonly duration: number;
  /** All times are multiples of it. */
  readonly spacing: number;
}

/** By Euclid's algorithm. */
function commonSpacing(times: Float64Array, duration: number): number {
  let spacing = 0;
  for (let time of times) {
    while (spacing > 1e-9 * duration)
      [time, spacing] = [spacing, Math.abs(time - spacing * Math.round(time / spacing))];
    spacing = time;
  }
  const count = Math.round(duration / spacing);
  if (!(count < Math.max(1e6, 2 * times.length)))
    throw new JobError(TIME, 'must hold multiples of one step, such as {from: 0 ns, to: 100 ns, points: 201}');
  return duration / count;
}

export const fid = defineTask({
  summary: 'The free induction decay in the rotating frame, without broadening',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({
        field: words.scalar('field', 'positive').describe('The static field'),
        time: words.axis('time', 'non-negative').describe('From 0, in multiples of the step'),
        director: fieldSweepSchema(words).shape.director,
      }),
      options: optionsSchema(words).prefault({}),
    }),
  ignoredOptions: FOREIGN_OPTIONS,
  outputs: {
    time: { dims: ['time'], unit: 'ns', description: 'The axis' },
    signalReal: {
      dims: ['time'],
      unit: '1',
      description: 'Re s; a line above the mean Zeeman frequency has s = exp(−iδt)',
    },
    signalImag: { dims: ['time'], unit: '1', description: 'Im s' },
    samples: { dims: [], unit: '1', description: 'The number of signals that were averaged' },
  },
  plots: [{ kind: 'lines', x: 'time', y: ['signalReal', 'signalImag'], yLabel: 'Signal' }],
  example: {
    system: NITROXIDE,
    experiment: { field: '340 mT', time: { from: '0 ns', to: '100 ns', points: 201 } },
    options: { samples: 4000 },
  },

  prepare({ system, experiment: { field, time: times, director }, options }, context): Problem {
    const [, duration] = axisRange(times);
    if (!(duration > 0)) throw new JobError(TIME, 'needs a time after 0');
    const spacing = commonSpacing(times, duration);
    const { timeStep } = options;
    if (timeStep !== undefined && (spacing < timeStep / 2 || !isMultiple(spacing, timeStep)))
      throw new JobError(
        TIME,
        `must hold multiples of options.timeStep, ${written(timeStep)}, but has a spacing of ${written(spacing)}`,
      );
    if (options.duration !== undefined)
      context.warn('options.duration is ignored: the signal ends at the last of experiment.time');
    const precision = context.precision(options.precision);
    const radicals = componentsOf(system).map(poseRadical);
    // Signals add only in one frame.
    const { gamma } = radicals[0].extent;
    const settings = radicals.map((radical, index) => ({
      radical,
      index,
      options,
      precision,
      director,
      gamma,
      field,
      highestField: field,
      axisReach: 0,
    }));
    for (const setting of settings) checkSetting(setting, 1 / duration, context);
    return { settings, times, duration, spacing };
  },

  estimate: ({ settings, times, duration, spacing }) =>
    estimateSignals(
      settings.map((setting) => ({ setting, duration, spacing, fields: 1 })),
      2 * times.length,
    ),

  async run({ settings, times, duration, spacing }, context) {
    const frozen = context.frozen as { clock: Clock; effort: Effort }[] | undefined;
    const count = times.length;
    const done: { weight: number; curve: Curve; samples: number; clock: Clock; effort: Effort }[] = [];
    const datasetOf = (parts: readonly { weight: number; curve: Curve }[]) => {
      const signal = mixture(parts);
      return {
        time: times.map((time) => 1e9 * time),
        signalReal: partOf(signal, 0, count),
        signalImag: partOf(signal, count, 2 * count),
      };
    };
    for (const setting of settings) {
      const { index, options, radical } = setting;
      const runs = await runsOf(setting, context);
      const kept = frozen?.[index].clock;
      // The steps of a file must fall on the axis, whatever a fit does to its times.
      const clock = clockOf(setting, runs, { spacing, frozen: kept?.windows ? undefined : kept }, context);
      const steps = Math.round(duration / clock.timeStep);
      checkLength(setting, runs, clock, steps, context);
      const at = Int32Array.from(times, (time) => 2 * Math.round((steps * time) / duration));
      const pick = (signal: Float64Array): Float64Array =>
        Float64Array.from({ length: 2 * count }, (_, i) => (i < count ? signal[at[i]] : signal[at[i - count] + 1]));
      const average = await averageSignals(
        {
          plan: planOf(setting, runs, clock, steps),
          samples: options.samples,
          frozen: frozen?.[index].effort,
          detector: () => pick,
          judged: 2 * count,
          onPartial(curve, fraction) {
            context.progress((index + fraction) / settings.length);
            context.partial(datasetOf([...done, { weight: radical.weight, curve }]));
          },
        },
        context,
      );
      done.push({ ...average, weight: radical.weight, clock });
    }
    context.freeze(done.map(({ clock, effort }) => ({ clock, effort })));
    return { ...datasetOf(done), samples: done.reduce((sum, { samples }) => sum + samples, 0) };
  },
});
