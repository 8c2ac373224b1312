/** The lowest products of the centres' own zero-field eigenstates, on which all terms are projected. */
import { forEachElement, Hamiltonian, zeemanBasis, type Coupling } from '@spindrift/core';
import {
  complexMatrix,
  embeddedLinearAlgebra,
  sparseToDense,
  type DenseMatrix,
  type Eigensystem,
} from '@spindrift/numerics';
import { stateCount, type Block } from '../model.js';

type Visit = (row: number, column: number, re: number, im: number) => void;
type Subspace = NonNullable<Block['subspace']>;

export interface Space {
  readonly states: number;
  /** Visits the elements of an operator on a few sites. */
  forEachElement(sites: readonly number[], local: DenseMatrix, visit: Visit): void;
}

/** Of the zero-field terms within some sites. The vectors are complex. */
export function ownStates(
  { spins, couplings }: Pick<Block, 'spins' | 'couplings'>,
  sites: readonly number[],
): Eigensystem {
  const own = couplings
    .filter((coupling) => coupling.sites.every((site) => sites.includes(site)))
    .map((coupling) => ({ ...coupling, sites: coupling.sites.map((site) => sites.indexOf(site)) }) as Coupling);
  const hamiltonian = new Hamiltonian(
    sites.map((site) => spins[site]),
    own,
  );
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(
    sparseToDense(hamiltonian.matrix(zeemanBasis(hamiltonian.spins))),
  );
  if (vectors.complex) return { values, vectors };
  const widened = complexMatrix(vectors.rows, vectors.rows);
  vectors.data.forEach((value, at) => (widened.data[2 * at] = value));
  return { values, vectors: widened };
}

/** With the level of each centre, ascending. */
function lowestProducts(centres: readonly Eigensystem[], count: number): { energy: number; levels: number[] }[] {
  return centres.reduce(
    (kept, { values }) =>
      kept
        .flatMap(({ energy, levels }) =>
          Array.from(values, (value, level) => ({ energy: energy + value, levels: [...levels, level] })),
        )
        .sort((a, b) => a.energy - b.energy)
        .slice(0, count),
    [{ energy: 0, levels: [] as number[] }],
  );
}

/** Whether the last state that is kept has the energy of the first that is not. */
export function splitsLevel(block: Block, { size, centres }: Subspace): boolean {
  const own = centres.map((sites) => ownStates(block, sites));
  const products = lowestProducts(own, size + 1);
  const scale = own.reduce((sum, { values }) => sum + values[values.length - 1] - values[0], 0);
  return products.length > size && products[size].energy - products[size - 1].energy <= 1e-11 * scale;
}

/** The product of one column of each matrix, as (re, im). */
function productOf(factors: readonly DenseMatrix[], columns: readonly number[]): number[] {
  return factors.reduce(
    (left, { rows, data }, k) => {
      const product = [];
      for (let p = 0; p < left.length; p += 2)
        for (let q = 2 * columns[k]; q < data.length; q += 2 * rows)
          product.push(left[p] * data[q] - left[p + 1] * data[q + 1], left[p] * data[q + 1] + left[p + 1] * data[q]);
      return product;
    },
    [1, 0],
  );
}

export function subspaceOf(block: Block, { size, centres }: Subspace): Space {
  const own = centres.map((sites) => ownStates(block, sites));
  const products = lowestProducts(own, size).map(({ levels }) => levels);
  return {
    states: products.length,
    forEachElement(sites, local, visit) {
      const touched = centres.flatMap((each, k) => (each.some((site) => sites.includes(site)) ? [k] : []));
      const within = touched.flatMap((k) => centres[k]);
      const spins = within.map((site) => block.spins[site]);
      const labels = products.map((levels) => touched.map((k) => levels[k]).join());
      const spectators = products.map((levels) => levels.filter((_, k) => !touched.includes(k)).join());
      const distinct = [...new Set(labels)];
      const columns = labels.map((label) => distinct.indexOf(label));
      const [rows, count] = [stateCount(spins), distinct.length];
      const [states, images] = [complexMatrix(rows, count), complexMatrix(rows, count)];
      distinct.forEach((label, column) =>
        productOf(
          touched.map((k) => own[k].vectors),
          label.split(',').map(Number),
        ).forEach((value, at) => (states.data[2 * ((at >> 1) * count + column) + (at & 1)] = value)),
      );
      forEachElement(
        zeemanBasis(spins),
        sites.map((site) => within.indexOf(site)),
        local,
        (row, column, re, im) => {
          for (let k = 0, p = 2 * row * count, q = 2 * column * count; k < count; k++, p += 2, q += 2) {
            images.data[p] += re * states.data[q] - im * states.data[q + 1];
            images.data[p + 1] += re * states.data[q + 1] + im * states.data[q];
          }
        },
      );
      const { data } = embeddedLinearAlgebra.multiply(states, images, { a: 'adjoint' });
      columns.forEach((p, row) =>
        columns.forEach((q, column) => {
          const at = 2 * (p * count + q);
          if (spectators[row] === spectators[column]) visit(row, column, data[at], data[at + 1]);
        }),
      );
    },
  };
}
