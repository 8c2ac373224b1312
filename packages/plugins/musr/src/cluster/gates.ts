/**
 * One step of Celio's (1986) product of pair propagators, in the interaction picture of the one-site terms H0:
 * Π e^(−i(H0 + V)τ) e^(iH0τ) over the pair couplings V, after e^(−iH0τ). Only commutators of two V are neglected, so a
 * strong field or quadrupole coupling adds no error.
 */
import { couplingMatrix, kronecker, type Coupling, type Vector } from '@spindrift/core';
import { address, complexMatrix, embeddedLinearAlgebra, identityMatrix, matrixExponential } from '@spindrift/numerics';
import type { DenseMatrix, Workspace } from '@spindrift/numerics';
import { added } from '../arrays.js';
import { statesOf, type Cluster } from './cluster.js';

/** The arguments of `applyGate` after the state and its length. */
export type Gate = readonly [number, number, number, number, number, number, number, number];

/** Each coupled pair of sites, in ascending order. A lone muon is paired with a site that is not there, of spin 0. */
export function pairsOf({ spins, muon, couplings }: Cluster): { sites: [number, number]; couplings: Coupling[] }[] {
  const pairs = new Map<string, ReturnType<typeof pairsOf>[number]>();
  for (const coupling of couplings.filter(({ sites }) => sites.length === 2)) {
    const sites: [number, number] = [Math.min(...coupling.sites), Math.max(...coupling.sites)];
    pairs.set(sites.join(), { sites, couplings: [...(pairs.get(sites.join())?.couplings ?? []), coupling] });
  }
  const list = [...pairs.values()];
  return list.some(({ sites }) => sites.includes(muon)) ? list : [{ sites: [muon, spins.length], couplings: [] }];
}

function sumOf(size: number, matrices: readonly DenseMatrix[]): DenseMatrix {
  return complexMatrix(
    size,
    size,
    matrices.reduce<Float64Array>((sum, { data }) => added(sum, 1, data), new Float64Array(2 * size * size)),
  );
}

/** A matrix on two sites, in their other order. The site that was last has `fast` states. */
function swapped({ rows, data }: DenseMatrix, fast: number): DenseMatrix {
  const moved = (index: number): number => (index % fast) * (rows / fast) + Math.floor(index / fast);
  const result = complexMatrix(rows, rows);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < rows; j++)
      result.data.set(data.subarray(2 * (i * rows + j), 2 * (i * rows + j) + 2), 2 * (moved(i) * rows + moved(j)));
  return result;
}

/** e^(−iHt) */
function evolution({ rows, data }: DenseMatrix, time: number): DenseMatrix {
  const generator = data.map((_, i) => (i % 2 === 0 ? time * data[i + 1] : -time * data[i - 1]));
  return matrixExponential(complexMatrix(rows, rows, generator), embeddedLinearAlgebra);
}

/** The sets of states that a matrix keeps apart, as a mirror plane makes it do. Small sets are joined, up to four states. */
function blocksOf({ rows, data }: DenseMatrix): number[][] {
  const joins = (i: number, j: number): boolean =>
    Math.abs(data[2 * (i * rows + j)]) + Math.abs(data[2 * (i * rows + j) + 1]) > 1e-14;
  const left = new Set(Array(rows).keys());
  const blocks: number[][] = [];
  for (const first of left) {
    const set = [first];
    left.delete(first);
    for (const i of set) for (const j of left) if ((joins(i, j) || joins(j, i)) && left.delete(j)) set.push(j);
    blocks.push(set);
  }
  const joined: number[][] = [];
  for (const set of blocks.sort((a, b) => b.length - a.length)) {
    const roomy = joined.find((other) => other.length + set.length <= 4);
    if (roomy) roomy.push(...set);
    else joined.push(set);
  }
  return joined;
}

function packed({ rows, data }: DenseMatrix, states: readonly number[], workspace: Workspace): number {
  const size = states.length;
  const numbers = workspace.float64(8 * Math.ceil(size / 4) * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const at = 2 * (4 * ((i >> 2) * size + j) + (i & 3));
      numbers[at] = data[2 * (states[i] * rows + states[j])];
      numbers[at + 1] = data[2 * (states[i] * rows + states[j]) + 1];
    }
  }
  return address(numbers);
}

/** The gates of one step, in two opposite orders. Their errors of first order are opposite too, and cancel in the mean. */
export function gatesOf(cluster: Cluster, field: Vector, step: number, workspace: Workspace): Gate[][] {
  const spins = [...cluster.spins, 0];
  const sizes = spins.map((spin) => 2 * spin + 1);
  const ones = sizes.map((size) => identityMatrix(size, true));
  const own = sizes.map((size, site) =>
    sumOf(
      size,
      cluster.couplings
        .filter(({ sites }) => sites.length === 1 && sites[0] === site)
        .map((coupling) => couplingMatrix(coupling, spins, field)),
    ),
  );
  const back = own.map((hamiltonian) => evolution(hamiltonian, -step));
  const pairs = pairsOf(cluster).map(({ sites: [a, b], couplings }) => {
    const parts = couplings.map((coupling) => {
      const matrix = couplingMatrix(coupling, spins, field);
      return coupling.sites[0] === a ? matrix : swapped(matrix, sizes[a]);
    });
    const hamiltonian = sumOf(sizes[a] * sizes[b], [...parts, kronecker(own[a], ones[b]), kronecker(ones[a], own[b])]);
    return { a, b, forth: evolution(hamiltonian, step) };
  });

  return [pairs, pairs.toReversed()].map((order) => {
    // At a site's first gate, its e^(iH0τ) cancels against the step's e^(−iH0τ).
    const factors = [...ones];
    return order.flatMap(({ a, b, forth }) => {
      const matrix = embeddedLinearAlgebra.multiply(forth, kronecker(factors[a], factors[b]));
      [factors[a], factors[b]] = [back[a], back[b]];
      const [slow, fast] = [a, b].map((site) => 16 * statesOf(spins.slice(site + 1)));
      return blocksOf(matrix).map((states): Gate => {
        const offsets = workspace.int32(states.map((k) => Math.floor(k / sizes[b]) * slow + (k % sizes[b]) * fast));
        const local = [
          packed(matrix, states, workspace),
          address(offsets),
          states.length,
          workspace.reserve(16 * states.length),
        ] as const;
        return [...local, sizes[a] * slow, slow, sizes[b] * fast, fast];
      });
    });
  });
}
