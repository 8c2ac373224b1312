/** Chebyshev series of two functions of the itinerant h, on the 2 × 2 block of one site. The lanes are its two columns. */
import { add, minus, mul, sub } from '../lib/pairs';

/**
 * The matrix is 2h, with h scaled into [−1, 1]: `blocks` holds each site's a + b·σ as four numbers, and the hopping is in
 * compressed rows. `series` holds pairs of coefficients. Gives Tr ρ and Tr ρσ of the first, and the trace of the second.
 */
// prettier-ignore
export function expandSite(site: i32, seat: i32, count: i32, blocks: usize, starts: usize, columns: usize, hopping: usize, series: usize, terms: i32, scratch: usize, sums: usize): void {
  const bytes = usize(count) * 64;
  let now = scratch + usize(seat) * 2 * bytes, before = now + bytes;
  for (let at: usize = 0; at < 2 * bytes; at += 16) v128.store(now + at, f64x2.splat(0));
  store<f64>(now + site * 64, 1);
  store<f64>(now + site * 64, 1, 40);
  let up: f64 = 0, down: f64 = 0, re: f64 = 0, im: f64 = 0, trace: f64 = 0;
  for (let term = 0; term < terms; term++) {
    const own = now + site * 64, c = load<f64>(series + term * 16);
    up += c * load<f64>(own); down += c * load<f64>(own, 40); re += c * load<f64>(own, 32); im += c * load<f64>(own, 48);
    trace += load<f64>(series + term * 16, 8) * (load<f64>(own) + load<f64>(own, 40));
    for (let i = 0; i < count; i++) {
      const from = now + i * 64, to = before + i * 64, block = blocks + i * 32;
      const ur = v128.load(from), ui = v128.load(from, 16), dr = v128.load(from, 32), di = v128.load(from, 48);
      const a = v128.load64_splat(block), x = v128.load64_splat(block, 8), y = v128.load64_splat(block, 16), z = v128.load64_splat(block, 24);
      let s0 = add(mul(add(a, z), ur), add(mul(x, dr), mul(y, di))), s1 = add(mul(add(a, z), ui), minus(x, di, y, dr));
      let s2 = add(mul(sub(a, z), dr), minus(x, ur, y, ui)), s3 = add(mul(sub(a, z), di), add(mul(x, ui), mul(y, ur)));
      for (let k = load<i32>(starts + i * 4), end = load<i32>(starts + i * 4, 4); k < end; k++) {
        const other = now + load<i32>(columns + k * 4) * 64, v = v128.load64_splat(hopping + k * 8);
        s0 = add(s0, mul(v, v128.load(other))); s1 = add(s1, mul(v, v128.load(other, 16)));
        s2 = add(s2, mul(v, v128.load(other, 32))); s3 = add(s3, mul(v, v128.load(other, 48)));
      }
      v128.store(to, sub(s0, v128.load(to))); v128.store(to, sub(s1, v128.load(to, 16)), 16);
      v128.store(to, sub(s2, v128.load(to, 32)), 32); v128.store(to, sub(s3, v128.load(to, 48)), 48);
    }
    // T₁ = h·T₀, where every later term has 2h.
    if (term === 0) for (let at = before; at < before + bytes; at += 16) v128.store(at, mul(v128.load(at), f64x2.splat(0.5)));
    const held = now;
    now = before; before = held;
  }
  sums += site * 40;
  store<f64>(sums, up + down); store<f64>(sums, 2 * re, 8); store<f64>(sums, 2 * im, 16); store<f64>(sums, up - down, 24);
  store<f64>(sums, trace, 32);
}
