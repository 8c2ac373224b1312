import { componentsSchema, spinReference, type Vocabulary } from '@spindrift/core';
import { diffusionKeys } from '@spindrift/redfield';
import { z } from 'zod';

const DIFFUSIVITY = { name: 'a diffusion coefficient', usual: ['m2/s'], scales: { 'm2/s': 1 } };

export function moleculeKeys(words: Vocabulary) {
  const times = {
    t1: words.scalar('time', 'positive').optional().describe('T1 from random fields, on top of all other relaxation'),
    t2: words.scalar('time', 'positive').optional().describe('T2 likewise; t1 if left out'),
  };
  const { name, gamma, shift, shiftFrame, position, count } = words.spins().element.in.shape;
  const spin = z.strictObject({
    name,
    type: z.string().describe('An isotope, such as 1H'),
    gamma,
    shift: shift.describe('0 if left out. Of a tensor, the mean is the shift and the rest relaxes'),
    shiftFrame,
    offset: words.scalar('frequency').optional().describe('In place of shift: Ω/2π, from the carrier'),
    position,
    count: count.describe('So many magnetically equivalent copies'),
    ...times,
  });
  return {
    spins: z.array(spin).min(1).max(500).optional().describe('The nuclei'),
    terms: words.terms().optional().describe('scalar; and dipolar and quadrupole, which only relax'),
    file: z.string().optional().describe('A GAMMA .sys file, in place of spins and terms'),
    relaxation: z.strictObject(times).optional().describe('For every spin that does not give its own'),
    motion: z
      .strictObject({
        model: z.literal('brownian'),
        ...diffusionKeys(words),
        frame: words.frame().describe('Euler angles of the diffusion axes'),
      })
      .optional()
      .describe('Free tumbling, for Redfield relaxation'),
    exchange: z
      .array(
        z.strictObject({
          swap: z.array(spinReference).length(2).describe('Two spins of one isotope'),
          rate: words.scalar('rate', 'non-negative').describe('k'),
        }),
      )
      .optional()
      .describe('Mutual exchange'),
    diffusion: words.scalar(DIFFUSIVITY, 'non-negative').optional().describe('Translational; 0 if left out'),
  };
}

export function systemSchema(words: Vocabulary) {
  const keys = moleculeKeys(words);
  return z.strictObject({ ...keys, components: componentsSchema(keys) });
}

export function spectrometerKeys(words: Vocabulary) {
  return {
    spectrometer: words
      .scalar('frequency', 'positive')
      .optional()
      .describe("The 1H frequency; by default a system file's Omega"),
    carriers: z
      .record(z.string(), words.scalar('shift'))
      .optional()
      .describe('The shift of the carrier of each isotope; 0 if left out'),
  };
}

export const isotopeList = z.union([z.string(), z.array(z.string())]);

export type SystemKeys = z.output<ReturnType<typeof systemSchema>>;
export type MoleculeKeys = Omit<SystemKeys, 'components'>;
export type SpinKeys = NonNullable<MoleculeKeys['spins']>[number];
export type SpectrometerKeys = z.output<z.ZodObject<ReturnType<typeof spectrometerKeys>>>;
