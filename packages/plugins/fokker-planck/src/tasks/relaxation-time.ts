import { defineKernel, defineTask } from '@spindrift/core';
import { z } from 'zod';
import type { Device, Drive } from '../device/device.js';
import { relaxationOf, barrierOf, HIGHEST_BARRIER, type Relaxation } from '../spectral/relaxation.js';
import { COMBINATION_OUTPUTS, combinationsOf, currentAxis, fieldList } from './drives.js';
import { estimateOf, steadyCost } from './estimate.js';
import { COMPACT_JUNCTION } from './examples.js';
import { warnOfErrors, withErrors } from './report.js';
import { AXIS, AXIS_OUTPUT, checkDrives, DEVICE_OUTPUTS, jobSchema, setupOf } from './setup.js';

export const relaxation = defineKernel({ cpu: relaxationOf });

const LONGEST = 1e300;

/** The device at the lowest temperature at which it will be solved. */
const asSolved = (device: Device, drive: Drive): Device => ({
  ...device,
  thermalField: device.thermalField * Math.max(1, barrierOf(device, drive) / HIGHEST_BARRIER),
});

export const relaxationTime = defineTask({
  summary: 'Retention: the inverse of the slowest rate',
  input: (words) =>
    jobSchema(words, z.strictObject({ field: fieldList(words), current: currentAxis(words) }).prefault({})),
  outputs: {
    ...COMBINATION_OUTPUTS,
    ...AXIS_OUTPUT,
    relaxationTime: {
      dims: ['field', 'current'],
      unit: 's',
      description: '1/λ1; in a symmetric double well, half the mean dwell time',
    },
    ...DEVICE_OUTPUTS,
  },
  plots: [
    { kind: 'lines', x: 'current', y: ['relaxationTime'], log: 'y' },
    { kind: 'lines', x: 'field', y: ['relaxationTime'], log: 'y' },
  ],
  example: { system: COMPACT_JUNCTION, experiment: { current: { from: '0 uA', to: '50 uA', points: 11 } } },
  prepare(input, context) {
    const setup = setupOf(input, ['spectral'], context);
    const { drives, coordinates } = combinationsOf(setup, input.experiment);
    checkDrives(setup, drives, context.warn);
    return { setup, drives, coordinates };
  },
  estimate: ({ setup: { device, method }, drives }) =>
    estimateOf(drives, (drive) => steadyCost(asSolved(device, drive), drive, method), 2),
  async run({ setup, drives, coordinates }, context) {
    const frozen = context.frozen as Relaxation['used'][] | undefined;
    const results = await context.map(
      relaxation,
      drives.map((drive, i) => ({ device: setup.device, drive, accuracy: setup.method, frozen: frozen?.[i] })),
    );
    context.freeze(results.map(({ used }) => used));
    const extrapolated = results.filter(({ isExtrapolated }) => isExtrapolated).length;
    if (extrapolated > 0)
      context.warn(
        `at ${extrapolated} of ${results.length} points the barrier is above 25 kT, so relaxationTime is extrapolated from barriers of 15, 20 and 25 kT; see its error`,
      );
    warnOfErrors(
      'relaxationTime',
      results.map(({ logRate, isExtrapolated }) => (isExtrapolated ? 0 : logRate.error)),
      setup,
      context.warn,
    );
    const times = results.map(({ logRate }) => {
      const value = Math.min(LONGEST, Math.exp(-logRate.value));
      return { value, error: Math.min(LONGEST, value * Math.expm1(logRate.error)) };
    });
    if (times.some(({ value }) => value === LONGEST))
      context.warn('a relaxationTime is longer than 1e300 s, which is given instead');
    return { ...coordinates, ...AXIS, relaxationTime: withErrors(times), ...setup.scalars };
  },
});
