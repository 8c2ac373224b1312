/** XDiag's lattice files (Wietek et al. 2025). */
import { isRecord, JobError, quoted, suggest, vectorOf } from '@spindrift/core';
import { complex } from '@spindrift/numerics';
import { parse, TomlError } from 'smol-toml';
import { z } from 'zod';
import { checkPermutation, checkSites, MOST_SITES, type FileIrrep, type HamiltonianFile } from './file.js';
import { SpinSum, SX, SY, SZ, type SiteOperator } from './spin-sum.js';
import { checked } from '../structure.js';

type Products = readonly (readonly [sign: number, ...operators: SiteOperator[]])[];

// prettier-ignore
const DOT: Products = [[1, SX, SX], [1, SY, SY], [1, SZ, SZ]];
// prettier-ignore
const TYPES = new Map<string, Products>([
  ['SdotS', DOT], ['HB', DOT], ['SzSz', DOT.slice(2)], ['Exchange', DOT.slice(0, 2)],
  ['Sx', [[1, SX]]], ['Sy', [[1, SY]]], ['Sz', [[1, SZ]]],
  ['ScalarChirality', [[1, SX, SY, SZ], [1, SY, SZ, SX], [1, SZ, SX, SY], [-1, SX, SZ, SY], [-1, SY, SX, SZ], [-1, SZ, SY, SX]]],
]);

const contentsSchema = z.looseObject({
  Coordinates: z.array(z.array(z.number()).min(1).max(3)).min(1).max(MOST_SITES).optional(),
  Interactions: z
    .array(
      z.tuple(
        [z.union([z.string(), z.number()]), z.string()],
        z
          .int()
          .min(0)
          .max(MOST_SITES - 1),
      ),
    )
    .min(1),
  Symmetries: z.array(z.array(z.int())).min(1).optional(),
});

const tableSchema = z.looseObject({
  characters: z.array(z.union([z.number().transform((re) => [re, 0]), z.array(z.number()).length(2)])),
  allowed_symmetries: z.array(z.int().min(0)).optional(),
});

function parsed(text: string, name: string): unknown {
  try {
    return parse(text.replace(/[\u00a0\u202f]/g, ' ').replaceAll('−', '-'), { maxDepth: 20 });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new JobError([], `${name}:${error.line}:${error.column}: ${error.message.split('\n')[0]}`);
  }
}

function irrepsIn(tables: object, above: string[], symmetries: readonly number[][], file: string): FileIrrep[] {
  return Object.entries(tables).flatMap(([key, table]) => {
    if (!isRecord(table)) return [];
    if (!('characters' in table)) return irrepsIn(table, [...above, key], symmetries, file);
    const name = [...above, key].join('.');
    const { characters, allowed_symmetries: allowed } = checked(tableSchema, table, `${file}: [${name}]`);
    if (allowed?.some((index) => index >= symmetries.length))
      throw new JobError([], `${file}: [${name}] allows a symmetry past the ${symmetries.length} of Symmetries`);
    const permutations = allowed?.map((index) => symmetries[index]) ?? symmetries;
    if (permutations.length !== characters.length)
      throw new JobError(
        [],
        `${file}: [${name}] has ${characters.length} characters for ${permutations.length} symmetries`,
      );
    return [{ name, permutations, characters }];
  });
}

/** `valueOf` gives the couplings that the file only names. */
export function readXdiag(text: string, name: string, valueOf: (coupling: string) => number): HamiltonianFile {
  const contents = checked(contentsSchema, parsed(text, name), name);
  const { Coordinates, Interactions, Symmetries } = contents;
  const highest = Interactions.reduce((most, [, , ...sites]) => Math.max(most, ...sites), 0);
  const count = Coordinates?.length ?? Symmetries?.[0].length ?? highest + 1;
  const sum = new SpinSum();
  Interactions.forEach(([coupling, type, ...sites], row) => {
    const where = `${name}: Interactions.${row}`;
    const products = TYPES.get(type);
    if (!products)
      throw new JobError([], `${where}: the type ${quoted(type)} is not known; ${suggest(type, [...TYPES.keys()])}`);
    if (sites.length !== products[0].length - 1)
      throw new JobError([], `${where}: ${type} takes ${products[0].length - 1} sites, but has ${sites.length}`);
    checkSites(sites, count, where);
    const value = typeof coupling === 'number' ? coupling : valueOf(coupling);
    for (const [sign, ...operators] of products)
      sum.add(
        type,
        complex(sign * value),
        operators.map((operator, k) => [sites[k], operator]),
      );
  });
  Symmetries?.forEach((permutation, row) => checkPermutation(permutation, count, `${name}: Symmetries.${row}`));
  return {
    sites: count,
    couplings: sum.couplings(name),
    positions: Coordinates?.map((position) => vectorOf((axis) => position[axis] ?? 0)),
    symmetries: Symmetries,
    irreps: irrepsIn(contents, [], Symmetries ?? [], name),
  };
}
