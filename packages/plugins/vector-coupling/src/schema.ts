import { below, JobError, type JobPath } from '@spindrift/core';
import { z } from 'zod';
import { configurationOf, isOpen, type Shell } from './configuration.js';
import { integralsOf, labelOf } from './integrals.js';

export const configuration = z.string().max(500).describe('Shells such as "[Ne] 3s2 3p5 3d3 4s2"');
export const term = z.string().optional().describe('2S + 1 and the letter of L, as in 5G; or average');
export const matrix = z.array(z.array(z.number()));
export const nothing = z.strictObject({}).prefault({});
export const repeated = z
  .enum(['refuse', 'average'])
  .default('refuse')
  .describe('What to do with a term that occurs more than once');

const MOST_OPEN_ORBITALS = 24;

export function shellsAt(path: JobPath, text: string, needsOpen: boolean): { shells: Shell[]; open: Shell[] } {
  const shells = below(path, () => configurationOf(text));
  const open = shells.filter(isOpen);
  if (needsOpen && open.length === 0)
    throw new JobError(path, 'has no open shell, and so only the term 1S and no coefficients');
  const orbitals = open.reduce((sum, { l }) => sum + 2 * l + 1, 0);
  if (orbitals > MOST_OPEN_ORBITALS)
    throw new JobError(path, `its open shells have ${orbitals} orbitals, and may have ${MOST_OPEN_ORBITALS}`);
  return { shells, open };
}

export const integralNames = (open: readonly Shell[]): string[] =>
  integralsOf(open).map((integral) => labelOf(integral, open));

export const INTEGRAL = {
  dims: ['integral'],
  unit: '1',
  description: 'The Slater integrals of the open shells, by their labels',
} as const;
export const ORBITAL = {
  dims: ['orbital'],
  unit: '1',
  description: 'The open real orbitals, by their labels',
} as const;
export const ROW_SUM = {
  dims: ['orbital', 'integral'],
  unit: '1',
  description: 'f_m Σ_n f_n (2 a_mn j_mn − b_mn k_mn)',
} as const;
export const SMALL = { bytes: 1e7, operations: 1e7, advice: 'use fewer open shells' };
