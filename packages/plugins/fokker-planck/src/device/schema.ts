import type { QuantityKind, Vocabulary } from '@spindrift/core';
import { z } from 'zod';

const ENERGY_DENSITY: QuantityKind = { name: 'an energy density', usual: ['kJ/m3', 'J/m3'], scales: { 'J/m3': 1 } };
const MAGNETIZATION: QuantityKind = { name: 'a magnetization', usual: ['kA/m', 'A/m'], scales: { 'A/m': 1 } };
const AREA: QuantityKind = { name: 'an area', usual: ['nm2'], scales: { m2: 1 } };
const VOLUME: QuantityKind = { name: 'a volume', usual: ['nm3'], scales: { m3: 1 } };
export const TOTAL_CURRENT: QuantityKind = { name: 'a total current', usual: ['uA', 'mA'], scales: { A: 1 } };

export const direction = (words: Vocabulary) =>
  words.vector('number').refine((v) => Math.hypot(...v) > 0, 'a direction cannot be zero');

export function systemSchema(words: Vocabulary) {
  const size = words.scalar('length', 'positive');
  const positive = words.scalar('number', 'positive');
  const common = {
    temperature: words.scalar('temperature', 'non-negative').optional().describe('0 K gives one noiseless path'),
    damping: positive.optional().describe('Gilbert α'),
    saturationMagnetization: words.scalar(MAGNETIZATION, 'positive').optional().describe('Ms, of one sublattice'),
    anisotropy: words.scalar(ENERGY_DENSITY).optional().describe('K'),
    thickness: size.optional().describe('Of the layer; a current needs it'),
    volume: words.scalar(VOLUME, 'positive').optional().describe('V, in place of the other sizes'),
    thermalStability: positive.optional().describe('Δ, the barrier over kT, in place of the volume'),
    efficiency: words.scalar('number').optional().describe('η, the polarisation or spin Hall angle; 1 if left out'),
    components: z.never('a job describes one device; give a spread between devices as a sweep').optional(),
  };
  return z.discriminatedUnion('kind', [
    z.strictObject({
      kind: z.literal('macrospin'),
      ...common,
      diameter: size.optional().describe('Of the cylinder'),
      area: words.scalar(AREA, 'positive').optional().describe('In place of the diameter'),
      easyAxis: direction(words).prefault([0, 0, 1]).describe('n'),
      demag: z
        .union([z.literal('cylinder'), words.vector('number')])
        .optional()
        .describe('The diagonal of N, or cylinder to compute it from the shape; zero if left out'),
      polarizer: direction(words).optional().describe('p, towards which a positive current pulls; −n if left out'),
      fieldLike: words.scalar('number').prefault(0).describe('ξ, the field-like over the damping-like torque'),
      criticalCurrent: words.scalar(TOTAL_CURRENT, 'positive').optional().describe('I_c, of the compact form'),
      characteristicTime: words.scalar('time', 'positive').optional().describe('t_D, of the compact form'),
      anisotropyField: words.scalar('field', 'positive').optional().describe('B_K, of the compact form'),
    }),
    z.strictObject({
      kind: z.literal('octupole'),
      material: z
        .enum(['mn3sn-strained', 'mn3sn-xu2024'])
        .optional()
        .describe(
          'Gives J, D, K, Ms, δ and α. mn3sn-xu2024 is from Xu et al. (2024). mn3sn-strained is calibrated and partly unverified: K and δ are tuned to two thresholds of Qian and Rakheja (2026), and J, D, Ms and α have not been checked against a source',
        ),
      ...common,
      exchange: words.scalar(ENERGY_DENSITY, 'positive').optional().describe('J'),
      dmi: words.scalar(ENERGY_DENSITY, 'positive').optional().describe('D'),
      strain: words.scalar('number').optional().describe('δ; below zero the wells are at ±90°'),
      polarizer: direction(words).prefault([0, 0, 1]).describe('p; only method sublattice takes one off z'),
      landscape: z
        .enum(['relaxed', 'perturbative'])
        .default('relaxed')
        .describe('U(φ): the minimum over the twists of the sublattices, or its first order'),
    }),
  ]);
}

export type SystemInput = z.output<ReturnType<typeof systemSchema>>;
export type Warn = (message: string) => void;
