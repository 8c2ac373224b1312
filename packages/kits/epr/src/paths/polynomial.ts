/**
 * A potential as a polynomial in the quaternion (w, x, y, z) and the director in the body frame (X, Y, Z). Terms with
 * M = 0 need only the director, which keeps the usual potentials short.
 */
import type { WignerSeries, WignerTerm } from '@spindrift/numerics';
import type { Quaternion } from './quaternion.js';

/** Coefficients by monomial. A monomial is a number whose digits in base 32 are the powers of the variables. */
type Polynomial = Map<number, number>;
type ComplexPolynomial = readonly [Polynomial, Polynomial];

const VARIABLES = [0, 1, 2, 3, 4, 5, 6].map((i) => 32 ** i);
const [w, x, y, z, X, Y, Z] = VARIABLES;
/** The variables and the number 1. */
export const FIRST_SLOTS = 8;

/**
 * Polynomials as straight-line code: step i fills slot `FIRST_SLOTS` + i with the product of two earlier slots, and
 * adds it, times a coefficient, to each result.
 */
export interface Program {
  /** Two slots a step. */
  readonly factors: Int32Array;
  /** One for each result, step by step. */
  readonly coefficients: Float64Array;
}

const powerIn = (monomial: number, variable: number): number => Math.floor(monomial / variable) % 32;
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

function addProduct(sum: Polynomial, factor: number, a: Polynomial, b: Polynomial = new Map([[0, 1]])): Polynomial {
  for (const [i, u] of a) for (const [j, v] of b) sum.set(i + j, (sum.get(i + j) ?? 0) + factor * u * v);
  return sum;
}

function times([a, b]: ComplexPolynomial, [c, d]: ComplexPolynomial): ComplexPolynomial {
  return [addProduct(addProduct(new Map(), 1, a, c), -1, b, d), addProduct(addProduct(new Map(), 1, a, d), 1, b, c)];
}

function linear(re: Record<number, number>, im: Record<number, number> = {}): ComplexPolynomial {
  const polynomial = (terms: Record<number, number>): Polynomial =>
    new Map(Object.entries(terms).map(([monomial, value]) => [Number(monomial), value]));
  return [polynomial(re), polynomial(im)];
}

/** The entries a, b, c, d of D^½, and for M = 0 the products ac, ad and bc. */
const [A, B] = [linear({ [w]: 1 }, { [z]: -1 }), linear({ [y]: -1 }, { [x]: -1 })];
const [C, D] = [linear({ [y]: 1 }, { [x]: -1 }), linear({ [w]: 1 }, { [z]: 1 })];
const [AC, AD, BC] = [
  linear({ [X]: -0.5 }, { [Y]: -0.5 }),
  linear({ 0: 0.5, [Z]: 0.5 }),
  linear({ 0: -0.5, [Z]: 0.5 }),
];

/** Adds the real part of a term with K ≥ 0, by Wigner's sum over powers of a, b, c and d. */
function addTerm(sum: Polynomial, { L, M, K, re, im }: WignerTerm, weight: number): void {
  const norm = Math.sqrt(factorial(L + M) * factorial(L - M) * factorial(L + K) * factorial(L - K));
  for (let s = Math.max(0, K - M); s <= Math.min(L + K, L - M); s++) {
    const powers = [L + K - s, M - K + s, s, L - M - s];
    const [bases, exponents] =
      M === 0
        ? [
            [AC, AD, BC],
            [K, L - s, s - K],
          ]
        : [[A, D, B, C], [0, 3, 1, 2].map((i) => powers[i])];
    let term = linear({ 0: re }, { 0: im });
    bases.forEach((base, i) => {
      for (let n = 0; n < exponents[i]; n++) term = times(term, base);
    });
    addProduct(sum, (weight * norm) / powers.reduce((all, power) => all * factorial(power), 1), term[0]);
  }
}

/** For rotation about each body axis e: ∂q = q ⊗ e/2 and ∂n = n × e, as (variable, factor, variable) triples. */
const DERIVATIVES = [
  [x, y, z, Y, Z],
  [y, z, x, Z, X],
  [z, x, y, X, Y],
].map(([i, j, k, J, K]) => [
  [w, -0.5, i],
  [i, 0.5, w],
  [j, 0.5, k],
  [k, -0.5, j],
  [J, 1, K],
  [K, -1, J],
]);

function derivative(polynomial: Polynomial, axis: number): Polynomial {
  const result: Polynomial = new Map();
  for (const [monomial, value] of polynomial)
    for (const [from, factor, to] of DERIVATIVES[axis]) {
      const [power, next] = [powerIn(monomial, from), monomial - from + to];
      if (power > 0) result.set(next, (result.get(next) ?? 0) + power * factor * value);
    }
  return result;
}

function compile(results: readonly Polynomial[]): Program {
  const slots = new Map([...VARIABLES, 0].map((monomial, slot) => [monomial, slot]));
  const [factors, coefficients]: number[][] = [[], []];
  const emit = (monomial: number): number => {
    const variable = VARIABLES.find((each) => powerIn(monomial, each) > 0) ?? 0;
    const rest = slots.get(monomial - variable) ?? emit(monomial - variable);
    factors.push(rest, slots.get(variable) as number);
    coefficients.push(...results.map((result) => result.get(monomial) ?? 0));
    for (const result of results) result.delete(monomial);
    slots.set(monomial, FIRST_SLOTS + factors.length / 2 - 1);
    return slots.get(monomial) as number;
  };
  for (const result of results) for (const [monomial, value] of result) if (Math.abs(value) > 1e-12) emit(monomial);
  return { factors: Int32Array.from(factors), coefficients: Float64Array.from(coefficients) };
}

/** W, which must be real, and its three derivatives ∂_iW. */
export function potentialPrograms(series: WignerSeries): { energy: Program; torque: Program } {
  const energy: Polynomial = new Map();
  // A term and its partner are complex conjugates.
  for (const term of series) if (term.K >= 0) addTerm(energy, term, term.K > 0 ? 2 : 1);
  const torque = compile([0, 1, 2].map((axis) => derivative(energy, axis)));
  return { energy: compile([energy]), torque };
}

/** The function that a program of one result computes. */
export function evaluator({ factors, coefficients }: Program): (q: Quaternion) => number {
  const slots = new Float64Array(FIRST_SLOTS + coefficients.length);
  return (q) => {
    for (let i = 0; i < 4; i++) slots[i] = q[i];
    slots[4] = 2 * (q[1] * q[3] - q[0] * q[2]);
    slots[5] = 2 * (q[2] * q[3] + q[0] * q[1]);
    slots[6] = 1 - 2 * (q[1] * q[1] + q[2] * q[2]);
    slots[7] = 1;
    let sum = 0;
    for (let i = 0; i < coefficients.length; i++)
      sum += coefficients[i] * (slots[FIRST_SLOTS + i] = slots[factors[2 * i]] * slots[factors[2 * i + 1]]);
    return sum;
  };
}
