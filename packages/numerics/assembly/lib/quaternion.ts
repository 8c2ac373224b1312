import { add, all, dot, get, mad, minus, mul, plus, put, sub } from './lanes';

/** Quaternions in four rows: w, x, y, z. */
export class Quaternion {
  /** Stores a ⊗ b. */
  // prettier-ignore
  @inline static product<T>(to: usize, aw: v128, ax: v128, ay: v128, az: v128, bw: v128, bx: v128, by: v128, bz: v128): void {
    put<T>(to, 0, sub<T>(minus<T>(aw, bw, ax, bx), plus<T>(ay, by, az, bz)));
    put<T>(to, 1, add<T>(plus<T>(aw, bx, ax, bw), minus<T>(ay, bz, az, by)));
    put<T>(to, 2, add<T>(plus<T>(aw, by, ay, bw), minus<T>(az, bx, ax, bz)));
    put<T>(to, 3, add<T>(plus<T>(aw, bz, az, bw), minus<T>(ax, by, ay, bx)));
  }

  /** Stores a copy of a quaternion whose norm is close to 1, with that norm made 1. */
  @inline static normalise<T>(to: usize, from: usize): void {
    const w = get<T>(from, 0),
      x = get<T>(from, 1),
      y = get<T>(from, 2),
      z = get<T>(from, 3);
    const factor = mad<T>(mad<T>(w, w, dot<T>(x, y, z, x, y, z)), all<T>(-0.5), all<T>(1.5));
    put<T>(to, 0, mul<T>(w, factor));
    put<T>(to, 1, mul<T>(x, factor));
    put<T>(to, 2, mul<T>(y, factor));
    put<T>(to, 3, mul<T>(z, factor));
  }

  /** Stores row `i` of the rotation matrix of a unit quaternion, as three rows of lanes. */
  @inline static matrixRow<T>(to: usize, i: i32, w: v128, x: v128, y: v128, z: v128): void {
    const a = i === 0 ? x : i === 1 ? y : z,
      b = i === 0 ? y : i === 1 ? z : x,
      c = i === 0 ? z : i === 1 ? x : y;
    const twiceB = add<T>(b, b),
      twiceC = add<T>(c, c);
    put<T>(to, i, sub<T>(all<T>(1), plus<T>(b, twiceB, c, twiceC)));
    put<T>(to, (i + 1) % 3, minus<T>(a, twiceB, w, twiceC));
    put<T>(to, (i + 2) % 3, plus<T>(a, twiceC, w, twiceB));
  }
}
