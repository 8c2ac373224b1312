// Rows of quaternions, two at a time: 64 bytes hold the pairs of their four parts. `one` is the address of the first
// part of a single quaternion in such a row.

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function minus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** row_j −= one·conj(x_j) */
function subtractOuter(row: usize, bytes: usize, one: usize, x: usize): void {
  const a0 = v128.load64_splat(one),
    a1 = v128.load64_splat(one, 16),
    a2 = v128.load64_splat(one, 32),
    a3 = v128.load64_splat(one, 48);
  for (const end = row + bytes; row < end; row += 64, x += 64) {
    const b0 = v128.load(x),
      b1 = v128.load(x, 16),
      b2 = v128.load(x, 32),
      b3 = v128.load(x, 48);
    v128.store(row, minus(minus(minus(minus(v128.load(row), a0, b0), a1, b1), a2, b2), a3, b3));
    v128.store(row, minus(plus(minus(plus(v128.load(row, 16), a0, b1), a1, b0), a2, b3), a3, b2), 16);
    v128.store(row, plus(minus(minus(plus(v128.load(row, 32), a0, b2), a1, b3), a2, b0), a3, b1), 32);
    v128.store(row, minus(minus(plus(plus(v128.load(row, 48), a0, b3), a1, b2), a2, b1), a3, b0), 48);
  }
}

/** p_j += conj(row_j)·one */
function addMirrored(row: usize, bytes: usize, one: usize, p: usize): void {
  const b0 = v128.load64_splat(one),
    b1 = v128.load64_splat(one, 16),
    b2 = v128.load64_splat(one, 32),
    b3 = v128.load64_splat(one, 48);
  for (const end = row + bytes; row < end; row += 64, p += 64) {
    const a0 = v128.load(row),
      a1 = v128.load(row, 16),
      a2 = v128.load(row, 32),
      a3 = v128.load(row, 48);
    v128.store(p, plus(plus(plus(plus(v128.load(p), a0, b0), a1, b1), a2, b2), a3, b3));
    v128.store(p, plus(minus(minus(plus(v128.load(p, 16), a0, b1), a1, b0), a2, b3), a3, b2), 16);
    v128.store(p, minus(minus(plus(plus(v128.load(p, 32), a0, b2), a1, b3), a2, b0), a3, b1), 32);
    v128.store(p, minus(plus(minus(plus(v128.load(p, 48), a0, b3), a1, b2), a2, b1), a3, b0), 48);
  }
}

function addLanes(at: usize, pair: v128): void {
  store<f64>(at, load<f64>(at) + f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1));
}

/** one += Σ row_j·u_j */
function addProduct(row: usize, bytes: usize, one: usize, u: usize): void {
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  for (const end = row + bytes; row < end; row += 64, u += 64) {
    const a0 = v128.load(row),
      a1 = v128.load(row, 16),
      a2 = v128.load(row, 32),
      a3 = v128.load(row, 48),
      b0 = v128.load(u),
      b1 = v128.load(u, 16),
      b2 = v128.load(u, 32),
      b3 = v128.load(u, 48);
    s0 = f64x2.add(s0, minus(minus(minus(f64x2.mul(a0, b0), a1, b1), a2, b2), a3, b3));
    s1 = f64x2.add(s1, minus(plus(plus(f64x2.mul(a0, b1), a1, b0), a2, b3), a3, b2));
    s2 = f64x2.add(s2, plus(plus(minus(f64x2.mul(a0, b2), a1, b3), a2, b0), a3, b1));
    s3 = f64x2.add(s3, plus(minus(plus(f64x2.mul(a0, b3), a1, b2), a2, b1), a3, b0));
  }
  addLanes(one, s0);
  addLanes(one + 16, s1);
  addLanes(one + 32, s2);
  addLanes(one + 48, s3);
}

function offsetOf(i: i32): usize {
  return usize(((i >> 1) << 6) + ((i & 1) << 3));
}

/** A −= v·wᴴ + w·vᴴ on row i, which holds the entries left of the diagonal and a zero to fill the last pair. */
export function updateRow(row: usize, i: i32, diagonal: usize, v: usize, w: usize): void {
  const bytes = usize((i + 1) >> 1) << 6,
    own = offsetOf(i),
    d = diagonal + (usize(i) << 3);
  subtractOuter(row, bytes, v + own, w);
  subtractOuter(row, bytes, w + own, v);
  for (let at = own; at < own + 64; at += 16) {
    store<f64>(d, load<f64>(d) - 2 * load<f64>(v + at) * load<f64>(w + at));
    if (i & 1) store<f64>(row + at, 0);
  }
}

/** The share of row i and its mirror image in p += A·u. */
export function multiplyRow(row: usize, i: i32, diagonal: usize, u: usize, p: usize): void {
  const bytes = usize((i + 1) >> 1) << 6,
    own = offsetOf(i),
    d = load<f64>(diagonal + (usize(i) << 3));
  addMirrored(row, bytes, u + own, p);
  addProduct(row, bytes, p + own, u);
  for (let at = own; at < own + 64; at += 16) store<f64>(p + at, load<f64>(p + at) + d * load<f64>(u + at));
}
