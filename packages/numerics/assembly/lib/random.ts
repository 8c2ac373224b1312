/** The random numbers of `src/random/threefry.ts`, for four samples at once. */
import { all, mad, mul, put } from './lanes';

function mixed(word: v128, bits: i32, sum: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(word, bits), i32x4.shr_u(word, 32 - bits)), sum);
}

export class Random {
  /** Stores the four words of one draw as four rows of 32-bit lanes. */
  // prettier-ignore
  @inline static words(to: usize, seedLow: u32, seedHigh: u32, stream: u32, samples: v128, draw: u32): void {
    const low = i32x4.splat(seedLow), high = i32x4.splat(seedHigh), parity = seedLow ^ seedHigh ^ 0x1bd11bda;
    let a = i32x4.splat(draw + seedLow), b = i32x4.add(samples, high), c = i32x4.splat(stream), d = i32x4.splat(0);
    a = i32x4.add(a, b); b = mixed(b, 10, a); c = i32x4.add(c, d); d = mixed(d, 26, c);
    a = i32x4.add(a, d); d = mixed(d, 11, a); c = i32x4.add(c, b); b = mixed(b, 21, c);
    a = i32x4.add(a, b); b = mixed(b, 13, a); c = i32x4.add(c, d); d = mixed(d, 27, c);
    a = i32x4.add(a, d); d = mixed(d, 23, a); c = i32x4.add(c, b); b = mixed(b, 5, c);
    a = i32x4.add(a, high); d = i32x4.add(d, i32x4.splat(parity + 1));
    a = i32x4.add(a, b); b = mixed(b, 6, a); c = i32x4.add(c, d); d = mixed(d, 20, c);
    a = i32x4.add(a, d); d = mixed(d, 17, a); c = i32x4.add(c, b); b = mixed(b, 11, c);
    a = i32x4.add(a, b); b = mixed(b, 25, a); c = i32x4.add(c, d); d = mixed(d, 10, c);
    a = i32x4.add(a, d); d = mixed(d, 18, a); c = i32x4.add(c, b); b = mixed(b, 20, c);
    c = i32x4.add(c, i32x4.splat(parity)); d = i32x4.add(d, i32x4.splat(seedLow + 2));
    a = i32x4.add(a, b); b = mixed(b, 10, a); c = i32x4.add(c, d); d = mixed(d, 26, c);
    a = i32x4.add(a, d); d = mixed(d, 11, a); c = i32x4.add(c, b); b = mixed(b, 21, c);
    a = i32x4.add(a, b); b = mixed(b, 13, a); c = i32x4.add(c, d); d = mixed(d, 27, c);
    a = i32x4.add(a, d); d = mixed(d, 23, a); c = i32x4.add(c, b); b = mixed(b, 5, c);
    b = i32x4.add(b, i32x4.splat(parity)); c = i32x4.add(c, low); d = i32x4.add(d, i32x4.splat(seedHigh + 3));
    a = i32x4.add(a, b); b = mixed(b, 6, a); c = i32x4.add(c, d); d = mixed(d, 20, c);
    put<f32>(to, 0, a); put<f32>(to, 1, b); put<f32>(to, 2, c); put<f32>(to, 3, d);
  }

  /** In (0, 1), from the upper 23 bits. */
  @inline static uniform(words: v128): v128 {
    return f32x4.sub(v128.or(i32x4.shr_u(words, 9), all<f32>(1)), all<f32>(1 - 1.0 / 16777216));
  }

  /** −ln u of that uniform number: u = 2^e·m with m near 1, and ln m = 2·artanh((m − 1)/(m + 1)). */
  @inline static exponential(words: v128): v128 {
    const u = Random.uniform(words);
    const e = i32x4.shr_s(i32x4.sub(u, all<f32>(0.70710678)), 23),
      m = i32x4.sub(u, i32x4.shl(e, 23));
    const t = f32x4.div(f32x4.sub(all<f32>(1), m), f32x4.add(m, all<f32>(1))),
      s = mul<f32>(t, t);
    const tail = mad<f32>(s, mad<f32>(s, all<f32>(2.0 / 7), all<f32>(2.0 / 5)), all<f32>(2.0 / 3));
    return mad<f32>(f32x4.convert_i32x4_s(e), all<f32>(-0.69314718056), mul<f32>(t, mad<f32>(s, tail, all<f32>(2))));
  }

  /** Stores √(2·exponential)·(cos, sin)(2π(u − ½)) as two rows: normal deviates, after Box and Muller (1958). */
  @inline static normalPair(to: usize, exponential: v128, angleWords: v128): void {
    const x = mul<f32>(f32x4.sub(Random.uniform(angleWords), all<f32>(0.5)), all<f32>(3.14159265359)),
      s = mul<f32>(x, x);
    let cos = mad<f32>(s, all<f32>(2.3154e-5), all<f32>(-1.38537e-3));
    cos = mad<f32>(
      s,
      mad<f32>(s, mad<f32>(s, cos, all<f32>(4.1663583e-2)), all<f32>(-0.49999905)),
      all<f32>(0.99999995),
    );
    let sin = mad<f32>(s, all<f32>(2.590489e-6), all<f32>(-1.98008984e-4));
    sin = mad<f32>(s, mad<f32>(s, sin, all<f32>(8.33289985e-3)), all<f32>(-0.166666476));
    sin = mul<f32>(x, mad<f32>(s, sin, all<f32>(0.99999998)));
    const radius = f32x4.sqrt(f32x4.add(exponential, exponential)),
      scaled = mul<f32>(f32x4.add(radius, radius), sin);
    put<f32>(to, 0, f32x4.sub(radius, mul<f32>(scaled, sin)));
    put<f32>(to, 1, mul<f32>(scaled, cos));
  }
}
