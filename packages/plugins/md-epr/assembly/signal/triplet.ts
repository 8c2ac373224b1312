/**
 * A nucleus of spin 1 with small quadratic terms. In the Cartesian basis its rotations are real, and a traceless
 * I·M·I is −M. ρ = U₊U₋† = X + iY takes 18 rows. Under the quadratic terms, dρ/dt = iLρ with the real operator
 * Lρ = S₊ρ − ρS₋, which leapfrog steps of X and Y follow without drift.
 */
import { add, all, dot, get, mul, put, rowBytes, sub } from '@spindrift/numerics/assembly/lib/lanes';
import { Quaternion } from '@spindrift/numerics/assembly/lib/quaternion';
import { turns } from './rotor';

/** Where the rows for a step lie in the scratch space, after the two quaternions. */
const ROTATIONS: usize = 8,
  REMAINDERS: usize = 26;

class Matrix {
  /** Replaces the three rows at `v`, `gap` apart, by their product with the matrix at `m`. */
  // prettier-ignore
  @inline static apply<T>(m: usize, v: usize, gap: usize): void {
    const x = get<T>(v, 0), y = get<T>(v, gap), z = get<T>(v, 2 * gap);
    put<T>(v, 0, dot<T>(get<T>(m, 0), get<T>(m, 1), get<T>(m, 2), x, y, z));
    put<T>(v, gap, dot<T>(get<T>(m, 3), get<T>(m, 4), get<T>(m, 5), x, y, z));
    put<T>(v, 2 * gap, dot<T>(get<T>(m, 6), get<T>(m, 7), get<T>(m, 8), x, y, z));
  }

  /** Entry (i, j) of a symmetric matrix in the order xx, yy, zz, xy, xz, yz. */
  @inline static symmetric<T>(s: usize, i: usize, j: usize): v128 {
    return get<T>(s, i === j ? i : i + j + 2);
  }

  /** to_ij += size·(S₊·from − from·S₋)_ij */
  // prettier-ignore
  @inline static shear<T>(to: usize, from: usize, s: usize, size: v128, i: usize, j: usize): void {
    const lower = s + 6 * rowBytes<T>();
    const left = dot<T>(Matrix.symmetric<T>(s, i, 0), Matrix.symmetric<T>(s, i, 1), Matrix.symmetric<T>(s, i, 2), get<T>(from, j), get<T>(from, 3 + j), get<T>(from, 6 + j));
    const right = dot<T>(get<T>(from, 3 * i), get<T>(from, 3 * i + 1), get<T>(from, 3 * i + 2), Matrix.symmetric<T>(lower, 0, j), Matrix.symmetric<T>(lower, 1, j), Matrix.symmetric<T>(lower, 2, j));
    put<T>(to, 3 * i + j, add<T>(get<T>(to, 3 * i + j), mul<T>(size, sub<T>(left, right))));
  }

  @inline static shearRow<T>(to: usize, from: usize, s: usize, size: v128, i: usize): void {
    Matrix.shear<T>(to, from, s, size, i, 0);
    Matrix.shear<T>(to, from, s, size, i, 1);
    Matrix.shear<T>(to, from, s, size, i, 2);
  }
}

function shear<T>(to: usize, from: usize, s: usize, amount: f64): void {
  const size = all<T>(amount);
  for (let lane: usize = 0; lane < rowBytes<T>(); lane += 16) {
    Matrix.shearRow<T>(to + lane, from + lane, s + lane, size, 0);
    Matrix.shearRow<T>(to + lane, from + lane, s + lane, size, 1);
    Matrix.shearRow<T>(to + lane, from + lane, s + lane, size, 2);
  }
}

/** part ← R₊·part·R₋ᵀ */
function rotate<T>(part: usize, rotations: usize): void {
  const row = rowBytes<T>();
  for (let lane: usize = 0; lane < row; lane += 16) {
    Matrix.apply<T>(rotations + lane, part + lane, 3);
    Matrix.apply<T>(rotations + lane, part + row + lane, 3);
    Matrix.apply<T>(rotations + lane, part + 2 * row + lane, 3);
    Matrix.apply<T>(rotations + 9 * row + lane, part + lane, 1);
    Matrix.apply<T>(rotations + 9 * row + lane, part + 3 * row + lane, 1);
    Matrix.apply<T>(rotations + 9 * row + lane, part + 6 * row + lane, 1);
  }
}

/** S± = P ± M, without the trace of M. `m` and `p` are 0 where the term is absent. */
// prettier-ignore
export function remainders<T>(to: usize, m: usize, p: usize): void {
  const zero = all<T>(0);
  for (let lane: usize = 0; lane < rowBytes<T>(); lane += 16) {
    const mean = m ? mul<T>(add<T>(add<T>(get<T>(m + lane, 0), get<T>(m + lane, 1)), get<T>(m + lane, 2)), all<T>(1.0 / 3)) : zero;
    for (let k: usize = 0; k < 6; k++) {
      const odd = m ? sub<T>(get<T>(m + lane, k), k < 3 ? mean : zero) : zero, even = p ? get<T>(p + lane, k) : zero;
      put<T>(to + lane, k, add<T>(even, odd));
      put<T>(to + lane, 6 + k, sub<T>(even, odd));
    }
  }
}

/** Without `symmetric`, the remainder follows the rotation, at an error of its own size that does not accumulate. */
// prettier-ignore
export function tripletAs<T>(factors: usize, state: usize, h: usize, stride: usize, steps: usize, zeeman: f64, secondOrder: bool, quadrupole: bool, wide: bool, symmetric: bool, scratch: usize): void {
  const row = rowBytes<T>(), x = state, y = state + 9 * row, s = scratch + REMAINDERS * row, rotations = scratch + ROTATIONS * row;
  for (let step: usize = 0; step < steps; step++, h += stride, factors += 2 * row) {
    turns<T>(scratch, h, zeeman, secondOrder, wide);
    for (let manifold: usize = 0; manifold < 2; manifold++)
      for (let lane: usize = 0; lane < row; lane += 16) {
        const q = scratch + 4 * manifold * row + lane, to = rotations + 9 * manifold * row + lane;
        const qw = get<T>(q, 0), qx = get<T>(q, 1), qy = get<T>(q, 2), qz = get<T>(q, 3);
        Quaternion.matrixRow<T>(to, 0, qw, qx, qy, qz);
        Quaternion.matrixRow<T>(to + 3 * row, 1, qw, qx, qy, qz);
        Quaternion.matrixRow<T>(to + 6 * row, 2, qw, qx, qy, qz);
      }
    remainders<T>(s, secondOrder ? h + 6 * row : 0, quadrupole ? h + (secondOrder ? 12 : 3) * row : 0);
    const share: f64 = symmetric ? 0.5 : 1;
    if (symmetric) {
      shear<T>(x, y, s, -share);
      shear<T>(y, x, s, share);
    }
    rotate<T>(x, rotations);
    rotate<T>(y, rotations);
    shear<T>(y, x, s, share);
    shear<T>(x, y, s, -share);
    for (let part: usize = 0; part < 2; part++)
      for (let lane: usize = 0; lane < row; lane += 16) {
        const at = state + 9 * part * row + lane;
        put<T>(factors + lane, part, mul<T>(add<T>(add<T>(get<T>(at, 0), get<T>(at, 4)), get<T>(at, 8)), all<T>(1.0 / 3)));
      }
  }
}
