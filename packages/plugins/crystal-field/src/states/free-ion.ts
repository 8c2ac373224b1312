/** The free ion keeps J and M_J: the block of the lowest |M_J| holds every multiplet once, and J₊ gives the others. */
import { embeddedLinearAlgebra, raising, range, realMatrix, submatrix } from '@spindrift/numerics';
import type { DenseMatrix, LinearAlgebra } from '@spindrift/numerics';
import type { Site } from '../system/site.js';
import { overlaps } from './blocks.js';
import { configurationOf, type Configuration } from './configuration.js';
import { hamiltonianOf, NO_FIELD, withoutCrystalField } from './hamiltonian.js';
import { blockOf, groupsOf, mirrored, type Sector } from './sectors.js';

export interface MultipletSector extends Sector {
  readonly M: number;
  /** Of each column, falling. */
  readonly J: readonly number[];
}

export const lowestM = ({ n }: { readonly n: number }): number => (n % 2) / 2;

/** j from j(j + 1). */
export const momentumOf = (square: number): number => Math.round(Math.sqrt(1 + 4 * square) - 1) / 2;

/** The determinants of each M_J, from the lowest that is not negative. */
function projectionsOf(configuration: Configuration): number[][] {
  const { mL, mS } = configuration;
  return configuration.kept('projections', () =>
    groupsOf(mL.map((m, i) => m + mS[i])).filter(([i]) => mL[i] + mS[i] >= 0),
  );
}

/** Bases of the states of each J in the block of the lowest M_J, by falling J. */
function basesOfJ(configuration: Configuration): { J: number; basis: DenseMatrix }[] {
  return configuration.kept('bases of J', () => {
    const [members, above = []] = projectionsOf(configuration);
    const M = lowestM(configuration);
    const step = blockOf(configuration.ladder(1, 1, 1), above, members);
    const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(overlaps(step, step, embeddedLinearAlgebra));
    const J = Array.from(values, (value) => momentumOf(value + M * (M + 1)));
    return groupsOf(J)
      .reverse()
      .map((columns) => ({ J: J[columns[0]], basis: submatrix(vectors, range(members.length), columns) }));
  });
}

export function multipletsOf(site: Site, la: LinearAlgebra): MultipletSector {
  const configuration = configurationOf(site);
  const [members] = projectionsOf(configuration);
  const size = members.length;
  const H = blockOf(hamiltonianOf(withoutCrystalField(site), NO_FIELD), members, members);
  const [values, vectors, J] = [new Float64Array(size), realMatrix(size, size), new Array<number>()];
  for (const { J: own, basis } of basesOfJ(configuration)) {
    const solved = la.eigenHermitian(overlaps(basis, la.multiply(H, basis), la));
    const { columns, data } = la.multiply(basis, solved.vectors);
    values.set(solved.values, J.length);
    for (let row = 0; row < size; row++)
      vectors.data.set(data.subarray(row * columns, (row + 1) * columns), row * size + J.length);
    J.push(...new Array<number>(columns).fill(own));
  }
  return { members, values, vectors, J, M: lowestM(site) };
}

function raised(configuration: Configuration, below: MultipletSector, members: readonly number[]): MultipletSector {
  const { rowStart, column, real } = configuration.ladder(1, 1, 1);
  const size = members.length;
  const places = new Map(below.members.map((member, i) => [member, i]));
  const factors = Float64Array.from(members, (_, i) => 1 / raising(below.J[i], below.M));
  const [from, to] = [below.vectors.data, new Float64Array(size * size)];
  for (const [row, member] of members.entries()) {
    for (let k = rowStart[member]; k < rowStart[member + 1]; k++) {
      const [source, element] = [(places.get(column[k]) ?? 0) * below.members.length, real[k]];
      for (let i = 0; i < size; i++) to[row * size + i] += element * factors[i] * from[source + i];
    }
  }
  return {
    members,
    values: below.values.subarray(0, size),
    vectors: realMatrix(size, size, to),
    J: below.J.slice(0, size),
    M: below.M + 1,
  };
}

/** The whole eigenbasis of the free ion. A fit of the crystal field finds the last one kept. */
export function freeIonOf(site: Site, la: LinearAlgebra): MultipletSector[] {
  const configuration = configurationOf(site);
  const last = configuration.kept<{ key?: string; sectors: MultipletSector[] }>('free ion', () => ({ sectors: [] }));
  const key = [la.name, site.basis, site.kappa * site.zeta, ...site.slater].join();
  if (last.key !== key) {
    const upper = [multipletsOf(site, la)];
    for (const members of projectionsOf(configuration).slice(1))
      upper.push(raised(configuration, upper[upper.length - 1], members));
    const lower = upper
      .filter(({ M }) => M > 0)
      .map((sector) => ({ ...sector, ...mirrored(sector, configuration.reversal('time')), M: -sector.M }));
    Object.assign(last, { key, sectors: [...upper, ...lower] });
  }
  return last.sectors;
}
