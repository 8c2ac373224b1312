import { defineKernel, defineTask, JobError } from '@spindrift/core';
import { z } from 'zod';
import { legsOf, steady } from '../course.js';
import { writeTorque, type WriteUnit } from '../spectral/write-torque.js';
import { ZERO } from '../vectors.js';
import { oneField, torquePerCurrent } from './drives.js';
import { courseCost, estimateOf } from './estimate.js';
import { COMPACT_JUNCTION } from './examples.js';
import { warnOfErrors, withErrors } from './report.js';
import { checkDrives, DEVICE_OUTPUTS, jobSchema, setupOf, startOf } from './setup.js';

export const search = defineKernel({ cpu: (unit: WriteUnit, { linearAlgebra }) => writeTorque(unit, linearAlgebra) });

/** About so many propagations find one current. */
const TRIALS = 30;

export const writeCurrent = defineTask({
  summary: 'The current at which a pulse has a given error rate',
  input: (words) =>
    jobSchema(
      words,
      z.strictObject({
        errorRate: words
          .scalar('number')
          .refine((rate) => rate > 0 && rate < 1, 'must lie between 0 and 1')
          .describe('The target'),
        pulseWidth: words.axis('time', 'positive').describe('How long the field and the current last'),
        field: oneField(words),
      }),
    ),
  outputs: {
    pulseWidth: { dims: ['pulseWidth'], unit: 'ns', description: 'The pulse width' },
    current: {
      dims: ['pulseWidth'],
      unit: 'uA',
      description: 'The least current that meets the target; without an area, in MA/cm2',
    },
    ...DEVICE_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'pulseWidth', y: ['current'] }],
  example: { system: COMPACT_JUNCTION, experiment: { errorRate: 1e-9, pulseWidth: ['3 ns', '10 ns'] } },
  prepare(input, context) {
    const { errorRate: target, pulseWidth, field = ZERO } = input.experiment;
    const setup = setupOf(input, ['spectral'], context);
    const { device, method } = setup;
    startOf(setup, 'well');
    checkDrives(setup, [{ field, torque: 1 }], context.warn);
    const total = device.kind === 'macrospin';
    const perCurrent = torquePerCurrent(setup, total, ['task']);
    if (perCurrent === 0) throw new JobError(['system', 'efficiency'], 'is zero, so no current writes');
    const units = Array.from(pulseWidth, (width): WriteUnit => ({ device, field, width, target, accuracy: method }));
    return { setup, units, total, perCurrent };
  },
  estimate: ({ setup, units }) =>
    estimateOf(
      units,
      ({ device, field, width }) =>
        courseCost(
          { device, start: 'well', legs: legsOf([steady({ field, torque: 1e-9 }, Infinity)], [width]) },
          setup.method,
        ),
      TRIALS,
    ),
  async run({ setup, units, total, perCurrent }, context) {
    const torques = (await context.map(search, units)).map((found, i) => {
      if ('torque' in found) return found.torque;
      const width = Number((1e9 * units[i].width).toPrecision(4));
      throw new JobError(
        ['experiment', 'errorRate'],
        `is below the floor of this device: in ${width} ns no current gave less than ${found.least.toPrecision(2)}; raise the target, or change the field or the pulse`,
      );
    });
    warnOfErrors(
      'current',
      torques.map(({ value, error }) => (error === 0 ? 0 : error / Math.abs(value))),
      setup,
      context.warn,
    );
    return {
      pulseWidth: units.map(({ width }) => 1e9 * width),
      current: { ...withErrors(torques, (total ? 1e6 : 1e-10) / perCurrent), unit: total ? 'uA' : 'MA/cm2' },
      ...setup.scalars,
    };
  },
});
