/** Rows of `length` numbers, which is even. */

/** to += Σ factors[i]·(the row at the address rows[i]). */
// prettier-ignore
export function addRows(to: usize, length: i32, factors: usize, rows: usize, count: i32): void {
  const bytes = usize(length) << 3;
  for (; count >= 4; count -= 4, factors += 32, rows += 16) {
    const a = load<usize>(rows), b = load<usize>(rows, 4), c = load<usize>(rows, 8), d = load<usize>(rows, 12);
    const fa = v128.load64_splat(factors), fb = v128.load64_splat(factors, 8);
    const fc = v128.load64_splat(factors, 16), fd = v128.load64_splat(factors, 24);
    for (let q: usize = 0; q < bytes; q += 16) {
      const first = f64x2.add(f64x2.mul(fa, v128.load(a + q)), f64x2.mul(fb, v128.load(b + q)));
      const second = f64x2.add(f64x2.mul(fc, v128.load(c + q)), f64x2.mul(fd, v128.load(d + q)));
      v128.store(to + q, f64x2.add(v128.load(to + q), f64x2.add(first, second)));
    }
  }
  for (; count > 0; count--, factors += 8, rows += 4) {
    const a = load<usize>(rows), fa = v128.load64_splat(factors);
    for (let q: usize = 0; q < bytes; q += 16) v128.store(to + q, f64x2.add(v128.load(to + q), f64x2.mul(fa, v128.load(a + q))));
  }
}

// prettier-ignore
export function dot(a: usize, b: usize, length: i32): f64 {
  const bytes = usize(length) << 3;
  let even = f64x2.splat(0), odd = even, q: usize = 0;
  for (; q + 32 <= bytes; q += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(a + q), v128.load(b + q)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(a + q, 16), v128.load(b + q, 16)));
  }
  if (q < bytes) even = f64x2.add(even, f64x2.mul(v128.load(a + q), v128.load(b + q)));
  even = f64x2.add(even, odd);
  return f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
}

/**
 * One Jacobi step towards an eigenvector x of E + V: step = (z + (E − shift)·x)/(level − E − V_bb), where z holds the
 * rest of the residual. `diagonal` is E + V_bb, and is infinite where x is to stay.
 */
// prettier-ignore
export function jacobiStep(step: usize, z: usize, x: usize, energies: usize, diagonal: usize, shift: f64, level: f64, length: i32): void {
  const shifts = f64x2.splat(shift), levels = f64x2.splat(level);
  for (let q: usize = 0, bytes = usize(length) << 3; q < bytes; q += 16) {
    const residual = f64x2.add(v128.load(z + q), f64x2.mul(f64x2.sub(v128.load(energies + q), shifts), v128.load(x + q)));
    v128.store(step + q, f64x2.div(residual, f64x2.sub(levels, v128.load(diagonal + q))));
  }
}

/** Lists the places where |values·weights| exceeds `least`, and returns their number. */
// prettier-ignore
export function select(places: usize, values: usize, weights: usize, least: f64, length: i32): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    store<i32>(places + (usize(count) << 2), i);
    count += i32(abs(load<f64>(values + (usize(i) << 3)) * load<f64>(weights + (usize(i) << 3))) > least);
  }
  return count;
}
