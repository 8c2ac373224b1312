/**
 * Overlaps of two harmonic states with Q′ = J·Q″ + K. For the stacked quanta n = (v″, v′),
 * √(nᵢ + 1)·I(n + eᵢ) = rᵢ·I(n) + Σⱼ Rᵢⱼ √nⱼ I(n − eⱼ).
 */
import { JobError } from '@spindrift/core';
import { embeddedLinearAlgebra as algebra, realMatrix } from '@spindrift/numerics';

/** ħ/(2πc), in cm⁻¹ u Å². */
export const QUANTUM = 33.71525836;

export interface Modes {
  /** In cm⁻¹. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** J, by rows. */
  readonly duschinsky: Float64Array;
  /** K, in u^½ Å. */
  readonly displacement: Float64Array;
}

export interface Recursion {
  /** The logarithm of I(0). */
  readonly logFirst: number;
  readonly r: Float64Array;
  readonly R: Float64Array;
}

export function recursionOf({ lower, upper, duschinsky, displacement }: Modes): Recursion {
  const d = lower.length;
  const X = realMatrix(2 * d, d);
  const shifted = realMatrix(2 * d, 1);
  for (let i = 0; i < d; i++) {
    const root = Math.sqrt(upper[i] / QUANTUM);
    X.data[i * d + i] = Math.sqrt(lower[i] / QUANTUM);
    for (let j = 0; j < d; j++) X.data[(d + i) * d + j] = root * duschinsky[i * d + j];
    shifted.data[d + i] = root * displacement[i];
  }
  const J = realMatrix(d, d, duschinsky);
  const [M, squares] = [
    algebra.multiply(X, X, { a: 'transpose' }),
    algebra.eigenvaluesHermitian(algebra.multiply(J, J, { a: 'transpose' })),
  ];
  if (!(squares[0] > 1e-8))
    throw new JobError(['system', 'duschinsky'], 'is singular, and should be nearly orthogonal');
  const transposed = realMatrix(
    d,
    2 * d,
    X.data.map((_, at) => X.data[(at % (2 * d)) * d + Math.floor(at / (2 * d))]),
  );
  const projector = algebra.multiply(X, algebra.solve(M, transposed));
  const reached = algebra.multiply(projector, shifted).data;
  const r = shifted.data.map((own, i) => Math.SQRT2 * (own - reached[i]));
  const logSum = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.log(value), 0);
  const logFirst =
    (d / 2) * Math.log(2 / QUANTUM) +
    (logSum(lower) + logSum(upper) + logSum(squares)) / 4 -
    logSum(algebra.eigenvaluesHermitian(M)) / 2 -
    r.reduce((sum, own) => sum + own * own, 0) / 4;
  return { logFirst, r, R: projector.data.map((own, at) => 2 * own - Number(at % (2 * d + 1) === 0)) };
}

/** Quanta as text: for each quantum the character whose code is its mode, in rising order. */
export type Quanta = string;

export function raised(quanta: Quanta, mode: number): Quanta {
  let at = quanta.length;
  while (at > 0 && quanta.charCodeAt(at - 1) > mode) at--;
  return quanta.slice(0, at) + String.fromCharCode(mode) + quanta.slice(at);
}

/** The excited modes, whose number is the class; their quanta; and the quanta with one less in each. */
export function excitedIn(quanta: Quanta): { mode: number; count: number; lowered: Quanta }[] {
  const excited = [];
  for (let at = 0, end = 0; at < quanta.length; at = end) {
    while (quanta[end] === quanta[at]) end++;
    excited.push({ mode: quanta.charCodeAt(at), count: end - at, lowered: quanta.slice(0, at) + quanta.slice(at + 1) });
  }
  return excited;
}

export class Overlaps {
  readonly #known = new Map<Quanta, number>();

  constructor(readonly recursion: Recursion) {
    this.#known.set('', Math.exp(recursion.logFirst));
  }

  get size(): number {
    return this.#known.size;
  }

  of(quanta: Quanta): number {
    let value = this.#known.get(quanta);
    if (value === undefined)
      this.#known.set(quanta, (value = this.above(quanta.slice(0, -1))(quanta.charCodeAt(quanta.length - 1))));
    return value;
  }

  /** The overlap with one more quantum in any mode. */
  above(quanta: Quanta): (mode: number) => number {
    const { r, R } = this.recursion;
    const [own, excited] = [this.of(quanta), excitedIn(quanta)];
    const below = excited.map(({ count, lowered }) => Math.sqrt(count) * this.of(lowered));
    return (mode) => {
      let [sum, count] = [r[mode] * own, 1];
      for (let j = 0; j < excited.length; j++) {
        sum += R[mode * r.length + excited[j].mode] * below[j];
        if (excited[j].mode === mode) count += excited[j].count;
      }
      return sum / Math.sqrt(count);
    };
  }
}
