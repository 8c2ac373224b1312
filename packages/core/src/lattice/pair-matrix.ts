import { JobError } from '../job/error.js';

export type Rows = readonly ArrayLike<number>[];

/** The non-zero M_ij with i < j, of a matrix that is symmetric or fills only one triangle. */
export function matrixPairs(
  rows: Rows,
  sites: number,
  warn: (message: string) => void,
): { i: number; j: number; factor: number }[] {
  const sized = `the ${sites} sites need ${sites} rows of ${sites} numbers`;
  const uneven = rows.findIndex(({ length }) => length !== sites);
  if (uneven >= 0) throw new JobError([], `row ${uneven} has ${rows[uneven].length} numbers, but ${sized}`);
  if (rows.length !== sites) throw new JobError([], `has ${rows.length} rows, but ${sized}`);

  let [upper, lower, diagonal] = [0, 0, 0];
  for (let i = 0; i < sites; i++) {
    for (let j = 0; j < sites; j++) {
      const size = Math.abs(rows[i][j]);
      if (!Number.isFinite(size)) throw new JobError([], `row ${i} has no number in column ${j}; ${sized}`);
      if (i === j) diagonal = Math.max(diagonal, size);
      else if (i < j) upper = Math.max(upper, size);
      else lower = Math.max(lower, size);
    }
  }
  if (diagonal > 0) warn('the diagonal of the coupling matrix is not zero, and is ignored');

  const pairs: { i: number; j: number; factor: number }[] = [];
  for (let i = 0; i < sites; i++) {
    for (let j = i + 1; j < sites; j++) {
      if (upper > 0 && lower > 0 && Math.abs(rows[i][j] - rows[j][i]) > 1e-9 * upper) {
        throw new JobError(
          [],
          `row ${i} has ${rows[i][j]} in column ${j}, but row ${j} has ${rows[j][i]} in column ${i}; the matrix must be symmetric, or fill only one triangle`,
        );
      }
      const factor = upper > 0 ? rows[i][j] : rows[j][i];
      if (factor !== 0) pairs.push({ i, j, factor });
    }
  }
  return pairs;
}
