// Contractions of the packed integrals (ij|kl), i ≥ j, k ≥ l, ij ≥ kl, each halved for every one of i = j, k = l and
// ij = kl. A piece takes every `pieces`-th row, and has outputs of its own.

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function total(sum: v128): f64 {
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

function add(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value);
}

/** A piece's output is the packed Coulomb matrix of `folded`, and then half of the exchange matrix of `density`. */
export function coulombAndExchange(
  piece: i32,
  _seat: i32,
  pieces: i32,
  packed: usize,
  n: i32,
  density: usize,
  folded: usize,
  outputs: usize,
): void {
  const bytes = usize(n) << 3,
    pairs = usize(n * (n + 1)) << 2,
    coulomb = outputs + usize(piece) * (pairs + usize(n) * bytes),
    exchange = coulomb + pairs;
  for (let i = piece; i < n; i += pieces) {
    for (let j = 0; j <= i; j++) {
      const row = usize((i * (i + 1)) / 2 + j),
        values = packed + ((row * (row + 1)) << 2),
        di = density + usize(i) * bytes,
        dj = density + usize(j) * bytes,
        ki = exchange + usize(i) * bytes,
        kj = exchange + usize(j) * bytes,
        dij = v128.load64_splat(folded + (row << 3));
      let sum = f64x2.splat(0),
        column: usize = 0;
      for (let k = 0; k <= i; k++) {
        const own = usize(k) << 3,
          end = usize(k === i ? j + 1 : k + 1) << 3,
          dik = v128.load64_splat(di + own),
          djk = v128.load64_splat(dj + own);
        let a = f64x2.splat(0),
          b = a,
          l: usize = 0;
        for (; l + 8 < end; l += 16, column += 16) {
          const v = v128.load(values + column);
          sum = inline.always(plus(sum, v, v128.load(folded + column)));
          v128.store(coulomb + column, inline.always(plus(v128.load(coulomb + column), v, dij)));
          a = inline.always(plus(a, v, v128.load(dj + l)));
          b = inline.always(plus(b, v, v128.load(di + l)));
          v128.store(ki + l, inline.always(plus(v128.load(ki + l), v, djk)));
          v128.store(kj + l, inline.always(plus(v128.load(kj + l), v, dik)));
        }
        if (l < end) {
          const v = v128.load64_zero(values + column),
            value = f64x2.extract_lane(v, 0);
          sum = inline.always(plus(sum, v, v128.load64_zero(folded + column)));
          inline.always(add(coulomb + column, value * f64x2.extract_lane(dij, 0)));
          a = inline.always(plus(a, v, v128.load64_zero(dj + l)));
          b = inline.always(plus(b, v, v128.load64_zero(di + l)));
          inline.always(add(ki + l, value * f64x2.extract_lane(djk, 0)));
          inline.always(add(kj + l, value * f64x2.extract_lane(dik, 0)));
          column += 8;
        }
        inline.always(add(ki + own, inline.always(total(a))));
        inline.always(add(kj + own, inline.always(total(b))));
      }
      inline.always(add(coulomb + (row << 3), inline.always(total(sum))));
    }
  }
}

/** to += Σ value·from[offset], twelve wide, for entries of a value and an offset. */
function gather(entry: usize, end: usize, from: usize, to: usize): void {
  let s0 = v128.load(to),
    s1 = v128.load(to, 16),
    s2 = v128.load(to, 32),
    s3 = v128.load(to, 48),
    s4 = v128.load(to, 64),
    s5 = v128.load(to, 80);
  for (; entry < end; entry += 16) {
    const v = v128.load64_splat(entry),
      at = from + load<u32>(entry, 8);
    s0 = inline.always(plus(s0, v, v128.load(at)));
    s1 = inline.always(plus(s1, v, v128.load(at, 16)));
    s2 = inline.always(plus(s2, v, v128.load(at, 32)));
    s3 = inline.always(plus(s3, v, v128.load(at, 48)));
    s4 = inline.always(plus(s4, v, v128.load(at, 64)));
    s5 = inline.always(plus(s5, v, v128.load(at, 80)));
  }
  v128.store(to, s0);
  v128.store(to, s1, 16);
  v128.store(to, s2, 32);
  v128.store(to, s3, 48);
  v128.store(to, s4, 64);
  v128.store(to, s5, 80);
}

/** to[offset] += value·from */
function scatter(entry: usize, end: usize, from: usize, to: usize): void {
  const d0 = v128.load(from),
    d1 = v128.load(from, 16),
    d2 = v128.load(from, 32),
    d3 = v128.load(from, 48),
    d4 = v128.load(from, 64),
    d5 = v128.load(from, 80);
  for (; entry < end; entry += 16) {
    const v = v128.load64_splat(entry),
      at = to + load<u32>(entry, 8);
    v128.store(at, inline.always(plus(v128.load(at), v, d0)));
    v128.store(at, inline.always(plus(v128.load(at, 16), v, d1)), 16);
    v128.store(at, inline.always(plus(v128.load(at, 32), v, d2)), 32);
    v128.store(at, inline.always(plus(v128.load(at, 48), v, d3)), 48);
    v128.store(at, inline.always(plus(v128.load(at, 64), v, d4)), 64);
    v128.store(at, inline.always(plus(v128.load(at, 80), v, d5)), 80);
  }
}

/**
 * The Coulomb matrices of many densities, both laid out as [block, pair, 12]. `used` lists the pairs at which some
 * density is not zero, and ends with `pairs`. Zeros are skipped, which gains what symmetry would for a plane of atoms.
 */
export function manyCoulombs(
  piece: i32,
  seat: i32,
  pieces: i32,
  packed: usize,
  pairs: u32,
  densities: usize,
  blocks: usize,
  used: usize,
  scratch: usize,
  outputs: usize,
): void {
  const size = usize(pairs) * 96,
    coulombs = outputs + usize(piece) * blocks * size,
    list = scratch + ((usize(seat) * (pairs + 1)) << 4);
  for (let row = u32(piece); row < pairs; row += pieces) {
    const values = packed + ((row * (row + 1)) << 2);
    let end = list,
      next = used;
    for (; load<u32>(next) <= row; next += 4) {
      const bits = load<u64>(values + (load<u32>(next) << 3));
      store<u64>(end, bits);
      store<u32>(end, load<u32>(next) * 96, 8);
      end += usize(bits !== 0) << 4;
    }
    for (let at: usize = 0; at < blocks * size; at += size) gather(list, end, densities + at, coulombs + at + row * 96);
    if (next === used || load<u32>(next - 4) !== row) continue;
    if (next - used < (row + 1) << 2) {
      end = list;
      for (let column: u32 = 0; column <= row; column++) {
        const bits = load<u64>(values + (column << 3));
        store<u64>(end, bits);
        store<u32>(end, column * 96, 8);
        end += usize(bits !== 0) << 4;
      }
    }
    for (let at: usize = 0; at < blocks * size; at += size)
      scatter(list, end, densities + at + row * 96, coulombs + at);
  }
}
