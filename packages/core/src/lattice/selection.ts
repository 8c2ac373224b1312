/** The keys that say where a term acts. */
import { z } from 'zod';
import { vectorOf } from '../geometry.js';
import { alternatives, JobError } from '../job/error.js';
import { termKeys } from '../terms/term.js';
import { bondCount, everyPair, shells, type Bonds } from './bonds.js';
import { siteCount, type Lattice } from './lattice.js';

const twoIndices = z.array(z.int().nonnegative()).length(2);

export const PAIR_KEYS = {
  between: termKeys.between.optional().describe('One ordered pair of spins or sites'),
  pairs: z.array(twoIndices).min(1).optional().describe('Ordered pairs of site numbers'),
  shell: z.int().min(1).max(1000).optional().describe('The pairs at the n-th smallest distance; 1 if none is chosen'),
  offset: z.array(z.int()).min(1).max(3).optional().describe('One bond for each cell, to the cell at this offset'),
  sites: twoIndices.optional().describe('With offset: the basis sites that it joins; [0, 0] if left out'),
  power: z.number().min(0).max(100).optional().describe('Every pair, times r^−power'),
  kac: z.boolean().optional().describe('With power: also divides by (1/N) Σ r^−power over all i ≠ j'),
  matrix: z
    .union([z.string(), z.array(z.array(z.number()))])
    .optional()
    .describe('The pair i < j times M_ij: rows of numbers, or a file'),
};

export const SITE_KEYS = { weights: z.array(z.number()).optional().describe('A factor for each site') };

export type Selection = z.output<z.ZodObject<typeof PAIR_KEYS & typeof SITE_KEYS>>;

const SELECTORS = ['between', 'pairs', 'matrix', 'shell', 'offset', 'power'] as const;

/** The one key that chooses the pairs, if any does. */
export function selectorOf(keys: Selection): (typeof SELECTORS)[number] | undefined {
  const given = SELECTORS.filter((key) => keys[key] !== undefined);
  if (given.length > 1) throw new JobError([given[1]], `a term takes only one of ${alternatives(given)}`);
  if (keys.kac && given[0] !== 'power') throw new JobError(['kac'], 'needs "power"');
  if (keys.sites && given[0] !== 'offset') throw new JobError(['sites'], 'needs "offset"; for one pair use "between"');
  return given.at(0);
}

/** The bonds of `shell`, `offset` or `power`, each with its factor. */
export function selectBonds(
  lattice: Lattice,
  { shell = 1, offset, sites = [0, 0], power, kac }: Selection,
  warn: (message: string) => void,
): { bonds: Bonds; factor: number }[] {
  if (offset) return [{ bonds: offsetBonds(lattice, offset, sites), factor: 1 }];
  const chosen = power === undefined ? shellBonds(lattice, shell) : everyPair(lattice);
  const hasTwoCells = lattice.size.some((cells, d) => lattice.periodic[d] && cells === 2);
  if ((power === undefined || hasTwoCells) && chosen.some(({ isTied }) => isTied))
    warn('some pairs are equally near in two periodic images; each counts once, where other programs double the bond');
  const factors = chosen.map(({ distance }) => distance ** -(power ?? 0));
  const total = chosen.reduce((sum, bonds, i) => sum + 2 * factors[i] * bondCount(lattice, bonds), 0);
  const scale = kac ? siteCount(lattice) / total : 1;
  return chosen.map((bonds, i) => ({ bonds, factor: scale * factors[i] }));
}

function shellBonds(lattice: Lattice, shell: number): ReturnType<typeof everyPair> {
  const found = shells(lattice, shell);
  if (found.length === shell) return found[shell - 1];
  const reason = found.length === 0 ? 'has no pairs' : `has only ${found.length} different distances`;
  throw new JobError(['shell'], `there is no shell ${shell}; this lattice ${reason}`);
}

function offsetBonds(lattice: Lattice, cells: readonly number[], [from, to]: readonly number[]): Bonds {
  const { basis, size } = lattice;
  if (Math.max(from, to) >= basis.length)
    throw new JobError(['sites'], `the basis sites of this lattice run from 0 to ${basis.length - 1}`);
  const bonds = { from, to, offset: vectorOf((d) => cells[d] ?? 0), isHalved: false };
  if (bondCount(lattice, bonds) === 0) throw new JobError(['offset'], 'leads past the edge from every cell');
  if (from === to && bonds.offset.every((n, d) => n % size[d] === 0))
    throw new JobError(['offset'], 'joins each site to itself');
  return bonds;
}
