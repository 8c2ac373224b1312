/** The options of every task. */
import { JobError, samplingKeys, type PrepareContext, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import type { Device } from '../device/device.js';
import { isAlongZ } from '../device/ferromagnet.js';
import type { Accuracy } from '../spectral/refine.js';

const METHODS = ['spectral', 'grid', 'llg', 'sublattice'] as const;
const size = (least: number) => z.int().min(least).max(100_000);

export const optionsSchema = (words: Vocabulary) =>
  z
    .strictObject({
      method: z
        .enum(METHODS)
        .default('spectral')
        .describe(
          'The Fokker–Planck equation in a basis or on a grid; or trajectories of the reduced model or of three sublattices',
        ),
      tolerance: z
        .number()
        .min(1e-12)
        .max(0.5)
        .default(1e-4)
        .describe('Relative on probabilities and rates, absolute on the order'),
      basis: z
        .union([size(2), z.tuple([size(2), size(2)])])
        .optional()
        .describe(
          'The highest degree; for the octupole [Hermite functions, highest wave number]. If left out, grown until converged',
        ),
      grid: z
        .tuple([size(8), size(8)])
        .default([255, 256])
        .describe('The cells of method grid, in z and in φ'),
      timeStep: words.scalar('time', 'positive').optional().describe('If left out, chosen for accuracy'),
      samples: z.int().min(2).max(1e9).default(4096).describe('Trajectories'),
      seed: samplingKeys().seed,
      precision: z
        .enum(['double', 'single'])
        .optional()
        .describe('Of the grid and of thermal trajectories; double, except on WebGPU'),
    })
    .prefault({});

export type OptionsInput = z.output<ReturnType<typeof optionsSchema>>;

export interface Method extends Accuracy {
  readonly name: (typeof METHODS)[number];
  readonly grid: readonly [rows: number, columns: number];
  readonly samples: number;
  readonly seed: number;
  readonly precision: 'single' | 'double';
}

export const followsTrajectories = ({ name }: Method): boolean => name === 'llg' || name === 'sublattice';

export function refuseLongStep(step: number | undefined, limit: number): void {
  if (step === undefined || step <= limit) return;
  const reason = `is beyond the stability limit of ${Number((limit * 1e15).toPrecision(3))} fs; shorten it, or leave it out`;
  throw new JobError(['options', 'timeStep'], reason);
}

export function methodOf(
  options: OptionsInput,
  device: Device,
  served: readonly Method['name'][],
  context: PrepareContext,
): Method {
  const { method: name, basis, precision, ...rest } = options;
  const refuse = (reason: string): JobError => new JobError(['options', 'method'], reason);
  if (!served.includes(name)) throw refuse(`${name} does not serve this task; use ${served.join(' or ')}`);
  if (device.kind === 'macrospin' && (name === 'grid' || name === 'sublattice'))
    throw refuse(`${name} is for the octupole; use ${name === 'grid' ? 'spectral' : 'llg'}`);
  if (device.thermalField === 0 && (name === 'spectral' || name === 'grid'))
    throw new JobError(
      ['system', 'temperature'],
      `method ${name} needs a temperature above 0 K; for a noiseless path use method llg${served.includes('llg') ? '' : ' in the task evolution'}`,
    );
  if (device.kind === 'octupole' && name !== 'sublattice' && !isAlongZ(device.polarizer))
    throw new JobError(
      ['system', 'polarizer'],
      'its part in the plane cancels in the reduced model; put it along z, or use method sublattice',
    );
  if (basis !== undefined && Array.isArray(basis) !== (device.kind === 'octupole'))
    throw new JobError(
      ['options', 'basis'],
      device.kind === 'octupole'
        ? 'expected [Hermite functions, highest wave number]'
        : 'expected one number, the highest degree',
    );
  const hasShader = name !== 'spectral' && device.thermalField > 0;
  return {
    ...rest,
    name,
    basis: typeof basis === 'number' ? [basis] : basis,
    precision: hasShader ? context.precision(precision) : 'double',
  };
}
