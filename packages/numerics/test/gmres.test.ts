import { expect, test } from 'vitest';
import { gmres } from '../src/krylov/gmres.js';

const n = 12;
const entry = (i: number, j: number) => (i === j ? 2 + i : Math.sin(3 * i + 7 * j * j));
const apply = (x: Float64Array) => x.map((_, i) => x.reduce((sum, value, j) => sum + entry(i, j) * value, 0));
const wanted = Float64Array.from({ length: n }, (_, i) => Math.cos(i));

test('it solves a system that is not symmetric', () => {
  const { solution } = gmres(apply, apply(wanted), { residual: 1e-12 });
  solution.forEach((value, i) => expect(value).toBeCloseTo(wanted[i], 10));
});

test('cut short, it reports the true residual', () => {
  const b = apply(wanted);
  const { solution, residual } = gmres(apply, b, { residual: 0, mostSteps: 3 });
  expect(residual).toBeGreaterThan(1e-3);
  expect(Math.hypot(...apply(solution).map((value, i) => value - b[i]))).toBeCloseTo(residual, 10);
});

test('a zero right side and an invariant one give exact solutions', () => {
  expect([...gmres(apply, new Float64Array(2), { residual: 0 }).solution]).toEqual([0, 0]);
  const doubled = (x: Float64Array) => x.map((value) => 2 * value);
  expect([...gmres(doubled, Float64Array.of(4, 0), { residual: 0 }).solution]).toEqual([2, 0]);
});
