import { expect, test } from 'vitest';
import { complexMatrix, embeddedLinearAlgebra, kramersEigenvalues } from '../src/index.js';

test.each([1, 2, 3, 8, 21].flatMap((n) => [1, 3].map((step) => [n, step])))(
  'a quaternion matrix of order %i, with entries at steps of %i, has the eigenvalues of its complex form',
  (n, step) => {
    const whole = complexMatrix(2 * n, 2 * n);
    const set = (i, j, re, im) => {
      whole.data.set([re, im], 2 * (2 * n * i + j));
      whole.data.set([re, -im], 2 * (2 * n * j + i));
    };
    const values = kramersEigenvalues(n, (visit) => {
      for (let i = 0; i < n; i++) {
        for (let j = i; j >= 0; j -= step) {
          const [a, b, c, d] = [1, 2, 3, 4].map((part) =>
            i === j && part > 1 ? 0 : Math.sin(part * i * i + 7 * j + part),
          );
          visit(i, j, a, b);
          visit(i, n + j, c, d);
          set(i, j, a, b);
          set(n + i, n + j, a, -b);
          set(i, n + j, c, d);
          set(j, n + i, -c, -d);
        }
      }
    });
    const wanted = embeddedLinearAlgebra.eigenvaluesHermitian(whole);
    for (const [i, value] of wanted.entries()) expect(values[i >> 1]).toBeCloseTo(value, 12);
  },
);
