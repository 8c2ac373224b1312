/** One step of one vector of paths. `scratch` holds three matrices. */
import { add, all, dot, mad, minus, mul, plus, Series, sub } from '@spindrift/numerics/assembly/lib/lanes';
import { accumulate, CELL, commutator, copy, product } from './matrices';

/** As `PULSE_ORDERS` of the shader. */
const PULSE_ORDERS = 10;

/** For two levels H² is a number, and U is a quaternion: its first column (u, v) gives the second, (−v*, u*). */
export function turnDoublet<T>(u: usize, h: usize, length: f64, pieces: i32): void {
  const f = all<T>(length);
  let z = mul<T>(f, v128.load(h)),
    x = mul<T>(f, v128.load(h, 64)),
    y = mul<T>(f, v128.load(h, 80));
  const square = dot<T>(x, y, z, x, y, z),
    w = Series.cos<T>(square),
    sinc = Series.sinc<T>(square);
  x = mul<T>(sinc, x);
  y = mul<T>(sinc, y);
  z = mul<T>(sinc, z);
  let a = v128.load(u),
    b = v128.load(u, 16),
    c = v128.load(u, 64),
    d = v128.load(u, 80);
  for (let piece = 0; piece < pieces; piece++) {
    const p = add<T>(plus<T>(w, a, z, b), minus<T>(x, d, y, c)),
      q = sub<T>(minus<T>(w, b, z, a), plus<T>(x, c, y, d));
    const r = add<T>(minus<T>(w, c, z, d), plus<T>(x, b, y, a));
    d = add<T>(plus<T>(w, d, z, c), minus<T>(y, b, x, a));
    a = p;
    b = q;
    c = r;
  }
  v128.store(u, a);
  v128.store(u, b, 16);
  v128.store(u, v128.neg<T>(c), 32);
  v128.store(u, d, 48);
  v128.store(u, c, 64);
  v128.store(u, d, 80);
  v128.store(u, a, 96);
  v128.store(u, v128.neg<T>(b), 112);
}

/** U ← (cos θ − i·sin θ)^pieces·U with θ = length·H, to seventh order. Powers of H are Hermitian, so half the work. */
export function turn<T>(u: usize, h: usize, n: usize, scratch: usize, length: f64, pieces: i32): void {
  const size = CELL * n * n,
    a = scratch,
    b = a + size,
    c = b + size,
    s = length * length;
  product<T>(a, h, h, n, true);
  product<T>(b, a, a, n, true);
  product<T>(c, a, b, n, true);
  const c2 = all<T>(-s / 2),
    c4 = all<T>((s * s) / 24),
    c6 = all<T>((-s * s * s) / 720);
  const s2 = all<T>((-length * s) / 6),
    s4 = all<T>((length * s * s) / 120),
    s6 = all<T>((-length * s * s * s) / 5040);
  for (let at: usize = 0; at < size; at += 16) {
    const second = v128.load(a + at),
      fourth = v128.load(b + at),
      sixth = v128.load(c + at);
    v128.store(b + at, dot<T>(c2, c4, c6, second, fourth, sixth));
    v128.store(c + at, dot<T>(s2, s4, s6, second, fourth, sixth));
  }
  for (let at: usize = 0; at < size; at += CELL * (n + 1))
    v128.store(c + at, add<T>(v128.load(c + at), all<T>(length)));
  product<T>(a, h, c, n, true);
  for (let at: usize = 0; at < size; at += CELL) {
    v128.store(b + at, add<T>(v128.load(b + at), v128.load(a + at, 16)));
    v128.store(b + at, sub<T>(v128.load(b + at, 16), v128.load(a + at)), 16);
  }
  // The 1 of the cosine is kept apart, or its rounding would make the norm drift in single precision.
  for (let piece = 0; piece < pieces; piece++) {
    product<T>(a, b, u, n, false);
    accumulate<T>(u, a, size);
  }
}

/** Solves dΔ/dt = −i[H + H₁, Δ] − i[H₁, ρ_eq] over a piece of a step. `h` holds H + H₁, and `source` the last term. */
export function drive<T>(delta: usize, h: usize, source: usize, n: usize, scratch: usize, length: f64): void {
  const size = CELL * n * n,
    term = scratch + size;
  copy(term, delta, size);
  for (let order = 1; order <= PULSE_ORDERS; order++) {
    product<T>(scratch, h, term, n, false);
    commutator<T>(term, scratch, n, length / order);
    if (order === 1) accumulate<T>(term, source, size);
    accumulate<T>(delta, term, size);
  }
}

/** Adds tr(O†·U·X·U†), summed over the lanes, to the (re, im) pair of each observable O. */
// prettier-ignore
export function observe<T>(sums: usize, u: usize, x: usize, n: usize, scratch: usize, places: usize, values: usize, entries: usize): void {
  product<T>(scratch, u, x, n, false);
  for (let k: usize = 0; k < entries; k++) {
    const cell = load<usize>(places + 8 * k, 4), a = scratch + CELL * n * (cell / n), b = u + CELL * n * (cell % n);
    let re = all<T>(0), im = all<T>(0);
    for (let at: usize = 0; at < CELL * n; at += CELL) {
      const p = v128.load(a + at), q = v128.load(a + at, 16), r = v128.load(b + at), s = v128.load(b + at, 16);
      re = add<T>(re, plus<T>(p, r, q, s));
      im = add<T>(im, minus<T>(q, r, p, s));
    }
    const to = sums + 16 * load<usize>(places + 8 * k);
    v128.store(to, mad<f64>(v128.load_splat<f64>(values + 16 * k), f64x2(total<T>(re), total<T>(im)), v128.load(to)));
  }
}

function total<T>(v: v128): f64 {
  const pair =
    sizeof<T>() === 8 ? v : f64x2.add(f64x2.promote_low_f32x4(v), f64x2.promote_low_f32x4(i64x2.shuffle(v, v, 1, 1)));
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
