// A few spins by dense matrices, with none of the solver's code.
import { complexMatrix, embeddedLinearAlgebra, matrixExponential } from '@spindrift/numerics';

export const times = (...factors) => factors.reduce((a, b) => embeddedLinearAlgebra.multiply(a, b));
export const dagger = (a) =>
  matrixOf(a.rows, (i, j) => [a.data[2 * (j * a.rows + i)], -a.data[2 * (j * a.rows + i) + 1]]);
export const scaled = (a, re, im = 0) =>
  complexMatrix(
    a.rows,
    a.columns,
    a.data.map((x, k) => re * x + (k % 2 ? im * a.data[k - 1] : -im * a.data[k + 1])),
  );
export const sum = (...terms) =>
  complexMatrix(
    terms[0].rows,
    terms[0].columns,
    terms[0].data.map((_, k) => terms.reduce((all, { data }) => all + data[k], 0)),
  );
export const trace = ({ rows, data }) =>
  [0, 1].map((part) => Array.from({ length: rows }, (_, i) => data[2 * i * (rows + 1) + part]).reduce((a, b) => a + b));
export const evolution = (H, time) => matrixExponential(scaled(H, 0, -time), embeddedLinearAlgebra);
export const column = (state) => complexMatrix(state.length / 2, 1, Float64Array.from(state));

export function matrixOf(size, element) {
  return complexMatrix(
    size,
    size,
    Float64Array.from(Array.from({ length: size ** 2 }, (_, k) => element(Math.floor(k / size), k % size)).flat()),
  );
}

/** S[site][axis], with site 0 the fastest digit and m descending. */
export function spinOperators(spins) {
  const size = spins.reduce((all, spin) => all * (2 * spin + 1), 1);
  return spins.map((spin, site) => {
    const stride = spins.slice(0, site).reduce((all, each) => all * (2 * each + 1), 1);
    const m = (index) => spin - (Math.floor(index / stride) % (2 * spin + 1));
    const plus = matrixOf(size, (i, j) => [i === j - stride ? Math.sqrt(spin * (spin + 1) - m(j) * (m(j) + 1)) : 0, 0]);
    return [
      scaled(sum(plus, dagger(plus)), 0.5),
      scaled(sum(plus, scaled(dagger(plus), -1)), 0, -0.5),
      matrixOf(size, (i, j) => [i === j ? m(i) : 0, 0]),
    ];
  });
}

/** By the classical Runge–Kutta method. */
export function integrate(slope, start, duration, steps) {
  const h = duration / steps;
  let y = start;
  for (let k = 0; k < steps; k++) {
    const a = slope(k * h, y);
    const b = slope((k + 0.5) * h, sum(y, scaled(a, h / 2)));
    const c = slope((k + 0.5) * h, sum(y, scaled(b, h / 2)));
    y = sum(y, scaled(sum(a, b, b, c, c, slope((k + 1) * h, sum(y, scaled(c, h)))), h / 6));
  }
  return y;
}
