/** The products of rovibrational and spin functions that the Pauli principle allows, and the names of levels. */
import { JobError, kronecker, type JobPath } from '@spindrift/core';
import { embeddedLinearAlgebra as la, range, submatrix, total, type DenseMatrix } from '@spindrift/numerics';
import { mean } from '../matrices.js';
import type { Level } from '../molecule.js';
import type { LevelName } from '../schema.js';
import type { SpinSpace } from './spin-space.js';

/** As columns over [partner][multiplet of total spin I]: the range of the mean of sign(P)·P. */
export function allowedStates({ matrices }: Level, spins: SpinSpace, I: number): DenseMatrix {
  const { values, vectors } = la.eigenHermitian(mean(matrices.map((own, g) => kronecker(own, spins.permuted(I, g)))));
  return submatrix(
    vectors,
    range(values.length),
    range(values.length).filter((k) => values[k] > 0.5),
  );
}

/** The number of allowed spin states for each M_J, from the characters. */
export function spinWeight({ matrices }: Level, spins: SpinSpace): number {
  const trace = ({ rows, data }: DenseMatrix): number => total(range(rows).map((i) => data[2 * i * (rows + 1)]));
  const characters = spins.totals.flatMap((I) =>
    matrices.map((own, g) => (2 * I + 1) * trace(own) * trace(spins.permuted(I, g))),
  );
  return Math.abs(Math.round(total(characters) / matrices.length));
}

/** The place of a level in the list, if it is there. */
export function placeOf({ J, index }: LevelName, levels: readonly Level[], spins: SpinSpace): number | undefined {
  return range(levels.length)
    .filter((k) => levels[k].J === J && spinWeight(levels[k], spins) > 0)
    .at(index);
}

export function findLevel(
  name: LevelName,
  path: JobPath,
  levels: readonly Level[],
  spins: SpinSpace,
  remedy = '',
): number {
  const place = placeOf(name, levels, spins);
  if (place !== undefined) return place;
  const own = levels.filter(({ J }) => J === name.J);
  const count = own.filter((level) => spinWeight(level, spins) > 0).length;
  const reason =
    count > 0
      ? `J = ${name.J} has ${count} allowed ${count > 1 ? 'levels' : 'level'}, counted from 0`
      : own.length > 0
        ? `the Pauli principle forbids every level of J = ${name.J}`
        : `there is no level of J = ${name.J}`;
  throw new JobError(path, `does not exist: ${reason}${remedy}`);
}
