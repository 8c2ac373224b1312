/** The result variables, as functions of the mean moments at one time. */
import { applied, cross, dot, tensorOf, vectorOf, type Tensor, type Vector } from '@spindrift/core';
import type { Moments } from './moments.js';
import type { ObservedName } from './outputs.js';
import type { Quench } from './quench.js';
import type { Observable } from './schema.js';

type Values = Partial<Record<ObservedName, ArrayLike<number>>>;

const LEAST_DECIBELS = -100;

/** In internal units. `row` holds the means of one output time. */
export function observe({ model, observables, pairs }: Quench, at: Moments, row: Float64Array): Values {
  const sites = model.spins.length;
  const mean = (place: number): number => row[place] / row[at.norm];
  const every = (first: number, length: number, stride = 1): Float64Array =>
    Float64Array.from({ length }, (_, i) => mean(first + stride * i));
  const total = (): Vector => vectorOf((a) => mean(at.total + a));
  const covariance = (): Tensor =>
    tensorOf((a, b) => (mean(at.square + 3 * a + b) + mean(at.square + 3 * b + a)) / 2 - total()[a] * total()[b]);

  const formulas: Record<Observable, () => Values> = {
    magnetization() {
      const [sx, sy, sz] = total().map((component) => [component / sites]);
      return { sx, sy, sz };
    },
    local() {
      const [siteSx, siteSy, siteSz] = [0, 1, 2].map((a) => every(at.local + a, sites, 3));
      return { siteSx, siteSy, siteSz };
    },
    correlation: () => ({ correlation: every(at.correlation, 9 * pairs.length) }),
    covariance: () => ({ covariance: covariance().flat() }),
    squeezing() {
      const squeezing = wineland(
        total(),
        covariance(),
        model.spins.reduce((sum, spin) => sum + spin),
      );
      return {
        squeezing: [squeezing],
        squeezingDb: [10 * Math.log10(Math.max(squeezing, 10 ** (LEAST_DECIBELS / 10)))],
      };
    },
    energy: () => ({ energy: [mean(at.energy)] }),
    loschmidt() {
      const [real, imaginary] = [row[at.amplitude], row[at.amplitude + 1]];
      const probability = real ** 2 + imaginary ** 2;
      return {
        amplitudeReal: [real],
        amplitudeImag: [imaginary],
        returnProbability: [probability],
        loschmidtRate: [probability > 0 ? (0 - Math.log(probability)) / sites : NaN],
      };
    },
    entanglement: () => ({ entanglement: [row[at.entanglement]] }),
  };
  return observables.reduce<Values>((values, name) => Object.assign(values, formulas[name]()), {});
}

/** ξ² = 2 (Σ s_i) λ / |⟨T⟩|², λ being the least variance normal to ⟨T⟩ (Wineland et al. 1994). Missing at ⟨T⟩ = 0. */
function wineland(total: Vector, covariance: Tensor, spinSum: number): number {
  const length = Math.hypot(...total);
  if (!(length > 1e-12 * spinSum)) return NaN;
  const along = vectorOf((axis) => total[axis] / length);
  const normal = cross(along, Math.abs(along[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]);
  const u = vectorOf((axis) => normal[axis] / Math.hypot(...normal));
  const v = cross(along, u);
  const [uu, vv, uv] = [dot(u, applied(covariance, u)), dot(v, applied(covariance, v)), dot(u, applied(covariance, v))];
  const least = (uu + vv) / 2 - Math.hypot((uu - vv) / 2, uv);
  return (2 * spinSum * least) / length ** 2;
}
