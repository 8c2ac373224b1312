/** Rovibrational states with their permutation matrices and reduced elements, as JSON. */
import { below, JobError, parseOrExplain, splitQuantity, unitRatio, unitScale } from '@spindrift/core';
import {
  complexMatrix,
  embeddedLinearAlgebra as la,
  identityMatrix,
  largest,
  range,
  submatrix,
  total,
  type DenseMatrix,
} from '@spindrift/numerics';
import { isTriangle, minusOneTo } from '@spindrift/rotor';
import { z } from 'zod';
import {
  adjoint,
  combination,
  components,
  distance,
  exactRepresentation,
  productTable,
  representationError,
  times,
} from '../matrices.js';
import {
  keyOf,
  OPERATOR_UNITS,
  ranksOf,
  sizeOf,
  type Molecule,
  type Nucleus,
  type Operator,
  type OperatorKind,
} from '../molecule.js';
import { HIGHEST_J } from '../schema.js';
import { KHZ_PER_WAVENUMBER, KILOHERTZ } from '../units.js';

const [FORMAT, TOLERANCE, MOST_STATES] = [1, 1e-4, 600];
const SITES: Partial<Record<OperatorKind, number>> = {
  'spin-spin': 2,
  'spin-rotation': 1,
  quadrupole: 1,
  shielding: 1,
};

const elements = z.array(z.tuple([z.int().min(0), z.int().min(0), z.number(), z.number()]));
const fileSchema = z.strictObject({
  format: z.literal(FORMAT).optional(),
  about: z.string().optional(),
  states: z
    .array(
      z.strictObject({
        J: z
          .int()
          .min(0)
          .max(HIGHEST_J + 2),
        parity: z.literal([1, -1]).optional(),
        energy: z.string(),
      }),
    )
    .min(1)
    .max(MOST_STATES),
  permutations: z
    .array(z.strictObject({ order: z.array(z.string()), elements }))
    .max(120)
    .default([]),
  tensors: z
    .array(
      z.strictObject({
        kind: z.enum(Object.keys(OPERATOR_UNITS) as OperatorKind[]),
        sites: z.array(z.string()).default([]),
        rank: z.int().min(0).max(2),
        unit: z.string(),
        elements,
      }),
    )
    .max(300)
    .default([]),
});
type Elements = z.output<typeof elements>;

/** Refusals have their paths within the file. */
export function readElements(value: unknown, nuclei: readonly Nucleus[]): Molecule {
  const { states, permutations, tensors } = parseOrExplain(fileSchema, value);
  const n = states.length;
  const matrixOf = (list: Elements, rank: number, scale = 1): DenseMatrix => {
    const matrix = complexMatrix(n, n);
    list.forEach(([i, j, re, im], k) => {
      if (i >= n || j >= n) throw new JobError(['elements', k], `names a state beyond the last, ${n - 1}`);
      if (!isTriangle(states[i].J, rank, states[j].J) && (re !== 0 || im !== 0))
        throw new JobError(
          ['elements', k],
          `joins J = ${states[i].J} and ${states[j].J}, which the rank ${rank} cannot`,
        );
      matrix.data.set([scale * re, scale * im], 2 * (i * n + j));
    });
    return matrix;
  };
  const siteOf = (name: string): number => {
    const site = nuclei.findIndex((own) => own.name === name);
    if (site < 0) throw new JobError([], `names the nucleus ${name}, which system.spins does not have`);
    return site;
  };

  const given = permutations.map(({ order, elements: list }, k) =>
    below(['permutations', k], () => {
      const p = order.map(siteOf);
      if (
        new Set(p).size !== nuclei.length ||
        p.length !== nuclei.length ||
        p.some((site, i) => nuclei[site].type !== nuclei[i].type)
      )
        throw new JobError(['order'], 'must name every nucleus once, each in the place of an identical one');
      return { p, matrix: matrixOf(list, 0) };
    }),
  );
  const identity = { p: range(nuclei.length), matrix: identityMatrix(n, true) };
  const isIdentity = ({ p }: { p: number[] }): boolean => p.join() === identity.p.join();
  const listed = [given.find(isIdentity) ?? identity, ...given.filter((own) => !isIdentity(own))];
  const [group, whole] = [listed.map(({ p }) => p), listed.map(({ matrix }) => matrix)];
  const table = productTable(group);
  const joins = (i: number, j: number): boolean =>
    whole.some(({ data }) => Math.hypot(data[2 * (i * n + j)], data[2 * (i * n + j) + 1]) > TOLERANCE);
  const energies = states.map(({ energy }, k) => below(['states', k, 'energy'], () => energyOf(energy)));
  const energyIn = (members: readonly number[]): number => total(members.map((i) => energies[i])) / members.length;
  const sets = components(n, (i, j) => joins(i, j) || joins(j, i)).sort((a, b) => energyIn(a) - energyIn(b));
  const levels = sets.map((members) => {
    const matrices = whole.map((matrix) => submatrix(matrix, members, members));
    if (table.flat().includes(-1) || !(representationError(table, matrices) < TOLERANCE))
      throw new JobError(
        ['permutations'],
        `are not a unitary representation of a group, on the states ${members.join(', ')}`,
      );
    const { J, parity } = states[members[0]];
    return { J, parity, energy: energyIn(members), matrices: exactRepresentation(table, matrices) };
  });

  const operators: Operator[] = [];
  const parts = new Map<string, DenseMatrix>();
  /** Of a pair in either order; exchanging the indices of a tensor changes the sign of its rank 1. */
  const placed = (kind: OperatorKind, given: readonly number[], rank: number) => {
    const operator = { kind, sites: given.toSorted((a, b) => a - b) };
    return { operator, key: `${keyOf(operator)} ${rank}`, sign: given[0] > given[1] ? minusOneTo(rank) : 1 };
  };
  const found = tensors.map(({ kind, sites: names, rank, unit, elements: list }, k) =>
    below(['tensors', k], () => {
      const sites = names.map(siteOf);
      if (new Set(sites).size !== (SITES[kind] ?? 0))
        throw new JobError(['sites'], `must name ${SITES[kind] ?? 'no'} nuclei`);
      if (!ranksOf(kind).includes(rank)) throw new JobError(['rank'], 'must be 1, for a vector');
      if (kind === 'quadrupole' && nuclei[sites[0]].spin < 1)
        throw new JobError(['sites'], 'a quadrupole needs a spin of at least 1');
      const scale = unitRatio(unit, OPERATOR_UNITS[kind]);
      if (scale === undefined) throw new JobError(['unit'], `must be one such as ${OPERATOR_UNITS[kind]}`);
      const { operator, key, sign } = placed(kind, sites, rank);
      if (!operators.some((own) => keyOf(own) === keyOf(operator))) operators.push(operator);
      const [matrix, earlier] = [matrixOf(list, rank, sign * scale), parts.get(key)];
      parts.set(key, earlier ? combination([1, 1], [earlier, matrix]) : matrix);
      return { ...operator, rank, key };
    }),
  );
  found.forEach(({ kind, sites, rank, key }, k) => {
    const matrix = parts.get(key) as DenseMatrix;
    const size = Math.max(
      ...found.filter((own) => own.kind === kind).map((own) => largest(parts.get(own.key)?.data ?? [])),
    );
    const mirrored = adjoint(matrix);
    const shift = kind === 'electric-dipole' ? 0 : rank;
    mirrored.data.forEach(
      (own, at) =>
        (mirrored.data[at] = own * minusOneTo(states[Math.floor(at / (2 * n))].J - states[(at >> 1) % n].J + shift)),
    );
    if (distance(matrix, mirrored) > TOLERANCE * size)
      throw new JobError(['tensors', k], 'makes H not Hermitian; both triangles must be listed, and agree');
    group.forEach((p, g) => {
      const image = placed(
        kind,
        sites.map((site) => p[site]),
        rank,
      );
      const moved = times(image.sign, la.multiply(whole[g], la.multiply(matrix, whole[g], { b: 'adjoint' })));
      if (distance(moved, parts.get(image.key) ?? complexMatrix(n, n)) > 10 * TOLERANCE * size)
        throw new JobError(['tensors', k], 'breaks the permutation symmetry of the nuclei');
    });
  });

  return {
    nuclei,
    group,
    levels,
    operators,
    reduced(operator, rank, bra, ket) {
      const matrix = parts.get(`${keyOf(operators[operator])} ${rank}`);
      return matrix && submatrix(matrix, sets[bra], sets[ket]);
    },
  };
}

