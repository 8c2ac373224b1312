import { describe, expect, test } from 'vitest';
import { besselJ, fft, realFft, fftLength, gaussLegendre, withWorkspace } from '../src/index.js';
import { distance, generator } from './dense-support.js';
import { randomVector } from './support.js';

describe('FFT', () => {
  test.for([1, 2, 4, 8, 32, 256])('equals the defining sum at length %d', (n) => {
    const x = randomVector(n, generator(n));
    for (const sign of [1, -1] as const) {
      const expected = new Float64Array(2 * n);
      for (let k = 0; k < n; k++) {
        for (let j = 0; j < n; j++) {
          const angle = (sign * 2 * Math.PI * ((j * k) % n)) / n;
          expected[2 * k] += x[2 * j] * Math.cos(angle) - x[2 * j + 1] * Math.sin(angle);
          expected[2 * k + 1] += x[2 * j] * Math.sin(angle) + x[2 * j + 1] * Math.cos(angle);
        }
      }
      withWorkspace((workspace) => {
        for (const data of [x.slice(), workspace.float64(x)]) {
          fft(data, sign);
          expect(distance(data, expected)).toBeLessThan(1e-12);
        }
      });
    }
  });

  test('takes powers of two only', () => {
    expect([0, 1, 2, 3, 1024, 1025, 2 ** 29].map(fftLength)).toEqual([1, 1, 2, 4, 1024, 2048, 2 ** 29]);
    expect(() => fft(new Float64Array(12), 1)).toThrow(/power of two, not 6/);
  });
});

test.for([1, 2, 3, 4, 7, 20, 101, 400])('the %d-point Gauss–Legendre rule is exact up to degree 2n − 1', (n) => {
  const { nodes, weights } = gaussLegendre(n);
  expect(nodes).toEqual(nodes.toSorted((a, b) => a - b));
  const integrals = Float64Array.from({ length: 2 * n }, (_, degree) =>
    nodes.reduce((sum, x, i) => sum + weights[i] * Math.cos(degree * Math.acos(x)), 0),
  );
  const ofChebyshev = integrals.map((_, degree) => (degree % 2 ? 0 : 2 / (1 - degree ** 2)));
  expect(distance(integrals, ofChebyshev)).toBeLessThan(1e-13);
});

describe('Bessel functions', () => {
  test.for([
    [0, 0, 1],
    [3, 0, 0],
    [0, 1, 0.7651976865579666],
    [1, 1, 0.4400505857449335],
    [1, -1, -0.4400505857449335],
    [2, 1, 0.1149034849319005],
    [0, 2.404825557695773, 0],
    [0, 10, -0.2459357644513483],
    [5, 10, -0.2340615281867936],
    [0, 100, 0.01998585030422312],
    [1, 100, -0.07714535201411216],
  ])('J_%d(%d)', ([n, x, value]) => expect(besselJ(n, x)).toBeCloseTo(value, 14));

  test.for([0.3, 0.99, 1.01, 7, 45, 300])('J₀² + 2ΣJ_n² = 1 at %d', (x) => {
    const squares = Array.from({ length: Math.ceil(1.2 * x) + 30 }, (_, n) => (n ? 2 : 1) * besselJ(n, x) ** 2);
    expect(squares.reduce((a, b) => a + b)).toBeCloseTo(1, 13);
  });

  test.for([1e-12, 1e-7, 1e-4])('J_n(x)/xⁿ keeps its digits at %d', (x) => {
    expect((2 * besselJ(1, x)) / x).toBeCloseTo(1 - x ** 2 / 8, 14);
    expect((8 * besselJ(2, x)) / x ** 2).toBeCloseTo(1 - x ** 2 / 12, 14);
  });
});

test.each([2, 4, 64])('the transform of %d real samples is that of the same complex ones, and goes back', (n) => {
  const samples = Float64Array.from({ length: n }, (_, i) => Math.sin(i * i + 1));
  const wanted = Float64Array.from({ length: 2 * n }, (_, at) => (at % 2 === 0 ? samples[at / 2] : 0));
  fft(wanted, -1);
  const data = samples.slice();
  realFft(data, -1);
  data.forEach((value, at) => expect(value).toBeCloseTo(wanted[at === 1 ? n : at], 12));
  realFft(data, 1);
  data.forEach((value, i) => expect(value / n).toBeCloseTo(samples[i], 12));
});
