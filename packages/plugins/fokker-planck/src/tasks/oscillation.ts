import { defineKernel, defineTask, JobError, type TaskContext } from '@spindrift/core';
import { z } from 'zod';
import { legsOf, steady } from '../course.js';
import type { Drive, Octupole } from '../device/device.js';
import type { Resolution } from '../spectral/refine.js';
import { rotationOf, type Rotation } from '../spectral/stationary.js';
import { sampleRotations, stopsFor } from '../trajectories/rotation.js';
import { COMBINATION_OUTPUTS, combinationsOf, currentAxis, fieldList } from './drives.js';
import { courseCost, estimateOf, steadyCost } from './estimate.js';
import { STRAINED_FILM } from './examples.js';
import { followsTrajectories, type Method } from './method.js';
import { positives, warnOfErrors, withErrors } from './report.js';
import { AXIS, AXIS_OUTPUT, checkDrives, DEVICE_OUTPUTS, jobSchema, setupOf } from './setup.js';

export const rotation = defineKernel({ cpu: rotationOf });

async function solveRotations(
  device: Octupole,
  drives: readonly Drive[],
  accuracy: Method,
  context: TaskContext,
): Promise<Rotation[]> {
  const frozen = context.frozen as Resolution[] | undefined;
  const results = await context.map(
    rotation,
    drives.map((drive, i) => ({ device, drive, accuracy, frozen: frozen?.[i] })),
  );
  context.freeze(results.map(({ used }) => used));
  return results.map((result) => result.rotation);
}

export const oscillation = defineTask({
  summary: 'The frequency and the linewidth of an octupole that a current turns',
  input: (words) =>
    jobSchema(
      words,
      z.strictObject({
        field: fieldList(words),
        current: currentAxis(words),
        duration: words
          .scalar('time', 'positive')
          .prefault('20 ns')
          .describe('Of trajectories; the first fifth is left to the transient'),
      }),
    ),
  outputs: {
    ...COMBINATION_OUTPUTS,
    current: { dims: ['current'], unit: 'MA/cm2', description: 'The current density' },
    ...AXIS_OUTPUT,
    frequency: { dims: ['field', 'current'], unit: 'GHz', description: '⟨dφ/dt⟩/2π, signed' },
    linewidth: { dims: ['field', 'current'], unit: 'MHz', description: 'D_φ/π, where Var φ → 2D_φ·t' },
    ...DEVICE_OUTPUTS,
  },
  plots: [
    { kind: 'lines', x: 'current', y: ['frequency'] },
    { kind: 'lines', x: 'current', y: ['linewidth'] },
  ],
  example: { system: STRAINED_FILM, experiment: { current: { from: '10 MA/cm2', to: '70 MA/cm2', points: 4 } } },
  prepare(input, context) {
    const setup = setupOf(input, ['spectral', 'llg', 'sublattice'], context);
    const { device } = setup;
    if (device.kind !== 'octupole') throw new JobError(['system', 'kind'], 'the task oscillation is for the octupole');
    const { drives, coordinates } = combinationsOf(setup, input.experiment);
    checkDrives(setup, drives, context.warn);
    return { setup, device, drives, coordinates, duration: input.experiment.duration };
  },
  estimate: ({ setup: { method }, device, drives, duration }) =>
    estimateOf(drives, (drive) => {
      if (!followsTrajectories(method)) return steadyCost(device, drive, method);
      const { bytes, operations } = courseCost(
        { device, start: 'well', legs: legsOf([steady(drive, Infinity)], [duration]) },
        method,
      );
      return { bytes: bytes + 600 * stopsFor(device, drive, duration), operations };
    }),
  async run({ setup, device, drives, coordinates, duration }, context) {
    const { method } = setup;
    const sampled = followsTrajectories(method);
    const rotations = await (sampled
      ? sampleRotations(device, drives, duration, method, context)
      : solveRotations(device, drives, method, context));
    const [velocities, diffusions] = [
      rotations.map(({ velocity }) => velocity),
      rotations.map(({ diffusion }) => diffusion),
    ];
    warnOfErrors(
      'frequency',
      velocities.map(({ value, error }) => (value === 0 ? 0 : error / Math.abs(value))),
      setup,
      context.warn,
    );
    if (sampled && device.thermalField > 0 && diffusions.some(({ value, error }) => value < 3 * error))
      context.warn('too few sampled events stand behind a linewidth; raise experiment.duration or options.samples');
    const widths = sampled
      ? diffusions.map(({ value, error }) => ({ value: Math.max(0, value), error }))
      : positives('linewidth', diffusions, setup, context.warn);
    return {
      ...coordinates,
      ...AXIS,
      frequency: withErrors(velocities, 1e-9 / (2 * Math.PI)),
      linewidth: withErrors(widths, 1e-6 / Math.PI),
      ...setup.scalars,
    };
  },
});
