// Electron repulsion integrals by the Hermite expansion of McMurchie and Davidson (1978). One ket pair of shells meets
// sixteen primitive bra pairs at a time. `src/gaussians/repulsion.ts` lays out the tables.

/** Sixteen lanes. */
const ROW: usize = 128;
/** The Boys functions are tabulated up to here, at sixteen points for each unit. */
const FAR: f64 = 64;
const NEGLIGIBLE: f64 = 1e-12;

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** The Hermite functions up to this order. */
function upTo(order: i32): i32 {
  return ((order + 1) * (order + 2) * (order + 3)) / 6;
}

/** Fills `work` with the three rows of P − Q, and then (−2α)ⁿ F_n(α|P − Q|²)/√(p + q) for each n. */
function boysRows(lanes: usize, ket: usize, order: i32, table: usize, stride: usize, work: usize): void {
  const q = v128.load64_splat(ket),
    one = f64x2.splat(1),
    far = f64x2.splat(FAR);
  for (const end = work + ROW; work < end; work += 16, lanes += 16) {
    const p = v128.load(lanes),
      x = f64x2.sub(v128.load(lanes, ROW), v128.load64_splat(ket, 8)),
      y = f64x2.sub(v128.load(lanes, 2 * ROW), v128.load64_splat(ket, 16)),
      z = f64x2.sub(v128.load(lanes, 3 * ROW), v128.load64_splat(ket, 24)),
      inverse = f64x2.div(one, f64x2.add(p, q)),
      alpha = f64x2.mul(f64x2.mul(p, q), inverse),
      t = f64x2.mul(alpha, inline.always(plus(inline.always(plus(f64x2.mul(x, x), y, y)), z, z))),
      isFar = f64x2.ge(t, far);
    v128.store(work, x);
    v128.store(work, y, ROW);
    v128.store(work, z, 2 * ROW);
    let top = one,
      exponential = f64x2.splat(0);
    if (!i64x2.all_true(isFar)) {
      const near = f64x2.pmin(t, far),
        place = f64x2.nearest(f64x2.mul(near, f64x2.splat(16))),
        d = f64x2.sub(f64x2.mul(place, f64x2.splat(0.0625)), near),
        index = i32x4.trunc_sat_f64x2_s_zero(place),
        a = table + usize(i32x4.extract_lane(index, 0)) * stride,
        b = table + usize(i32x4.extract_lane(index, 1)) * stride,
        own = usize(order + 1) << 3;
      // Taylor series of F_order and of exp(−t), which opens each row of the table.
      const d2 = f64x2.mul(d, f64x2.splat(1.0 / 2)),
        d3 = f64x2.mul(d, f64x2.splat(1.0 / 3)),
        d4 = f64x2.mul(d, f64x2.splat(1.0 / 4)),
        d5 = f64x2.mul(d, f64x2.splat(1.0 / 5)),
        d6 = f64x2.mul(d, f64x2.splat(1.0 / 6));
      top = inline.always(pair(a + own + 48, b + own + 48));
      top = inline.always(plus(inline.always(pair(a + own + 40, b + own + 40)), top, d6));
      top = inline.always(plus(inline.always(pair(a + own + 32, b + own + 32)), top, d5));
      top = inline.always(plus(inline.always(pair(a + own + 24, b + own + 24)), top, d4));
      top = inline.always(plus(inline.always(pair(a + own + 16, b + own + 16)), top, d3));
      top = inline.always(plus(inline.always(pair(a + own + 8, b + own + 8)), top, d2));
      top = inline.always(plus(inline.always(pair(a + own, b + own)), top, d));
      if (order > 0) {
        let series = inline.always(plus(one, f64x2.add(one, d6), d5));
        series = inline.always(plus(one, inline.always(plus(one, series, d4)), d3));
        series = inline.always(plus(one, inline.always(plus(one, series, d2)), d));
        exponential = v128.andnot(f64x2.mul(series, inline.always(pair(a, b))), isFar);
      }
    }
    if (v128.any_true(isFar)) {
      const over = f64x2.div(one, f64x2.pmax(t, far));
      let limit = f64x2.mul(f64x2.sqrt(over), f64x2.splat(0.886226925452758));
      for (let n = 0; n < order; n++) limit = f64x2.mul(limit, f64x2.mul(over, f64x2.splat(f64(n) + 0.5)));
      top = v128.bitselect(limit, top, isFar);
    }
    const twice = f64x2.add(t, t),
      step = f64x2.mul(alpha, f64x2.splat(-2));
    let at = work + usize(order + 3) * ROW;
    for (let n = order; n > 0; n--, at -= ROW) {
      v128.store(at, top);
      top = f64x2.mul(inline.always(plus(exponential, twice, top)), v128.load64_splat(table - (usize(n) << 3)));
    }
    let factor = f64x2.sqrt(inverse);
    v128.store(at, f64x2.mul(top, factor));
    for (let n = 0; n < order; n++) {
      at += ROW;
      factor = f64x2.mul(factor, step);
      v128.store(at, f64x2.mul(v128.load(at), factor));
    }
  }
}

