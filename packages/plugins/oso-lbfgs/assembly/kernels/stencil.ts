/** Energy, gradient and torque in one pass. A stretch of a row gathers its gradient offset by offset, in the cache. */
import { add, minus, mul, Pair } from '../lib/pairs';

/** Written by `src/energy/stencil.ts`. */
@unmanaged
class Plan {
  n1: i32;
  n2: i32;
  n3: i32;
  wraps1: i32;
  wraps2: i32;
  wraps3: i32;
  stride: usize;
  stretchSites: i32;
  stretchesInRow: i32;
  stretchesInPiece: i32;
  stretches: i32;
  /** For each basis site, its first entry. */
  starts: usize;
  /** Four integers for each entry: the other basis site and the offset, which is not negative where it wraps. */
  links: usize;
  tensors: usize;
}

/** g += T·e over `count` sites. */
// prettier-ignore
function couple(g: usize, e: usize, count: i32, stride: usize, tensor: usize): void {
  const xx = v128.load64_splat(tensor), xy = v128.load64_splat(tensor, 8), xz = v128.load64_splat(tensor, 16);
  const yx = v128.load64_splat(tensor, 24), yy = v128.load64_splat(tensor, 32), yz = v128.load64_splat(tensor, 40);
  const zx = v128.load64_splat(tensor, 48), zy = v128.load64_splat(tensor, 56), zz = v128.load64_splat(tensor, 64);
  for (; count > 1; count -= 2, g += 16, e += 16) {
    const x = v128.load(e), y = v128.load(e + stride), z = v128.load(e + 2 * stride);
    v128.store(g, add(v128.load(g), Pair.dot(xx, xy, xz, x, y, z)));
    v128.store(g + stride, add(v128.load(g + stride), Pair.dot(yx, yy, yz, x, y, z)));
    v128.store(g + 2 * stride, add(v128.load(g + 2 * stride), Pair.dot(zx, zy, zz, x, y, z)));
  }
  if (count < 1) return;
  const x = Pair.get(e, true), y = Pair.get(e + stride, true), z = Pair.get(e + 2 * stride, true);
  Pair.put(g, add(Pair.get(g, true), Pair.dot(xx, xy, xz, x, y, z)), true);
  Pair.put(g + stride, add(Pair.get(g + stride, true), Pair.dot(yx, yy, yz, x, y, z)), true);
  Pair.put(g + 2 * stride, add(Pair.get(g + 2 * stride, true), Pair.dot(zx, zy, zz, x, y, z)), true);
}

function clear(g: usize, count: i32): void {
  for (; count > 1; count -= 2, g += 16) v128.store(g, f64x2.splat(0));
  if (count > 0) store<f64>(g, 0);
}

/** Adds the field h to g, takes t = e × g, and adds to the sums: E = e·(g/2 + h), max t² and t·p. */
// prettier-ignore
function finish(at: usize, count: i32, stride: usize, e: usize, g: usize, t: usize, p: usize, free: usize, h: usize, sums: usize): void {
  let twice = f64x2.splat(0), largest = twice, slope = twice;
  const hx = v128.load64_splat(h), hy = v128.load64_splat(h, 8), hz = v128.load64_splat(h, 16);
  for (; count > 0; count -= 2, at += 16) {
    const one = count === 1, y = at + stride, z = y + stride;
    const gx = add(Pair.get(g + at, one), hx), gy = add(Pair.get(g + y, one), hy), gz = add(Pair.get(g + z, one), hz);
    if (g !== t) {
      Pair.put(g + at, gx, one); Pair.put(g + y, gy, one); Pair.put(g + z, gz, one);
      if (t === 0) continue;
    }
    const ex = Pair.get(e + at, one), ey = Pair.get(e + y, one), ez = Pair.get(e + z, one);
    twice = add(twice, Pair.dot(ex, ey, ez, add(gx, hx), add(gy, hy), add(gz, hz)));
    let tx = minus(ey, gz, ez, gy), ty = minus(ez, gx, ex, gz), tz = minus(ex, gy, ey, gx);
    if (free !== 0) {
      const weight = Pair.get(free + at, one);
      tx = mul(tx, weight); ty = mul(ty, weight); tz = mul(tz, weight);
    }
    Pair.put(t + at, tx, one); Pair.put(t + y, ty, one); Pair.put(t + z, tz, one);
    largest = f64x2.pmax(largest, Pair.dot(tx, ty, tz, tx, ty, tz));
    slope = add(slope, Pair.dot(tx, ty, tz, Pair.get(p + at, one), Pair.get(p + y, one), Pair.get(p + z, one)));
  }
  store<f64>(sums, load<f64>(sums) + 0.5 * Pair.sum(twice));
  store<f64>(sums, max(load<f64>(sums, 8), Pair.largest(largest)), 8);
  store<f64>(sums, load<f64>(sums, 16) + Pair.sum(slope), 16);
}

/** With `isBegun`, g holds the rest of the gradient. t may be g, or 0 for the gradient alone. */
// prettier-ignore
export function stencil(piece: i32, _seat: i32, address: usize, e: usize, g: usize, t: usize, p: usize, free: usize, fields: usize, isBegun: bool, sums: usize): void {
  const plan = changetype<Plan>(address);
  const n1 = plan.n1, n2 = plan.n2, n3 = plan.n3, stride = plan.stride;
  sums += usize(piece) * 64;
  clear(sums, 3);
  const end = min(plan.stretches, (piece + 1) * plan.stretchesInPiece);
  for (let stretch = piece * plan.stretchesInPiece; stretch < end; stretch++) {
    const row = stretch / plan.stretchesInRow, layer = row / n2, basis = layer / n3;
    const first = (stretch - row * plan.stretchesInRow) * plan.stretchSites, last = min(n1, first + plan.stretchSites);
    const own = usize(row * n1) * 8;
    if (!isBegun) for (let axis: usize = 0; axis < 3; axis++) clear(g + own + first * 8 + axis * stride, last - first);
    const entries = load<i32>(plan.starts + basis * 4, 4);
    for (let entry = load<i32>(plan.starts + basis * 4); entry < entries; entry++) {
      const link = plan.links + entry * 16, tensor = plan.tensors + entry * 72, shift = load<i32>(link, 4);
      let j = row - layer * n2 + load<i32>(link, 8), k = layer - basis * n3 + load<i32>(link, 12);
      if (plan.wraps2 && j >= n2) j -= n2;
      if (plan.wraps3 && k >= n3) k -= n3;
      if (u32(j) >= u32(n2) || u32(k) >= u32(n3)) continue;
      const other = e + usize(((load<i32>(link) * n3 + k) * n2 + j) * n1) * 8;
      const from = max(first, -shift), seam = max(first, n1 - shift);
      if (min(last, seam) > from) couple(g + own + from * 8, other + (from + shift) * 8, min(last, seam) - from, stride, tensor);
      if (plan.wraps1 && last > seam) couple(g + own + seam * 8, other + (seam + shift - n1) * 8, last - seam, stride, tensor);
    }
    finish(own + first * 8, last - first, stride, e, g, t, p, free, fields + basis * 24, sums);
  }
}
