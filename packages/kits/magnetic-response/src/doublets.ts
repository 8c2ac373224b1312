/** What the three moment matrices, in the eigenbasis and in μ_B, say of pairs of levels. */
import { complex, embeddedLinearAlgebra, realMatrix, type Complex, type DenseMatrix } from '@spindrift/numerics';

export function elementOf({ columns, complex: isComplex, data }: DenseMatrix, row: number, column: number): Complex {
  const at = row * columns + column;
  return isComplex ? complex(data[2 * at], data[2 * at + 1]) : complex(data[at]);
}

/** Of a symmetric 3 × 3 tensor: ascending values, and axes one after the other, each with its largest component positive. */
export function principalAxes(tensor: ArrayLike<number>): { values: number[]; axes: number[] } {
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(realMatrix(3, 3, Float64Array.from(tensor)));
  const axes = [0, 1, 2].flatMap((principal) => {
    const axis = [0, 3, 6].map((row) => vectors.data[row + principal]);
    const largest = axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) + 1e-9 ? b : a));
    return axis.map((component) => Math.sign(largest) * component + 0);
  });
  return { values: [...values], axes };
}

/** The square roots of the eigenvalues of G_ab = 2·Σ m^a_uv·m^b_vu over a doublet, and their `principalAxes`. */
export function gTensor(moments: readonly DenseMatrix[], doublet: readonly number[]): { g: number[]; axes: number[] } {
  const parts = moments.map((moment) =>
    doublet.flatMap((u) => doublet.map((v) => elementOf(moment, u, v)).flatMap(({ re, im }) => [re, im])),
  );
  const { axes } = principalAxes(
    parts.flatMap((a) => parts.map((b) => 2 * a.reduce((sum, x, i) => sum + x * b[i], 0))),
  );
  // The length of the moment along an axis keeps the digits of a small g, which its square would lose.
  const along = (at: number): number[] =>
    parts[0].map((_, i) => parts.reduce((sum, part, a) => sum + axes[at + a] * part[i], 0));
  return { g: [0, 3, 6].map((at) => Math.SQRT2 * Math.hypot(...along(at))).sort((a, b) => a - b), axes };
}

/** ⅓·Σ_a |m^a_uv|² */
export function transitionMoments(moments: readonly DenseMatrix[]): Float64Array {
  const squares = new Float64Array(moments[0].rows * moments[0].columns);
  for (const { complex: isComplex, data } of moments)
    for (let at = 0; at < data.length; at++) squares[isComplex ? at >> 1 : at] += data[at] ** 2 / 3;
  return squares;
}
