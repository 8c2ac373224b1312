/** What every task begins with: the device, the method, and the checks of both against the drives. */
import { applied, JobError, type PrepareContext, type Vector, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import type { Start } from '../course.js';
import { describeMacrospin } from '../device/describe-macrospin.js';
import { describeOctupole } from '../device/describe-octupole.js';
import type { Described, Drive } from '../device/device.js';
import { isAlongZ, packetSharpness, stiffnessOf } from '../device/ferromagnet.js';
import { direction, systemSchema, type SystemInput, type Warn } from '../device/schema.js';
import { staysAxial } from '../spectral/family.js';
import { largest, length, unit } from '../vectors.js';
import { followsTrajectories, methodOf, optionsSchema, type Method, type OptionsInput } from './method.js';

export interface Setup extends Described {
  readonly method: Method;
}

export const jobSchema = <Experiment extends z.ZodType>(words: Vocabulary, experiment: Experiment) =>
  z.strictObject({ system: systemSchema(words), experiment, options: optionsSchema(words) });

export const initialSchema = (words: Vocabulary) =>
  z
    .union([
      z.literal('well'),
      z.strictObject({ angle: words.scalar('angle') }),
      z.strictObject({ direction: direction(words) }),
    ])
    .default('well')
    .describe(
      'The undriven Boltzmann distribution cut to the initial half, or a start at an angle φ or along a direction',
    );

const scalar = (unit: string, description: string) => ({ dims: [], unit, description, optional: true }) as const;

export const DEVICE_OUTPUTS = {
  volume: scalar('nm3', 'V'),
  thermalStability: scalar('1', 'Δ, the barrier over kT'),
  criticalCurrent: scalar('uA', 'I_c = 2eαMsVB_K/(ħη)'),
  characteristicTime: scalar('ns', 't_D = 1/(αγ′B_K)'),
  anisotropyField: scalar('mT', 'B_K = 2K/Ms − µ0Ms(N∥ − N⊥)'),
};

export const AXIS_OUTPUT = { axis: { dims: ['axis'], unit: '1', description: 'x, y and z' } } as const;
export const AXIS = { axis: { values: [0, 1, 2], labels: ['x', 'y', 'z'] } };

export function setupOf(
  { system, options }: { system: SystemInput; options: OptionsInput },
  served: readonly Method['name'][],
  context: PrepareContext,
): Setup {
  const described =
    system.kind === 'macrospin' ? describeMacrospin(system, context.warn) : describeOctupole(system, context.warn);
  return { ...described, method: methodOf(options, described.device, served, context) };
}

export function startOf({ device, method }: Setup, initial: 'well' | { angle: number } | { direction: Vector }): Start {
  const path = ['experiment', 'initial'];
  if (device.kind === 'octupole') {
    if (initial === 'well') return initial;
    if ('direction' in initial && isAlongZ(initial.direction))
      throw new JobError(path, 'the octupole lies in the xy plane; give its angle');
    const angle = 'angle' in initial ? initial.angle : Math.atan2(initial.direction[1], initial.direction[0]);
    return { angle, direction: [Math.cos(angle), Math.sin(angle), 0] };
  }
  if (initial === 'well') {
    if (stiffnessOf(device) > 0) return initial;
    const field = Number((1e3 * stiffnessOf(device)).toPrecision(3));
    throw new JobError(
      ['system', 'anisotropy'],
      `with demag it gives B_K = ${field} mT, so easyAxis has no well to start in; raise it, or give a direction as experiment.initial`,
    );
  }
  if ('angle' in initial) throw new JobError([...path, 'angle'], 'is for the octupole; give a direction');
  if (!followsTrajectories(method) && packetSharpness(device) === 0)
    throw new JobError(path, 'without anisotropy there is no well to give the packet its width; use method llg');
  const own = applied(device.frame, unit(initial.direction));
  return { direction: own, angle: Math.atan2(Math.hypot(own[0], own[1]), own[2]) };
}

/** Refuses what a compact description cannot answer, and warns where the octupole's model fails. */
export function checkDrives(
  { device, lacks = {} }: Setup,
  drives: readonly Drive[],
  warn: Warn,
  { start = 'well', timed = true }: { start?: Start; timed?: boolean } = {},
): void {
  const strongest = largest(drives.map(({ field }) => length(field)));
  const missing = (key: string, need: string): JobError =>
    new JobError(['system', key], `is missing; the compact form needs it ${need}`);
  if (lacks.time && timed) throw missing(lacks.time, 'for anything that takes time');
  if (lacks.field && strongest > 0) throw missing(lacks.field, 'in a field');
  if (device.kind === 'octupole') {
    for (const [name, field] of [
      ['K', Math.abs(device.anisotropy)],
      ['Ms·B', strongest],
    ] as const)
      if (field > 0.05 * device.exchange)
        warn(
          `${name} exceeds 5% of the exchange J, so the sublattices are not a rigid triangle and the octupole is a poor description`,
        );
  } else if (lacks.precession && !staysAxial(device, drives, start))
    throw missing(lacks.precession, 'without symmetry about easyAxis');
}
