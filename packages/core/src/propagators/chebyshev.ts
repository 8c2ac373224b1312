import {
  addScaled,
  complex,
  fillRandom,
  lowestEigenpairs,
  polar,
  scale,
  withWorkspace,
  type LinearOperator,
} from '@spindrift/numerics';
import type { LinearGenerator, Propagator } from './propagator.js';

type Bounds = NonNullable<LinearGenerator['bounds']>;

/** Rounding grows with the length of a series, and under damping with the size of its largest terms. */
const LONGEST_ANGLE = 1000;
const LARGEST_LOGARITHM = 4;

/**
 * exp(−iAt) = exp(−ict) Σ (2 − δ_k0) (−i)^k J_k(rt) T_k((A − c)/r) for a spectrum within c ± r (Tal-Ezer and Kosloff
 * 1984). A step takes a little over r·t products, and three more vectors, so it is best for long steps. Without
 * `bounds` it finds them by Lanczos, which needs a Hermitian A; for any other use `krylov`.
 */
export const chebyshevPropagator: Propagator = {
  name: 'chebyshev',
  order: Infinity,
  conserves: ['norm', 'energy'],
  stepper({ operator, hermitian, bounds }, { tolerance, workspace }) {
    if (!bounds && !hermitian) throw new RangeError('chebyshev needs the bounds of a generator that is not Hermitian');
    const { lowest, highest, damping = 0 } = bounds ?? measuredBounds(operator);
    const centre = complex((highest + lowest) / 2, -damping / 2);
    const radius = (highest - lowest) / 2 + damping / 2;
    // |T_k| ≤ growth^k on the ellipse, with foci ±1, that holds the damped spectrum.
    const [x, y] = [(highest - lowest) / 2 / radius, damping / 2 / radius];
    const growth = damping > 0 ? Math.exp(Math.acosh((Math.hypot(1 + x, y) + Math.hypot(1 - x, y)) / 2)) : 1;
    const longest = Math.min(LONGEST_ANGLE, LARGEST_LOGARITHM / Math.log(growth));
    const held = [0, 1, 2].map(() => workspace.float64(2 * operator.dimension));

    /** With φ_k = (−i)^k T_k ψ the recurrence is φ_k+1 = φ_k−1 − 2i (A − c)/r φ_k. */
    const expand = (state: Float64Array, step: number, weights: Float64Array): void => {
      let [previous, current] = held;
      const image = held[2];
      const sign = Math.sign(step);
      scale(current, polar(Math.exp(centre.im * step), -centre.re * step), state);
      scale(state, complex(weights[0]), current);
      for (let k = 1; k < weights.length; k++) {
        const factor = ((k === 1 ? 1 : 2) * sign) / radius;
        operator.apply(current, image);
        (k === 1 ? scale : addScaled)(previous, complex(0, -factor), image);
        addScaled(previous, complex(-factor * centre.im, factor * centre.re), current);
        addScaled(state, complex(2 * weights[k]), previous);
        [previous, current] = [current, previous];
      }
    };
    return (state, _time, step) => {
      if (!Number.isFinite(step)) throw new RangeError(`a time step must be finite, not ${step}`);
      const angle = radius * Math.abs(step);
      const parts = Math.max(1, Math.ceil(angle / longest));
      const weights = besselSeries(angle / parts, growth, Math.max(tolerance / parts, 1e-17));
      for (let part = 0; part < parts; part++) expand(state, step / parts, weights);
    };
  },
};

/** J_0(x), J_1(x), … by Miller's recurrence, as far as the rest of Σ 2 |J_k| growth^k exceeds the tolerance. */
function besselSeries(x: number, growth: number, tolerance: number): Float64Array {
  if (x < 1e-17) return Float64Array.of(1);
  const top = Math.ceil(growth * (x + 14 * Math.cbrt(x) + 20));
  const values = new Float64Array(top + 2);
  values[top] = 1;
  for (let k = top; k > 0; k--) {
    values[k - 1] = ((2 * k) / x) * values[k] - values[k + 1];
    if (Math.abs(values[k - 1]) > 1e200) for (let j = k - 1; j <= top; j++) values[j] *= 1e-200;
  }
  let sum = values[0];
  for (let k = 2; k <= top; k += 2) sum += 2 * values[k];
  for (let k = 0; k <= top; k++) values[k] /= sum;
  let [last, rest] = [top, 0];
  for (let power = growth ** top; last > 0; last--, power /= growth) {
    rest += 2 * Math.abs(values[last]) * power;
    if (rest > tolerance) break;
  }
  return values.subarray(0, last + 1);
}

/** The extreme eigenvalues, widened by their residuals and a hundredth of the width. */
function measuredBounds(operator: LinearOperator): Bounds {
  const size = withWorkspace((workspace) => {
    const [vector, image] = [0, 1].map(() => workspace.float64(2 * operator.dimension));
    fillRandom(operator, vector, { seed: 1, stream: 0 }, 0);
    operator.apply(vector, image);
    return image.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  });
  const [lowest, highest] = [1, -1].map((sign) => {
    const apply: LinearOperator['apply'] = (x, y) => {
      operator.apply(x, y);
      scale(y, complex(sign), y);
    };
    const search = { count: 1, size, tolerance: 1e-6, capacity: 8 };
    const [{ value, residual }] = withWorkspace((workspace) =>
      lowestEigenpairs({ dimension: operator.dimension, apply }, search, workspace),
    );
    return sign * (value - residual);
  });
  const margin = (highest - lowest) / 100;
  return { lowest: lowest - margin, highest: highest + margin };
}
