/** Powder averages of a cluster that is small enough to diagonalise. */
import type { TaskContext } from '@spindrift/core';
import { added, apart } from '../arrays.js';
import { MUON_LIFETIME } from '../constants.js';
import { lifetimeAverage } from '../hopping/lifetime.js';
import { LineSum, sumOfLines } from '../static/lines.js';
import type { StaticFunction } from '../static/static-function.js';
import { statesOf, type Cluster } from './cluster.js';
import { slopeTransform, spectrum, type Batch } from './diagonalise.js';
import { overPowder, type Averaged, type Specimen } from './powder.js';
import { VIEWS, type Crystallite } from './view.js';

export type Runner = Pick<TaskContext, 'reduce' | 'map'>;

/** Powder averages converge to this many times the tolerance. */
export const POWDER_SLACK = 100;
const UNIT_OPERATIONS = 2e8;
/** Two grids are compared at so many times. */
const PROBES = 512;

export function diagonalisationCost({ spins }: Cluster): number {
  const n = statesOf(spins);
  return 30 * n ** 3 + 800 * n ** 2 + 5e4;
}

function batchesOf({ cluster, view }: Specimen, crystallites: readonly Crystallite[]): Batch[] {
  const length = Math.ceil(UNIT_OPERATIONS / diagonalisationCost(cluster));
  return Array.from({ length: Math.ceil(crystallites.length / length) }, (_, i) => ({
    cluster,
    view,
    crystallites: crystallites.slice(i * length, (i + 1) * length),
  }));
}

export function exactStatic(
  specimen: Specimen,
  horizon: number,
  tolerance: number,
  { reduce }: Runner,
  frozenSize?: number,
): Promise<Averaged<StaticFunction>> {
  const { size } = VIEWS[specimen.view];
  const probed = (average: StaticFunction): Float64Array[] => average.deficit(horizon / PROBES, PROBES + 1);
  return overPowder(
    specimen,
    {
      cost: diagonalisationCost(specimen.cluster),
      agreements: 1,
      async average(crystallites) {
        const inputs = batchesOf(specimen, crystallites).map((batch) => ({ ...batch, horizon }));
        const total = await reduce(spectrum, inputs, (sum, pages) => sum.merge(pages), new LineSum(size, horizon));
        return sumOfLines(total.lines(), size, horizon);
      },
      compare: (coarse, fine) => ({
        difference: apart(probed(coarse), probed(fine)),
        allowed: POWDER_SLACK * tolerance,
      }),
    },
    frozenSize,
  );
}

export function exactIntegral(
  specimen: Specimen,
  hopRate: number,
  tolerance: number,
  { map }: Runner,
  frozenSize?: number,
): Promise<Averaged<number>> {
  const p = 1 / MUON_LIFETIME + hopRate;
  return overPowder(
    specimen,
    {
      cost: diagonalisationCost(specimen.cluster),
      // Two single numbers may agree by chance, or because both grids miss a narrow resonance.
      agreements: 2,
      async average(crystallites) {
        const parts = await map(
          slopeTransform,
          batchesOf(specimen, crystallites).map((batch) => ({ ...batch, p })),
        );
        return lifetimeAverage(
          parts.reduce((sum, part) => added(sum, 1, part)),
          hopRate,
        );
      },
      compare: (coarse, fine) => ({ difference: Math.abs(fine - coarse), allowed: POWDER_SLACK * tolerance }),
    },
    frozenSize,
  );
}
