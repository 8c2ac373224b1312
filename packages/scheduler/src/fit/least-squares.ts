/** Linear least squares on a few long columns. */

/** A column is dependent if less than this share of it is new. */
const DEPENDENT = 1e-12;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** y += factor·x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
  return y;
}

function rescale(x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

export function scaled(factor: number, x: Float64Array): Float64Array {
  return rescale(x.slice(), factor);
}

/** Takes from `vector` its parts along the orthonormal `q`, and returns their sizes. */
export function orthogonalise(vector: Float64Array, q: readonly Float64Array[]): Float64Array {
  const parts = new Float64Array(q.length);
  for (let i = 0; i < q.length; i++) {
    parts[i] = dot(q[i], vector);
    addScaled(vector, -parts[i], q[i]);
  }
  return parts;
}

/** A = QR. Both are lists of columns. A dependent column of A has a zero column in Q. */
export interface Factors {
  readonly q: readonly Float64Array[];
  readonly r: readonly Float64Array[];
}

/** Modified Gram-Schmidt, with a second pass where the first has cancelled most of a column. */
export function factorise(columns: readonly Float64Array[]): Factors {
  const q: Float64Array[] = [];
  const r = columns.map((column, j) => {
    const [rest, parts, whole] = [column.slice(), new Float64Array(columns.length), norm(column)];
    parts.set(orthogonalise(rest, q));
    let length = j === 0 ? whole : norm(rest);
    if (length < 0.1 * whole) {
      addScaled(parts.subarray(0, j), 1, orthogonalise(rest, q));
      length = norm(rest);
    }
    parts[j] = length > DEPENDENT * whole ? length : 0;
    q.push(rescale(rest, parts[j] && 1 / length));
    return parts;
  });
  return { q, r };
}

/** The x that minimises ‖A x − target‖; it is zero for a dependent column. */
export function solve({ q, r }: Factors, target: Float64Array): Float64Array {
  const x = orthogonalise(target.slice(), q);
  for (let j = q.length - 1; j >= 0; j--) {
    x[j] = r[j][j] && x[j] / r[j][j];
    for (let i = 0; i < j; i++) x[i] -= r[j][i] * x[j];
  }
  return x;
}

/**
 * Least squares in which the first `bounded` unknowns cannot be negative (Lawson and Hanson 1974). `q` spans the columns
 * that are not held at zero.
 */
export function solveNonNegative(
  columns: readonly Float64Array[],
  target: Float64Array,
  bounded: number,
): { x: Float64Array; q: Factors['q'] } {
  const solveWith = (free: readonly number[]): { x: Float64Array; q: Factors['q'] } => {
    const factors = factorise(free.map((j) => columns[j]));
    const x = new Float64Array(columns.length);
    solve(factors, target).forEach((value, i) => (x[free[i]] = value));
    return { x, q: factors.q };
  };
  const negative = ({ x }: { x: Float64Array }): number[] => [...x.keys()].filter((j) => j < bounded && x[j] < 0);
  const all = [...columns.keys()];
  const unbounded = solveWith(all);
  if (negative(unbounded).length === 0) return unbounded;

  let free = all.slice(bounded);
  let best = solveWith(free);
  for (let round = 0; round < 3 * bounded; round++) {
    const rest = columns.reduce((left, column, j) => addScaled(left, -best.x[j], column), target.slice());
    const gains = columns.map((column, j) => (free.includes(j) ? 0 : dot(column, rest) / (norm(column) || 1)));
    const gain = Math.max(...gains);
    if (!(gain > DEPENDENT * norm(target))) break;
    free.push(gains.indexOf(gain));
    let { x } = best;
    for (let blocked; (blocked = negative((best = solveWith(free)))).length > 0;) {
      // Go towards the new solution until the first unknown reaches zero, and hold that one.
      const shares = blocked.map((j) => x[j] / (x[j] - best.x[j]));
      const share = Math.min(...shares);
      x = x.map((value, j) => value + share * (best.x[j] - value));
      free = free.filter((j) => j !== blocked[shares.indexOf(share)]);
    }
  }
  return best;
}
