/** Brownian steps in the body frame: q ← q ⊗ exp(φ/2), with φ_i = R_iΔt·∂_iW + √(2R_iΔt)·N_i. */
import {
  add,
  all,
  dot,
  entry,
  get,
  LANES,
  mad,
  mul,
  put,
  rowBytes,
  Series,
} from '@spindrift/numerics/assembly/lib/lanes';
import { Quaternion } from '@spindrift/numerics/assembly/lib/quaternion';

const FIRST_SLOTS: usize = 8;

class Step {
  /** Stores q ⊗ exp(x, y, z). */
  @inline static turn<T>(to: usize, q: usize, x: v128, y: v128, z: v128): void {
    const square = dot<T>(x, y, z, x, y, z),
      cos = Series.cos<T>(square),
      sinc = Series.sinc<T>(square);
    // prettier-ignore
    Quaternion.product<T>(to, get<T>(q, 0), get<T>(q, 1), get<T>(q, 2), get<T>(q, 3), cos, mul<T>(sinc, x), mul<T>(sinc, y), mul<T>(sinc, z));
  }

  /** Half the random rotation about one axis, for the vector at byte `lane` of a row of T. */
  @inline static noise<T>(normals: usize, lane: usize, axis: usize, sizes: usize): v128 {
    const row = normals + 4 * LANES * axis;
    const normal =
      sizeof<T>() === 4 ? v128.load(row + lane) : f64x2.promote_low_f32x4(v128.load64_zero(row + lane / 2));
    return mul<T>(normal, entry<T>(sizes, axis));
  }
}

/** Adds ∂W at the quaternion in the first slots to the three rows of `torque`: see `src/paths/polynomial.ts`. */
function addTorque<T>(torque: usize, slots: usize, terms: usize, factors: usize, coefficients: usize): void {
  const row = rowBytes<T>();
  for (let at = slots; at < slots + row; at += 16) {
    Quaternion.matrixRow<T>(at + 4 * row, 2, get<T>(at, 0), get<T>(at, 1), get<T>(at, 2), get<T>(at, 3));
    put<T>(at, 7, all<T>(1));
  }
  for (let term: usize = 0; term < terms; term++) {
    const a = slots + row * load<u32>(factors + 8 * term),
      b = slots + row * load<u32>(factors + 8 * term, 4),
      to = slots + row * (FIRST_SLOTS + term);
    const x = entry<T>(coefficients, 3 * term),
      y = entry<T>(coefficients, 3 * term + 1),
      z = entry<T>(coefficients, 3 * term + 2);
    for (let lane: usize = 0; lane < row; lane += 16) {
      const value = mul<T>(v128.load(a + lane), v128.load(b + lane)),
        at = torque + lane;
      v128.store(to + lane, value);
      put<T>(at, 0, mad<T>(value, x, get<T>(at, 0)));
      put<T>(at, 1, mad<T>(value, y, get<T>(at, 1)));
      put<T>(at, 2, mad<T>(value, z, get<T>(at, 2)));
    }
  }
}

function freeStep<T>(q: usize, normals: usize, sizes: usize): void {
  const row = rowBytes<T>();
  for (let lane: usize = 0; lane < row; lane += 16) {
    const x = Step.noise<T>(normals, lane, 0, sizes),
      y = Step.noise<T>(normals, lane, 1, sizes),
      z = Step.noise<T>(normals, lane, 2, sizes);
    Step.turn<T>(q + 4 * row + lane, q + lane, x, y, z);
  }
}

function drivenStep<T>(to: usize, q: usize, normals: usize, sizes: usize, torque: usize, share: f64): void {
  const x = mul<T>(entry<T>(sizes, 3), all<T>(share)),
    y = mul<T>(entry<T>(sizes, 4), all<T>(share)),
    z = mul<T>(entry<T>(sizes, 5), all<T>(share));
  for (let lane: usize = 0; lane < rowBytes<T>(); lane += 16)
    Step.turn<T>(
      to + lane,
      q + lane,
      add<T>(mul<T>(x, get<T>(torque + lane, 0)), Step.noise<T>(normals, lane, 0, sizes)),
      add<T>(mul<T>(y, get<T>(torque + lane, 1)), Step.noise<T>(normals, lane, 1, sizes)),
      add<T>(mul<T>(z, get<T>(torque + lane, 2)), Step.noise<T>(normals, lane, 2, sizes)),
    );
}

export function copyQuaternions<T>(to: usize, from: usize): void {
  for (let at: usize = 0; at < 4 * rowBytes<T>(); at += 16) v128.store(to + at, v128.load(from + at));
}

// prettier-ignore
export function diffuseAs<T>(state: usize, to: usize, steps: usize, normals: usize, sizes: usize, terms: usize, factors: usize, coefficients: usize, scratch: usize): void {
  const row = rowBytes<T>(), slots = scratch + 3 * row, end = to + 4 * row * steps;
  copyQuaternions<T>(to, state);
  for (let q = to; q < end; q += 4 * row, normals += 12 * LANES) {
    if (terms === 0) {
      freeStep<T>(q, normals, sizes);
      continue;
    }
    // Heun: the mean of the torques at the start and at a trial end with the same noise.
    for (let at = scratch; at < slots; at += 16) v128.store(at, all<T>(0));
    copyQuaternions<T>(slots, q);
    addTorque<T>(scratch, slots, terms, factors, coefficients);
    drivenStep<T>(slots, q, normals, sizes, scratch, 1);
    addTorque<T>(scratch, slots, terms, factors, coefficients);
    drivenStep<T>(q + 4 * row, q, normals, sizes, scratch, 0.5);
  }
  for (let lane: usize = 0; lane < row; lane += 16) Quaternion.normalise<T>(state + lane, end + lane);
}

/** a ← a ⊗ b in each step. */
// prettier-ignore
export function composeAs<T>(outer: usize, inner: usize, steps: usize): void {
  const row = rowBytes<T>();
  for (let step: usize = 0; step < 4 * row * steps; step += 4 * row)
    for (let a = outer + step, b = inner + step; a < outer + step + row; a += 16, b += 16)
      Quaternion.product<T>(a, get<T>(a, 0), get<T>(a, 1), get<T>(a, 2), get<T>(a, 3), get<T>(b, 0), get<T>(b, 1), get<T>(b, 2), get<T>(b, 3));
}
