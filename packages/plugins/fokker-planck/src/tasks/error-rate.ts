import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { legsOf, steady, UNDRIVEN, type Course, type Leg } from '../course.js';
import type { Drive } from '../device/device.js';
import { COMBINATION_OUTPUTS, combinationsOf, currentAxis, fieldList } from './drives.js';
import { courseCost, estimateOf } from './estimate.js';
import { COMPACT_JUNCTION } from './examples.js';
import { follow, sortedTimes } from './follow.js';
import { probabilities } from './report.js';
import { AXIS, AXIS_OUTPUT, checkDrives, DEVICE_OUTPUTS, initialSchema, jobSchema, setupOf, startOf } from './setup.js';

/** One course serves all widths, unless each pulse is followed by its own wait. */
function pulsesOf(drive: Drive, widths: readonly number[], settleTime: number): Leg[][] {
  if (settleTime === 0) return [legsOf([steady(drive, Infinity)], widths)];
  return widths.map((width) => legsOf([steady(drive, width), steady(UNDRIVEN, Infinity)], [width + settleTime]));
}

const dims = ['field', 'current', 'pulseWidth'] as const;

export const errorRate = defineTask({
  summary: 'How often a pulse fails to switch the bit, and how often it switches it',
  input: (words) =>
    jobSchema(
      words,
      z.strictObject({
        field: fieldList(words),
        current: currentAxis(words),
        pulseWidth: words.axis('time', 'non-negative').describe('How long the field and the current last'),
        settleTime: words.scalar('time', 'non-negative').prefault('0 ns').describe('The undriven wait before reading'),
        initial: initialSchema(words),
      }),
    ),
  outputs: {
    ...COMBINATION_OUTPUTS,
    ...AXIS_OUTPUT,
    pulseWidth: { dims: ['pulseWidth'], unit: 'ns', description: 'The pulse width' },
    errorRate: { dims, unit: '1', description: 'The probability of being in the initial half' },
    switchingProbability: { dims, unit: '1', description: 'That of the other half, computed on its own' },
    ...DEVICE_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'pulseWidth', y: ['errorRate'], log: 'y' }],
  example: {
    system: COMPACT_JUNCTION,
    experiment: { current: ['100 uA', '150 uA'], pulseWidth: { from: '2 ns', to: '12 ns', points: 11 } },
  },
  prepare(input, context) {
    const { pulseWidth, settleTime, initial } = input.experiment;
    const setup = setupOf(input, ['spectral', 'grid', 'llg', 'sublattice'], context);
    const { drives, coordinates } = combinationsOf(setup, input.experiment, pulseWidth.length);
    const start = startOf(setup, initial);
    checkDrives(setup, drives, context.warn, { start });
    const { times, places } = sortedTimes(pulseWidth);
    const courses = drives
      .flatMap((drive) => pulsesOf(drive, times, settleTime))
      .map((legs): Course => ({ device: setup.device, start, legs }));
    return { setup, courses, coordinates, pulseWidth, places, drives: drives.length };
  },
  estimate: ({ setup, courses }) => estimateOf(courses, (course) => courseCost(course, setup.method)),
  async run({ setup, courses, coordinates, pulseWidth, places, drives }, context) {
    const sorted = (await follow(courses, setup.method, ['switched'], context)).flat();
    const widths = sorted.length / drives;
    const readings = Array.from({ length: drives }, (_, i) => places.map((place) => sorted[i * widths + place])).flat();
    const isStart = (i: number): boolean => pulseWidth[i % pulseWidth.length] === 0;
    return {
      ...coordinates,
      ...AXIS,
      pulseWidth: pulseWidth.map((width) => 1e9 * width),
      errorRate: probabilities(
        'errorRate',
        readings.map(({ survival }) => survival),
        setup,
        context.warn,
        isStart,
      ),
      switchingProbability: probabilities(
        'switchingProbability',
        readings.map(({ switched }) => switched),
        setup,
        context.warn,
        isStart,
      ),
      ...setup.scalars,
    };
  },
});
