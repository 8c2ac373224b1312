/** The lowest levels of a sector, from those of its blocks. */
import { partitionOf, type Cluster, type Partition, type StateSearch } from '@spindrift/clusters';
import type { TaskContext } from '@spindrift/core';
import { degeneracyWidth, range, total } from '@spindrift/numerics';
import type { Sector } from './sector.js';
import { findStates, isCut, searchFor, shiftOf, withWholeLevel, type FoundStates, type StatesUnit } from './states.js';

export interface SectorPlan {
  readonly cluster: Cluster;
  readonly blocks: readonly (Partition['blocks'][number] & { readonly copies: number })[];
  /** One for each distinct block. */
  readonly units: readonly StatesUnit[];
}

export function planOf(
  cluster: Cluster,
  { numbers, irreps, isWhole }: Pick<Sector, 'numbers' | 'isWhole'> & { irreps: Parameters<typeof partitionOf>[1] },
  { count, ...search }: Omit<StateSearch, 'method'>,
  method: string,
): SectorPlan {
  const { distinct, blocks } = partitionOf(cluster, irreps, 'm', numbers);
  const copiesOf = (dimension: number): number => (isWhole ? dimension : 1);
  const units = distinct.map((block) => {
    const own = Math.min(block.dimension, Math.ceil(count / copiesOf(block.irrep.dimension)));
    return { cluster, block, search: searchFor(cluster, block, { ...search, count: own }, method) };
  });
  return { cluster, blocks: blocks.map((block) => ({ ...block, copies: copiesOf(block.irrep.dimension) })), units };
}

/** Ascending, with every copy. */
export function levelsOf(
  { cluster, blocks }: SectorPlan,
  found: readonly FoundStates[],
): { energy: number; residual: number }[] {
  return blocks
    .flatMap((block) => {
      const { energies, residuals } = found[block.solvedAs];
      const levels = energies.map((energy, k) => ({
        energy: energy + shiftOf(cluster, block),
        residual: residuals[k],
      }));
      return range(block.copies).flatMap(() => levels);
    })
    .sort((a, b) => a.energy - b.energy);
}

/** The blocks that hold the lowest level. */
export function groundBlocks(plan: SectorPlan, found: readonly FoundStates[]): SectorPlan['blocks'] {
  const { cluster, blocks, units } = plan;
  const top = levelsOf(plan, found)[0].energy + degeneracyWidth(units[0].search.tolerance) * cluster.size;
  return blocks.filter((block) => found[block.solvedAs].energies[0] + shiftOf(cluster, block) <= top);
}

export const CUT_LEVEL =
  'the lowest level has more degenerate states than were kept, so the mean over them is incomplete';

export type Measurements = Pick<StatesUnit, 'pairs' | 'subsystem'>;

/** Finds the levels of each sector, and measures the lowest. A sector of several blocks solves those of that level again. */
export async function solveSectors(
  plans: readonly SectorPlan[],
  wanted: Measurements,
  context: Pick<TaskContext, 'map' | 'warn'>,
) {
  const measures = Boolean(wanted.pairs ?? wanted.subsystem);
  const measuring = (unit: StatesUnit): StatesUnit => withWholeLevel({ ...unit, ...wanted });
  async function solve(lists: readonly (readonly StatesUnit[])[]): Promise<FoundStates[][]> {
    const units = lists.flat();
    const found = await context.map(findStates, units);
    if (units.some((unit, k) => isCut(unit, found[k]))) context.warn(CUT_LEVEL);
    return lists.map(({ length }) => found.splice(0, length));
  }

  const first = await solve(plans.map(({ units }) => (measures && units.length === 1 ? units.map(measuring) : units)));
  const grounds = plans.map((plan, s) => groundBlocks(plan, first[s]));
  const again = plans.map(({ units }, s) =>
    measures && units.length > 1 ? [...new Set(grounds[s].map(({ solvedAs }) => solvedAs))] : [],
  );
  const second = await solve(
    again.map((some, s) =>
      some.map((k) => plans[s].units[k]).map((unit) => measuring({ ...unit, search: { ...unit.search, count: 1 } })),
    ),
  );
  return plans.map((plan, s) => {
    const ground = grounds[s].map(({ solvedAs, copies }) => ({
      copies,
      ...(second[s][again[s].indexOf(solvedAs)] ?? first[s][solvedAs]),
    }));
    const degeneracy = total(ground.map((part) => part.copies * part.degeneracy));
    return {
      levels: levelsOf(plan, first[s]),
      degeneracy,
      correlations: (wanted.pairs ?? []).map(
        (_, p) => total(ground.map((part) => part.copies * total(part.correlations[p]))) / degeneracy,
      ),
      entropy: ground[0].entropy ?? 0,
    };
  });
}
