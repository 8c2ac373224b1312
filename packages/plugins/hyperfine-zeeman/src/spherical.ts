/** Spherical components and rotations, with Zare's phases. */
import type { Tensor } from '@spindrift/core';
import {
  clebschGordan,
  complex,
  complexMatrix,
  range,
  times,
  wignerSmallD,
  type Complex,
  type DenseMatrix,
} from '@spindrift/numerics';
import { minusOneTo, threeJ } from '@spindrift/rotor';

/** e₋₁, e₀ and e₊₁ = −(1, i, 0)/√2. */
const UNIT: readonly (readonly Complex[])[] = [
  [complex(Math.SQRT1_2), complex(0, -Math.SQRT1_2), complex(0)],
  [complex(0), complex(0), complex(1)],
  [complex(-Math.SQRT1_2), complex(0, -Math.SQRT1_2), complex(0)],
];

/** What each Cartesian component adds to t^rank_q: e_q·t of a vector, Σ ⟨1μ 1ν|rank q⟩ e_μ·t·e_ν of nine components. */
export function sphericalWeights(components: number, rank: number, q: number): Complex[] {
  if (components === 3) return [...UNIT[q + 1]];
  return range(9).map((at) => {
    const terms = [-1, 0, 1]
      .filter((mu) => Math.abs(q - mu) <= 1)
      .map((mu) =>
        times(
          complex(clebschGordan(1, mu, 1, q - mu, rank)),
          times(UNIT[mu + 1][Math.floor(at / 3)], UNIT[q - mu + 1][at % 3]),
        ),
      );
    return sumOf(terms);
  });
}

export const sumOf = (terms: readonly Complex[]): Complex =>
  terms.reduce((sum, { re, im }) => complex(sum.re + re, sum.im + im), complex(0));

export function sphericalPart(cartesian: readonly Complex[], rank: number, q: number): Complex {
  return sumOf(sphericalWeights(cartesian.length, rank, q).map((weight, at) => times(weight, cartesian[at])));
}

/** ⟨j′ m′|T^rank|j m⟩ over its reduced element. */
export function wignerEckart(jBra: number, mBra: number, rank: number, j: number, m: number): number {
  return minusOneTo(jBra - mBra) * threeJ(jBra, rank, j, -mBra, mBra - m, m);
}

/** The factor of ⟨φ_K′|t^rank_{K′−K}|φ_K⟩ in a reduced element. */
export function bodyFactor(jBra: number, kBra: number, rank: number, j: number, k: number): number {
  return Math.sqrt((2 * jBra + 1) * (2 * j + 1)) * wignerEckart(jBra, kBra, rank, j, k);
}

/** D*(R) of a rotation, with K rising from −J. It gives Pφ where the permuted body frame is the old one times R. */
export function conjugateRotation(J: number, R: Tensor): DenseMatrix {
  // The sum and the difference of α and γ stay well defined where either alone does not.
  const sum = Math.atan2(R[1][0] - R[0][1], R[0][0] + R[1][1]);
  const difference = Math.atan2(-R[1][0] - R[0][1], R[1][1] - R[0][0]);
  const [alpha, gamma] = [(sum + difference) / 2, (sum - difference) / 2];
  const beta = Math.atan2(R[0][2] * Math.cos(alpha) + R[1][2] * Math.sin(alpha), R[2][2]);
  const matrix = complexMatrix(2 * J + 1, 2 * J + 1);
  for (let a = -J, at = 0; a <= J; a++) {
    for (let b = -J; b <= J; b++) {
      const d = beta < 0 ? wignerSmallD(J, b, a, -beta) : wignerSmallD(J, a, b, beta);
      matrix.data[at++] = d * Math.cos(a * alpha + b * gamma);
      matrix.data[at++] = d * Math.sin(a * alpha + b * gamma);
    }
  }
  return matrix;
}
