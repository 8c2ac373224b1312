import { all, mad, mul, Series } from '@spindrift/numerics/assembly/lib/lanes';

/** The Taylor series of cos x, or with `odd` = 1 of sin(x)/x, in s = x², for x up to 4. */
function longSeries<T>(s: v128, odd: i32): v128 {
  let sum = all<T>(1);
  for (let n = 26 + odd; n > 1; n -= 2) sum = mad<T>(mul<T>(s, all<T>(-1.0 / f64(n * (n - 1)))), sum, all<T>(1));
  return sum;
}

/** Automatic steps keep angles small; a longer step that the user sets is `wide`. */
export class Angle {
  @inline static cos<T>(square: v128, wide: bool): v128 {
    return wide ? longSeries<T>(square, 0) : Series.cos<T>(square);
  }

  @inline static sinc<T>(square: v128, wide: bool): v128 {
    return wide ? longSeries<T>(square, 1) : Series.sinc<T>(square);
  }
}