/** R_tuv, in place from the highest auxiliary order down. A step is the rows of P − Q and of two R, and a count. */
function hermiteRows(order: i32, steps: usize, work: usize, r: usize): void {
  for (let n = order; n >= 0; n--) {
    for (let h = inline.always(upTo(order - n)) - 1; h > 0; h--) {
      const step = steps + (usize(h) << 4),
        count = f64x2.splat(f64(load<i32>(step, 12))),
        x = work + load<u32>(step),
        a = r + load<u32>(step, 4),
        b = r + load<u32>(step, 8),
        to = r + usize(h) * ROW;
      for (let at: usize = 0; at < ROW; at += 64) {
        const u = x + at,
          v = a + at,
          w = b + at,
          out = to + at;
        v128.store(out, inline.always(plus(f64x2.mul(v128.load(u), v128.load(v)), count, v128.load(w))));
        v128.store(
          out,
          inline.always(plus(f64x2.mul(v128.load(u, 16), v128.load(v, 16)), count, v128.load(w, 16))),
          16,
        );
        v128.store(
          out,
          inline.always(plus(f64x2.mul(v128.load(u, 32), v128.load(v, 32)), count, v128.load(w, 32))),
          32,
        );
        v128.store(
          out,
          inline.always(plus(f64x2.mul(v128.load(u, 48), v128.load(v, 48)), count, v128.load(w, 48))),
          48,
        );
      }
    }
    const from = work + usize(n + 3) * ROW;
    for (let at: usize = 0; at < ROW; at += 32) {
      v128.store(r + at, v128.load(from + at));
      v128.store(r + at, v128.load(from + at, 16), 16);
    }
  }
}

function spread(to: usize, width: usize, sum: v128): usize {
  store<f64>(to, f64x2.extract_lane(sum, 0));
  store<f64>(to + width, f64x2.extract_lane(sum, 1));
  return to + 2 * width;
}

/** One ket function against one Hermite function of each lane. An entry is a primitive, a Hermite function and E. */
function contractKet(entry: usize, end: usize, r: usize, size: usize, sums: usize, to: usize, width: usize): void {
  let s0 = f64x2.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0,
    s4 = s0,
    s5 = s0,
    s6 = s0,
    s7 = s0;
  for (; entry < end; entry += 16) {
    const e = v128.load64_splat(entry, 8),
      at = r + usize(load<u32>(entry)) * size + load<u32>(sums + (load<u32>(entry, 4) << 2));
    s0 = inline.always(plus(s0, e, v128.load(at)));
    s1 = inline.always(plus(s1, e, v128.load(at, 16)));
    s2 = inline.always(plus(s2, e, v128.load(at, 32)));
    s3 = inline.always(plus(s3, e, v128.load(at, 48)));
    s4 = inline.always(plus(s4, e, v128.load(at, 64)));
    s5 = inline.always(plus(s5, e, v128.load(at, 80)));
    s6 = inline.always(plus(s6, e, v128.load(at, 96)));
    s7 = inline.always(plus(s7, e, v128.load(at, 112)));
  }
  to = inline.always(spread(inline.always(spread(to, width, s0)), width, s1));
  to = inline.always(spread(inline.always(spread(to, width, s2)), width, s3));
  to = inline.always(spread(inline.always(spread(to, width, s4)), width, s5));
  inline.always(spread(inline.always(spread(to, width, s6)), width, s7));
}

