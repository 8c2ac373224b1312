import { all, mad, mul } from '@spindrift/numerics/assembly/lib/lanes';

/** e^x in each lane, to the precision of T. It saturates where it would overflow or underflow. */
export function exponential<T>(x: v128): v128 {
  const single = sizeof<T>() === 4,
    limit: f64 = single ? 80 : 600;
  x = v128.pmin<T>(v128.pmax<T>(x, all<T>(-limit)), all<T>(limit));
  // Adding this rounds to a whole number k, and leaves k plus the exponent's bias in the lowest bits.
  const magic = all<T>(single ? 12582912 + 127 : 6755399441055744 + 1023);
  const shifted = mad<T>(x, all<T>(1.4426950408889634), magic),
    k = v128.sub<T>(shifted, magic);
  const r = mad<T>(k, all<T>(0.00021219444005469057), mad<T>(k, all<T>(-0.693359375), x));
  let sum = all<T>(1.0 / 720);
  if (!single) {
    sum = mad<T>(r, mad<T>(r, all<T>(1.0 / 479001600), all<T>(1.0 / 39916800)), all<T>(1.0 / 3628800));
    sum = mad<T>(r, mad<T>(r, sum, all<T>(1.0 / 362880)), all<T>(1.0 / 40320));
    sum = mad<T>(r, mad<T>(r, sum, all<T>(1.0 / 5040)), all<T>(1.0 / 720));
  }
  sum = mad<T>(r, mad<T>(r, mad<T>(r, sum, all<T>(1.0 / 120)), all<T>(1.0 / 24)), all<T>(1.0 / 6));
  sum = mad<T>(r, mad<T>(r, mad<T>(r, sum, all<T>(0.5)), all<T>(1)), all<T>(1));
  return mul<T>(sum, single ? i32x4.shl(shifted, 23) : i64x2.shl(shifted, 52));
}
