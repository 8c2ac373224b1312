/** Real symmetric tridiagonal matrices: the diagonal `d`, and `e`, whose last entry is zero. */

const MOST_SWEEPS = 40;

/** Root-free QL with Wilkinson's shift (Parlett 1980). The values replace `d`, unsorted. It gives 0 if it fails. */
// prettier-ignore
export function eigenvalues(d: usize, e: usize, squares: usize, n: i32, least: f64): i32 {
  const end = usize(n - 1) << 3;
  for (let q: usize = 0; q <= end; q += 8) store<f64>(squares + q, load<f64>(e + q) * load<f64>(e + q));
  for (let first: usize = 0, sweeps = 0; first < end; ) {
    let last = first;
    while (last < end && load<f64>(squares + last) > least * least) last += 8;
    if (last === first) {
      first += 8;
      sweeps = 0;
      continue;
    }
    if (++sweeps > MOST_SWEEPS) return 0;
    const root = sqrt(load<f64>(squares + first)), top = load<f64>(d + first);
    const half = (load<f64>(d + first, 8) - top) / (2 * root);
    const shift = top - root / (half + copysign(sqrt(half * half + 1), half));
    let cosine = 1.0, sine = 0.0, gamma = load<f64>(d + last) - shift, pivot = gamma * gamma;
    for (let q = last; q > first; q -= 8) {
      const square = load<f64>(squares + q - 8), own = load<f64>(d + q - 8), length = pivot + square;
      const earlier = gamma, atNode = cosine * square;
      store<f64>(squares + q, sine * length);
      cosine = pivot / length;
      sine = square / length;
      gamma = cosine * (own - shift) - sine * earlier;
      store<f64>(d + q, earlier + (own - gamma));
      pivot = pivot > 1e-200 * length ? gamma * gamma * (length / pivot) : atNode;
    }
    store<f64>(squares + first, sine * pivot);
    store<f64>(d + first, shift + gamma);
  }
  return 1;
}

/** Twisted factorisations, for two values at a time. `vectors` gets columns, and `scratch` has 6n + 2 numbers. */
// prettier-ignore
export function eigenvectors(vectors: usize, d: usize, e: usize, values: usize, scratch: usize, n: i32, least: f64): void {
  const row = usize(n) << 3, end = row - 8;
  // The ratios of neighbouring components, as elimination from the top and from the bottom gives them.
  const down = scratch, up = down + 2 * row + 16, x = up + 2 * row;
  const zero = f64x2.splat(0), one = f64x2.splat(1), tiny = f64x2.splat(least), tail = f64x2.splat(1e-60);
  v128.store(down + 2 * row, zero);
  for (let pair: usize = 0; pair < row; pair += 16) {
    const k = min(pair, row - 16), value = v128.load(values + k);
    let above = zero, below = zero;
    v128.store(up + 2 * end, zero);
    for (let i: usize = 0, j = end; j > 0; i += 8, j -= 8) {
      const p = f64x2.sub(f64x2.sub(value, v128.load64_splat(d + i)), above), a = v128.load64_splat(e + i);
      const q = f64x2.sub(f64x2.sub(value, v128.load64_splat(d + j)), below), b = v128.load64_splat(e + j - 8);
      const r = f64x2.div(a, v128.bitselect(tiny, p, f64x2.eq(p, zero)));
      const s = f64x2.div(b, v128.bitselect(tiny, q, f64x2.eq(q, zero)));
      v128.store(down + 2 * i, r, 16);
      v128.store(up + 2 * j - 16, s);
      above = f64x2.mul(a, r);
      below = f64x2.mul(b, s);
    }
    let twist = zero, smallest = f64x2.splat(Infinity), place = zero;
    above = zero;
    for (let i: usize = 0; i < row; i += 8) {
      const a = v128.load64_splat(e + i), rest = f64x2.add(above, f64x2.mul(a, v128.load(up + 2 * i)));
      const residual = f64x2.abs(f64x2.add(f64x2.sub(v128.load64_splat(d + i), value), rest));
      twist = v128.bitselect(place, twist, f64x2.lt(residual, smallest));
      smallest = f64x2.pmin(smallest, residual);
      above = f64x2.mul(a, v128.load(down + 2 * i, 16));
      place = f64x2.add(place, one);
    }
    let own = zero, square = zero;
    for (let i = row; i > 0; i -= 8) {
      place = f64x2.sub(place, one);
      own = v128.bitselect(one, f64x2.mul(own, v128.load(down + 2 * i)), f64x2.eq(place, twist));
      // Products of the far tails would be subnormal, and slow.
      own = v128.and(own, f64x2.gt(f64x2.abs(own), tail));
      v128.store(x + 2 * i - 16, own);
    }
    for (let i: usize = 0; i < row; i += 8) {
      own = v128.bitselect(v128.and(own, f64x2.gt(f64x2.abs(own), tail)), v128.load(x + 2 * i), f64x2.gt(place, twist));
      v128.store(x + 2 * i, own);
      square = f64x2.add(square, f64x2.mul(own, own));
      own = f64x2.mul(own, v128.load(up + 2 * i));
      place = f64x2.add(place, one);
    }
    const scale = f64x2.div(one, f64x2.sqrt(square));
    for (let i: usize = 0; i < row; i += 8) v128.store(vectors + i * usize(n) + k, f64x2.mul(scale, v128.load(x + 2 * i)));
  }
}
