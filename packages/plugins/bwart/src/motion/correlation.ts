/** The statistics of the signals in the frame of the macromolecule: C_pq(τ) = ⟨δf_p(τ)·δf_q(0)⟩. All is plain data. */
import {
  complex,
  complexMatrix,
  embeddedLinearAlgebra,
  polar,
  realMatrix,
  reciprocal,
  times,
} from '@spindrift/numerics';
import type { Complex, DenseMatrix } from '@spindrift/numerics';

/** Column q of C gains weights·exp(−rate·τ). */
export interface Mode {
  readonly column: number;
  readonly rate: number;
  readonly weights: Float64Array;
}

type Decay =
  | { readonly kind: 'modes'; readonly modes: readonly Mode[] }
  /** C = Vᵀ·exp(−Γτ)·V, where Γ need not be symmetric. */
  | { readonly kind: 'operator'; readonly operator: DenseMatrix; readonly vectors: DenseMatrix }
  /** C at equal intervals, joined by straight lines, and zero beyond. */
  | { readonly kind: 'table'; readonly interval: number; readonly values: Float64Array };

export type Correlation = Decay & {
  readonly mean: readonly number[];
  /** C(0) */
  readonly covariance: Float64Array;
  /** The rate of the slowest mode that the signals contain; infinite if they are constant. */
  readonly slowest: number;
};

/** ∫₀¹ (1 − x)·exp(−zx) dx */
function rampIntegral(z: Complex): Complex {
  if (Math.hypot(z.re, z.im) < 1e-3)
    return complex(0.5 - z.re / 6 + times(z, z).re / 24, times(z, z).im / 24 - z.im / 6);
  const fall = polar(Math.exp(-z.re), -z.im);
  return times(complex(fall.re - 1 + z.re, fall.im + z.im), reciprocal(times(z, z)));
}

/** ∫₀¹ x·exp(−zx) dx */
function riseIntegral(z: Complex): Complex {
  if (Math.hypot(z.re, z.im) < 1e-3) return complex(0.5 - z.re / 3 + times(z, z).re / 8, times(z, z).im / 8 - z.im / 3);
  const rest = times(polar(Math.exp(-z.re), -z.im), complex(1 + z.re, z.im));
  return times(complex(1 - rest.re, -rest.im), reciprocal(times(z, z)));
}

/** ∫₀^∞ C(τ)·exp(−sτ) dτ, as a complex matrix. */
export function laplace(correlation: Correlation, s: Complex): Float64Array {
  const size = correlation.mean.length;
  const result = new Float64Array(2 * size * size);
  if (correlation.kind === 'modes')
    for (const { column, rate, weights } of correlation.modes) {
      const { re, im } = reciprocal(complex(rate + s.re, s.im));
      for (let p = 0; p < size; p++) {
        result[2 * (p * size + column)] += re * weights[p];
        result[2 * (p * size + column) + 1] += im * weights[p];
      }
    }
  else if (correlation.kind === 'operator') {
    const { operator, vectors } = correlation;
    const shifted = complexMatrix(operator.rows, operator.rows);
    operator.data.forEach((value, at) => (shifted.data[2 * at] = value));
    for (let at = 0; at < shifted.data.length; at += 2 * operator.rows + 2)
      shifted.data.set([shifted.data[at] + s.re, s.im], at);
    return embeddedLinearAlgebra.multiply(vectors, embeddedLinearAlgebra.solve(shifted, vectors), { a: 'transpose' })
      .data;
  } else {
    const { interval, values } = correlation;
    const z = complex(s.re * interval, s.im * interval);
    const [falling, rising, step] = [rampIntegral(z), riseIntegral(z), polar(Math.exp(-z.re), -z.im)];
    const lags = values.length / size ** 2;
    const weights = realMatrix(lags, 2);
    for (let lag = 0, factor = complex(interval); lag + 1 < lags; lag++, factor = times(factor, step)) {
      const [own, next] = [times(factor, falling), times(factor, rising)];
      weights.data[2 * lag] += own.re;
      weights.data[2 * lag + 1] += own.im;
      weights.data[2 * lag + 2] = next.re;
      weights.data[2 * lag + 3] = next.im;
    }
    return embeddedLinearAlgebra.multiply(realMatrix(lags, size * size, values), weights, { a: 'transpose' }).data;
  }
  return result;
}

export function constantSignals(mean: readonly number[]): Correlation {
  return { kind: 'modes', modes: [], mean, covariance: new Float64Array(mean.length ** 2), slowest: Infinity };
}
