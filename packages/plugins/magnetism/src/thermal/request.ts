/** What the methods compute at each field, and where it stands in the array that they return. */
import type { Direction } from '@spindrift/magnetic-response';
import type { Molecule } from '../system/molecule.js';

export type Quantity = 'moment' | 'entropy' | 'heatCapacity';

export interface Request {
  readonly temperatures: Float64Array;
  /** Without it, `moment` may be left at zero. */
  readonly wantsMoment: boolean;
  /** ∂M/∂B in μ_B/T: along the field, or the six elements xx, xy, xz, yy, yz, zz. */
  readonly slopes?: 'along' | 'tensor';
  /** Outside zero field, a method for which it is costly may leave it missing. */
  readonly isSlopeOptional?: boolean;
  /** The share of each centre in the moment along the field. */
  readonly wantsCentres?: boolean;
  readonly wantsVector?: boolean;
  /** The first-order change of one quantity under each of these changes of the molecule. */
  readonly changes?: { readonly of: Quantity; readonly under: readonly Molecule[] };
}

/** Rows of one value for each temperature. A sampled method appends the same again for each jackknife replica. */
export type Sums = Float64Array;

export const ROW = { moment: 0, entropy: 1, heatCapacity: 2, slopes: 3 };
export const TENSOR_ELEMENTS = [
  [0, 0],
  [0, 1],
  [0, 2],
  [1, 1],
  [1, 2],
  [2, 2],
];

/** The first row of each further part, and the number of rows. */
export function layoutOf(
  request: Request,
  { centres: { length } }: Pick<Molecule, 'centres'>,
): Record<'centres' | 'vector' | 'changes' | 'rows', number> {
  const centres = ROW.slopes + (request.slopes === 'tensor' ? 6 : request.slopes ? 1 : 0);
  const vector = centres + (request.wantsCentres ? length : 0);
  const changes = vector + (request.wantsVector ? 3 : 0);
  return { centres, vector, changes, rows: changes + (request.changes?.under.length ?? 0) };
}

export function rowOf(sums: Sums, row: number, { temperatures: { length } }: Request): Float64Array {
  return sums.subarray(row * length, (row + 1) * length);
}

/** For each field, the weighted sum over the directions. */
export type Evaluate = (directions: readonly Direction[], fields: readonly number[]) => Promise<Sums[]>;

export function addTo(total: Float64Array, part: Float64Array, factor = 1): Float64Array {
  for (let i = 0; i < total.length; i++) total[i] += factor * part[i];
  return total;
}

/** The standard error of the first of these, from the others. */
export function jackknife([, ...replicas]: readonly Float64Array[]): Float64Array | undefined {
  const { length } = replicas;
  return replicas.at(0)?.map((_, i) => {
    const mean = replicas.reduce((sum, values) => sum + values[i], 0) / length;
    return Math.sqrt(((length - 1) / length) * replicas.reduce((sum, values) => sum + (values[i] - mean) ** 2, 0));
  });
}

export function replicasOf(sums: Sums, length: number): Sums[] {
  return Array.from({ length: sums.length / length }, (_, r) => sums.subarray(r * length, (r + 1) * length));
}
