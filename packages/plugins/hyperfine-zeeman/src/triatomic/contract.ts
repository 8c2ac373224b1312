/** The vibrational problem of one K, contracted in stages: θ at each (r, R), (r, θ) at each R, and then all three. */
import {
  addMultiple,
  address,
  fromRows,
  joined,
  lazyKernels,
  range,
  realMatrix,
  realMatrixOf,
  rowsOf,
  submatrix,
  withWorkspace,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/points.js';
import { jsOf, kineticOf, legendreTable, pointsOf, type Grid } from './grid.js';
import { reducedMasses } from './jacobi.js';

/** Functions of one R, as rows over [r][j], and their share in each three-dimensional state, as columns. */
export interface Slice {
  readonly functions: DenseMatrix;
  readonly shares: DenseMatrix;
}

export interface Contracted {
  readonly js: readonly number[];
  /** For J = K. */
  readonly energies: Float64Array;
  readonly slices: readonly Slice[];
  /** H for J = K, with no contraction, on rows over [R][r][j]. */
  apply(rows: DenseMatrix): DenseMatrix;
  /** Nearly (H − E)⁻¹ on such rows: every function that a stage left out counts with its own mean energy. */
  precondition(rows: DenseMatrix, inverse: (energy: number, row: number) => number): DenseMatrix;
}

const kernels = lazyKernels<Exports>(bytes);

/** The energy below which there are so many. */
function cutOf(energies: readonly Float64Array[], count: number): number {
  const all = Float64Array.from(energies.flatMap((own) => [...own])).sort();
  return all[Math.min(count, all.length) - 1];
}

const countBelow = (values: Float64Array, cut: number): number => values.filter((value) => value <= cut).length;
const firstColumns = (a: DenseMatrix, count: number): DenseMatrix => submatrix(a, range(a.rows), range(count));

/** Makes the overlaps of functions that each sit on one point into H = energies + overlap·kinetic. */
function intoHamiltonian(
  { data, rows }: DenseMatrix,
  places: readonly number[],
  kinetic: DenseMatrix,
  energies: readonly number[],
): void {
  for (let a = 0, at = 0; a < rows; a++) {
    for (let b = 0, row = places[a] * kinetic.rows; b < rows; b++) data[at++] *= kinetic.data[row + places[b]];
    data[a * (rows + 1)] += energies[a];
  }
}

/** `potential` is over [R][r][angle]. */
export function contract(
  grid: Grid,
  potential: Float64Array,
  K: number,
  species: number | undefined,
  la: LinearAlgebra,
): Contracted {
  const [rs, Rs, js] = [pointsOf(grid.r), pointsOf(grid.R), jsOf(grid, K, species)];
  const [[ofr, ofR], n, table] = [reducedMasses(grid.masses), js.length, legendreTable(grid, K, species).data];
  const products = realMatrixOf(
    grid.angles,
    n * n,
    (angle, at) => table[Math.floor(at / n) * grid.angles + angle] * table[(at % n) * grid.angles + angle],
  );
  const bends = rowsOf(la.multiply(realMatrix(Rs.length * rs.length, grid.angles, potential), products)).map(
    (own, point) => {
      const [a, b] = [
        1 / (2 * ofr * rs[point % rs.length] ** 2),
        1 / (2 * ofR * Rs[Math.floor(point / rs.length)] ** 2),
      ];
      js.forEach((j, k) => (own[k * (n + 1)] += j * (j + 1) * (a + b) + (K - K * K) * a));
      return { ...la.eigenHermitian(realMatrix(n, n, own)), own };
    },
  );

  const firstCut = cutOf(
    bends.map(({ values }) => values),
    grid.kept[0],
  );
  const [alongr, alongR] = [kineticOf(grid.r, ofr), kineticOf(grid.R, ofR)];
  const planes = Rs.map((_, R) => {
    const members = rs.flatMap((_, r) => {
      const { values, vectors } = bends[R * rs.length + r];
      return range(countBelow(values, firstCut)).map((k) => ({
        r,
        at: (R * rs.length + r) * n + k,
        energy: values[k],
        row: js.map((_, j) => vectors.data[j * n + k]),
      }));
    });
    const rows = fromRows(
      members.map(({ row }) => row),
      n,
    );
    const H = la.multiply(rows, rows, { b: 'transpose' });
    intoHamiltonian(
      H,
      members.map(({ r }) => r),
      alongr,
      members.map(({ energy }) => energy),
    );
    const spread = realMatrix(members.length, rs.length * n);
    members.forEach(({ r, row }, k) => spread.data.set(row, (k * rs.length + r) * n));
    return { ...la.eigenHermitian(H), spread, places: members.map(({ at }) => at) };
  });

  const secondCut = cutOf(
    planes.map(({ values }) => values),
    grid.kept[1],
  );
  const functions = planes.map(({ values, vectors, spread }) =>
    la.multiply(firstColumns(vectors, countBelow(values, secondCut)), spread, { a: 'transpose' }),
  );
  const all = fromRows(functions.flatMap(rowsOf), rs.length * n);
  const places = functions.flatMap(({ rows }, R) => range(rows).fill(R));
  const H = la.multiply(all, all, { b: 'transpose' });
  intoHamiltonian(
    H,
    places,
    alongR,
    planes.flatMap(({ values }, R) => [...values.subarray(0, functions[R].rows)]),
  );
  const { values, vectors } = la.eigenHermitian(H);
  const kept = range(Math.min(grid.kept[2], values.length));
  const slices = functions.map((own, R) => ({
    functions: own,
    shares: submatrix(
      vectors,
      range(places.length).filter((k) => places[k] === R),
      kept,
    ),
  }));
  const meanKinetic = ({ rows, data }: DenseMatrix, point: number): number => data[point * (rows + 1)];
  const leftOut = joined(
    bends.map((bend, point) =>
      bend.values.map((value) =>
        value <= firstCut
          ? NaN
          : value + meanKinetic(alongr, point % rs.length) + meanKinetic(alongR, Math.floor(point / rs.length)),
      ),
    ),
  );
  const [matrices, turns] = [bends.map(({ own }) => own), bends.map((bend) => bend.vectors.data)].map(joined);
  const backTurns = joined(bends.map((bend) => realMatrixOf(n, n, (i, j) => bend.vectors.data[j * n + i]).data));
  return {
    js,
    energies: values.slice(0, kept.length),
    slices,
    apply(rows) {
      const result = atEachPoint(rows, matrices);
      rowsOf(rows).forEach((row, k) => {
        const into = result.data.subarray(k * row.length, (k + 1) * row.length);
        const planar = realMatrix(Rs.length, rs.length * n, row);
        addMultiple(into, 1, la.multiply(alongR, planar).data);
        addMultiple(
          into,
          1,
          joined(rowsOf(planar).map((own) => la.multiply(alongr, realMatrix(rs.length, n, own)).data)),
        );
      });
      return result;
    },
    precondition(rows, inverse) {
      const divide = (a: DenseMatrix, energyOf: (column: number) => number): DenseMatrix => {
        for (let column = 0; column < a.columns; column++) {
          const energy = energyOf(column);
          if (!Number.isNaN(energy))
            for (let k = 0; k < a.rows; k++) a.data[k * a.columns + column] *= inverse(energy, k);
        }
        return a;
      };
      const all = range(rows.rows);
      const first = divide(atEachPoint(rows, backTurns), (column) => leftOut[column]);
      const seconds = planes.map((plane, R) =>
        divide(la.multiply(submatrix(first, all, plane.places), plane.vectors), (k) =>
          k < functions[R].rows ? NaN : plane.values[k] + meanKinetic(alongR, R),
        ),
      );
      const low = fromRows(
        all.map((k) =>
          joined(seconds.map((own, R) => own.data.subarray(k * own.columns, k * own.columns + functions[R].rows))),
        ),
        values.length,
      );
      const third = rowsOf(
        la.multiply(
          divide(la.multiply(low, vectors), (k) => values[k]),
          vectors,
          { b: 'transpose' },
        ),
      );
      seconds.forEach((own, R) => {
        const start = places.indexOf(R);
        if (start >= 0)
          third.forEach((row, k) => own.data.set(row.subarray(start, start + functions[R].rows), k * own.columns));
        rowsOf(la.multiply(own, planes[R].vectors, { b: 'transpose' })).forEach((row, k) =>
          planes[R].places.forEach((at, member) => (first.data[k * first.columns + at] = row[member])),
        );
      });
      return atEachPoint(first, turns);
    },
  };
}

/** Each point's own matrix, on the index j of rows over [R][r][j]. */
function atEachPoint({ rows, columns, data }: DenseMatrix, matrices: Float64Array): DenseMatrix {
  return withWorkspace((workspace) => {
    const [own, from] = [workspace.float64(matrices), workspace.float64(data)];
    const n = matrices.length / columns;
    const to = workspace.float64(data.length);
    kernels().atEachPoint(address(to), address(from), address(own), rows, columns / n, n);
    return realMatrix(rows, columns, to.slice());
  });
}

/** Between the states of two K, of an operator that keeps R. `act` takes rows of the ket's functions to the bra's [r][j]. */
export function elementsOf(
  bra: Contracted,
  ket: Contracted,
  act: (functions: DenseMatrix) => DenseMatrix,
  la: LinearAlgebra,
): DenseMatrix {
  const images = ket.slices.flatMap(({ functions, shares }, R) =>
    rowsOf(la.multiply(la.multiply(bra.slices[R].functions, act(functions), { b: 'transpose' }), shares)),
  );
  const shares = fromRows(
    bra.slices.flatMap((slice) => rowsOf(slice.shares)),
    bra.energies.length,
  );
  return la.multiply(shares, fromRows(images, ket.energies.length), { a: 'transpose' });
}

/** Rows of coefficients of the states, as rows over [R][r][j]. */
export function expanded({ slices }: Contracted, coefficients: DenseMatrix, la: LinearAlgebra): DenseMatrix {
  const width = slices[0].functions.columns;
  const whole = realMatrix(coefficients.rows, slices.length * width);
  slices.forEach(({ functions, shares }, R) =>
    rowsOf(la.multiply(la.multiply(coefficients, shares, { b: 'transpose' }), functions)).forEach((row, k) =>
      whole.data.set(row, k * whole.columns + R * width),
    ),
  );
  return whole;
}
