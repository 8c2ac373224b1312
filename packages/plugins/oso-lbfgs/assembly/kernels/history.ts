/**
 * The two passes of L-BFGS over its stored pairs (s, z), which are in single precision. All pairs of one chunk of
 * numbers lie together, so that a pass reads memory from front to back.
 */
import { mul, sub } from '../lib/pairs';

/** Written by `src/minimise/history.ts`. */
@unmanaged
class Plan {
  length: i32;
  chunk: i32;
  chunksInPiece: i32;
  slots: i32;
  pairs: usize;
  /** Two chunks for each seat. */
  scratch: usize;
}

class Four {
  /** What is too small to matter becomes 0, since products of such numbers are denormal, and slow. */
  @inline static single(low: v128, high: v128): v128 {
    const both = v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
    return v128.and(both, f32x4.gt(f32x4.abs(both), f32x4.splat(1e-18)));
  }

  @inline static scaled(x: usize, factor: v128): v128 {
    return Four.single(mul(factor, v128.load(x)), mul(factor, v128.load(x, 16)));
  }

  @inline static change(x: usize, old: usize, factor: v128): v128 {
    const low = sub(v128.load(x), v128.load(old));
    return Four.single(mul(factor, low), mul(factor, sub(v128.load(x, 16), v128.load(old, 16))));
  }

  @inline static addTo(sum: usize, value: v128): void {
    const low = f64(f32x4.extract_lane(value, 0)) + f64(f32x4.extract_lane(value, 1));
    store<f64>(sum, load<f64>(sum) + low + f64(f32x4.extract_lane(value, 2)) + f64(f32x4.extract_lane(value, 3)));
  }

  @inline static plus(a: v128, b: v128, c: v128, d: v128): v128 {
    return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
  }
}

// prettier-ignore
function products(s: usize, z: usize, t: usize, y: usize, bytes: usize, sums: usize): void {
  let st = f32x4.splat(0), sy = st, zt = st, zy = st;
  for (let at: usize = 0; at < bytes; at += 32) {
    const t0 = v128.load(t + at), t1 = v128.load(t + at, 16), y0 = v128.load(y + at), y1 = v128.load(y + at, 16);
    const s0 = v128.load(s + at), s1 = v128.load(s + at, 16), z0 = v128.load(z + at), z1 = v128.load(z + at, 16);
    st = f32x4.add(st, Four.plus(s0, t0, s1, t1)); sy = f32x4.add(sy, Four.plus(s0, y0, s1, y1));
    zt = f32x4.add(zt, Four.plus(z0, t0, z1, t1)); zy = f32x4.add(zy, Four.plus(z0, y0, z1, y1));
  }
  Four.addTo(sums, st); Four.addTo(sums + 8, sy); Four.addTo(sums + 16, zt); Four.addTo(sums + 24, zy);
}

/** Stores s = step·p and z = unit·(u − uOld) in `slot`. Sums s·t, s·y, z·t and z·y for `used` slots, with y = t − tOld. */
// prettier-ignore
export function recordHistory(piece: i32, seat: i32, address: usize, slot: i32, used: i32, p: usize, step: f64, t: usize, tOld: usize, u: usize, uOld: usize, unit: f64, sums: usize): void {
  const plan = changetype<Plan>(address);
  const room = usize(plan.chunk) * 4, ts = plan.scratch + usize(seat) * 2 * room, ys = ts + room;
  const factor = f64x2.splat(unit), length = f64x2.splat(step);
  sums += usize(piece * plan.slots) * 32;
  for (let i = 0; i < 4 * used; i++) store<f64>(sums + i * 8, 0);
  for (let chunk = piece * plan.chunksInPiece; chunk < (piece + 1) * plan.chunksInPiece && chunk * plan.chunk < plan.length; chunk++) {
    const bytes = usize(min(plan.chunk, plan.length - chunk * plan.chunk)) * 4;
    const pairs = plan.pairs + usize(chunk * plan.slots) * 2 * room, s = pairs + usize(slot) * 2 * room;
    for (let at: usize = 0, from = usize(chunk) * 2 * room; at < bytes; at += 16, from += 32) {
      const y = Four.change(t + from, tOld + from, factor);
      v128.store(ts + at, Four.scaled(t + from, factor));
      v128.store(ys + at, y);
      v128.store(s + at, Four.scaled(p + from, length));
      v128.store(s + room + at, u === t ? y : Four.change(u + from, uOld + from, factor));
    }
    for (let i: usize = 0; i < usize(used); i++) products(pairs + 2 * i * room, pairs + (2 * i + 1) * room, ts, ys, bytes, sums + i * 32);
  }
}

/** p = weight·u + Σ (a·s + b·z), with a and b of each slot in `factors`. */
// prettier-ignore
export function combineHistory(piece: i32, seat: i32, address: usize, used: i32, factors: usize, p: usize, u: usize, weight: f64): void {
  const plan = changetype<Plan>(address);
  const room = usize(plan.chunk) * 4, sum = plan.scratch + usize(seat) * 2 * room, factor = f64x2.splat(weight);
  for (let chunk = piece * plan.chunksInPiece; chunk < (piece + 1) * plan.chunksInPiece && chunk * plan.chunk < plan.length; chunk++) {
    const bytes = usize(min(plan.chunk, plan.length - chunk * plan.chunk)) * 4;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(sum + at, f32x4.splat(0));
    for (let i = 0, s = plan.pairs + usize(chunk * plan.slots) * 2 * room; i < used; i++, s += 2 * room) {
      const a = v128.load32_splat(factors + i * 8), b = v128.load32_splat(factors + i * 8, 4), z = s + room;
      for (let at: usize = 0; at < bytes; at += 32) {
        v128.store(sum + at, f32x4.add(v128.load(sum + at), Four.plus(a, v128.load(s + at), b, v128.load(z + at))));
        v128.store(sum + at, f32x4.add(v128.load(sum + at, 16), Four.plus(a, v128.load(s + at, 16), b, v128.load(z + at, 16))), 16);
      }
    }
    for (let at: usize = 0, to = usize(chunk) * 2 * room; at < bytes; at += 8, to += 16)
      v128.store(p + to, f64x2.add(mul(factor, v128.load(u + to)), f64x2.promote_low_f32x4(v128.load64_zero(sum + at))));
  }
}
