/** (re, im) → (im, re) */
export function swap(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** z·(a + ib), given `real` = (a, a) and `imaginary` = (−b, b). */
export function times(z: v128, real: v128, imaginary: v128): v128 {
  return f64x2.add(f64x2.mul(z, real), f64x2.mul(swap(z), imaginary));
}
