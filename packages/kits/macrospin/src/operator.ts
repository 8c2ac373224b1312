import type { Tensor } from '@spindrift/core';
import { sparseSum, type SparseMatrix, type SparseTerm } from '@spindrift/numerics';
import { Harmonics, type Three } from './harmonics.js';

/**
 * A macrospin, with every field B given as the rate γ′B, γ′ = γ/(1 + α²), in any unit of time:
 * dm/dt = Ω×m with Ω = B* + α m×B* and B* = field + anisotropy·m + m×torque.
 */
export interface Macrospin {
  readonly damping: number;
  /** Symmetric. An easy axis n gives γ′(2K/Ms)·nnᵀ. */
  readonly anisotropy: Tensor;
  /** αγ′kT/(MsV), which is 1/(2τ_D). */
  readonly diffusion: number;
}

/** The generator of dP/dt is constant + Σ field_i·B_i + Σ torque_i·(a·p)_i. Its first row is zero. */
export interface MacrospinOperator {
  readonly constant: SparseMatrix;
  readonly field: Three<SparseMatrix>;
  readonly torque: Three<SparseMatrix>;
}

const three = <T>(part: (axis: number) => T): Three<T> => [part(0), part(1), part(2)];

/** ∂P/∂t = −R·(ΩP) + diffusion·R²P (Brown 1963), on the coefficients of P. */
export function macrospinOperator(basis: Harmonics, { damping, anisotropy, diffusion }: Macrospin): MacrospinOperator {
  // Products pass through harmonics that the basis does not hold.
  const wide = new Harmonics(basis.degree + 2, basis.order + 2);
  const [R, m] = [wide.rotation(), wide.direction()];
  // −R·((m×e_k)P): the drift towards e_k.
  const pull = three((k) => {
    const [i, j] = [(k + 1) % 3, (k + 2) % 3];
    return sparseSum([
      [-1, R[i], m[j]],
      [1, R[j], m[i]],
    ]);
  });
  const mixed = (precession: number, pulling: number): Three<SparseMatrix> =>
    three((k) =>
      sparseSum([
        [-precession, R[k]],
        [pulling, pull[k]],
      ]),
    );
  // R·(mf) = 0, so the torque's α m×(m×p) acts as a precession about −αp.
  const [field, torque] = [mixed(1, damping), mixed(-damping, 1)];
  const anisotropyField = three((k) => sparseSum(three((l): SparseTerm => [anisotropy[k][l], m[l]])));
  const constant = sparseSum([
    ...three((k): SparseTerm => [1, field[k], anisotropyField[k]]),
    ...three((k): SparseTerm => [diffusion, R[k], R[k]]),
  ]);
  const cut = (matrix: SparseMatrix): SparseMatrix => withoutRounding(basis.cut(matrix, wide));
  return { constant: cut(constant), field: three((k) => cut(field[k])), torque: three((k) => cut(torque[k])) };
}

/** Drops the traces of terms that cancel, so that the band is no wider than it must be, and probability is kept. */
function withoutRounding(matrix: SparseMatrix): SparseMatrix {
  const [rowStart, column, real]: number[][] = [[0, 0], [], []];
  for (let row = 1; row < matrix.rows; row++) {
    const [first, end] = [matrix.rowStart[row], matrix.rowStart[row + 1]];
    let largest = 0;
    for (let k = first; k < end; k++) largest = Math.max(largest, Math.abs(matrix.real[k]));
    for (let k = first; k < end; k++) {
      if (Math.abs(matrix.real[k]) <= 1e-14 * largest) continue;
      column.push(matrix.column[k]);
      real.push(matrix.real[k]);
    }
    rowStart.push(column.length);
  }
  return { ...matrix, rowStart, column, real };
}
