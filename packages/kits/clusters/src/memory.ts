/** What the work on one block needs, known before it starts. */
import { total } from '@spindrift/numerics';
import type { Block } from './blocks.js';
import type { Cluster } from './cluster.js';
import { canCouple } from './coupled.js';
import { configurationCounts, dimensionCounter } from './dimensions.js';
import { MOST_CODES } from './orbits.js';

/** Of the 4 GB that the kernels of one thread can address. */
export const KERNEL_BYTES = 3.5e9;
const BASE_BYTES = 2e7;

export interface Cost {
  readonly bytes: number;
  /** The part of them in kernel memory, which cannot pass `KERNEL_BYTES`. */
  readonly kernelBytes: number;
  readonly operations: number;
}

export function canNumber(spins: readonly number[]): boolean {
  return spins.reduce((all, spin) => all * (2 * spin + 1), 1) <= MOST_CODES;
}

const elementCounts = new WeakMap<Cluster['terms'], number>();

/** Off the diagonal, on average. The diagonal of each term is about one of its elements in a row. */
function elementsInRow(terms: Cluster['terms']): number {
  const filled = ({ matrix }: Cluster['terms'][number]): number =>
    matrix.data.filter((x) => x !== 0).length / matrix.rows;
  const count = elementCounts.get(terms) ?? total(terms.map(filled).map((own) => Math.max(own - 1, own / 4)));
  elementCounts.set(terms, count);
  return count;
}

/** The sizes of the symmetric basis in which a block is worked on. */
export function footprintOf({ spins, terms }: Cluster, block: Block) {
  const { irrep, spin, isReal } = block;
  const states = spin === undefined ? block.dimension : dimensionCounter(spins)(irrep, { m: spin });
  const perRow = 1 + irrep.dimension * elementsInRow(terms);
  return {
    states,
    perRow,
    vector: states * (isReal ? 8 : 16),
    basis: BASE_BYTES + (20 * states) / irrep.dimension,
    matrix: states * perRow * (isReal ? 12 : 20),
  };
}

/** All levels, with or without their vectors. */
export function denseCost(cluster: Cluster, block: Block, withVectors: boolean): Cost {
  const { dimension: n, spin, isReal } = block;
  const { states, basis, vector } = footprintOf(cluster, block);
  const [square, factor] = [n * n * (isReal ? 8 : 16), isReal ? 1 : 4];
  const operations = factor * n ** 3 * (withVectors ? 6 : 2);
  const kernelBytes = basis + square * (withVectors ? 4 : 1);
  if (spin === undefined || (!withVectors && canCouple(cluster, block)))
    return { bytes: kernelBytes + square * (withVectors ? 2 : 1), kernelBytes, operations };
  const highest = total(cluster.spins);
  const configurations = configurationCounts(cluster.spins)[highest - spin];
  const tables = 8 * configurations + 8 * vector + 100 * highest * Math.sqrt(configurations);
  return {
    bytes: basis + tables + 9 * square + (withVectors ? 64 * vector : 0),
    kernelBytes: basis + tables + (withVectors ? 4 : 3) * square,
    operations: operations + factor * 6 * n ** 3 + n * (2 * highest * configurations + 20 * states),
  };
}

/**
 * Lanczos that holds `fixed` vectors, and a basis of `least` to `most` more. The matrix comes before a longer basis,
 * as far as it fits.
 */
export function krylovPlan(cluster: Cluster, block: Block, fixed: number, least = 0, most = least) {
  const { states, perRow, vector, basis, matrix } = footprintOf(cluster, block);
  const copies = block.spin === undefined ? 1 : 2;
  const needed = copies * basis + (fixed + least) * vector;
  const room = Math.max(0, Math.min(KERNEL_BYTES - needed, 1.5 * (2 * copies - 1) * matrix + 1e6));
  const spare = Math.max(0, Math.min(KERNEL_BYTES - needed - room, 2.5e8));
  const capacity = Math.min(most, least + Math.floor(spare / vector));
  const bytes = needed + room + (capacity - least) * vector;
  const cost: Cost = { bytes, kernelBytes: needed, operations: states * (10 * perRow + 30) * copies };
  return { capacity, room, cost };
}
