/** Two problems at once: each number is a vector with one f64 for each. `C` is `Real` or `Complex`. */
export type Real = u8;
export type Complex = u16;

export function isComplex<C>(): bool {
  return sizeof<C>() === 2;
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** The size of `a`, which is not negative, with the sign of `b`. */
export function signed(a: v128, b: v128): v128 {
  return v128.or(a, v128.and(b, f64x2.splat(-0.0)));
}
