/** The states of one J and parity. The Coriolis coupling joins the K: first in their contracted bases, then on the grid. */
import {
  addMultiple,
  fromRows,
  joined,
  raising,
  range,
  realMatrix,
  realMatrixOf,
  rowsOf,
  submatrix,
  total,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { elementsOf, expanded, type Contracted } from './contract.js';
import { lowestStates } from './davidson.js';
import { pointsOf, type Grid } from './grid.js';
import { reducedMasses } from './jacobi.js';

export interface Accuracy {
  /** States are wanted below this energy; those a `margin` above are followed too. */
  readonly limit: number;
  readonly margin: number;
  readonly tolerance: number;
}

/** The first space has the states of the lowest diagonal elements, and at least so many. */
const FIRST_SPACE = 100;

/** 1/(2μr²) times the factor of each j, from the js of one K to those of another, on rows over [r][j] or [R][r][j]. */
function overRSquared(grid: Grid, from: readonly number[], to: readonly number[], factor: (j: number) => number) {
  const scales = pointsOf(grid.r).map((r) => 1 / (2 * reducedMasses(grid.masses)[0] * r * r));
  const [places, factors] = [to.map((j) => from.indexOf(j)), Float64Array.from(to, factor)];
  return ({ rows, columns, data }: DenseMatrix): DenseMatrix => {
    const result = realMatrix(rows, (columns / from.length) * to.length);
    for (let line = 0, at = 0; at < result.data.length; line++)
      for (let k = 0, scale = scales[line % scales.length]; k < to.length; k++, at++)
        if (places[k] >= 0) result.data[at] = scale * factors[k] * data[line * from.length + places[k]];
    return result;
  };
}

/** Rows that are made of one part for each K. */
function partsOf(rows: DenseMatrix, widths: readonly number[]): DenseMatrix[] {
  return widths.map((width, k) => {
    const start = total(widths.slice(0, k));
    return fromRows(
      rowsOf(rows).map((row) => row.subarray(start, start + width)),
      width,
    );
  });
}

function wholeOf(parts: readonly DenseMatrix[]): DenseMatrix {
  const rows = parts.map(rowsOf);
  return fromRows(
    range(parts[0].rows).map((k) => joined(rows.map((own) => own[k]))),
    total(parts.map(({ columns }) => columns)),
  );
}

/** H among the K, from what it does to rows: within one K, and to the next above and below. */
type Step = (K: number, rows: DenseMatrix) => DenseMatrix;

function withRotation(
  J: number,
  Ks: readonly number[],
  widths: readonly number[],
  [vibration, rotation, up, down]: readonly Step[],
) {
  const coriolis = (K: number): number => -raising(J, K) * (K === 0 ? Math.SQRT2 : 1);
  return (rows: DenseMatrix): DenseMatrix => {
    const parts = partsOf(rows, widths);
    const images = Ks.map((K, k) => {
      const image = vibration(K, parts[k]);
      if (K < J) addMultiple(image.data, J * (J + 1) - K * (K + 1), rotation(K, parts[k]).data);
      if (K < J) addMultiple(image.data, coriolis(K), down(K, parts[k + 1]).data);
      if (k > 0) addMultiple(image.data, coriolis(K - 1), up(K - 1, parts[k - 1]).data);
      return image;
    });
    return wholeOf(images);
  };
}

/** Gives the solver of any J up to the last K. Its states have a part over [R][r][j] for each of the Ks. */
export function rotating(grid: Grid, blocks: readonly Contracted[], la: LinearAlgebra) {
  const same = blocks.map(({ js }) => overRSquared(grid, js, js, () => 1));
  const [up, down] = [0, 1].map((from) =>
    range(blocks.length - 1).map((K) =>
      overRSquared(grid, blocks[K + from].js, blocks[K + 1 - from].js, (j) => raising(j, K)),
    ),
  );
  const rotation = up.map((_, K) => elementsOf(blocks[K], blocks[K], same[K], la));
  const coriolis = up.map((act, K) => elementsOf(blocks[K + 1], blocks[K], act, la));
  const contracted: Step[] = [
    (K, { rows, columns, data }) =>
      realMatrixOf(rows, columns, (k, i) => data[k * columns + i] * blocks[K].energies[i]),
    (K, rows) => la.multiply(rows, rotation[K]),
    (K, rows) => la.multiply(rows, coriolis[K], { b: 'transpose' }),
    (K, rows) => la.multiply(rows, coriolis[K]),
  ];
  const onGrid: Step[] = [
    (K, rows) => blocks[K].apply(rows),
    ...[same, up, down].map(
      (acts): Step =>
        (K, rows) =>
          acts[K](rows),
    ),
  ];

  return (J: number, Ks: readonly number[], { limit, margin, tolerance }: Accuracy) => {
    const inverse = (gap: number): number => 1 / Math.max(3 * margin, gap);
    const sizes = Ks.map((K) => blocks[K].energies.length);
    const apply = withRotation(J, Ks, sizes, contracted);
    const diagonal = joined(
      Ks.map((K) =>
        blocks[K].energies.map(
          (own, i, { length }) => own + (K < J ? (J * (J + 1) - K * (K + 1)) * rotation[K].data[i * (length + 1)] : 0),
        ),
      ),
    );
    const lowest = range(diagonal.length)
      .sort((a, b) => diagonal[a] - diagonal[b])
      .slice(0, FIRST_SPACE + 3 * diagonal.filter((own) => own < limit + margin).length);
    const space = realMatrixOf(lowest.length, diagonal.length, (k, i) => Number(i === lowest[k]));
    const first = la.eigenHermitian(submatrix(apply(space), range(lowest.length), lowest));
    const count = first.values.filter((value) => value < limit + 2 * margin).length;
    const start = la.multiply(submatrix(first.vectors, range(lowest.length), range(count)), space, { a: 'transpose' });
    const precondition = ({ rows, columns, data }: DenseMatrix, energies: readonly number[]): DenseMatrix =>
      realMatrixOf(rows, columns, (k, i) => data[k * columns + i] * inverse(diagonal[i] - energies[k]));
    const rough = lowestStates(start, { apply, precondition, limit: limit + margin / 4, tolerance: 1e-6 * margin }, la);

    const followed = range(count).filter((k) => rough.energies[k] < limit + margin / 4);
    const guesses = partsOf(submatrix(rough.states, followed, range(diagonal.length)), sizes).map((part, k) =>
      expanded(blocks[Ks[k]], part, la),
    );
    const widths = guesses.map(({ columns }) => columns);
    const { energies, states } = lowestStates(
      wholeOf(guesses),
      {
        apply: withRotation(J, Ks, widths, onGrid),
        precondition: (rows, own) =>
          wholeOf(
            partsOf(rows, widths).map((part, k) =>
              blocks[Ks[k]].precondition(part, (energy, row) => inverse(energy - own[row])),
            ),
          ),
        limit,
        tolerance,
      },
      la,
    );
    return { energies: energies.filter((energy) => energy < limit), parts: partsOf(states, widths).map(rowsOf) };
  };
}
