/** Small dense algebra on row-major f64 arrays. Every size is even, so rows are whole vectors. */

export function at(array: usize, index: i32): usize {
  return array + (usize(index) << 3);
}

export function value(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function set(array: usize, index: i32, x: f64): void {
  store<f64>(array + (usize(index) << 3), x);
}

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The sums of the lanes of a and of b. */
function sums(a: v128, b: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}

/** y ← A·x, for an n × n matrix. */
export function times(y: usize, a: usize, x: usize, n: i32): void {
  const row = usize(n) << 3;
  for (const end = y + row; y < end; y += 16, a += 2 * row) {
    let upper = f64x2.splat(0),
      lower = upper;
    for (let k: usize = 0; k < row; k += 16) {
      const entries = v128.load(x + k);
      upper = inline.always(plus(upper, v128.load(a + k), entries));
      lower = inline.always(plus(lower, v128.load(a + row + k), entries));
    }
    v128.store(y, inline.always(sums(upper, lower)));
  }
}

/** Two rows of `to`, `stride` bytes apart, become the two rows of `left` times the n × n matrix B. */
export function twoRowsTimes(to: usize, stride: usize, left: usize, b: usize, n: i32): void {
  const row = usize(n) << 3;
  for (let column: usize = 0; column < row; column += 32) {
    let a0 = f64x2.splat(0),
      a1 = a0,
      b0 = a0,
      b1 = a0;
    for (let k: usize = 0, from = b + column; k < row; k += 8, from += row) {
      const upper = v128.load64_splat(left + k),
        lower = v128.load64_splat(left + row + k);
      const first = v128.load(from),
        second = v128.load(from, 16);
      a0 = inline.always(plus(a0, upper, first));
      a1 = inline.always(plus(a1, upper, second));
      b0 = inline.always(plus(b0, lower, first));
      b1 = inline.always(plus(b1, lower, second));
    }
    v128.store(to + column, a0);
    v128.store(to + stride + column, b0);
    if (column + 16 === row) break;
    v128.store(to + column, a1, 16);
    v128.store(to + stride + column, b1, 16);
  }
}

/** Brings the largest entry of column k to the diagonal, and leaves its reciprocal there. */
function pivot(a: usize, n: i32, k: i32, pivots: usize): void {
  const row = usize(n) << 3,
    diagonal = at(a, k * n + k);
  let best = k,
    largest: f64 = 0;
  for (let i = k, entry = diagonal; i < n; i++, entry += row) {
    if (abs(load<f64>(entry)) <= largest) continue;
    largest = abs(load<f64>(entry));
    best = i;
  }
  store<i32>(at(pivots, k), best);
  if (best !== k)
    for (let x = at(a, k * n), y = at(a, best * n), end = x + row; x < end; x += 16, y += 16) {
      const kept = v128.load(x);
      v128.store(x, v128.load(y));
      v128.store(y, kept);
    }
  store<f64>(diagonal, 1 / load<f64>(diagonal));
}

/** LU factors with partial pivoting, two columns at a time. `pivots` takes n numbers. */
export function factorise(a: usize, n: i32, pivots: usize): void {
  const row = usize(n) << 3,
    end = at(a, n * n);
  for (let k = 0; k < n; k += 2) {
    const first = at(a, k * n + k),
      second = first + row,
      rest = usize(n - k) << 3;
    pivot(a, n, k, pivots);
    for (let entry = second; entry < end; entry += row) {
      const multiplier = load<f64>(entry) * load<f64>(first);
      store<f64>(entry, multiplier);
      store<f64>(entry, load<f64>(entry, 8) - multiplier * load<f64>(first, 8), 8);
    }
    pivot(a, n, k + 1, pivots);
    const down = f64x2.neg(v128.load64_splat(second));
    for (let j: usize = 16; j < rest; j += 16)
      v128.store(second + j, inline.always(plus(v128.load(second + j), down, v128.load(first + j))));
    for (let upper = second + row; upper < end; upper += 2 * row) {
      const lower = upper + row;
      store<f64>(upper, load<f64>(upper, 8) * load<f64>(second, 8), 8);
      store<f64>(lower, load<f64>(lower, 8) * load<f64>(second, 8), 8);
      const u0 = v128.load64_splat(upper),
        u1 = v128.load64_splat(upper, 8);
      const l0 = v128.load64_splat(lower),
        l1 = v128.load64_splat(lower, 8);
      for (let j: usize = 16; j < rest; j += 16) {
        const x = v128.load(first + j),
          y = v128.load(second + j);
        v128.store(upper + j, f64x2.sub(v128.load(upper + j), inline.always(plus(f64x2.mul(u0, x), u1, y))));
        v128.store(lower + j, f64x2.sub(v128.load(lower + j), inline.always(plus(f64x2.mul(l0, x), l1, y))));
      }
    }
  }
}

/** Entries i and i + 1 of x, less rows i and i + 1 of A times x over the columns `from` to `to` − 1. */
function remainder(a: usize, n: i32, x: usize, i: i32, from: i32, to: i32): v128 {
  const upperRow = at(a, i * n),
    lowerRow = at(upperRow, n);
  let upper = f64x2.splat(0),
    lower = upper;
  for (let k = usize(from) << 3, end = usize(to) << 3; k < end; k += 16) {
    upper = inline.always(plus(upper, v128.load(upperRow + k), v128.load(x + k)));
    lower = inline.always(plus(lower, v128.load(lowerRow + k), v128.load(x + k)));
  }
  return f64x2.sub(v128.load(at(x, i)), inline.always(sums(upper, lower)));
}

/** x ← A⁻¹·x, from the factors. */
export function substitute(a: usize, n: i32, pivots: usize, x: usize): void {
  for (let i = 0; i < n; i++) {
    const other = load<i32>(at(pivots, i)),
      kept = value(x, i);
    set(x, i, value(x, other));
    set(x, other, kept);
  }
  for (let i = 0; i < n; i += 2) {
    const pair = inline.always(remainder(a, n, x, i, 0, i)),
      upper = f64x2.extract_lane(pair, 0);
    v128.store(at(x, i), f64x2(upper, f64x2.extract_lane(pair, 1) - value(a, (i + 1) * n + i) * upper));
  }
  for (let i = n - 2; i >= 0; i -= 2) {
    const pair = inline.always(remainder(a, n, x, i, i + 2, n)),
      diagonal = at(a, i * n + i);
    const lower = f64x2.extract_lane(pair, 1) * value(diagonal, n + 1);
    v128.store(at(x, i), f64x2((f64x2.extract_lane(pair, 0) - value(diagonal, 1) * lower) * value(diagonal, 0), lower));
  }
}
