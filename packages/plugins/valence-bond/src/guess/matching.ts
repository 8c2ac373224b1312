import { bitsOf } from '@spindrift/fermions';
import { range, realMatrixOf } from '@spindrift/numerics';
import { entry, rowsFrom, stacked, type Algebra, type Matrix } from '../algebra.js';

/** For each row of a square matrix its column, so that the sum of the magnitudes is greatest. Ties keep the order. */
export function bestAssignment(overlap: Matrix): number[] {
  const { rows: n } = overlap;
  const [sums, choices] = [new Float64Array(2 ** n), new Int32Array(2 ** n)];
  for (let used = 1; used < 2 ** n; used++) {
    const columns = bitsOf(used);
    const row = columns.length - 1;
    for (const j of columns) {
      const sum = sums[used ^ (1 << j)] + Math.abs(entry(overlap, row, j)) + (j === row ? 1e-6 : 0);
      if (sum >= sums[used]) [sums[used], choices[used]] = [sum, j];
    }
  }
  let used = 2 ** n - 1;
  return range(n)
    .map(() => {
      const choice = choices[used];
      used ^= 1 << choice;
      return choice;
    })
    .reverse();
}

/** The active orbitals in the given order, each with a positive overlap with its guess. */
export function arranged(orbitals: Matrix, guess: Matrix, order: readonly number[], algebra: Algebra): Matrix {
  const core = orbitals.rows - guess.rows;
  const overlap = algebra.overlaps(guess, rowsFrom(orbitals, core));
  const active = realMatrixOf(
    guess.rows,
    guess.columns,
    (q, i) => (entry(overlap, q, order[q]) < 0 ? -1 : 1) * entry(orbitals, core + order[q], i),
  );
  return stacked(rowsFrom(orbitals, 0, core), active);
}
