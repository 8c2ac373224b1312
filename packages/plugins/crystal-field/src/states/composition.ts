/** The weights of states in each term, J and M_J, averaged over each level. */
import { diagonalOf } from '@spindrift/magnetic-response';
import { range, type LinearAlgebra } from '@spindrift/numerics';
import type { Site } from '../system/site.js';
import { overlaps } from './blocks.js';
import { configurationOf } from './configuration.js';
import { freeIonOf, lowestM } from './free-ion.js';
import { multipletStates } from './hund.js';
import { levelMeans } from './lowest.js';
import { gathered, type States } from './sectors.js';
import { termWeights, weightsIn } from './terms.js';

/** The coordinates J and M_J. */
export function momentaOf(site: Site): { J: number[]; mJ: number[] } {
  const [least, most] = [lowestM(site), configurationOf(site).largestJ];
  return { J: range(least, most + 1), mJ: range(-most, most + 1) };
}

/** Each list has one weight for each state. */
export function compositionOf(site: Site, { values, vectors }: States, la: LinearAlgebra) {
  const means = (weights: Float64Array = new Float64Array(values.length)): number[] => levelMeans(values, weights);
  const { J, mJ } = momentaOf(site);
  const sectors = freeIonOf(site, la);
  const inJ = weightsIn(
    sectors.map((sector) => ({ ...sector, labels: sector.J })),
    vectors,
    la,
  );
  const inM = new Map(sectors.map(({ M, members }) => [M, gathered(vectors, members)]));
  const hund = overlaps(multipletStates(site), vectors, la);
  return {
    terms: Object.fromEntries(
      [...termWeights(configurationOf(site), vectors, la)].map(([symbol, weights]) => [symbol, means(weights)]),
    ),
    J: J.map((own) => means(inJ.get(own))),
    mJ: mJ.map((own) => inM.get(own)).map((rows) => means(rows && diagonalOf(rows, rows))),
    multiplet: means(diagonalOf(hund, hund)),
  };
}
