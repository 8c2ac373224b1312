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

function packed({ rows, data }: DenseMatrix, workspace: Workspace): number {
  const blocks = workspace.float64(8 * Math.ceil(rows / 4) * rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < rows; j++) {
      const at = 2 * (4 * ((i >> 2) * rows + j) + (i & 3));
      blocks[at] = data[2 * (i * rows + j)];
      blocks[at + 1] = data[2 * (i * rows + j) + 1];
    }
  }
  return address(blocks);
}

/** The gates of even steps and of odd steps. Their orders are opposite, which makes the error of second order. */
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
    return order.map(({ a, b, forth }): Gate => {
      const matrix = embeddedLinearAlgebra.multiply(forth, kronecker(factors[a], factors[b]));
      [factors[a], factors[b]] = [back[a], back[b]];
      const [slow, fast] = [a, b].map((site) => 16 * statesOf(spins.slice(site + 1)));
      const size = matrix.rows;
      const offsets = workspace.int32(
        Array.from({ length: size }, (_, k) => Math.floor(k / sizes[b]) * slow + (k % sizes[b]) * fast),
      );
      return [
        packed(matrix, workspace),
        address(offsets),
        size,
        workspace.reserve(16 * size),
        sizes[a] * slow,
        slow,
        sizes[b] * fast,
        fast,
      ];
    });
  });
}
