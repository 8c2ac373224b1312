/** Pieces of the Euler steps of unit vectors, on rows of lanes. */
import { add, all, dot, entry, get, LANES, mad, minus, mul, put } from '@spindrift/numerics/assembly/lib/lanes';

export class Spin {
  /** Row `row` of single-precision normal deviates, for the lanes at byte `at` of a row of T. */
  @inline static normal<T>(normals: usize, at: usize, row: usize): v128 {
    if (sizeof<T>() === 4) return get<f32>(normals + at, row);
    return f64x2.promote_low_f32x4(v128.load64_zero(normals + (at >> 1) + row * LANES * 4));
  }

  /**
   * Stores m + Ω×m in three rows, with Ω = b + drive[0…2] + m×(αb + drive[3…5]). All fields are angles: rates times the
   * step.
   */
  // prettier-ignore
  @inline static turn<T>(to: usize, x: v128, y: v128, z: v128, bx: v128, by: v128, bz: v128, damping: v128, drive: usize): void {
    const px = mad<T>(damping, bx, entry<T>(drive, 3)), py = mad<T>(damping, by, entry<T>(drive, 4)), pz = mad<T>(damping, bz, entry<T>(drive, 5));
    const ox = add<T>(add<T>(bx, entry<T>(drive, 0)), minus<T>(y, pz, z, py));
    const oy = add<T>(add<T>(by, entry<T>(drive, 1)), minus<T>(z, px, x, pz));
    const oz = add<T>(add<T>(bz, entry<T>(drive, 2)), minus<T>(x, py, y, px));
    put<T>(to, 0, add<T>(x, minus<T>(oy, z, oz, y)));
    put<T>(to, 1, add<T>(y, minus<T>(oz, x, ox, z)));
    put<T>(to, 2, add<T>(z, minus<T>(ox, y, oy, x)));
  }

  /** The sum of two vectors of three rows, made a unit vector, in place of the first. */
  @inline static mean<T>(state: usize, other: usize): void {
    const x = add<T>(get<T>(state, 0), get<T>(other, 0)),
      y = add<T>(get<T>(state, 1), get<T>(other, 1)),
      z = add<T>(get<T>(state, 2), get<T>(other, 2));
    const scale = v128.div<T>(all<T>(1), v128.sqrt<T>(dot<T>(x, y, z, x, y, z)));
    put<T>(state, 0, mul<T>(x, scale));
    put<T>(state, 1, mul<T>(y, scale));
    put<T>(state, 2, mul<T>(z, scale));
  }
}
