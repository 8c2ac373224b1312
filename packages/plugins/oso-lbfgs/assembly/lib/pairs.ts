/** Arithmetic on two sites at once. */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b − c·d */
export function minus(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

export class Pair {
  @inline static dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
    return f64x2.add(f64x2.add(f64x2.mul(ax, bx), f64x2.mul(ay, by)), f64x2.mul(az, bz));
  }

  /** With `isLast`, only one site: the odd one at the end of a run. */
  @inline static get(at: usize, isLast: bool): v128 {
    return isLast ? v128.load64_zero(at) : v128.load(at);
  }

  @inline static put(at: usize, value: v128, isLast: bool): void {
    if (isLast) store<f64>(at, f64x2.extract_lane(value, 0));
    else v128.store(at, value);
  }

  @inline static sum(value: v128): f64 {
    return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
  }

  @inline static largest(value: v128): f64 {
    return max(f64x2.extract_lane(value, 0), f64x2.extract_lane(value, 1));
  }
}
