import { embeddedLinearAlgebra, Workspace } from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';
import { esdirkPropagator } from '../src/propagators/esdirk.js';
import { radauPropagator } from '../src/propagators/radau.js';

const settings = { tolerance: 1e-13, linearAlgebra: embeddedLinearAlgebra, workspace: new Workspace() };

function integrate(stepper, start: number[], end: number, steps: number) {
  const state = Float64Array.from(start);
  for (let k = 0; k < steps; k++) stepper(state, (k * end) / steps, end / steps);
  return state;
}

/** y′ = −λ(y − sin t) + cos t, whose solutions fall onto sin t. A second entry of the state stays 1. */
const pull = (rate: number, time: number) => rate * Math.sin(time) + Math.cos(time);
const STEPPERS = {
  radau: (rate: number) =>
    radauPropagator.stepper({ rate: (t, y, into) => into.set([pull(rate, t) * y[1] - rate * y[0], 0]) }, settings),
  esdirk: (rate: number) =>
    esdirkPropagator.stepper(
      { solve: (t, step, y) => void (y[0] = (y[0] + step * pull(rate, t) * y[1]) / (1 + step * rate)) },
      settings,
    ),
};

describe.each([radauPropagator, esdirkPropagator])('$name', ({ name, order }) => {
  test('converges with the order that it states', () => {
    const error = (steps) => integrate(STEPPERS[name](1), [1, 1], 4, steps)[0] - Math.sin(4) - Math.exp(-4);
    expect(Math.log2(error(10) / error(20))).toBeCloseTo(order, 0);
  });

  test('damps a transient that is far faster than its step', () => {
    expect(integrate(STEPPERS[name](1e12), [1, 1], 1, 2)[0]).toBeCloseTo(Math.sin(1), 7);
  });
});

test("radau gives the known values of Robertson's reactions", () => {
  const rate = (_, [a, b, c], into) =>
    into.set([1e4 * b * c - 0.04 * a, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b]);
  const [a, b, c] = integrate(radauPropagator.stepper({ rate }, settings), [1, 0, 0], 40, 100);
  expect(a).toBeCloseTo(0.7158270687, 6);
  expect(b * 1e6).toBeCloseTo(9.185534765, 4);
  expect(a + b + c).toBeCloseTo(1, 10);
});
