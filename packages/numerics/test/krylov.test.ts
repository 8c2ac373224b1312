import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  Arnoldi,
  complex,
  complexMatrix,
  ContinuedFraction,
  dot,
  embeddedLinearAlgebra,
  hessenbergResolvent,
  Lanczos,
  sparseOperator,
  withWorkspace,
  type DenseMatrix,
} from '../src/index.js';
import { distance, entryOf, generator, matrixOf, operate, plainProduct, randomMatrix } from './dense-support.js';
import { randomVector, seeds, toSparse } from './support.js';

const SHIFTS = Float64Array.of(4, 0, 5, -3, 0.5, 6, -6, 1, 9, 9);

/** ⟨left|(A + z)⁻¹|right⟩ by dense solves. */
function resolvent(a: DenseMatrix, left: Float64Array, right: Float64Array, shifts = SHIFTS) {
  return Array.from({ length: shifts.length / 2 }, (_, k) => {
    const shifted = matrixOf(a.rows, a.rows, true, (i, j) =>
      entryOf(a, i, j).map((part, p) => part + (i === j ? shifts[2 * k + p] : 0)),
    );
    const solution = embeddedLinearAlgebra.solve(shifted, complexMatrix(a.rows, 1, right));
    return [...plainProduct(operate(complexMatrix(a.rows, 1, left), 'adjoint'), solution).data];
  }).flat();
}

function unit(x: Float64Array) {
  const length = Math.hypot(...x);
  return x.map((value) => value / length);
}

function lanczos(a: DenseMatrix, start: Float64Array, twoSided: boolean, steps: number) {
  return withWorkspace((workspace) => {
    const adjoint = twoSided ? sparseOperator(toSparse(operate(a, 'adjoint')), workspace) : undefined;
    const run = new Lanczos(sparseOperator(toSparse(a), workspace), adjoint, start, workspace);
    const fraction = new ContinuedFraction(SHIFTS, workspace);
    for (let step = 0; step < steps && run.state === 'running'; step++) {
      run.step();
      if (step % 3 === 0) fraction.evaluate(run.alpha, run.beta);
    }
    return { state: run.state, steps: run.alpha.length, values: fraction.evaluate(run.alpha, run.beta) };
  });
}

function arnoldi(a: DenseMatrix, left: Float64Array, start: Float64Array, shifts = SHIFTS) {
  return withWorkspace((workspace) => {
    const run = new Arnoldi(sparseOperator(toSparse(a), workspace), start, workspace);
    while (!run.exhausted) run.step();
    const bra = workspace.float64(left);
    const c = run.vectors.flatMap((vector) => Object.values(dot(bra, vector)).map((part) => part * run.startNorm));
    const overlaps = run.vectors.flatMap((u, i) =>
      run.vectors.map((v, j) => Math.hypot(dot(u, v).re - Number(i === j), dot(u, v).im)),
    );
    const values = hessenbergResolvent(run.hessenberg(), c, shifts);
    return { steps: run.steps, values, skew: Math.max(...overlaps) };
  });
}

const sizes = fc.integer({ min: 1, max: 25 });
const e0 = (size: number) => Float64Array.from({ length: 2 * size }, (_, i) => Number(i === 0));
const smallMatrix = (size: number, seed: number) => {
  const a = randomMatrix(size, size, true, seed);
  return { ...a, data: a.data.map((value) => (2 * value) / Math.sqrt(size)) };
};
const threeLevels = matrixOf(12, 12, true, (i, j) => (i === j ? [i % 3, 1 - (i % 3)] : [0, 0]));

