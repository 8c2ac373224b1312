import { componentsSchema, JobError, type QuantityKind, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import { MODELS } from './particle.js';

export type Words = Vocabulary<string | number>;

const kind = (name: string, usual: string[], unit: string): QuantityKind => ({ name, usual, scales: { [unit]: 1 } });
const MAGNETIZATION = kind('a magnetization', ['kA/m', 'A/m'], 'A/m');
const ENERGY_DENSITY = kind('an energy density', ['kJ/m3', 'J/m3'], 'J/m3');
const VISCOSITY = kind('a viscosity', ['mPa s', 'Pa s'], 'Pa s');
const DENSITY = kind('a density', ['kg/m3', 'g/cm3'], 'kg/m3');
const MOMENT = kind('a magnetic moment', ['A m2', 'uB'], 'A m2');
const SIZE = kind('a length', ['nm', 'um'], 'm');
export const VOLUME = kind('a volume', ['uL', 'cm3'], 'm3');

function diameter(words: Words) {
  const sigma = z.number().describe('The standard deviation of ln d, from 0 to 1');
  return z.union([z.strictObject({ median: words.scalar(SIZE, 'positive'), sigma }), words.scalar(SIZE, 'positive')]);
}

function particleKeys(words: Words) {
  const time = words.scalar('time', 'positive');
  return z
    .strictObject({
      model: z
        .enum(MODELS)
        .describe('diffusion-jump by default; rigid-dipole has no jumps, immobile no rotation, equilibrium no lag'),
      coreDiameter: diameter(words).describe('One length, or a distribution that is log-normal by number'),
      coating: words.scalar(SIZE, 'non-negative').describe('The thickness of the shell; 0 by default'),
      hydrodynamicDiameter: diameter(words).describe('In place of coating; a distribution is independent of the core'),
      saturationMagnetization: words.scalar(MAGNETIZATION, 'positive').describe('Ms of the core'),
      anisotropy: words.scalar(ENERGY_DENSITY, 'non-negative').describe('The uniaxial constant K'),
      temperature: words.scalar('temperature', 'positive'),
      viscosity: words.scalar(VISCOSITY, 'positive').describe('1 mPa s by default'),
      damping: z.number().positive().describe("Gilbert's α; 0.1 by default"),
      attemptTime: time.describe('τ₀ of τ_N = τ₀·exp(KV/kT), in place of the formula of Coffey et al.'),
      easyAxis: z
        .union([z.literal('random'), words.vector('number')])
        .describe('For the models immobile (random by default) and equilibrium'),
      density: words.scalar(DENSITY, 'positive').describe('Of the cores; 5180 kg/m3 by default'),
      volumeFraction: z.number().positive().max(1).describe('Of the cores; it scales χ, and is 1 by default'),
      brownTime: time.describe('In place of the derived τ_B, for every size'),
      neelTime: time.describe('In place of the derived τ_N, for every size'),
      moment: words.scalar(MOMENT, 'positive').describe('In place of Ms·V, for every size'),
    })
    .partial().shape;
}

export function systemSchema(words: Words) {
  return z.strictObject({ ...particleKeys(words), components: componentsSchema(particleKeys(words)) });
}

export type System = z.output<ReturnType<typeof systemSchema>>;

const commonOptions = () => ({
  basis: z.int().min(2).max(255).optional().describe('The highest degree kept; by default it grows until converged'),
  tolerance: z.number().min(1e-10).max(0.1).default(1e-5).describe('Absolute in m; relative in rates and χ'),
  sizes: z
    .int()
    .min(1)
    .max(10000)
    .optional()
    .describe('The nodes of a size distribution; by default they are added until converged'),
});

export const linearOptions = () => ({
  method: z.enum(['legendre', 'effective-field']).default('legendre'),
  ...commonOptions(),
});

/** So that a job keeps its options when its task changes. */
export const SAMPLING_OPTIONS = ['samples', 'seed', 'timeStep', 'precision'];

export const timeOptions = (words: Words) => ({
  method: z.enum(['legendre', 'effective-field', 'stochastic']).default('legendre'),
  ...commonOptions(),
  samples: z.int().min(2).max(1e9).default(10000).describe('The particles of the stochastic method'),
  seed: z.int().min(0).default(1).describe('The same seed gives the same numbers on any number of workers'),
  timeStep: words.scalar('time', 'positive').optional().describe('The longest step, in place of the automatic one'),
  precision: z.enum(['double', 'single']).optional().describe('Of the stochastic method'),
});

export type TimeOptions = z.output<z.ZodObject<ReturnType<typeof timeOptions>>>;

export const pointsOption = () =>
  z.int().min(2).max(65536).default(128).describe('How many phases of a period are given');

/** ω in rad/s from whichever of the two keys is given. In natural units a frequency is a bare number of turns. */
export function angular<T extends number | Float64Array>(
  isNatural: boolean,
  name: string,
  frequency?: T,
  angularFrequency?: T,
): T {
  if (frequency !== undefined && angularFrequency !== undefined)
    throw new JobError(['experiment', 'angularFrequency'], `cannot stand beside ${name}; give one of them`);
  if (angularFrequency !== undefined) return angularFrequency;
  if (frequency === undefined) throw new JobError(['experiment', name], 'is missing; give it or angularFrequency');
  const turn = isNatural ? 2 * Math.PI : 1;
  return (typeof frequency === 'number' ? turn * frequency : frequency.map((value) => turn * value)) as T;
}

export const frequencyAxis = (words: Words) => ({
  frequency: words.axis('frequency', 'positive').optional(),
  angularFrequency: words.axis('rate', 'positive').optional().describe('In place of frequency'),
});

/** Marks the parsed system with its unit system, which the engine takes out of the job. */
export function withUnits<Shape extends z.ZodRawShape>(words: Words, rest: Shape) {
  const system = systemSchema(words).transform((keys) => ({ ...keys, isNatural: words.units === 'natural' }));
  return z.strictObject({ system, ...rest });
}
