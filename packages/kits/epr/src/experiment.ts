import { constants, spinReference, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';

/** Every option of the solvers that share `cw-spectrum`. Each ignores, with a warning, those that it lacks. */
export const SPECTRUM_OPTIONS: readonly string[] = [
  ...['tolerance', 'highField', 'fieldSweep', 'basis', 'method', 'precision'],
  ...['samples', 'seed', 'timeStep', 'duration', 'lag', 'maxLag', 'reduce', 'markovLag'],
  ...['grid', 'threshold', 'isotopeCutoff', 'subspace', 'separate'],
];

export type SweptKind = 'field' | 'frequency';

export function linewidthSchema(words: Vocabulary, kind: SweptKind) {
  const width = words.scalar(kind, 'non-negative').optional();
  return z
    .strictObject({ gaussian: width.describe('FWHM'), lorentzian: width.describe('FWHM') })
    .optional()
    .describe('Broadening beyond that of the motion');
}

function detectionKeys(words: Vocabulary, kind: SweptKind, harmonic: 0 | 1) {
  const angle = words.scalar('angle');
  return {
    harmonic: z.literal([0, 1, 2]).default(harmonic).describe('0 is the absorption, 1 and 2 its derivatives'),
    linewidth: linewidthSchema(words, kind),
    phase: angle.prefault('0 deg').describe('90° is dispersion, positive on the high side'),
    temperature: words.scalar('temperature', 'positive').optional().describe('Scales the spectrum by tanh(hν/2kT)'),
    director: z
      .union([z.literal('powder'), z.strictObject({ tilt: angle, azimuth: angle.prefault('0 deg') })])
      .default('powder')
      .describe('powder (MOMD), or the polar angles of the field in the frame of the potential'),
  };
}

export function fieldSweepSchema(words: Vocabulary) {
  return z.strictObject({
    frequency: words.scalar('frequency', 'positive').describe('Of the microwaves'),
    field: words.axis('field').optional().describe('If left out, 1024 points over a range that holds all lines'),
    ...detectionKeys(words, 'field', 1),
    modulation: words.scalar('field', 'non-negative').prefault('0 mT').describe('Peak-to-peak amplitude'),
    fieldOffset: words.scalar('field').prefault('0 mT').describe('The sample sees field + fieldOffset'),
  });
}

export function frequencySweepSchema(words: Vocabulary) {
  return z.strictObject({
    field: words.scalar('field', 'non-negative').describe('The static field'),
    frequency: words
      .axis('frequency')
      .optional()
      .describe('If left out, 1024 points over a range that holds all lines'),
    observe: spinReference.optional().describe('The detected spin; all electrons if left out'),
    ...detectionKeys(words, 'frequency', 0),
  });
}

/** hν/kT, for an angular frequency. */
export function energyOverKT(frequency: number, temperature: number): number {
  return (constants.hbar * frequency) / (constants.boltzmann * temperature);
}
