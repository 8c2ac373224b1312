/** Amplitudes are stored as (re, im) pairs of type T, f32 or f64. One at a time, they are worked on in f64. */
export class Amplitude {
  @inline static load<T>(at: usize): v128 {
    return sizeof<T>() === 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
  }

  @inline static store<T>(at: usize, z: v128): void {
    if (sizeof<T>() === 8) v128.store(at, z);
    else v128.store64_lane(at, f32x4.demote_f64x2_zero(z), 0);
  }
}

/** A vector holds one complex number in f64, or two in f32. A factor is quickest as its `real` and `imaginary`. */
export class Packed {
  @inline static swapped<T>(z: v128): v128 {
    return sizeof<T>() === 8 ? v128.shuffle<f64>(z, z, 1, 0) : v128.shuffle<f32>(z, z, 1, 0, 3, 2);
  }

  /** (re, re) */
  @inline static real<T>(z: v128): v128 {
    return sizeof<T>() === 8 ? v128.shuffle<f64>(z, z, 0, 0) : v128.shuffle<f32>(z, z, 0, 0, 2, 2);
  }

  /** (−1, 1) */
  @inline static signs<T>(): v128 {
    return sizeof<T>() === 8 ? f64x2(-1, 1) : f32x4(-1, 1, -1, 1);
  }

  /** (−im, im) */
  @inline static imaginary<T>(z: v128, signs: v128): v128 {
    const both = sizeof<T>() === 8 ? v128.shuffle<f64>(z, z, 1, 1) : v128.shuffle<f32>(z, z, 1, 1, 3, 3);
    return v128.mul<T>(both, signs);
  }

  @inline static by<T>(z: v128, real: v128, imaginary: v128): v128 {
    return v128.add<T>(v128.mul<T>(z, real), v128.mul<T>(Packed.swapped<T>(z), imaginary));
  }

  /** Σ conj(a)·b in f64, from the sums of a·b and of a·swapped(b), lane by lane. */
  @inline static bracket(straight: v128, crossed: v128): v128 {
    return f64x2(
      f64x2.extract_lane(straight, 0) + f64x2.extract_lane(straight, 1),
      f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1),
    );
  }

  @inline static times<T>(z: v128, w: v128, signs: v128): v128 {
    return Packed.by<T>(z, Packed.real<T>(w), Packed.imaginary<T>(w, signs));
  }
}
