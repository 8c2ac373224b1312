import { generalEigenvalues, randomUniforms } from '@spindrift/numerics';
import { EigenvalueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';

const matrixOf = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
const random = (seed) => (i, j) => randomUniforms({ seed, stream: 0 }, i, j)[0] - 0.5;

test.each([
  ['one number', [[3]]],
  ['zeros', matrixOf(3, () => 0)],
  ['a cycle', matrixOf(6, (i, j) => Number(j === (i + 1) % 6))],
  ['a ring of wells', matrixOf(6, (i, j) => (i === j ? 2 : -Number([1, 5].includes(Math.abs(i - j)))))],
  ['a Hessenberg matrix', matrixOf(40, (i, j) => (i > j + 1 ? 0 : 1e-9 * (Number(i > j) + random(1)(i, j))))],
  ...[2, 3, 5, 9].map((size) => [`a full matrix of ${size} rows`, matrixOf(size, random(size))]),
])('the eigenvalues of %s are those of ml-matrix', (_, rows) => {
  const found = generalEigenvalues(rows);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(rows);
  const scale = Math.max(...rows.flat().map(Math.abs));
  for (const [k, wanted] of realEigenvalues.entries()) {
    const distances = found.map(({ re, im }) => Math.hypot(re - wanted, im - imaginaryEigenvalues[k]));
    expect(Math.min(...distances)).toBeLessThanOrEqual(1e-11 * scale);
    found.splice(distances.indexOf(Math.min(...distances)), 1);
  }
});
