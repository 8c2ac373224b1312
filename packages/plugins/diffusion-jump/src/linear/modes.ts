/**
 * Relaxation in a static field, from the symmetric form. With ⟨·⟩ the equilibrium mean, the rates are the stationary
 * values of
 *
 *     ⟨|∇g|²⟩/(2τ_B) + ⟨e^(−hx)·[g(u) − g(−u)]²⟩/(4τ_N)        over ⟨g²⟩,
 *
 * where g is a polynomial p(x) along the field, and √(1 − x²)·cos φ·p(x) across it.
 */
import { gaussLegendre } from '@spindrift/numerics';
import { counting, inner, remembered } from '../arrays.js';
import { langevinRatio, langevinSlope, logPartition } from '../langevin.js';
import { isMobile, type Particle } from '../particle.js';
import { gramEigensystem, orthonormalise } from './singular.js';

export type Direction = 'parallel' | 'transverse';

export interface Mode {
  readonly rate: number;
  /** Its part of the static dm/dh. */
  readonly strength: number;
  /** Its part of m after a start from the isotropic state. Only parallel modes have one. */
  readonly switchOn: number;
}

/** How many polynomials are tried. */
export const POLYNOMIALS = [12, 18, 26, 36, 50, 70, 96];

const gaussRule = remembered(gaussLegendre);

/** Nodes with the equilibrium weights. In a strong field they cover only the part that the polynomials reach. */
function equilibriumRule(h: number, barrier: number, count: number): { x: Float64Array; weights: Float64Array } {
  const half = barrier > 0 ? 1 : Math.min(1, (2.5 * count + 40) / h);
  const rule = gaussRule(2 * count + 16 * Math.ceil(1 + Math.sqrt(h * half + 2 * barrier) / 4));
  const x = Float64Array.from(rule.nodes, (node) => 1 - half * (1 - node));
  const weights = x.map((at, j) => rule.weights[j] * Math.exp(h * (at - 1) + barrier * (at * at - 1)));
  const sum = weights.reduce((all, weight) => all + weight);
  return { x, weights: weights.map((weight) => weight / sum) };
}

/** The recurrence of the polynomials that are orthonormal under some weights, by Stieltjes's procedure. */
function polynomialsOf(x: Float64Array, weights: Float64Array, count: number) {
  const vectors = [weights.map(Math.sqrt)];
  const norms = orthonormalise(vectors[0], []);
  const centres: number[] = [];
  for (let k = 0; k + 1 < count; k++) {
    const next = vectors[k].map((value, j) => value * x[j]);
    const coefficients = orthonormalise(next, vectors);
    centres.push(coefficients[k]);
    norms.push(coefficients[k + 1]);
    vectors.push(next);
  }
  /** Each polynomial and its derivative at some points, times a factor for each point. */
  const at = (points: Float64Array, factors: Float64Array): { values: Float64Array[]; slopes: Float64Array[] } => {
    const none = points.map(() => 0);
    const [values, slopes] = [[factors.map((factor) => factor / norms[0])], [none]];
    centres.forEach((centre, k) => {
      const next = (of: Float64Array[], extra: Float64Array) =>
        points.map(
          (point, j) => ((point - centre) * of[k][j] + extra[j] - norms[k] * (of[k - 1] ?? none)[j]) / norms[k + 1],
        );
      slopes.push(next(slopes, values[k]));
      values.push(next(values, none));
    });
    return { values, slopes };
  };
  return { vectors, norms, at };
}

/** A fixed particle must have its easy axis along the field, and has only parallel modes here. */
export function modesOf(particle: Particle, field: number, direction: Direction, count: number): Mode[] {
  const [h, isParallel] = [Math.abs(field), direction === 'parallel'];
  const [time, barrier] = isMobile(particle) ? [particle.brownTime, 0] : [particle.diffusionTime, particle.barrier];
  const { x, weights } = equilibriumRule(h, barrier, count);
  const profile = (at: number): number => (isParallel ? 1 : (1 - at * at) / 2);
  const first = Number(isParallel);
  const polynomials = polynomialsOf(
    x,
    weights.map((weight, j) => weight * profile(x[j])),
    count + first,
  );
  const { values, slopes } = polynomials.at(
    x,
    weights.map((weight) => Math.sqrt(weight / 2)),
  );

  // e^(−hx) cancels the Boltzmann factor, so the jumps weigh all x alike.
  const uniform = gaussRule(count + 4);
  const even = Float64Array.from(uniform.nodes);
  const logJumps = isMobile(particle) ? Math.log(time / 8) - particle.logNeelTime - logPartition(h) : -Infinity;
  const jumping = polynomials.at(
    even,
    even.map((at, j) => Math.sqrt(uniform.weights[j] * profile(at)) * Math.exp(logJumps / 2)),
  );
  const columns = counting(count).map((k) => {
    const [p, slope, jump] = [values[k + first], slopes[k + first], jumping.values[k + first]];
    const gradient = isParallel
      ? x.map((at, j) => Math.sqrt(1 - at * at) * slope[j])
      : [
          ...x.map((at, j) => ((1 - at * at) * slope[j] - at * p[j]) / Math.SQRT2),
          ...p.map((value) => value / Math.SQRT2),
        ];
    const across = jump.map((value, j) => value + (isParallel ? -1 : 1) * jump[jump.length - 1 - j]);
    return Float64Array.from([...gradient, ...across]);
  });

  const means = polynomials
    .at(
      even,
      Float64Array.from(uniform.weights, (weight) => weight / 2),
    )
    .values.slice(first);
  const isotropic = Float64Array.from(means, (parts) => parts.reduce((sum, part) => sum + part));
  // The moment is a multiple of the first polynomial, but for a constant.
  return gramEigensystem(columns).map(({ value, vector }) => {
    const amplitude = polynomials.norms[first] * vector[0];
    return {
      rate: value / time,
      strength: amplitude ** 2,
      switchOn: -Math.sign(field) * amplitude * inner(vector, isotropic),
    };
  });
}

/** The one mode of the effective-field closure: eqs 13 to 16 of Ilg (2024). Without a field it is exact. */
export function closureMode({ brownTime, logNeelTime }: Particle, h: number, direction: Direction): Mode {
  const ratio = langevinRatio(h);
  const [strength, brown] = direction === 'parallel' ? [langevinSlope(h), ratio] : [ratio, (1 - ratio) / 2];
  const rate = (brown / brownTime + Math.exp(-logNeelTime - logPartition(h)) / 3) / strength;
  return { rate, strength, switchOn: h * ratio };
}

/** dm/dh = Σ strength·λ/(λ + iω), as χ′ and χ″. */
export function debyeSum(modes: readonly Mode[], omega: number): [real: number, imaginary: number] {
  let [real, imaginary] = [0, 0];
  for (const { rate, strength } of modes) {
    const lag = omega / rate;
    real += strength / (1 + lag * lag);
    imaginary += strength / (lag + 1 / lag);
  }
  return [real, imaginary];
}