function energyOf(text: string): number {
  const { numbers, unit } = splitQuantity(text);
  if (numbers.length !== 1) throw new JobError([], 'must be one energy, such as "64.156 cm-1"');
  return (numbers[0] * unitScale(unit, 'energy')) / KILOHERTZ;
}

/** Of some of the levels. */
export function writeElements(
  { nuclei, group, levels, operators, reduced }: Molecule,
  kept: readonly number[],
): string {
  const starts = kept.map((_, k) => total(kept.slice(0, k).map((level) => sizeOf(levels[level]))));
  const listed = (matrix: DenseMatrix | undefined, a: number, b: number): Elements =>
    range(matrix ? matrix.rows * matrix.columns : 0).flatMap((at): Elements => {
      const { columns, data } = matrix as DenseMatrix;
      const [re, im] = data.subarray(2 * at, 2 * at + 2);
      return Math.hypot(re, im) > 1e-12
        ? [[starts[a] + Math.floor(at / columns), starts[b] + (at % columns), re, im]]
        : [];
    });
  const names = (sites: readonly number[]): string[] => sites.map((site) => nuclei[site].name);
  const sections = {
    states: kept.flatMap((level) => {
      const { J, parity, energy } = levels[level];
      return range(sizeOf(levels[level])).map(() => ({ J, parity, energy: `${energy / KHZ_PER_WAVENUMBER} cm-1` }));
    }),
    permutations: group.map((p, g) => ({
      order: names(p),
      elements: kept.flatMap((level, a) => listed(levels[level].matrices[g], a, a)),
    })),
    tensors: operators
      .flatMap(({ kind, sites }, operator) =>
        ranksOf(kind).map((rank) => ({
          kind,
          sites: names(sites),
          rank,
          unit: OPERATOR_UNITS[kind],
          elements: kept.flatMap((bra, a) => kept.flatMap((ket, b) => listed(reduced(operator, rank, bra, ket), a, b))),
        })),
      )
      .filter((tensor) => tensor.elements.length > 0),
  };
  const lines = Object.entries(sections).map(
    ([key, rows]) => ` "${key}": [\n${rows.map((row) => `  ${JSON.stringify(row)}`).join(',\n')}\n ]`,
  );
  return `{\n "format": ${FORMAT},\n${lines.join(',\n')}\n}\n`;
}
