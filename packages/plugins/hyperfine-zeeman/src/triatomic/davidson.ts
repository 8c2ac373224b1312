/** The lowest eigenpairs of a real operator, by block Davidson (Liu 1978). */
import {
  addMultiple,
  fromRows,
  inner,
  joined,
  multiple,
  range,
  realMatrix,
  realMatrixOf,
  rowsOf,
  submatrix,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';

export interface Search {
  /** Both take vectors as rows. */
  apply(rows: DenseMatrix): DenseMatrix;
  /** Nearly (H − E)⁻¹, with one energy for each row. */
  precondition(rows: DenseMatrix, energies: readonly number[]): DenseMatrix;
  /** Only the states below it must converge. */
  readonly limit: number;
  /** For the energy that the next step could still gain. */
  readonly tolerance: number;
}

const MOST_STEPS = 60;

/** As many as `start` has orthonormal rows. */
export function lowestStates(
  start: DenseMatrix,
  search: Search,
  la: LinearAlgebra,
): { energies: number[]; states: DenseMatrix } {
  const { rows: count, columns: n } = start;
  let [basis, images] = [start, search.apply(start)];
  for (let step = 0; ; step++) {
    const { values, vectors } = la.eigenHermitian(la.multiply(basis, images, { b: 'transpose' }));
    const weights = submatrix(vectors, range(basis.rows), range(count));
    const [states, acted] = [basis, images].map((own) => la.multiply(weights, own, { a: 'transpose' }));
    const energies = [...values.subarray(0, count)];
    const residuals = rowsOf(acted).map((own, k) =>
      addMultiple(own.slice(), -values[k], states.data.subarray(k * n, (k + 1) * n)),
    );
    const corrections = rowsOf(search.precondition(fromRows(residuals, n), energies)).flatMap((own, k) => {
      const gain = inner(own, residuals[k]);
      return gain < search.tolerance || values[k] - 4 * gain > search.limit
        ? []
        : [multiple(inner(own, own) ** -0.5, own)];
    });
    if (basis.rows > 5 * count) [basis, images] = [states, acted];
    const fresh = orthonormal(fromRows(step < MOST_STEPS ? corrections : [], n), basis, la);
    if (fresh.rows === 0) return { energies, states };
    [basis, images] = [
      [basis, fresh],
      [images, search.apply(fresh)],
    ].map(([a, b]) => realMatrix(a.rows + b.rows, n, joined([a.data, b.data])));
  }
}

/** What the rows add to the space of an orthonormal basis. */
function orthonormal(rows: DenseMatrix, basis: DenseMatrix, la: LinearAlgebra): DenseMatrix {
  addMultiple(rows.data, -1, la.multiply(la.multiply(rows, basis, { b: 'transpose' }), basis).data);
  const { values, vectors } = la.eigenHermitian(la.multiply(rows, rows, { b: 'transpose' }));
  // What is kept is large enough for one projection to leave it orthogonal to 1e-12.
  const kept = range(rows.rows).filter((k) => values[k] > 1e-4);
  return la.multiply(
    realMatrixOf(kept.length, rows.rows, (k, i) => vectors.data[i * rows.rows + kept[k]] / Math.sqrt(values[kept[k]])),
    rows,
  );
}
