// The two stages of `KroneckerOperator`. All coefficients are real, and all offsets are in bytes.

/** The inner factors: target[r, i] = Σ_j T[i, j]·source[r, j], for each term of a table with five numbers a term. */
export function innerStage(scratch: usize, table: usize, terms: i32, rowEnd: usize, offset: usize, value: usize): void {
  let entry = 0;
  for (let term = 0; term < terms; term++, table += 20) {
    const source = scratch + usize(load<i32>(table)),
      target = scratch + usize(load<i32>(table, 4));
    const width = load<i32>(table, 16);
    if (width === 0) continue;
    innerTerm(
      source,
      target,
      load<i32>(table, 8),
      usize(load<i32>(table, 12)) << 4,
      width,
      entry,
      rowEnd,
      offset,
      value,
    );
    rowEnd += usize(width) << 2;
    entry = load<i32>(rowEnd - 4);
  }
}

function innerTerm(
  source: usize,
  target: usize,
  rows: i32,
  stride: usize,
  width: i32,
  first: i32,
  rowEnd: usize,
  offset: usize,
  value: usize,
): void {
  const targetStride = usize(width) << 4;
  // Several rows at a time share the index, the coefficient and the branch at the end of a short sum.
  while (rows > 0) {
    const count = rows >= 8 ? 8 : rows >= 4 ? 4 : rows >= 2 ? 2 : 1;
    if (count === 8) inline.always(strip(8, source, target, stride, width, first, rowEnd, offset, value));
    else if (count === 4) inline.always(strip(4, source, target, stride, width, first, rowEnd, offset, value));
    else if (count === 2) inline.always(strip(2, source, target, stride, width, first, rowEnd, offset, value));
    else inline.always(strip(1, source, target, stride, width, first, rowEnd, offset, value));
    rows -= count;
    source += usize(count) * stride;
    target += usize(count) * targetStride;
  }
}

function strip(
  count: i32,
  source: usize,
  target: usize,
  stride: usize,
  width: i32,
  entry: i32,
  rowEnd: usize,
  offset: usize,
  value: usize,
): void {
  const targetStride = usize(width) << 4;
  for (const last = target + targetStride; target < last; target += 16, rowEnd += 4) {
    // prettier-ignore
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (const end = load<i32>(rowEnd); entry < end; entry++) {
      let from = source + usize(load<i32>(offset + (usize(entry) << 2)));
      const factor = v128.load64_splat(value + (usize(entry) << 3));
      s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(from)));
      if (count > 1) s1 = f64x2.add(s1, f64x2.mul(factor, v128.load((from += stride))));
      if (count > 2) s2 = f64x2.add(s2, f64x2.mul(factor, v128.load((from += stride))));
      if (count > 3) s3 = f64x2.add(s3, f64x2.mul(factor, v128.load((from += stride))));
      if (count > 4) s4 = f64x2.add(s4, f64x2.mul(factor, v128.load((from += stride))));
      if (count > 5) s5 = f64x2.add(s5, f64x2.mul(factor, v128.load((from += stride))));
      if (count > 6) s6 = f64x2.add(s6, f64x2.mul(factor, v128.load((from += stride))));
      if (count > 7) s7 = f64x2.add(s7, f64x2.mul(factor, v128.load((from += stride))));
    }
    let to = target;
    v128.store(to, s0);
    if (count > 1) v128.store((to += targetStride), s1);
    if (count > 2) v128.store((to += targetStride), s2);
    if (count > 3) v128.store((to += targetStride), s3);
    if (count > 4) v128.store((to += targetStride), s4);
    if (count > 5) v128.store((to += targetStride), s5);
    if (count > 6) v128.store((to += targetStride), s6);
    if (count > 7) v128.store((to += targetStride), s7);
  }
}

/** The outer factors: each row of the target is a sum of scaled rows of the scratch array. */
export function outerStage(
  y: usize,
  rows: i32,
  width: i32,
  scratch: usize,
  rowStart: usize,
  offset: usize,
  value: usize,
): void {
  const stride = usize(width) << 4;
  // Twelve sums are what the registers hold. Each call below is compiled for its own constant count.
  for (let panels = (width + 11) / 12; panels > 0; panels--) {
    const count = width / panels;
    if (count === 1) inline.always(panel(1, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 2) inline.always(panel(2, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 3) inline.always(panel(3, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 4) inline.always(panel(4, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 5) inline.always(panel(5, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 6) inline.always(panel(6, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 7) inline.always(panel(7, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 8) inline.always(panel(8, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 9) inline.always(panel(9, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 10) inline.always(panel(10, y, rows, stride, scratch, rowStart, offset, value));
    else if (count === 11) inline.always(panel(11, y, rows, stride, scratch, rowStart, offset, value));
    else inline.always(panel(12, y, rows, stride, scratch, rowStart, offset, value));
    width -= count;
    y += usize(count) << 4;
    scratch += usize(count) << 4;
  }
}

function panel(
  count: i32,
  y: usize,
  rows: i32,
  stride: usize,
  scratch: usize,
  rowStart: usize,
  offset: usize,
  value: usize,
): void {
  let offsetAt = offset + (usize(load<i32>(rowStart)) << 2),
    valueAt = value + (usize(load<i32>(rowStart)) << 3);
  for (; rows > 0; rows--, rowStart += 4, y += stride) {
    // prettier-ignore
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0, s8 = s0, s9 = s0, s10 = s0, s11 = s0;
    for (const end = offset + (usize(load<i32>(rowStart, 4)) << 2); offsetAt < end; offsetAt += 4, valueAt += 8) {
      const from = scratch + usize(load<i32>(offsetAt));
      const factor = v128.load64_splat(valueAt);
      s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(from)));
      if (count > 1) s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(from, 16)));
      if (count > 2) s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(from, 32)));
      if (count > 3) s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(from, 48)));
      if (count > 4) s4 = f64x2.add(s4, f64x2.mul(factor, v128.load(from, 64)));
      if (count > 5) s5 = f64x2.add(s5, f64x2.mul(factor, v128.load(from, 80)));
      if (count > 6) s6 = f64x2.add(s6, f64x2.mul(factor, v128.load(from, 96)));
      if (count > 7) s7 = f64x2.add(s7, f64x2.mul(factor, v128.load(from, 112)));
      if (count > 8) s8 = f64x2.add(s8, f64x2.mul(factor, v128.load(from, 128)));
      if (count > 9) s9 = f64x2.add(s9, f64x2.mul(factor, v128.load(from, 144)));
      if (count > 10) s10 = f64x2.add(s10, f64x2.mul(factor, v128.load(from, 160)));
      if (count > 11) s11 = f64x2.add(s11, f64x2.mul(factor, v128.load(from, 176)));
    }
    v128.store(y, s0);
    if (count > 1) v128.store(y, s1, 16);
    if (count > 2) v128.store(y, s2, 32);
    if (count > 3) v128.store(y, s3, 48);
    if (count > 4) v128.store(y, s4, 64);
    if (count > 5) v128.store(y, s5, 80);
    if (count > 6) v128.store(y, s6, 96);
    if (count > 7) v128.store(y, s7, 112);
    if (count > 8) v128.store(y, s8, 128);
    if (count > 9) v128.store(y, s9, 144);
    if (count > 10) v128.store(y, s10, 160);
    if (count > 11) v128.store(y, s11, 176);
  }
}
