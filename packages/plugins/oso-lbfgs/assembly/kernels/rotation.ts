/** Passes over whole vector fields. Planes are padded with zeros to whole pairs, and a piece is `span` bytes of each. */
import { add, minus, mul, Pair, sub } from '../lib/pairs';

/** e ← e + (w × e)·sin θ/θ + w × (w × e)·(1 − cos θ)/θ² for w = step·p. `series` holds both, highest power of θ² first. */
// prettier-ignore
export function rotate(piece: i32, _seat: i32, span: usize, stride: usize, to: usize, e: usize, p: usize, step: f64, series: usize, terms: i32): void {
  const factor = f64x2.splat(step), end = min(stride, usize(piece + 1) * span);
  for (let x = usize(piece) * span; x < end; x += 16) {
    const y = x + stride, z = y + stride;
    const wx = mul(factor, v128.load(p + x)), wy = mul(factor, v128.load(p + y)), wz = mul(factor, v128.load(p + z));
    const square = Pair.dot(wx, wy, wz, wx, wy, wz);
    let a = v128.load64_splat(series), b = v128.load64_splat(series, 8);
    for (let term = series + 16; term < series + terms * 16; term += 16) {
      a = add(mul(a, square), v128.load64_splat(term));
      b = add(mul(b, square), v128.load64_splat(term, 8));
    }
    let ex = v128.load(e + x), ey = v128.load(e + y), ez = v128.load(e + z);
    const cx = minus(wy, ez, wz, ey), cy = minus(wz, ex, wx, ez), cz = minus(wx, ey, wy, ex);
    // One Newton step towards length 1 keeps rounding from adding up, and leaves a vacancy at zero.
    const unit = sub(f64x2.splat(1.5), mul(f64x2.splat(0.5), Pair.dot(ex, ey, ez, ex, ey, ez)));
    ex = add(mul(ex, unit), add(mul(a, cx), mul(b, minus(wy, cz, wz, cy))));
    ey = add(mul(ey, unit), add(mul(a, cy), mul(b, minus(wz, cx, wx, cz))));
    ez = add(mul(ez, unit), add(mul(a, cz), mul(b, minus(wx, cy, wy, cx))));
    v128.store(to + x, ex); v128.store(to + y, ey); v128.store(to + z, ez);
  }
}

/** The largest p², and Σ p·t. */
// prettier-ignore
export function measure(piece: i32, _seat: i32, span: usize, stride: usize, p: usize, t: usize, sums: usize): void {
  let largest = f64x2.splat(0), slope = largest;
  const end = min(stride, usize(piece + 1) * span);
  for (let x = usize(piece) * span; x < end; x += 16) {
    const y = x + stride, z = y + stride;
    const px = v128.load(p + x), py = v128.load(p + y), pz = v128.load(p + z);
    largest = f64x2.pmax(largest, Pair.dot(px, py, pz, px, py, pz));
    slope = add(slope, Pair.dot(px, py, pz, v128.load(t + x), v128.load(t + y), v128.load(t + z)));
  }
  store<f64>(sums + piece * 16, Pair.largest(largest));
  store<f64>(sums + piece * 16, Pair.sum(slope), 8);
}

/** p ← e × (p × e), and 0 where a spin is not free. */
// prettier-ignore
export function project(stride: usize, p: usize, e: usize, free: usize): void {
  for (let x: usize = 0; x < stride; x += 16) {
    const y = x + stride, z = y + stride;
    const px = v128.load(p + x), py = v128.load(p + y), pz = v128.load(p + z);
    const ex = v128.load(e + x), ey = v128.load(e + y), ez = v128.load(e + z);
    const along = Pair.dot(px, py, pz, ex, ey, ez), weight = free === 0 ? f64x2.splat(1) : v128.load(free + x);
    v128.store(p + x, mul(weight, sub(px, mul(along, ex))));
    v128.store(p + y, mul(weight, sub(py, mul(along, ey))));
    v128.store(p + z, mul(weight, sub(pz, mul(along, ez))));
  }
}

/** Solves e′ − e = w × (e′ + e) for w = −rate·(a·g + b·t)/2, and stores e + share·(e′ − e). */
// prettier-ignore
export function implicitStep(stride: usize, to: usize, e: usize, g: usize, t: usize, rates: usize, a: f64, b: f64, share: f64): void {
  for (let x: usize = 0; x < stride; x += 16) {
    const y = x + stride, z = y + stride;
    const u = mul(v128.load(rates + x), f64x2.splat(-0.5 * a)), v = mul(v128.load(rates + x), f64x2.splat(-0.5 * b));
    const wx = add(mul(u, v128.load(g + x)), mul(v, v128.load(t + x)));
    const wy = add(mul(u, v128.load(g + y)), mul(v, v128.load(t + y)));
    const wz = add(mul(u, v128.load(g + z)), mul(v, v128.load(t + z)));
    const ex = v128.load(e + x), ey = v128.load(e + y), ez = v128.load(e + z);
    const cx = minus(wy, ez, wz, ey), cy = minus(wz, ex, wx, ez), cz = minus(wx, ey, wy, ex);
    const factor = f64x2.div(f64x2.splat(2 * share), add(f64x2.splat(1), Pair.dot(wx, wy, wz, wx, wy, wz)));
    v128.store(to + x, add(ex, mul(factor, add(cx, minus(wy, cz, wz, cy)))));
    v128.store(to + y, add(ey, mul(factor, add(cy, minus(wz, cx, wx, cz)))));
    v128.store(to + z, add(ez, mul(factor, add(cz, minus(wx, cy, wy, cx)))));
  }
}
