// The three solvers of the quench task, on jobs that they all take.
import { run } from 'spindrift';
import { expect, test } from 'vitest';

const TERMS = [
  {
    kind: 'exchange',
    J: [
      [0.5, 0.2, 0],
      [0.2, -0.3, 0],
      [0, 0, 0.6],
    ],
    power: 2,
  },
  { kind: 'dzyaloshinskii-moriya', D: [0.2, 0, 0], between: [1, 0] },
  { kind: 'exchange', J: [0, 0, 0.7], between: [0, 1], modulation: { period: 1.1 } },
  { kind: 'field', h: [0.9, -0.4, 0.3], modulation: { times: [0.1, 0.4, 0.4], values: [0.2, 1, -0.5] } },
  { kind: 'field', h: [0.3, 0, -0.6], site: 1 },
  { kind: 'anisotropy', K: 0.8 },
];
const OBSERVABLES = ['local', 'correlation', 'covariance', 'squeezing', 'energy'];
const DIRECTIONS = [
  [1, 2, 2],
  [1, 0, -1],
  [0, 1, 0],
];

const quench = (solver, sites, options, { observables = OBSERVABLES, time = [0, 0.4, 0.8], ...system } = {}) =>
  run({
    solver,
    task: 'quench',
    system: { units: 'natural', lattice: { shape: 'chain', size: [sites] }, terms: TERMS, ...system },
    experiment: { initial: { directions: DIRECTIONS }, time, observables },
    options,
  });

/** Each variable of the first result, within so many errors of the two and an allowance. */
function expectAgreement({ variables }, other, allowance) {
  const shared = Object.keys(variables).filter((name) => name in other.variables);
  expect(shared.length).toBeGreaterThan(6);
  for (const name of shared) {
    const [a, b] = [variables[name], other.variables[name]];
    const excess = a.values.map(
      (value, k) => Math.abs(value - b.values[k]) - 4.5 * Math.hypot(a.error?.[k] ?? 0, b.error?.[k] ?? 0),
    );
    expect(Math.max(...excess), name).toBeLessThan(allowance);
  }
}

test('weiss-field is exact within its errors', async () => {
  const more = { observables: [...OBSERVABLES, 'loschmidt'] };
  const sampled = await quench('weiss-field', 3, { samples: 16384, timeStep: 0.025, weissField: 'local' }, more);
  expectAgreement(await quench('trotter', 3, {}, more), sampled, 5e-4);
  expect(Math.max(...sampled.variables.siteSz.error)).toBeLessThan(0.01);
});

test('the second order of bbgky is exact for two spins', async () => {
  expectAgreement(await quench('trotter', 2, {}), await quench('bbgky', 2, { exhaustive: true }), 1e-5);
});

test('and with dissipation, which trotter samples', async () => {
  const more = { dissipation: { down: 0.6, up: 0.2, dephasing: 0.3 } };
  expectAgreement(
    await quench('trotter', 2, { samples: 1000 }, more),
    await quench('bbgky', 2, { exhaustive: true }, more),
    2e-3,
  );
});

test('for more spins, the second order is nearer than the first', async () => {
  const exact = (await quench('trotter', 4, {})).variables.correlation.values;
  const errors = [];
  for (const correlationOrder of [1, 2]) {
    const { values } = (await quench('bbgky', 4, { exhaustive: true, correlationOrder })).variables.correlation;
    errors.push(Math.max(...values.map((value, k) => Math.abs(value - exact[k]))));
  }
  expect(errors[1]).toBeLessThan(errors[0] / 3);
});
