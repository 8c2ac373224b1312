import fokkerPlanck from '@spindrift/fokker-planck';
import { createEngine } from '@spindrift/scheduler';
import fc from 'fast-check';
import { expect } from 'vitest';

export const engine = createEngine({ plugins: [fokkerPlanck], backend: 'inline' });

export const job = (task, system, experiment = {}, options = {}) => ({
  solver: 'fokker-planck',
  task,
  system,
  experiment,
  options,
});
export const solve = async (...parts) => (await engine.run(job(...parts))).variables;

export const GAMMA = 1.76085962784e11;
export const COMPACT = {
  kind: 'macrospin',
  thermalStability: 55,
  criticalCurrent: '50 uA',
  characteristicTime: '1 ns',
};
/** A barrier of about 4 kT and strong damping, so that small bases and few steps do. */
export const SOFT = {
  kind: 'macrospin',
  saturationMagnetization: '800 kA/m',
  anisotropy: '80 kJ/m3',
  diameter: '12 nm',
  thickness: '2 nm',
  damping: 0.3,
  temperature: '300 K',
};
export const FILM = {
  kind: 'octupole',
  material: 'mn3sn-strained',
  landscape: 'perturbative',
  temperature: '300 K',
  thermalStability: 3,
  thickness: '4 nm',
  efficiency: 0.06,
};

export const between = (from, to) => fc.integer({ min: 0, max: 1000 }).map((i) => from + ((to - from) * i) / 1000);
export const holds = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { numRuns });

export function expectNear(got, wanted, { rtol = 0, atol = 0 }) {
  expect(got).toHaveLength(wanted.length);
  Array.from(wanted).forEach((value, i) =>
    expect(Math.abs(got[i] - value), `${got[i]} for ${value}`).toBeLessThanOrEqual(atol + rtol * Math.abs(value)),
  );
}

/** Within so many of its own errors. */
export function expectWithin(errors, { values, error }, wanted, atol = 0) {
  Array.from(wanted).forEach((value, i) =>
    expect(Math.abs(values[i] - value), `${values[i]} for ${value}`).toBeLessThanOrEqual(errors * error[i] + atol),
  );
}

/** Simpson's rule. */
export function integral(f, from, to, steps = 4000) {
  let sum = f(from) + f(to);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f(from + ((to - from) * i) / steps);
  return (sum * (to - from)) / (3 * steps);
}
