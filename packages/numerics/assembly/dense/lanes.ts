export function laneSum(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** sum + a·b */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The numbers at two addresses. */
export function loadPair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function conjugated(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

/** i·z */
export function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

export function complexProduct(z: v128, w: v128): v128 {
  const imaginary = f64x2.mul(v128.shuffle<f64>(w, w, 1, 1), inline.always(timesI(z)));
  return f64x2.add(f64x2.mul(v128.shuffle<f64>(w, w, 0, 0), z), imaginary);
}

/** 1/z, scaled so that |z|² neither overflows nor underflows. */
export function complexReciprocal(z: v128): v128 {
  const size = f64x2.splat(inline.always(laneSum(f64x2.abs(z)))),
    unit = f64x2.div(z, size);
  return f64x2.div(
    f64x2.div(inline.always(conjugated(unit)), f64x2.splat(inline.always(laneSum(f64x2.mul(unit, unit))))),
    size,
  );
}
