/** max |x_i| */
export function largestMagnitude(x: usize, length: i32): f64 {
  const end = x + (usize(length) << 3);
  let largest = f64x2.splat(0);
  for (; x + 8 < end; x += 16) largest = f64x2.pmax(largest, f64x2.abs(v128.load(x)));
  return max(max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)), x < end ? abs(load<f64>(x)) : 0);
}

export function scaleNumbers(x: usize, length: i32, factor: f64): void {
  const end = x + (usize(length) << 3);
  for (; x + 8 < end; x += 16) v128.store(x, f64x2.mul(v128.load(x), f64x2.splat(factor)));
  if (x < end) store<f64>(x, load<f64>(x) * factor);
}

/** out[i][j] = phases[i]·source[order[j]][i] for j from `first` to `end` − 1. Both are n × n; the source is real. */
export function gatherColumns(
  source: usize,
  order: usize,
  phases: usize,
  n: i32,
  first: i32,
  end: i32,
  complex: i32,
  out: usize,
): void {
  for (let i = 0; i < n; i++) {
    const phase = v128.load(phases + (usize(i) << 4));
    for (let j = first; j < end; j++) {
      const from = source + (usize(load<i32>(order + (usize(j) << 2)) * n + i) << 3),
        entry = f64x2.mul(phase, v128.load64_splat(from));
      if (complex) v128.store(out + (usize(i * n + j) << 4), entry);
      else v128.store64_lane(out + (usize(i * n + j) << 3), entry, 0);
    }
  }
}

/** Unlike `memory.copy`, this makes no call into the engine. */
export function copyNumbers(to: usize, from: usize, length: i32): void {
  const end = to + (usize(length) << 3);
  for (; to + 8 < end; to += 16, from += 16) v128.store(to, v128.load(from));
  if (to < end) store<f64>(to, load<f64>(from));
}

/** out[i][places[j]] = source[i][j], for n × n matrices. The places are doubles. */
export function scatterColumns(source: usize, places: usize, n: i32, complex: i32, out: usize): void {
  const shift = usize(3 + complex),
    end = places + (usize(n) << 3);
  for (let i = 0; i < n; i++, out += usize(n) << shift) {
    for (let place = places; place < end; place += 8, source += usize(1) << shift) {
      const to = out + (usize(load<f64>(place)) << shift);
      if (complex) v128.store(to, v128.load(source));
      else store<f64>(to, load<f64>(source));
    }
  }
}