/** One bra function against all ket functions. An entry is a row of `half`, and E. */
function contractBra(first: usize, end: usize, half: usize, width: usize, to: usize): void {
  for (const last = to + width; to < last; to += 32, half += 32) {
    let s0 = v128.load(to),
      s1 = v128.load(to, 16);
    for (let entry = first; entry < end; entry += 16) {
      const e = v128.load64_splat(entry, 8),
        at = half + usize(load<u32>(entry)) * width;
      s0 = inline.always(plus(s0, e, v128.load(at)));
      s1 = inline.always(plus(s1, e, v128.load(at, 16)));
    }
    v128.store(to, s0);
    v128.store(to, s1, 16);
  }
}

/** All integrals of the ket `piece` with itself and the later pairs, into the packed triangle. */
export function integrateKet(
  piece: i32,
  seat: i32,
  kets: usize,
  batches: usize,
  batchCount: i32,
  places: usize,
  placeCount: i32,
  table: usize,
  stride: usize,
  steps: usize,
  sums: usize,
  sumStride: usize,
  scratch: usize,
  packed: usize,
): void {
  const ket = kets + usize(piece) * 32,
    primitives: usize = load<u32>(ket, 4),
    functions = load<i32>(ket, 12),
    starts: usize = load<u32>(ket, 16),
    firstRank = load<i32>(ket, 20),
    width = usize((functions + 3) & ~3) << 3,
    own = scratch + (usize(seat) << 4),
    work: usize = load<u32>(own),
    r: usize = load<u32>(own, 4),
    half: usize = load<u32>(own, 8),
    out: usize = load<u32>(own, 12);
  memory.fill(out, 0, usize(placeCount - firstRank) * width);
  for (let b = load<i32>(ket, 24); b < batchCount; b++) {
    const batch = batches + (usize(b) << 4),
      lanes: usize = load<u32>(batch, 4),
      order = load<i32>(ket) + load<i32>(batch),
      size = usize(inline.always(upTo(order))) * ROW,
      bound = load<f64>(lanes, 4 * ROW);
    let used = 0;
    for (let at = primitives; used < load<i32>(ket, 8) && load<f64>(at, 32) * bound > NEGLIGIBLE; at += 40, used++) {
      boysRows(lanes, at, order, table, stride, work);
      hermiteRows(order, steps, work, r + usize(used) * size);
    }
    if (used === 0) continue;
    const hermites = inline.always(upTo(load<i32>(batch)));
    for (let f = 0; f < functions; f++) {
      const first: usize = load<u32>(starts + (usize(f) << 2));
      let end: usize = load<u32>(starts + (usize(f) << 2), 4);
      while (end > first && load<i32>(end - 16) >= used) end -= 16;
      for (let h = 0; h < hermites; h++) {
        const to = half + usize(16 * h) * width + (usize(f) << 3);
        inline.always(contractKet(first, end, r, size, sums + usize(h) * sumStride, to, width));
      }
    }
    for (let group: usize = load<u32>(batch, 8); group < load<u32>(batch, 12); group += 12) {
      const row = load<i32>(group) - firstRank;
      if (row >= 0)
        inline.always(contractBra(load<u32>(group, 4), load<u32>(group, 8), half, width, out + usize(row) * width));
    }
  }
  // A place is twice the packed pair, plus one if its two functions are the same.
  for (let row = 0; row < placeCount - firstRank; row++) {
    const bra = load<u32>(places + (usize(firstRank + row) << 2));
    for (let f = 0; f < min(functions, row + 1); f++) {
      const value = load<f64>(out + usize(row) * width + (usize(f) << 3));
      if (abs(value) < 1e-14) continue;
      const other = load<u32>(places + (usize(firstRank + f) << 2)),
        high = max(bra, other) >> 1,
        halvings = (bra & 1) + (other & 1) + (f === row ? 1 : 0);
      store<f64>(packed + ((((high * (high + 1)) >> 1) + (min(bra, other) >> 1)) << 3), value / f64(1 << halvings));
    }
  }
}
