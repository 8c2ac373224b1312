/** J·s as dense matrices, neighbour lists or a convolution, whichever is cheapest. */
import type { Lattice } from '@spindrift/core';
import { realMatrix, SparseBuilder, type DenseMatrix, type SparseMatrix } from '@spindrift/numerics';
import { forEachPair, pairCount, type Modulation, type SpinHalfPart } from '@spindrift/quench';
import { stencilCost, stencilOf, type Stencil } from './first-order/stencil.js';
import type { Problem } from './problem.js';

/** J^ab between all sites, with `element` = 3a + b. */
export interface Block {
  readonly element: number;
  readonly matrix: DenseMatrix | SparseMatrix;
}

export type Coupling = { readonly modulation?: Modulation } & (
  { readonly blocks: readonly Block[] } | { readonly stencil: Stencil }
);

/** How some pairs will be coupled, known before anything is built. */
export interface Choice {
  readonly part: SpinHalfPart;
  readonly form: 'dense' | 'sparse' | 'stencil';
  readonly elements: readonly number[];
  /** For one trajectory, in multiply-adds of a dense product. */
  readonly cost: number;
  readonly bytes: number;
}

/** An entry of a neighbour list costs this many of a dense matrix. */
const SPARSE_COST = 3;
/** While a neighbour list is built, for each entry. */
const SPARSE_BYTES = 80;

function elementsOf({ pairs, repeated }: SpinHalfPart): number[] {
  const found = new Set<number>();
  for (const list of [pairs, repeated])
    for (const { tensor } of list)
      for (let a = 0; a < 3; a++)
        for (let b = 0; b < 3; b++) if (tensor[a][b] !== 0) found.add(3 * a + b).add(3 * b + a);
  return [...found].sort();
}

function matrixChoice(part: SpinHalfPart, sites: number, lattice?: Lattice): Choice {
  const elements = elementsOf(part);
  const [dense, listed] = [elements.length * sites ** 2, elements.length * 2 * pairCount(part, lattice)];
  return SPARSE_COST * listed < dense
    ? { part, elements, form: 'sparse', cost: SPARSE_COST * listed, bytes: SPARSE_BYTES * listed }
    : { part, elements, form: 'dense', cost: dense, bytes: 16 * dense };
}

export function choicesOf({ parts, quench: { model }, options }: Problem): Choice[] {
  const { lattice, spins } = model;
  const choices = parts.flatMap((part): Choice[] => {
    const whole = matrixChoice(part, spins.length, lattice);
    if (!lattice || options.correlationOrder === 2) return [whole];
    const repeated = { ...part, pairs: [] };
    const elements = elementsOf(repeated);
    const stencil = stencilCost(repeated, elements, lattice);
    const rest = matrixChoice({ ...part, repeated: [] }, spins.length);
    return stencil && stencil.cost + rest.cost < whole.cost
      ? [{ part: repeated, elements, form: 'stencil', ...stencil }, rest]
      : [whole];
  });
  return choices.filter(({ elements }) => elements.length > 0);
}

function blockOf({ part, form }: Choice, element: number, sites: number, lattice?: Lattice): Block {
  const [a, b] = [Math.floor(element / 3), element % 3];
  const fill = (add: (row: number, column: number, value: number) => void): void =>
    forEachPair(part, lattice, (i, j, tensor) => {
      add(i, j, tensor[a][b]);
      add(j, i, tensor[b][a]);
    });
  if (form === 'dense') {
    const matrix = realMatrix(sites, sites);
    fill((i, j, value) => (matrix.data[i * sites + j] += value));
    return { element, matrix };
  }
  const builder = new SparseBuilder(sites, sites);
  fill((i, j, value) => builder.add(i, j, value));
  const { rowStart, column, real } = builder.build();
  const lists = { rowStart: Int32Array.from(rowStart), column: Int32Array.from(column), real: Float64Array.from(real) };
  return { element, matrix: { rows: sites, columns: sites, ...lists } };
}

export function couplingsOf(problem: Problem): Coupling[] {
  const { lattice, spins } = problem.quench.model;
  return choicesOf(problem).map((choice) => ({
    modulation: choice.part.modulation,
    ...(choice.form === 'stencil' && lattice
      ? { stencil: stencilOf(choice.part, lattice) }
      : { blocks: choice.elements.map((element) => blockOf(choice, element, spins.length, lattice)) }),
  }));
}

/** Visits the entries that are not zero. */
export function forEachEntry(matrix: Block['matrix'], visit: (i: number, j: number, value: number) => void): void {
  for (let i = 0; i < matrix.rows; i++) {
    if ('data' in matrix) {
      for (let j = 0, at = i * matrix.columns; j < matrix.columns; j++, at++)
        if (matrix.data[at] !== 0) visit(i, j, matrix.data[at]);
    } else
      for (let at = matrix.rowStart[i]; at < matrix.rowStart[i + 1]; at++) visit(i, matrix.column[at], matrix.real[at]);
  }
}
