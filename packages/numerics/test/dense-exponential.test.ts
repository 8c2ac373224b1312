import { expect, test } from 'vitest';
import { matrixExponential, realMatrix } from '../src/index.js';
import { identityMatrix } from '../src/dense/matrix.js';
import {
  describeProviders,
  distance,
  entryOf,
  hermitian,
  matrixOf,
  operate,
  plainProduct,
  randomMatrix,
} from './dense-support.js';

describeProviders('matrixExponential', (algebra) => {
  const twoByTwo = (...entries: number[]) => realMatrix(2, 2, Float64Array.from(entries));

  // Just inside the reach of each Padé degree, and beyond the last.
  test.each([1e-9, 0.0149, 0.25, 0.95, 2.09, 5.37, 5.4, 300])('rotates by %f', (angle) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const { data } = matrixExponential(twoByTwo(0, -angle, angle, 0), algebra);
    expect(distance(data, [c, -s, s, c])).toBeLessThan(5e-16 * Math.max(1, angle));
  });

  test.each([0.001, 0.1, 10])('agrees with the eigensystem for exp(−iHt) at t = %f', (t) => {
    const h = hermitian(randomMatrix(27, 27, true, 1));
    const { values, vectors } = algebra.eigenHermitian(h);
    const phases = matrixOf(27, 27, true, (i, j) =>
      i === j ? [Math.cos(values[i] * t), -Math.sin(values[i] * t)] : [0],
    );
    const expected = plainProduct(plainProduct(vectors, phases), operate(vectors, 'adjoint'));
    const exponent = matrixOf(27, 27, true, (i, j) => [t * entryOf(h, i, j)[1], -t * entryOf(h, i, j)[0]]);
    expect(distance(matrixExponential(exponent, algebra).data, expected.data)).toBeLessThan(1e-13);
  });

  test('handles a Jordan block and stiff decay', () => {
    const jordan = matrixExponential(twoByTwo(-2, 30, 0, -2), algebra);
    expect(
      distance(
        jordan.data,
        [1, 30, 0, 1].map((x) => x * Math.exp(-2)),
      ),
    ).toBeLessThan(1e-14);
    const exchange = matrixExponential(twoByTwo(-300, 100, 300, -100), algebra);
    expect(distance(exchange.data, [0.25, 0.25, 0.75, 0.75])).toBeLessThan(1e-13);
  });

  test.each([0, 1, 9])('gives the identity for a zero matrix of %i rows', (n) => {
    expect(distance(matrixExponential(realMatrix(n, n), algebra).data, identityMatrix(n, false).data)).toBe(0);
  });

  test('says what is wrong', () => {
    expect(() => matrixExponential(realMatrix(1, 2), algebra)).toThrow('must be square');
    expect(() => matrixExponential(twoByTwo(0, NaN, 0, 0), algebra)).toThrow('entry (0, 1) of the matrix is NaN');
    expect(() => matrixExponential(twoByTwo(2000, 0, 0, 0), algebra)).toThrow('overflows');
  });
});
