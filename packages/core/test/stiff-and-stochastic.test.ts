import { heunPropagator, padePropagator } from '@spindrift/core';
import { embeddedLinearAlgebra, randomUniforms, SparseBuilder, withWorkspace } from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';

function advanced(propagator, generator, state, time, steps) {
  withWorkspace((workspace) => {
    const advance = propagator.stepper(generator, { tolerance: 0, linearAlgebra: embeddedLinearAlgebra, workspace });
    for (let i = 0; i < steps; i++) advance(state, (i * time) / steps, time / steps);
  });
  return state;
}

function matrixOf(rows) {
  const builder = new SparseBuilder(rows.length, rows.length);
  rows.forEach((row, i) => row.forEach((value, j) => builder.add(i, j, value)));
  return { matrix: builder.build() };
}

describe('pade', () => {
  test('follows a damped rotation at its stated order', () => {
    const spiral = matrixOf([
      [-0.3, -2],
      [2, -0.3],
    ]);
    const error = (steps) => {
      const [x, y] = advanced(padePropagator, spiral, Float64Array.of(1, 0), 3, steps);
      return Math.hypot(x - Math.exp(-0.9) * Math.cos(6), y - Math.exp(-0.9) * Math.sin(6));
    };
    expect(error(40)).toBeLessThan(1e-7);
    expect(Math.log2(error(20) / error(40))).toBeCloseTo(padePropagator.order, 1);
  });

  test('damps a stiff mode in one long step, and keeps the total of a master equation', () => {
    const [a, b] = advanced(
      padePropagator,
      matrixOf([
        [-3e6, 1e6],
        [3e6, -1e6],
      ]),
      Float64Array.of(1, 0),
      1,
      1,
    );
    expect(a).toBeCloseTo(0.25, 5);
    expect(a + b).toBeCloseTo(1, 8);
  });
});

describe('heun', () => {
  test('has order 2 without noise, in a drive that depends on time', () => {
    const euler = (from, to, time, step) => (to[0] = from[0] * (1 + step * Math.cos(time)));
    const equation = { scratch: new Float64Array(1), draw() {}, euler };
    const error = (steps) =>
      advanced(heunPropagator, equation, Float64Array.of(1), 2, steps)[0] - Math.exp(Math.sin(2));
    expect(Math.log2(error(100) / error(200))).toBeCloseTo(2, 1);
  });

  test('gives the Stratonovich solution exp(W) of dx = x∘dW, not that of Itô', () => {
    let [draws, increment, wiener] = [0, 0, 0];
    const equation = {
      scratch: new Float64Array(1),
      draw(step) {
        const [u, v] = randomUniforms({ seed: 3, stream: 0 }, 0, draws++);
        wiener += increment = Math.sqrt(-2 * step * Math.log(u)) * Math.cos(2 * Math.PI * v);
      },
      euler: (from, to) => (to[0] = from[0] * (1 + increment)),
    };
    const [x] = advanced(heunPropagator, equation, Float64Array.of(1), 1, 2000);
    expect(Math.abs(Math.log(x) - wiener)).toBeLessThan(2e-3);
  });
});
