import { defineTask, JobError } from '@spindrift/core';
import { z } from 'zod';
import { drivesOf, legsOf } from '../course.js';
import { oneCurrent, oneField } from './drives.js';
import { courseCost, estimateOf } from './estimate.js';
import { COMPACT_JUNCTION } from './examples.js';
import { follow, sortedTimes } from './follow.js';
import { segmentsOf } from './pulses.js';
import { probabilities, warnOfErrors, withErrors } from './report.js';
import { AXIS, AXIS_OUTPUT, checkDrives, DEVICE_OUTPUTS, initialSchema, jobSchema, setupOf, startOf } from './setup.js';

const MOST_TIMES = 200_000;

export const evolution = defineTask({
  summary: 'The mean order and the survival probability over time, under any pulse',
  input(words) {
    const drive = { field: oneField(words), current: oneCurrent(words) };
    const segment = z.strictObject({ duration: words.scalar('time', 'non-negative'), ...drive });
    return jobSchema(
      words,
      z.strictObject({
        time: words.axis('time', 'non-negative').describe('From the start of the drive'),
        ...drive,
        segments: z
          .array(segment)
          .min(1)
          .optional()
          .describe('Constant drives, one after another; undriven after the last'),
        file: z.string().optional().describe('A table of time, and current or Bx, By, Bz; linear between its rows'),
        initial: initialSchema(words),
      }),
    );
  },
  outputs: {
    time: { dims: ['time'], unit: 'ns', description: 'Time' },
    ...AXIS_OUTPUT,
    order: { dims: ['time', 'axis'], unit: '1', description: '⟨m⟩ or ⟨m_oct⟩' },
    survival: { dims: ['time'], unit: '1', description: 'The probability of being in the initial half' },
    angle: {
      dims: ['time'],
      unit: 'deg',
      description: 'At 0 K: φ, unwrapped, or the polar angle from n',
      optional: true,
    },
    netMoment: { dims: ['time', 'axis'], unit: '1', description: 'Σm_i/3, of method sublattice', optional: true },
    ...DEVICE_OUTPUTS,
  },
  plots: [
    { kind: 'lines', x: 'time', y: ['order'] },
    { kind: 'lines', x: 'time', y: ['survival'] },
  ],
  example: {
    system: COMPACT_JUNCTION,
    experiment: { current: '150 uA', time: { from: '0 ns', to: '4 ns', points: 41 } },
  },
  async prepare(input, context) {
    const { experiment } = input;
    const setup = setupOf(input, ['spectral', 'grid', 'llg', 'sublattice'], context);
    if (experiment.time.length > MOST_TIMES)
      throw new JobError(['experiment', 'time'], `has ${experiment.time.length} points, and the most is ${MOST_TIMES}`);
    const start = startOf(setup, experiment.initial);
    const { times, places } = sortedTimes(experiment.time);
    const legs = legsOf(await segmentsOf(setup, experiment, context), times);
    checkDrives(setup, drivesOf(legs), context.warn, { start });
    return { setup, course: { device: setup.device, start, legs }, time: experiment.time, places };
  },
  estimate: ({ setup, course }) => estimateOf([course], (each) => courseCost(each, setup.method)),
  async run({ setup, course, time, places }, context) {
    const [sorted] = await follow([course], setup.method, ['order'], context);
    const readings = places.map((place) => sorted[place]);
    const order = withErrors(readings.flatMap((reading) => reading.order));
    warnOfErrors('order', order.error, setup, context.warn);
    const [{ angle, netMoment }] = readings;
    return {
      time: time.map((t) => 1e9 * t),
      ...AXIS,
      order,
      survival: probabilities(
        'survival',
        readings.map(({ survival }) => survival),
        setup,
        context.warn,
        (i) => time[i] === 0,
      ),
      ...(angle !== undefined && { angle: readings.map((reading) => ((reading.angle ?? 0) * 180) / Math.PI) }),
      ...(netMoment && { netMoment: withErrors(readings.flatMap((reading) => reading.netMoment ?? [])) }),
      ...setup.scalars,
    };
  },
});
