import { all, mad } from '@spindrift/numerics/assembly/lib/lanes';

/** to = Σ factors[k]·arrays[k] over a multiple of 64 bytes. Returns its largest size, or infinity if it has a NaN. */
export function combination<T>(to: usize, bytes: usize, arrays: usize, factors: usize, count: usize): f64 {
  // Sizes compare as their bits do, and a NaN is the largest. Of a double, the upper word is enough.
  const mask = sizeof<T>() === 4 ? i32x4.splat(0x7fffffff) : i32x4(0, 0x7fffffff, 0, 0x7fffffff);
  let most = i32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 64) {
    let a = all<T>(0),
      b = a,
      c = a,
      d = a;
    for (let k: usize = 0; k < count; k++) {
      const from = usize(load<u32>(arrays + 4 * k)) + at,
        factor = v128.load_splat<T>(factors + k * sizeof<T>());
      a = mad<T>(factor, v128.load(from), a);
      b = mad<T>(factor, v128.load(from, 16), b);
      c = mad<T>(factor, v128.load(from, 32), c);
      d = mad<T>(factor, v128.load(from, 48), d);
    }
    v128.store(to + at, a);
    v128.store(to + at, b, 16);
    v128.store(to + at, c, 32);
    v128.store(to + at, d, 48);
    most = i32x4.max_s(most, i32x4.max_s(v128.and(a, mask), v128.and(b, mask)));
    most = i32x4.max_s(most, i32x4.max_s(v128.and(c, mask), v128.and(d, mask)));
  }
  const word = max(
    max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)),
    max(i32x4.extract_lane(most, 2), i32x4.extract_lane(most, 3)),
  );
  const size = sizeof<T>() === 4 ? f64(reinterpret<f32>(word)) : reinterpret<f64>(i64(word) << 32);
  return isNaN(size) ? Infinity : size;
}
