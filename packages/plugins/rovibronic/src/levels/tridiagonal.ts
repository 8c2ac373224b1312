/**
 * Wang blocks of the A reduction are tridiagonal, and their levels are well apart. So QL iteration gives the values, and a
 * twisted factorisation each vector (Parlett and Dhillon 1997), in n² steps in place of n³.
 */

/** Vectors overlap by the rounding error over the gap, as a share of the whole span. */
const LEAST_GAP = 1e-5;
const MOST_SWEEPS = 40;

function isTridiagonal(matrix: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++)
    for (let at = i * n + i + 2, end = (i + 1) * n; at < end; at++) if (matrix[at] !== 0) return false;
  return true;
}

/** Implicit QL with Wilkinson's shift. It overwrites both arrays. */
function eigenvalues(d: Float64Array, e: Float64Array, least: number): Float64Array | undefined {
  const n = d.length;
  for (let first = 0, sweeps = 0; first < n - 1;) {
    let last = first;
    while (last < n - 1 && Math.abs(e[last]) > least) last++;
    if (last === first) {
      first++;
      sweeps = 0;
      continue;
    }
    if (++sweeps > MOST_SWEEPS) return undefined;
    const half = (d[first + 1] - d[first]) / (2 * e[first]);
    let g = d[last] - d[first] + e[first] / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + 1));
    let sine = 1;
    let cosine = 1;
    let moved = 0;
    for (let i = last - 1; i >= first; i--) {
      const f = sine * e[i];
      const b = cosine * e[i];
      const length = (e[i + 1] = Math.sqrt(f * f + g * g));
      if (length === 0) return undefined;
      sine = f / length;
      cosine = g / length;
      const below = d[i + 1] - moved;
      const r = (d[i] - below) * sine + 2 * cosine * b;
      moved = sine * r;
      d[i + 1] = below + moved;
      g = cosine * r - b;
    }
    d[first] -= moved;
    e[first] = g;
    e[last] = 0;
  }
  return d.sort();
}

function eigenvectors(d: Float64Array, e: Float64Array, values: Float64Array, least: number): Float64Array {
  const n = d.length;
  const vectors = new Float64Array(n * n);
  // The ratios of neighbouring components, as elimination from the top and from the bottom gives them.
  const [down, up, x] = [0, 1, 2].map(() => new Float64Array(n + 1));
  for (let k = 0; k < n; k++) {
    const value = values[k];
    for (let i = 0, j = n - 1; j > 0; i++, j--) {
      down[i + 1] = -e[i] / (d[i] - value + (i > 0 ? e[i - 1] * down[i] : 0) || least);
      up[j - 1] = -e[j - 1] / (d[j] - value + e[j] * up[j] || least);
    }
    let twist = 0;
    for (let i = 0, smallest = Infinity; i < n; i++) {
      const residual = Math.abs(d[i] - value + (i > 0 ? e[i - 1] * down[i] : 0) + e[i] * up[i]);
      if (residual >= smallest) continue;
      smallest = residual;
      twist = i;
    }
    let square = (x[twist] = 1);
    for (let i = twist; i > 0; i--) square += (x[i - 1] = down[i] * x[i]) * x[i - 1];
    for (let i = twist; i < n - 1; i++) square += (x[i + 1] = up[i] * x[i]) * x[i + 1];
    const scale = 1 / Math.sqrt(square);
    // Products of the far tails would be subnormal, and slow.
    for (let i = 0; i < n; i++) if (Math.abs(x[i]) > 1e-60) vectors[i * n + k] = scale * x[i];
  }
  return vectors;
}

/** Of a real symmetric matrix; vectors are in columns. Nothing comes back where a dense solver must serve. */
export function solveTridiagonal(
  matrix: Float64Array,
  n: number,
  withVectors: boolean,
): { values: Float64Array; vectors?: Float64Array } | undefined {
  if (!isTridiagonal(matrix, n)) return undefined;
  const [d, e] = [new Float64Array(n), new Float64Array(n)];
  let size = 0;
  for (let i = 0; i < n; i++) {
    d[i] = matrix[i * n + i];
    e[i] = i < n - 1 ? matrix[i * n + i + 1] : 0;
    size = Math.max(size, Math.abs(d[i]) + Math.abs(e[i]));
  }
  const values = eigenvalues(d.slice(), e.slice(), Number.EPSILON * size);
  if (!values || !withVectors) return values && { values };
  for (let i = 1; i < n; i++) if (!(values[i] - values[i - 1] > LEAST_GAP * size)) return undefined;
  return { values, vectors: eigenvectors(d, e, values, Number.EPSILON * size) };
}
