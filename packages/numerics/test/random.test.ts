import { fillNormals, LANES, randomUniforms, randomWords, withWorkspace } from '@spindrift/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const normals = (stream, first, draw, draws) =>
  withWorkspace((workspace) => {
    const values = workspace.float32(4 * LANES * draws);
    fillNormals(values, stream, first, draw, draws);
    return values.slice();
  });

test('the words are the published ones of Threefry-4x32-13', () => {
  expect(randomWords({ seed: 0, stream: 0 }, 0, 0)).toEqual([0x531c7e4f, 0x39491ee5, 0x2c855a92, 0x3d6abf9a]);
});

test('SIMD normal deviates are the Box-Muller transform of the scalar uniform numbers', () => {
  const word = fc.nat(2 ** 31 - 100);
  fc.assert(
    fc.property(fc.maxSafeNat(), word, word, word, (seed, stream, first, draw) => {
      const got = normals({ seed, stream }, first, draw, 2);
      let worst = 0;
      got.forEach((value, i) => {
        const row = Math.floor(i / LANES);
        const u = randomUniforms({ seed, stream }, first + (i % LANES), draw + (row >> 2));
        const wave = (row % 2 ? Math.sin : Math.cos)(2 * Math.PI * (u[(row & 2) + 1] - 0.5));
        worst = Math.max(worst, Math.abs(value - Math.sqrt(-2 * Math.log(u[row & 2])) * wave));
      });
      expect(worst).toBeLessThan(3e-6);
    }),
  );
});

test('they have the moments of a normal distribution, and neighbours are uncorrelated', () => {
  const x = normals({ seed: 1, stream: 0 }, 0, 0, 8000);
  const others = [normals({ seed: 2, stream: 0 }, 0, 0, 8000), normals({ seed: 1, stream: 1 }, 0, 0, 8000)];
  const score = (f, mean, variance) =>
    Math.abs(x.reduce((sum, value, i) => sum + f(value, i) - mean, 0)) / Math.sqrt(variance * x.length);
  expect(score((v) => v, 0, 1)).toBeLessThan(4);
  expect(score((v) => v ** 2, 1, 2)).toBeLessThan(4);
  expect(score((v) => v ** 4, 3, 96)).toBeLessThan(4);
  for (const lag of [1, LANES, 4 * LANES]) expect(score((v, i) => v * x[(i + lag) % x.length], 0, 1)).toBeLessThan(4);
  for (const other of others) expect(score((v, i) => v * other[i], 0, 1)).toBeLessThan(4);
});
