import { BandedLu, SparseBuilder, sparseSum, sparseTimes, withWorkspace } from '@spindrift/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const wave = (k) => Math.sin(1 + 12.9898 * k * k);

function banded(size, below, above, complex, salt, diagonal = 1) {
  const builder = new SparseBuilder(size, size);
  for (let i = 0; i < size; i++) {
    const reach = i % 3 === 0 ? above : Math.min(1, above);
    for (let j = Math.max(0, i - below); j <= Math.min(size - 1, i + reach); j++) {
      const scale = i === j ? diagonal : 1;
      builder.add(i, j, scale * wave(salt + i * size + j), complex ? scale * wave(salt - i * size - j - 1) : 0);
    }
  }
  return builder.build();
}

test('solutions have a residual of rounding size, also where rows must be exchanged', () => {
  const sizes = fc.tuple(
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 9 }),
  );
  const property = fc.property(
    sizes,
    fc.boolean(),
    fc.nat(99),
    fc.constantFrom(1, 1e-9),
    (shape, complex, salt, diagonal) => {
      const [size] = shape;
      const matrix = banded(...shape, complex, salt, diagonal);
      const shift = { re: 0.3 * diagonal, im: complex ? -0.2 * diagonal : 0 };
      const given = Array.from({ length: (complex ? 2 : 1) * size }, (_, i) => wave(i));
      const x = withWorkspace((workspace) => {
        const lu = new BandedLu(matrix, complex ? 'complex' : 'real', workspace);
        lu.factorise(matrix, { re: 5, im: 0 });
        lu.factorise(matrix, shift);
        const solution = workspace.float64(given);
        lu.solve(solution);
        return [...solution];
      });
      const at = (array, i) => (complex ? [array[2 * i], array[2 * i + 1]] : [array[i], 0]);
      for (let i = 0; i < size; i++) {
        let [re, im] = at(given, i);
        const subtract = (a, b, j) => {
          const [c, d] = at(x, j);
          [re, im] = [re - a * c + b * d, im - a * d - b * c];
        };
        subtract(-shift.re, -shift.im, i);
        for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++)
          subtract(matrix.real[k], matrix.imaginary?.[k] ?? 0, matrix.column[k]);
        expect(Math.hypot(re, im)).toBeLessThan(1e-12 * Math.max(1, ...x.map(Math.abs)));
      }
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a singular matrix, and one outside the band, are refused', () => {
  withWorkspace((workspace) => {
    const lu = new BandedLu(banded(6, 1, 1, false, 0), 'real', workspace);
    expect(() => lu.factorise(new SparseBuilder(6, 6).build())).toThrow('singular');
    expect(() => lu.factorise(banded(6, 2, 1, false, 0))).toThrow('outside the band');
  });
});

test('a sum of products acts as its terms do', () => {
  const [a, b] = [banded(9, 2, 3, false, 1), banded(9, 1, 2, false, 2)];
  const x = Array.from({ length: 9 }, (_, i) => wave(i));
  const [bx, abx] = [sparseTimes(b, x), sparseTimes(a, sparseTimes(b, x))];
  const sum = sparseSum([
    [2, a, b],
    [-3, b],
  ]);
  sparseTimes(sum, x).forEach((value, i) => expect(value).toBeCloseTo(2 * abx[i] - 3 * bx[i], 13));
});