describe('Lanczos with a continued fraction', () => {
  test('gives the resolvent of a complex symmetric matrix', () => {
    fc.assert(
      fc.property(sizes, seeds, (size, seed) => {
        const general = smallMatrix(size, seed);
        const a = matrixOf(size, size, true, (i, j) => entryOf(general, Math.max(i, j), Math.min(i, j)));
        const b = randomVector(size, generator(seed + 1)).map((value, i) => (i % 2 ? 0 : value));
        expect(distance(lanczos(a, b, false, 40).values, resolvent(a, unit(b), unit(b)))).toBeLessThan(1e-10);
      }),
      { numRuns: 40 },
    );
  });

  test('two-sided, gives the resolvent of any matrix', () => {
    fc.assert(
      fc.property(sizes, seeds, (size, seed) => {
        const [a, b] = [smallMatrix(size, seed), randomVector(size, generator(seed + 1))];
        expect(distance(lanczos(a, b, true, 40).values, resolvent(a, unit(b), unit(b)))).toBeLessThan(1e-10);
      }),
      { numRuns: 40 },
    );
  });

  test.for([false, true])('ends with the exact answer when the space is exhausted, two-sided: %s', (twoSided) => {
    const b = Float64Array.from({ length: 24 }, (_, i) => (i % 2 ? 0 : i + 1));
    const run = lanczos(threeLevels, b, twoSided, 12);
    expect(run).toMatchObject({ state: 'exhausted', steps: 3 });
    expect(distance(run.values, resolvent(threeLevels, unit(b), unit(b)))).toBeLessThan(1e-14);
    expect(lanczos(complexMatrix(12, 12), b, twoSided, 12)).toMatchObject({ state: 'exhausted', steps: 1 });
  });

  test.for([
    { name: 'a cyclic shift', twoSided: true, a: matrixOf(3, 3, true, (i, j) => [Number(i === (j + 1) % 3), 0]) },
    {
      name: 'a null residual',
      twoSided: false,
      a: matrixOf(3, 3, true, (i, j) => (i === j ? [i, 0] : [Number(i + j === 1), Number(i + j === 2)])),
    },
  ])('reports the breakdown on $name, which Arnoldi solves', ({ a, twoSided }) => {
    expect(lanczos(a, e0(3), twoSided, 3).state).toBe('breakdown');
    expect(distance(arnoldi(a, e0(3), e0(3)).values, resolvent(a, e0(3), e0(3)))).toBeLessThan(1e-14);
  });

  test('a deep fraction stays on its limit', () => {
    // With α = 0 and β = 1 it tends to (z − √(z² − 4))/2.
    const levels = (value: number) => Array.from({ length: 5000 }, () => complex(value));
    const values = withWorkspace((workspace) =>
      new ContinuedFraction(Float64Array.of(2.5, 0, 0, 1.5, 0, 0.02), workspace).evaluate(levels(0), levels(1)),
    );
    expect(distance(values, [0.5, 0, 0, -0.5, 0, 0.01 - Math.sqrt(1.0001)])).toBeLessThan(1e-11);
  });
});

describe('Arnoldi with the Hessenberg resolvent', () => {
  test('gives any element of the resolvent', () => {
    fc.assert(
      fc.property(sizes, seeds, (size, seed) => {
        const random = generator(seed + 1);
        const [a, left, right] = [smallMatrix(size, seed), randomVector(size, random), randomVector(size, random)];
        const run = arnoldi(a, left, right);
        expect(distance(run.values, resolvent(a, left, right))).toBeLessThan(1e-12);
        expect(run.skew).toBeLessThan(1e-12);
      }),
      { numRuns: 40 },
    );
  });

  test.for([0, 0.5, 0.9, 1.5, 3, 10, 1000])('keeps its vectors orthonormal on a spectrum centred at %d', (centre) => {
    const a = matrixOf(100, 100, true, (i, j) => [i === j ? centre + 2 * Math.cos(i) : 0, 0]);
    const b = randomVector(100, generator(1));
    expect(arnoldi(a, b, b).skew).toBeLessThan(1e-12);
  });

  test('stops in an invariant space, and at once on the zero vector', () => {
    const b = randomVector(12, generator(1));
    expect(arnoldi(threeLevels, b, b).steps).toBe(3);
    withWorkspace((workspace) => {
      const operator = sparseOperator(toSparse(threeLevels), workspace);
      expect(new Arnoldi(operator, new Float64Array(24), workspace).exhausted).toBe(true);
    });
  });

  test('does not overflow at far shifts, whatever shift shares their SIMD register', () => {
    const [a, b] = [smallMatrix(80, 1), randomVector(80, generator(2))];
    const shifts = Float64Array.of(1e9, 0, 0.1, 0.2, 0, -1e6);
    const expected = resolvent(a, b, b, shifts);
    const { values } = arnoldi(a, b, b, shifts);
    for (const k of [0, 2, 4]) {
      const size = Math.hypot(expected[k], expected[k + 1]);
      expect(distance(values.subarray(k, k + 2), expected.slice(k, k + 2)) / size).toBeLessThan(1e-11);
    }
  });
});
