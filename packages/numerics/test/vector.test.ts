import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addProduct, addScaled, complex, dot, norm, scale, withWorkspace } from '../src/index.js';
import { bilinearDot } from '../src/vector.js';
import { distance, generator } from './dense-support.js';
import { randomVector, seeds } from './support.js';

type Pair = number[];
const pairs = (x: Float64Array) => Array.from({ length: x.length / 2 }, (_, i) => [x[2 * i], x[2 * i + 1]]);
const product = ([a, b]: Pair, [c, d]: Pair) => [a * c - b * d, a * d + b * c];
const plus = ([a, b]: Pair, [c, d]: Pair) => [a + c, b + d];
const conjugate = ([a, b]: Pair) => [a, -b];

function forVectors(check: (vectors: Float64Array[], entries: Pair[][]) => void) {
  fc.assert(
    fc.property(fc.nat(20), seeds, (length, seed) =>
      withWorkspace((workspace) => {
        const random = generator(seed);
        // Each is followed by NaN, which reading too far would spread and writing too far would replace.
        const padded = [0, 1, 2, 3].map(() => workspace.float64([...randomVector(length, random), NaN, NaN]));
        const vectors = padded.map((vector) => vector.subarray(0, 2 * length));
        check(vectors, vectors.map(pairs));
        expect(padded.map((vector) => vector.at(-2))).toEqual([NaN, NaN, NaN, NaN]);
      }),
    ),
  );
}

test('dot products and the norm', () =>
  forVectors(([x, y], [a, b]) => {
    const sum = (left: Pair[]) => left.map((entry, i) => product(entry, b[i])).reduce(plus, [0, 0]);
    expect(distance(Float64Array.from(Object.values(dot(x, y))), sum(a.map(conjugate)))).toBeLessThan(1e-14);
    expect(distance(Float64Array.from(Object.values(bilinearDot(x, y))), sum(a))).toBeLessThan(1e-14);
    expect(norm(x)).toBeCloseTo(Math.hypot(...x), 13);
  }));

test('scaling, in place or not, and adding a multiple', () =>
  forVectors(([x, y, z], [a, b]) => {
    const multiple = a.map((entry) => product([0.3, -2], entry));
    addScaled(y, complex(0.3, -2), x);
    scale(z, complex(0.3, -2), x);
    scale(x, complex(0.3, -2), x);
    expect(
      distance(
        y,
        multiple.flatMap((entry, i) => plus(entry, b[i])),
      ),
    ).toBeLessThan(1e-15);
    expect(distance(z, multiple.flat())).toBeLessThan(1e-15);
    expect(distance(x, z)).toBe(0);
  }));

test.for([
  [false, false],
  [false, true],
  [true, false],
  [true, true],
])('entrywise product, conjugated: %s, with a difference: %s', ([conjugated, difference]) =>
  forVectors((vectors, [y, d, a, b]) => {
    addProduct(vectors[0], vectors[1], conjugated, vectors[2], difference ? vectors[3] : undefined);
    const expected = y.flatMap((entry, i) =>
      plus(entry, product(conjugated ? conjugate(d[i]) : d[i], plus(a[i], product([-Number(difference), 0], b[i])))),
    );
    expect(distance(vectors[0], expected)).toBeLessThan(1e-15);
  }),
);

test('an array from outside a workspace is refused', () => {
  expect(() => norm(new Float64Array(4))).toThrow(/Workspace/);
});
