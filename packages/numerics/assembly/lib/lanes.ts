/**
 * Ensembles keep each quantity as a row of LANES numbers of type T, f32 or f64, one for each sample. A loop over the
 * vectors of a row has independent turns, which hides the latency of the arithmetic.
 */
export const LANES: usize = 32;

export function rowBytes<T>(): usize {
  return LANES * sizeof<T>();
}

/** The vector so many rows below the one at `at`. */
export function get<T>(at: usize, row: usize): v128 {
  return v128.load(at + row * LANES * sizeof<T>());
}

export function put<T>(at: usize, row: usize, value: v128): void {
  v128.store(at + row * LANES * sizeof<T>(), value);
}

export function all<T>(value: f64): v128 {
  return sizeof<T>() === 4 ? f32x4.splat(f32(value)) : f64x2.splat(value);
}

/** Entry `index` of a plain array, in every lane. */
export function entry<T>(array: usize, index: usize): v128 {
  return v128.load_splat<T>(array + index * sizeof<T>());
}

export function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

export function sub<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

export function mul<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

/** a·b + c */
export function mad<T>(a: v128, b: v128, c: v128): v128 {
  return v128.add<T>(v128.mul<T>(a, b), c);
}

/** a·b + c·d */
export function plus<T>(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.add<T>(v128.mul<T>(a, b), v128.mul<T>(c, d));
}

/** a·b − c·d */
export function minus<T>(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.sub<T>(v128.mul<T>(a, b), v128.mul<T>(c, d));
}

export function dot<T>(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return v128.add<T>(v128.add<T>(v128.mul<T>(ax, bx), v128.mul<T>(ay, by)), v128.mul<T>(az, bz));
}

/** Taylor series in s = x², good to 1e-7 at x = 0.5 in f32, and to 3e-13 at x = 0.25 in f64. */
export class Series {
  @inline static cos<T>(s: v128): v128 {
    const top = sizeof<T>() === 4 ? all<T>(-1.0 / 720) : mad<T>(s, all<T>(1.0 / 40320), all<T>(-1.0 / 720));
    return mad<T>(s, mad<T>(s, mad<T>(s, top, all<T>(1.0 / 24)), all<T>(-0.5)), all<T>(1));
  }

  /** sin(x)/x */
  @inline static sinc<T>(s: v128): v128 {
    const top = sizeof<T>() === 4 ? all<T>(-1.0 / 5040) : mad<T>(s, all<T>(1.0 / 362880), all<T>(-1.0 / 5040));
    return mad<T>(s, mad<T>(s, mad<T>(s, top, all<T>(1.0 / 120)), all<T>(-1.0 / 6)), all<T>(1));
  }
}
