/** (a, b) ← (a − t·b, b + t·a) on each bit of a tile, three bits at a time in registers. With t = 1 nothing is multiplied. */

/** 16 kB, which stay in the first cache while their own bits are rotated. */
const CHUNK_BITS = 10;

class Turn {
  /** Tangents are stored as whole vectors, since V8 would repeat a conversion inside the loop. */
  @inline static tangent(tangents: usize, k: i32): v128 {
    return v128.load(tangents + 16 * k);
  }

  @inline static upper<T>(a: v128, b: v128, t: v128, unit: bool): v128 {
    return v128.sub<T>(a, unit ? b : v128.mul<T>(t, b));
  }

  @inline static lower<T>(a: v128, b: v128, t: v128, unit: bool): v128 {
    return v128.add<T>(b, unit ? a : v128.mul<T>(t, a));
  }

  /** In f32, bit 0 tells apart the halves of one vector, and its tangent is (−t, −t, t, t). */
  @inline static get(at: usize, t: v128, lanes: bool): v128 {
    const z = v128.load(at);
    return lanes ? f32x4.add(z, f32x4.mul(t, v128.shuffle<f32>(z, z, 2, 3, 0, 1))) : z;
  }

  // prettier-ignore
  @inline static three<T>(at: usize, bytes: usize, s: usize, tangents: usize, unit: bool, lanes: bool): void {
    const t = Turn.tangent(tangents, 0), u = Turn.tangent(tangents, 1), v = Turn.tangent(tangents, 2);
    const w = lanes ? Turn.tangent(tangents, -1) : t;
    const skipped = s * 7;
    for (let offset: usize = 0; offset < bytes; offset = (offset + skipped + 16) & ~skipped) {
      const p0 = at + offset, p1 = p0 + s, p2 = p1 + s, p3 = p2 + s, p4 = p3 + s, p5 = p4 + s, p6 = p5 + s, p7 = p6 + s;
      const a0 = Turn.get(p0, w, lanes), a1 = Turn.get(p1, w, lanes);
      const b0 = Turn.upper<T>(a0, a1, t, unit), b1 = Turn.lower<T>(a0, a1, t, unit);
      const a2 = Turn.get(p2, w, lanes), a3 = Turn.get(p3, w, lanes);
      const b2 = Turn.upper<T>(a2, a3, t, unit), b3 = Turn.lower<T>(a2, a3, t, unit);
      const c0 = Turn.upper<T>(b0, b2, u, unit), c2 = Turn.lower<T>(b0, b2, u, unit);
      const c1 = Turn.upper<T>(b1, b3, u, unit), c3 = Turn.lower<T>(b1, b3, u, unit);
      const a4 = Turn.get(p4, w, lanes), a5 = Turn.get(p5, w, lanes);
      const b4 = Turn.upper<T>(a4, a5, t, unit), b5 = Turn.lower<T>(a4, a5, t, unit);
      const a6 = Turn.get(p6, w, lanes), a7 = Turn.get(p7, w, lanes);
      const b6 = Turn.upper<T>(a6, a7, t, unit), b7 = Turn.lower<T>(a6, a7, t, unit);
      const c4 = Turn.upper<T>(b4, b6, u, unit), c6 = Turn.lower<T>(b4, b6, u, unit);
      v128.store(p0, Turn.upper<T>(c0, c4, v, unit)); v128.store(p4, Turn.lower<T>(c0, c4, v, unit));
      v128.store(p2, Turn.upper<T>(c2, c6, v, unit)); v128.store(p6, Turn.lower<T>(c2, c6, v, unit));
      const c5 = Turn.upper<T>(b5, b7, u, unit), c7 = Turn.lower<T>(b5, b7, u, unit);
      v128.store(p1, Turn.upper<T>(c1, c5, v, unit)); v128.store(p5, Turn.lower<T>(c1, c5, v, unit));
      v128.store(p3, Turn.upper<T>(c3, c7, v, unit)); v128.store(p7, Turn.lower<T>(c3, c7, v, unit));
    }
  }
}

