import { componentsSchema, gridSchema, type QuantityKind, type Vocabulary } from '@spindrift/core';
import { ionKeys } from '@spindrift/ions';
import { z } from 'zod';

const kind = (name: string, unit: string): QuantityKind => ({ name, usual: [unit], scales: { [unit]: 1 } });

/** These stay in their usual units. */
export const KINDS = {
  susceptibility: kind('a molar susceptibility in cgs units', 'cm3/mol'),
  molarMass: kind('a molar mass', 'g/mol'),
  mass: kind('a mass', 'mg'),
  holder: kind('a moment over the field, in emu/Oe', 'cm3'),
};

function moleculeKeys(words: Vocabulary) {
  return {
    ...ionKeys(words),
    tip: words.scalar(KINDS.susceptibility).optional().describe('Temperature-independent paramagnetism, added to χ'),
    zJ: words.scalar('energy').optional().describe('The mean field of other molecules: χ/(1 − zJ·χ/N_Aμ_B²)'),
    impurity: z
      .strictObject({ spin: z.number().nonnegative().multipleOf(0.5).max(100), fraction: z.number().min(0).max(1) })
      .optional()
      .describe('A free spin with g = 2, in place of that fraction of the sample'),
    molarMass: words.scalar(KINDS.molarMass, 'positive').optional().describe('For the magnetocaloric effect'),
    debye: z
      .strictObject({
        temperature: words.scalar('temperature', 'positive'),
        exponent: z.number().positive().max(10).default(3),
      })
      .optional()
      .describe('The heat capacity of the lattice, 234·(T/T_D)^α in units of R'),
  };
}

export function moleculeSchema(words: Vocabulary) {
  return z.strictObject(moleculeKeys(words));
}

export function systemSchema(words: Vocabulary) {
  const keys = moleculeKeys(words);
  return z.strictObject({ ...keys, components: componentsSchema(keys) });
}

export function vectorSchema(words: Vocabulary) {
  return words.vector('number').refine((vector) => Math.hypot(...vector) > 0, 'cannot be the zero vector');
}

export function staticFieldSchema(words: Vocabulary) {
  return words.vector('field').optional().describe('A vector in the molecule, added to the field');
}

export function thermalKeys(words: Vocabulary) {
  return {
    field: words.axis('field'),
    temperature: words.axis('temperature', 'positive'),
    direction: z
      .union([z.literal('powder'), vectorSchema(words)], {
        error: 'expected powder, or a vector other than zero, such as [0, 0, 1]',
      })
      .default('powder')
      .describe('Of the field in the molecule: powder, or a vector'),
    staticField: staticFieldSchema(words),
  };
}

export const optionsSchema = z.strictObject({
  tolerance: z.number().min(1e-10).max(0.1).default(1e-4).describe('The relative error of a powder average'),
  grid: gridSchema.optional().describe('Fixes the directions of a powder'),
  method: z.enum(['auto', 'dense', 'blocks', 'lanczos', 'first-order']).default('auto'),
  samples: z.int().min(2).max(10_000).default(50).describe('Random vectors of lanczos'),
  seed: z.int().nonnegative().default(0).describe('Of lanczos, and of a monte-carlo grid'),
});

export type MoleculeKeys = z.output<ReturnType<typeof moleculeSchema>>;
export type SystemKeys = z.output<ReturnType<typeof systemSchema>>;
export type ThermalKeys = z.output<z.ZodObject<ReturnType<typeof thermalKeys>>>;
export type Options = z.output<typeof optionsSchema>;
