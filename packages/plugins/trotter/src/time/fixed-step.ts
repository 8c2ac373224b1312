/** A fixed step, with an estimate of its error where that is cheap. It never waits for a result, so it serves a GPU. */
import { stepCount, type Leg } from '@spindrift/quench';
import type { Machine, State } from '../machine.js';
import { timeAt, type Segment, type StepControl } from './evolution.js';
import type { Stepping } from './stepping.js';

/**
 * `shadow`: a copy takes half steps all the way, which measures the error itself. `probes`: a few steps are compared
 * with their halves, and their errors added up as if none cancelled.
 */
export type Check = 'shadow' | 'probes' | 'none';

const [MOST_SHADOWED, MOST_PROBED] = [2 ** 14, 2 ** 20];
const [MOST_PROBES, STEPS_A_PROBE] = [8, 8];

export function checkFor(dimension: number): Check {
  return dimension <= MOST_SHADOWED ? 'shadow' : dimension <= MOST_PROBED ? 'probes' : 'none';
}

export function fixedStep(
  machine: Machine,
  stepping: Stepping,
  legs: readonly Leg[],
  timeStep: number,
  check: Check,
): StepControl {
  const total = legs.reduce((sum, leg) => sum + stepCount(leg, timeStep), 0);
  const probes = Math.min(MOST_PROBES, Math.ceil(total / STEPS_A_PROBE));
  const probed = Array.from({ length: check === 'probes' ? probes : 0 }, (_, k) =>
    Math.floor(((k + 0.5) * total) / probes),
  );
  let copy: State | undefined;
  let taken = 0;

  const compare = (state: State, other: State, weight: number): void =>
    machine.distance(state, other, ([apart, size], member) => {
      if (member === 0) control.error += (weight * Math.sqrt(apart / size)) / (1 - 2 ** -stepping.order);
    });

  const control = {
    error: check === 'none' ? NaN : 0,
    cross(state: State, leg: Leg): Segment[] {
      const count = stepCount(leg, timeStep);
      const run = (vector: State, from: number, to: number, parts = 1): void => {
        if (to > from)
          stepping.advance(vector, timeAt(leg, from / count), timeAt(leg, to / count), parts * (to - from));
      };
      if (check === 'shadow') {
        if (copy === undefined) machine.copy((copy = machine.allocate()), state);
        run(copy, 0, count, 2);
      }
      let done = 0;
      for (const step of probed.map((step) => step - taken).filter((step) => step >= 0 && step < count)) {
        run(state, done, step);
        machine.copy((copy ??= machine.allocate()), state);
        run(copy, step, step + 1, 2);
        run(state, step, (done = step + 1));
        compare(state, copy, total / probes);
      }
      run(state, done, count);
      taken += count;
      if (check === 'shadow' && copy !== undefined && taken === total) compare(state, copy, 1);
      return [{ from: 0, to: 1, count }];
    },
  };
  return control;
}