// prettier-ignore
function two<T>(at: usize, bytes: usize, s: usize, tangents: usize): void {
  const t = Turn.tangent(tangents, 0), u = Turn.tangent(tangents, 1);
  const skipped = s * 3;
  for (let offset: usize = 0; offset < bytes; offset = (offset + skipped + 16) & ~skipped) {
    const p0 = at + offset, p1 = p0 + s, p2 = p1 + s, p3 = p2 + s;
    const a0 = v128.load(p0), a1 = v128.load(p1), a2 = v128.load(p2), a3 = v128.load(p3);
    const b0 = Turn.upper<T>(a0, a1, t, false), b1 = Turn.lower<T>(a0, a1, t, false);
    const b2 = Turn.upper<T>(a2, a3, t, false), b3 = Turn.lower<T>(a2, a3, t, false);
    v128.store(p0, Turn.upper<T>(b0, b2, u, false)); v128.store(p2, Turn.lower<T>(b0, b2, u, false));
    v128.store(p1, Turn.upper<T>(b1, b3, u, false)); v128.store(p3, Turn.lower<T>(b1, b3, u, false));
  }
}

function one<T>(at: usize, bytes: usize, s: usize, tangents: usize): void {
  const t = Turn.tangent(tangents, 0);
  for (let offset: usize = 0; offset < bytes; offset = (offset + s + 16) & ~s) {
    const a = v128.load(at + offset);
    const b = v128.load(at + offset + s);
    v128.store(at + offset, Turn.upper<T>(a, b, t, false));
    v128.store(at + offset + s, Turn.lower<T>(a, b, t, false));
  }
}

function areAll<T>(tangents: usize, count: i32, value: T): bool {
  for (let k = 0; k < count; k++) if (load<T>(tangents + 16 * k) !== value) return false;
  return true;
}

function rotateBits<T>(at: usize, bytes: usize, from: i32, to: i32, tangents: usize): void {
  for (let bit = from; bit < to; bit += 3, tangents += 48) {
    const count = min(3, to - bit);
    const s = usize(16 << bit);
    if (areAll<T>(tangents, count, 0)) continue;
    if (count === 1) one<T>(at, bytes, s, tangents);
    else if (count === 2) two<T>(at, bytes, s, tangents);
    else if (areAll<T>(tangents, 3, 1)) Turn.three<T>(at, bytes, s, tangents, true, false);
    else Turn.three<T>(at, bytes, s, tangents, false, false);
  }
}

/** The bit within a vector of f32, and the three after it if there are so many. */
function rotateLowest(at: usize, bytes: usize, bits: i32, tangents: usize): void {
  if (areAll<f32>(tangents - 16, min(bits, 3) + 1, 0)) return;
  if (bits >= 3) {
    if (areAll<f32>(tangents, 3, 1)) Turn.three<f32>(at, bytes, 16, tangents, true, true);
    else Turn.three<f32>(at, bytes, 16, tangents, false, true);
    return;
  }
  const t = Turn.tangent(tangents, -1);
  for (let p = at; p < at + bytes; p += 16) v128.store(p, Turn.get(p, t, true));
  rotateBits<f32>(at, bytes, 0, bits, tangents);
}

/** Rotates the bits from `from` on of a tile of 2^bits vectors. `tangents` points at that of bit `from`. */
export function rotate<T>(at: usize, bits: i32, from: i32, tangents: usize): void {
  const bytes = usize(16 << bits);
  const chunk = usize(16 << min(bits, CHUNK_BITS));
  const within = bits <= CHUNK_BITS ? bits : from + 3 * max(0, (CHUNK_BITS - from) / 3);
  for (let p = at; p < at + bytes; p += chunk) {
    if (sizeof<T>() === 4 && from === 0) {
      rotateLowest(p, chunk, bits, tangents);
      rotateBits<T>(p, chunk, 3, within, tangents + 48);
    } else rotateBits<T>(p, chunk, from, within, tangents);
  }
  rotateBits<T>(at, bytes, within, bits, tangents + 16 * (within - from));
}
