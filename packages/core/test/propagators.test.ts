import { embeddedLinearAlgebra, sparseOperator, withWorkspace, type LinearOperator } from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';
import {
  chebyshevPropagator,
  exactPropagator,
  fixedSzBasis,
  krylovPropagator,
  zeemanBasis,
  type Propagator,
} from '../src/index.js';
import { expectClose } from './matrices.js';
import { systemOf } from './support.js';

const hamiltonianOf = (spins: number[], terms: object[]) =>
  systemOf({ units: 'natural', spins: spins.map((spin) => ({ type: 'electron', spin })), terms }).hamiltonian;

const chain = (sites: number, J: number[]) =>
  hamiltonianOf(
    Array(sites).fill(0.5),
    Array.from({ length: sites - 1 }, (_, i) => ({ kind: 'exchange', between: [i, i + 1], J })),
  );

function evolved(
  propagator: Propagator,
  operator: LinearOperator,
  start: number | number[],
  steps: number[],
  { hermitian = true, tolerance = 1e-12, bounds = undefined } = {},
) {
  return withWorkspace((workspace) => {
    const state = workspace.float64(typeof start === 'number' ? 2 * operator.dimension : start);
    if (typeof start === 'number') state[2 * start] = 1;
    const advance = propagator.stepper(
      { operator, hermitian, bounds },
      { tolerance, linearAlgebra: embeddedLinearAlgebra, workspace },
    );
    steps.reduce((time, step) => (advance(state, time, step), time + step), 0);
    return state.slice();
  });
}

const populations = (state: Float64Array) =>
  Array.from({ length: state.length / 2 }, (_, i) => state[2 * i] ** 2 + state[2 * i + 1] ** 2);

describe.each([exactPropagator, krylovPropagator, chebyshevPropagator])('the $name propagator', (propagator) => {
  test('gives detuned Rabi oscillations, phases included', () => {
    const operator = hamiltonianOf([0.5], [{ kind: 'field', h: [0, 3, 4] }]).operator(zeemanBasis([0.5]));
    const [cos, sin] = [Math.cos(2.5 * 1.7), Math.sin(2.5 * 1.7)];
    expectClose(evolved(propagator, operator, 0, [0.5, 0, 1.2]), [cos, -0.8 * sin, 0.6 * sin, 0], 1e-11);
  });

  test('turns a large spin into binomial populations, in one long step', () => {
    const operator = hamiltonianOf([30], [{ kind: 'field', h: [1, 0, 0] }]).operator(zeemanBasis([30]));
    const p = Math.sin(20 / 2) ** 2;
    const binomial = [(1 - p) ** 60];
    for (let k = 1; k <= 60; k++) binomial.push((binomial[k - 1] * p * (61 - k)) / ((1 - p) * k));
    expectClose(populations(evolved(propagator, operator, 0, [20])), binomial, 1e-10);
  });

  test('spreads a flipped spin along an XX chain as a free particle', () => {
    const [sites, time] = [40, 25];
    const basis = fixedSzBasis(Array(sites).fill(0.5), 1 - sites / 2);
    const waves = Array.from({ length: sites }, (_, n) => (Math.PI * (n + 1)) / (sites + 1));
    const amplitudes = waves.flatMap((_, site) =>
      [Math.cos, Math.sin].map((part) =>
        waves.reduce(
          (sum, k) => sum + (2 / (sites + 1)) * Math.sin(k) * Math.sin(k * (site + 1)) * part(-time * Math.cos(k)),
          0,
        ),
      ),
    );
    withWorkspace((workspace) => {
      const operator = sparseOperator(chain(sites, [1, 1, 0]).matrix(basis), workspace);
      expectClose(evolved(propagator, operator, 0, [10, 15]), amplitudes, 1e-10);
    });
  });

  test('damps under a generator that is not Hermitian, nor diagonalisable', () => {
    // da/dt = −(1 + 2i)a, db/dt = a − (1 + 2i)b, so that b = t·a.
    const operator: LinearOperator = {
      dimension: 2,
      apply: ([ar, ai, br, bi], y) => y.set([2 * ar + ai, 2 * ai - ar, 2 * br + bi - ai, 2 * bi - br + ar]),
    };
    const a = [Math.exp(-3) * Math.cos(6), -Math.exp(-3) * Math.sin(6)];
    expectClose(
      evolved(propagator, operator, 0, [1, 1, 0.25, 0.75], {
        hermitian: false,
        bounds: { lowest: 1.5, highest: 2.5, damping: 1.5 },
      }),
      [...a, 3 * a[0], 3 * a[1]],
      1e-10,
    );
  });

  test('runs backwards, and leaves the zero vector alone', () => {
    const operator = chain(5, [1, 0.7, 0.2]).operator(zeemanBasis(Array(5).fill(0.5)), [0.3, 0, 0]);
    const start = Array.from({ length: 64 }, (_, i) => Math.cos(i * i));
    expectClose(evolved(propagator, operator, start, [9, -4, -5]), start, 1e-10);
    expect(evolved(propagator, operator, Array(64).fill(0), [1])).toEqual(new Float64Array(64));
  });
});

test('the Krylov propagator keeps to its tolerance, and a looser one takes fewer products', () => {
  const operator = chain(7, [1, 0.7, 0.2]).operator(zeemanBasis(Array(7).fill(0.5)), [0.3, 0.1, 0.5]);
  const exact = evolved(exactPropagator, operator, 42, [40]);
  const products = [1e-3, 1e-7, 1e-11].map((tolerance) => {
    let count = 0;
    const counted: LinearOperator = { dimension: 128, apply: (x, y) => (count++, operator.apply(x, y)) };
    const state = evolved(krylovPropagator, counted, 42, [40], { tolerance });
    expect(Math.hypot(...state.map((x, i) => x - exact[i]))).toBeLessThan(tolerance);
    return count;
  });
  expect(products[0]).toBeLessThan(products[2]);
});
