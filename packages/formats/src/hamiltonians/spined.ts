/** SpinED's input (Westerhout 2021). In its matrices the first listed site is the highest bit, and a set bit is up. */
import { JobError } from '@spindrift/core';
import { complex } from '@spindrift/numerics';
import { z } from 'zod';
import { parseYaml } from '../job/yaml.js';
import { checkPermutation, checkSites, MOST_SITES, type HamiltonianFile } from './file.js';
import { ketBra, SpinSum } from './spin-sum.js';
import { checked, real } from '../structure.js';

const entry = z.union([real.transform((re) => [re, 0]), z.array(real).length(2)]);

const contentsSchema = z.looseObject({
  basis: z.strictObject({
    number_spins: z.int().min(1).max(MOST_SITES),
    hamming_weight: z.int().min(0).nullish(),
    spin_inversion: z.literal([1, -1]).nullish(),
    symmetries: z.array(z.strictObject({ permutation: z.array(z.int()), sector: z.int() })).nullish(),
  }),
  hamiltonian: z.looseObject({
    terms: z.array(z.looseObject({ matrix: z.array(z.array(entry)), sites: z.array(z.array(z.int()).min(1).max(4)) })),
  }),
});

function orderOf(permutation: readonly number[]): number {
  return permutation.reduce((order, _, start) => {
    let length = 1;
    for (let site = permutation[start]; site !== start; site = permutation[site]) length++;
    let multiple = order;
    while (multiple % length !== 0) multiple += order;
    return multiple;
  }, 1);
}

export function readSpinEd(text: string, name: string): HamiltonianFile {
  const { basis, hamiltonian } = checked(contentsSchema, parseYaml(text, name), name);
  const { number_spins: count, hamming_weight: up, spin_inversion: inversion } = basis;
  if ((up ?? 0) > count) throw new JobError([], `${name}: basis.hamming_weight is above the ${count} spins`);
  const sum = new SpinSum();
  hamiltonian.terms.forEach(({ matrix, sites: places }, index) => {
    const where = `${name}: hamiltonian.terms.${index}`;
    for (const sites of places) {
      checkSites(sites, count, where);
      const size = 2 ** sites.length;
      if (new Set(sites).size < sites.length)
        throw new JobError([], `${where}: [${sites.join(', ')}] names a site twice`);
      if (matrix.length !== size || matrix.some(({ length }) => length !== size))
        throw new JobError([], `${where}: a matrix on ${sites.length} sites needs ${size} rows of ${size} entries`);
      const digit = (state: number, k: number): number => 1 - ((state >> (sites.length - 1 - k)) & 1);
      matrix.forEach((row, to) =>
        row.forEach(([re, im], from) =>
          sum.add(
            'matrix',
            complex(re, im),
            sites.map((site, k) => [site, ketBra(digit(to, k), digit(from, k))]),
          ),
        ),
      );
    }
  });

  const symmetries = basis.symmetries ?? [];
  const permutations = symmetries.map(({ permutation }) => permutation);
  permutations.forEach((permutation, i) => checkPermutation(permutation, count, `${name}: basis.symmetries.${i}`));
  const angles = symmetries.map(({ permutation, sector }) => (2 * Math.PI * sector) / orderOf(permutation));
  const irrep = { name: 'file', permutations, characters: angles.map((angle) => [Math.cos(angle), Math.sin(angle)]) };
  const sector = { m: typeof up === 'number' ? up - count / 2 : undefined, spinFlip: inversion ?? undefined };
  const file = { sites: count, couplings: sum.couplings(name), sector };
  if (permutations.length === 0) return file;
  return { ...file, symmetries: permutations, irreps: [irrep], sector: { ...sector, irrep: irrep.name } };
}
