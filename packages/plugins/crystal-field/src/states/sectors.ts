/** Eigenbases that fall into blocks of determinants. */
import type { SignedPermutation } from '@spindrift/fermions';
import { complexMatrix, zeroMatrix } from '@spindrift/numerics';
import type { DenseMatrix, Eigensystem, LinearAlgebra, SparseMatrix } from '@spindrift/numerics';

export interface Sector extends Eigensystem {
  /** The determinant of each row of `vectors`. */
  readonly members: readonly number[];
}

export interface States {
  /** Ascending. */
  readonly values: Float64Array;
  /** Complex, with a row for each determinant. */
  readonly vectors: DenseMatrix;
}

/** The determinants of each key, by rising key. */
export function groupsOf(keys: readonly number[]): number[][] {
  const groups = new Map([...new Set(keys)].sort((a, b) => a - b).map((key) => [key, new Array<number>()]));
  for (const [i, key] of keys.entries()) groups.get(key)?.push(i);
  return [...groups.values()];
}

/** Where each determinant stands among the members, or −1. */
export function placesOf(members: readonly number[], dimension: number): Int32Array {
  const places = new Int32Array(dimension).fill(-1);
  for (const [place, member] of members.entries()) places[member] = place;
  return places;
}

export function blockOf(operator: SparseMatrix, rows: readonly number[], columns: readonly number[]): DenseMatrix {
  const { rowStart, column, real, imaginary } = operator;
  const places = placesOf(columns, operator.columns);
  const block = zeroMatrix(rows.length, columns.length, imaginary !== undefined);
  for (const [i, row] of rows.entries()) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (places[column[k]] < 0) continue;
      const at = i * columns.length + places[column[k]];
      block.data[imaginary ? 2 * at : at] += real[k];
      if (imaginary) block.data[2 * at + 1] += imaginary[k];
    }
  }
  return block;
}

export function gathered({ columns, data }: DenseMatrix, members: readonly number[]): DenseMatrix {
  const part = complexMatrix(members.length, columns);
  for (let i = 0; i < members.length; i++)
    part.data.set(data.subarray(2 * members[i] * columns, 2 * (members[i] + 1) * columns), 2 * i * columns);
  return part;
}

/** The time-reversed states, which lie in other determinants. */
export function mirrored({ members, values, vectors }: Sector, { image, sign }: SignedPermutation): Sector {
  const data = vectors.data.slice();
  const width = data.length / members.length;
  for (let at = 0; at < data.length; at++)
    data[at] *= (vectors.complex && at & 1 ? -1 : 1) * sign[members[Math.floor(at / width)]];
  return { members: members.map((i) => image[i]), values, vectors: { ...vectors, data } };
}

export function valuesOf(sectors: readonly Pick<Sector, 'values'>[]): Float64Array {
  return Float64Array.from(sectors.flatMap(({ values }) => [...values])).sort();
}

export function lowestOf(sectors: readonly Sector[], count: number, dimension: number): States {
  const chosen = sectors
    .flatMap((sector) => Array.from(sector.values, (value, column) => ({ sector, value, column })))
    .sort((a, b) => a.value - b.value)
    .slice(0, count);
  const states = complexMatrix(dimension, chosen.length);
  for (const sector of sectors) {
    const { members, vectors } = sector;
    const places = [...chosen.keys()].filter((i) => chosen[i].sector === sector);
    for (const [row, member] of members.entries()) {
      for (const i of places) {
        const [from, to] = [row * vectors.columns + chosen[i].column, 2 * (member * chosen.length + i)];
        states.data[to] = vectors.data[vectors.complex ? 2 * from : from];
        if (vectors.complex) states.data[to + 1] = vectors.data[2 * from + 1];
      }
    }
  }
  return { values: Float64Array.from(chosen, ({ value }) => value), vectors: states };
}

/** (H₀ − shift)⁻¹ on each column, with no denominator below `floor`. The sectors are the eigenbasis of H₀. */
export function resolved(
  sectors: readonly Sector[],
  x: DenseMatrix,
  shifts: ArrayLike<number>,
  floor: number,
  la: LinearAlgebra,
): DenseMatrix {
  const { rows, columns } = x;
  const y = complexMatrix(rows, columns);
  for (const { members, values, vectors } of sectors) {
    const own = la.multiply(vectors, gathered(x, members), { a: 'adjoint' });
    for (let j = 0, at = 0; j < values.length; j++)
      for (let i = 0; i < columns; i++, at += 2) {
        const factor = 1 / Math.max(floor, values[j] - shifts[i]);
        own.data[at] *= factor;
        own.data[at + 1] *= factor;
      }
    const { data } = la.multiply(vectors, own);
    for (let i = 0; i < members.length; i++)
      y.data.set(data.subarray(2 * i * columns, 2 * (i + 1) * columns), 2 * members[i] * columns);
  }
  return y;
}
