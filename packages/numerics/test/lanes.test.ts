import { describe, expect, test } from 'vitest';
import { laneFourier, laneProduct, LANES, realMatrix, reals, SparseBuilder, withWorkspace } from '../src/index.js';

const numbers = (length, seed) => Float64Array.from({ length }, (_, i) => Math.sin(seed + i * i));
const apart = (a, b) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);

describe.each([
  ['double', 1e-12],
  ['single', 2e-5],
])('rows of lanes in %s precision', (precision, tolerance) => {
  test.each([
    [1, 1],
    [4, 3],
    [7, 10],
    [5, 0],
  ])('times a matrix of %i by %i', (rows, columns) => {
    const a = numbers(rows * columns, 1);
    const builder = new SparseBuilder(rows, columns);
    a.forEach((value, k) => builder.add(Math.floor(k / columns), k % columns, value));
    withWorkspace((workspace) => {
      const x = reals(workspace, precision, numbers(columns * LANES, 2));
      const wanted = Array.from({ length: rows * LANES }, (_, k) => {
        const row = a.subarray(Math.floor(k / LANES) * columns).subarray(0, columns);
        return row.reduce((sum, value, j) => sum + value * x[j * LANES + (k % LANES)], 0);
      });
      for (const matrix of [realMatrix(rows, columns, a), builder.build()]) {
        const y = reals(workspace, precision, numbers(rows * LANES, 3));
        laneProduct(matrix, precision, workspace)(x, y);
        expect(apart(wanted, y)).toBeLessThan(tolerance);
      }
    });
  });

  test.each([[[1]], [[2]], [[7]], [[32]], [[64]], [[30]], [[4, 7]], [[3, 1, 6]]])(
    'transformed on a grid of %j',
    (size) => {
      const points = size.reduce((all, length) => all * length);
      const digits = (n) =>
        size.map((length, d) => Math.floor(n / size.slice(0, d).reduce((a, b) => a * b, 1)) % length);
      withWorkspace((workspace) => {
        for (const sign of [1, -1]) {
          const data = reals(workspace, precision, numbers(2 * points * LANES, 4));
          const wanted = new Float64Array(data.length);
          for (let k = 0; k < points; k++) {
            for (let n = 0; n < points; n++) {
              const angle =
                sign * 2 * Math.PI * digits(k).reduce((sum, digit, d) => sum + (digit * digits(n)[d]) / size[d], 0);
              for (let lane = 0; lane < LANES; lane++) {
                const [re, im] = [data[n * LANES + lane], data[(points + n) * LANES + lane]];
                wanted[k * LANES + lane] += re * Math.cos(angle) - im * Math.sin(angle);
                wanted[(points + k) * LANES + lane] += re * Math.sin(angle) + im * Math.cos(angle);
              }
            }
          }
          laneFourier(size, precision, workspace)(data, sign);
          expect(apart(wanted, data)).toBeLessThan(tolerance);
        }
      });
    },
  );
});
