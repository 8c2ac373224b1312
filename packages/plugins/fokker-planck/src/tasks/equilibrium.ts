import { defineKernel, defineTask, JobError } from '@spindrift/core';
import { z } from 'zod';
import { stationaryExponent } from '../device/ferromagnet.js';
import type { Resolution } from '../spectral/refine.js';
import { equilibriumOf } from '../spectral/stationary.js';
import { oneCurrent, oneDrive, oneField } from './drives.js';
import { estimateOf, steadyCost } from './estimate.js';
import { STRAINED_FILM } from './examples.js';
import { probabilities, warnOfErrors, withErrors } from './report.js';
import { AXIS, AXIS_OUTPUT, checkDrives, DEVICE_OUTPUTS, jobSchema, setupOf } from './setup.js';

export const stationary = defineKernel({ cpu: equilibriumOf });

export const equilibrium = defineTask({
  summary: 'The stationary distribution in a field and under a current',
  input: (words) =>
    jobSchema(
      words,
      z
        .strictObject({
          field: oneField(words),
          current: oneCurrent(words),
          angle: words.axis('angle').optional().describe('φ, or the polar angle from n; every degree if left out'),
        })
        .prefault({}),
    ),
  outputs: {
    angle: { dims: ['angle'], unit: 'deg', description: 'φ, or the polar angle from n' },
    ...AXIS_OUTPUT,
    density: { dims: ['angle'], unit: '1/rad', description: 'The probability density of the angle' },
    order: { dims: ['axis'], unit: '1', description: '⟨m⟩ or ⟨m_oct⟩' },
    survival: { dims: [], unit: '1', description: 'The probability of the initial half' },
    ...DEVICE_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'angle', y: ['density'] }],
  example: { system: STRAINED_FILM, experiment: { field: '0 -10 0 mT' } },
  prepare(input, context) {
    const setup = setupOf(input, ['spectral'], context);
    const drive = oneDrive(setup, input.experiment);
    checkDrives(setup, [drive], context.warn, { timed: false });
    const isPolar = setup.device.kind === 'macrospin';
    const angles = Array.from(
      input.experiment.angle ?? Array.from({ length: isPolar ? 181 : 361 }, (_, i) => (Math.PI * i) / 180),
    );
    if (isPolar && angles.some((angle) => angle < 0 || angle > Math.PI * (1 + 1e-12)))
      throw new JobError(['experiment', 'angle'], 'the polar angle from easyAxis lies between 0 and 180 deg');
    return { setup, drive, angles };
  },
  estimate({ setup: { device, method }, drive }) {
    const isClosed = device.kind === 'macrospin' ? stationaryExponent(device, drive) : drive.torque === 0;
    return estimateOf([drive], () => (isClosed ? { bytes: 1e6, operations: 1e7 } : steadyCost(device, drive, method)));
  },
  async run({ setup, drive, angles }, context) {
    const frozen = context.frozen as Resolution | undefined;
    const [{ reading, density, used }] = await context.map(stationary, [
      { device: setup.device, drive, angles, accuracy: setup.method, frozen },
    ]);
    context.freeze(used);
    warnOfErrors(
      'order',
      reading.order.map(({ error }) => error),
      setup,
      context.warn,
    );
    warnOfErrors(
      'density',
      density.map(({ value, error }) => error / Math.max(1, value)),
      setup,
      context.warn,
    );
    return {
      angle: angles.map((angle) => (180 * angle) / Math.PI),
      ...AXIS,
      density: withErrors(density.map(({ value, error }) => ({ value: Math.max(0, value), error }))),
      order: withErrors(reading.order),
      survival: probabilities('survival', [reading.survival], setup, context.warn),
      ...setup.scalars,
    };
  },
});
