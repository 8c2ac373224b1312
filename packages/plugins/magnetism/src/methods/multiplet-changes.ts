/** Derivatives for isotropic clusters with one g: a change only shifts each multiplet, and scales its Zeeman energy. */
import { clusterOf, findGroup, levelShifts, trivialIrrep, type Block, type Cluster } from '@spindrift/clusters';
import { defineKernel, Hamiltonian } from '@spindrift/core';
import type { Context } from '@spindrift/magnetic-response';
import type { Molecule } from '../system/molecule.js';
import { addTo, layoutOf, ROW, rowOf, type Evaluate, type Request } from '../thermal/request.js';
import { ladderSums, type Ladder } from './ladders.js';
import { multipletCounts, quickestIrreps, WORTH_SPLITTING } from './multiplets.js';
import { affordableIrreps, blocksOf } from './symmetric.js';

export const multipletShifts = defineKernel({
  cpu: ({ cluster, block, changes }: { cluster: Cluster; block: Block; changes: Cluster[] }, context) =>
    levelShifts(cluster, block, changes, context),
});

export async function multipletsWithChanges(
  molecule: Molecule,
  request: Request & Required<Pick<Request, 'changes'>>,
  staticField: Parameters<typeof ladderSums>[3],
  context: Context,
): Promise<Evaluate> {
  const { spins } = molecule;
  const { of, under } = request.changes;
  const [cluster, ...all] = [molecule, ...under].map(({ couplings }) => clusterOf(new Hamiltonian(spins, couplings)));
  const changes = all.filter(({ terms }) => terms.length > 0);
  const counts = multipletCounts(spins);
  const irreps = counts.some(({ count }) => count >= WORTH_SPLITTING)
    ? quickestIrreps(cluster, affordableIrreps(molecule, findGroup([cluster, ...changes])))
    : [trivialIrrep(spins.length)];
  const blocks = blocksOf(cluster, irreps, 'spin');
  const found = await context.map(
    multipletShifts,
    blocks.map(({ block }) => ({ cluster, block, changes })),
  );
  const gOf = ({ g }: Molecule): number => g[spins.findIndex((spin) => spin > 0)][2][2];

  /** With `sign` times one change. */
  const sumsWith = (change: number, sign: number): ReturnType<typeof ladderSums> => {
    const place = changes.indexOf(all[change]);
    const ladders = counts.map(({ spin }): Ladder => {
      const levels = found.flatMap(({ energies, shifts }, b) => {
        if (blocks[b].block.spin !== spin) return [];
        const moved = Array.from(energies, (energy, k) => energy + (place < 0 ? 0 : sign * shifts[place][k]));
        return new Array<number[]>(blocks[b].copies).fill(moved).flat();
      });
      const g = gOf(molecule) + sign * gOf(under[change]);
      return { spin, g, energies: Float64Array.from(levels).sort(), shares: [] };
    });
    return ladderSums(ladders, molecule, request, staticField);
  };
  const base = sumsWith(0, 0);
  const sides = under.map((_, change) => [1, -1].map((sign) => ({ sign, sums: sumsWith(change, sign) })));
  const first = layoutOf(request, molecule).changes;
  return (...at) => {
    const totals = base(...at);
    for (const [change, both] of sides.entries())
      for (const { sign, sums } of both)
        sums(...at).forEach((moved, f) =>
          addTo(rowOf(totals[f], first + change, request), rowOf(moved, ROW[of], request), sign / 2),
        );
    return Promise.resolve(totals);
  };
}
