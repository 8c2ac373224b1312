/**
 * A nucleus whose H± is linear in I. Then U₊U₋† is a rotation, kept as a unit quaternion with h = cos(θ/2) first, and
 * its trace is sin((2I + 1)θ/2)/sin(θ/2), the Chebyshev polynomial U_2I(h).
 */
import { add, all, dot, get, mul, put, rowBytes, sub } from '@spindrift/numerics/assembly/lib/lanes';
import { Quaternion } from '@spindrift/numerics/assembly/lib/quaternion';
import { Angle } from './angles';

export class Manifold {
  /** Stores the quaternion of the rotation vector ±a/2 + d + zeeman·z, whose rows are at `h`. */
  // prettier-ignore
  @inline static turn<T>(to: usize, h: usize, sign: f64, zeeman: f64, secondOrder: bool, wide: bool): void {
    const quarter = all<T>(sign / 4);
    let x = mul<T>(quarter, get<T>(h, 0)), y = mul<T>(quarter, get<T>(h, 1));
    let z = add<T>(mul<T>(quarter, get<T>(h, 2)), all<T>(zeeman / 2));
    if (secondOrder) {
      x = add<T>(x, mul<T>(all<T>(0.5), get<T>(h, 3)));
      y = add<T>(y, mul<T>(all<T>(0.5), get<T>(h, 4)));
      z = add<T>(z, mul<T>(all<T>(0.5), get<T>(h, 5)));
    }
    const square = dot<T>(x, y, z, x, y, z), sinc = Angle.sinc<T>(square, wide);
    put<T>(to, 0, Angle.cos<T>(square, wide));
    put<T>(to, 1, mul<T>(sinc, x));
    put<T>(to, 2, mul<T>(sinc, y));
    put<T>(to, 3, mul<T>(sinc, z));
  }

  /** The quaternions of both manifolds, in eight rows. Constant arguments make a loop without branches of each case. */
  // prettier-ignore
  @inline static turnBoth<T>(to: usize, h: usize, zeeman: f64, secondOrder: bool, wide: bool): void {
    for (let lane: usize = 0; lane < rowBytes<T>(); lane += 16) {
      Manifold.turn<T>(to + lane, h + lane, 1, zeeman, secondOrder, wide);
      Manifold.turn<T>(to + 4 * rowBytes<T>() + lane, h + lane, -1, zeeman, secondOrder, wide);
    }
  }
}

export function turns<T>(to: usize, h: usize, zeeman: f64, secondOrder: bool, wide: bool): void {
  if (wide) Manifold.turnBoth<T>(to, h, zeeman, secondOrder, true);
  else if (secondOrder) Manifold.turnBoth<T>(to, h, zeeman, true, false);
  else Manifold.turnBoth<T>(to, h, zeeman, false, false);
}

// prettier-ignore
export function rotorAs<T>(factors: usize, state: usize, h: usize, stride: usize, steps: usize, zeeman: f64, secondOrder: bool, wide: bool, states: i32, scratch: usize): void {
  const row = rowBytes<T>();
  for (let step: usize = 0; step < steps; step++, h += stride, factors += 2 * row) {
    turns<T>(scratch, h, zeeman, secondOrder, wide);
    for (let lane: usize = 0; lane < row; lane += 16) {
      const r = state + lane, e = scratch + lane;
      Quaternion.product<T>(r, get<T>(e, 0), get<T>(e, 1), get<T>(e, 2), get<T>(e, 3), get<T>(r, 0), get<T>(r, 1), get<T>(r, 2), get<T>(r, 3));
    }
    const share = all<T>(1 / f64(states));
    for (let lane: usize = 0; lane < row; lane += 16) {
      const r = state + lane, e = scratch + 4 * row + lane;
      Quaternion.product<T>(r, get<T>(r, 0), get<T>(r, 1), get<T>(r, 2), get<T>(r, 3), get<T>(e, 0), v128.neg<T>(get<T>(e, 1)), v128.neg<T>(get<T>(e, 2)), v128.neg<T>(get<T>(e, 3)));
      const twice = add<T>(get<T>(r, 0), get<T>(r, 0));
      let before = share, trace = mul<T>(twice, share);
      for (let n = 2; n < states; n++) {
        const next = sub<T>(mul<T>(twice, trace), before);
        before = trace;
        trace = next;
      }
      put<T>(factors + lane, 0, trace);
    }
  }
  for (let lane: usize = 0; lane < row; lane += 16) Quaternion.normalise<T>(state + lane, state + lane);
}
