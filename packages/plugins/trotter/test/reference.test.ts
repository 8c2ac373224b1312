import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { column, dagger, evolution, integrate, matrixOf, scaled, spinOperators, sum, times, trace } from './dense.js';
import { apart, chain, distance, engine, exchange, field, job, stateOf } from './support.js';

const number = fc.integer({ min: -20, max: 20 }).map((n) => n / 10);
const vector = fc.tuple(number, number, number);
const startOf = async (system, experiment = {}) =>
  column(stateOf(await engine.run(job(system, { ...experiment, time: 0 }))));
const along = (S, h) => sum(...S.map((operator, a) => scaled(operator, h[a])));
const bond = (S, i, j, J) => sum(...J.map((row, a) => times(S[i][a], along(S[j], row))));
const diagonal = (J) => J.map((value, a) => J.map((_, b) => (a === b ? value : 0)));
const mean = (operator, state) => times(operator, state).data.reduce((all, x, k) => all + x * state.data[k], 0);

/** An open chain with J on its neighbours and h on its sites. */
const chainMatrix = (S, J, h) =>
  sum(...S.map((own) => along(own, h)), ...S.slice(1).map((_, i) => bond(S, i, i + 1, diagonal(J))));

test('any spins, tensors and directions give the state and the observables of dense matrices', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(0.5, 1, 1.5), { minLength: 3, maxLength: 3 }),
      fc.tuple(vector, vector, vector),
      vector,
      vector.filter((n) => n.some(Boolean)),
      fc.constantFrom('auto', 'bonds', 'chebyshev', 'krylov', 'exact'),
      async (spins, J, h, n, method) => {
        const terms = [
          exchange(J, { between: [2, 0] }),
          exchange(1, { between: [0, 1] }),
          field(h),
          { kind: 'anisotropy', K: 0.7, site: 1 },
        ];
        const system = { units: 'natural', spins: spins.map((spin) => ({ type: 'electron', spin })), terms };
        const S = spinOperators(spins);
        const H = sum(
          bond(S, 2, 0, J),
          bond(S, 0, 1, diagonal([1, 1, 1])),
          ...S.map((own) => along(own, h)),
          scaled(times(S[1][2], S[1][2]), -0.7),
        );
        const initial = { directions: [n, [0, 1, -1]] };
        const start = await startOf(system, { initial });
        expect(mean(along(S[2], n), start)).toBeCloseTo(spins[2] * Math.hypot(...n), 12);

        const experiment = {
          initial,
          time: 1,
          observables: ['local', 'correlation', 'covariance', 'energy'],
          pairs: [[2, 1]],
        };
        const result = await engine.run(job(system, experiment, { method }));
        const state = times(evolution(H, 1), start);
        const { siteSy, correlation, covariance, energy } = result.variables;
        const T = [0, 1, 2].map((a) => sum(...S.map((own) => own[a])));
        expect(distance(stateOf(result), state.data)).toBeLessThan(1e-7);
        expect(
          apart(
            siteSy.values,
            S.map((own) => mean(own[1], state)),
          ),
        ).toBeLessThan(1e-6);
        expect(
          apart(
            correlation.values,
            S[2].flatMap((a) => S[1].map((b) => mean(times(a, b), state))),
          ),
        ).toBeLessThan(1e-6);
        expect(
          apart(
            covariance.values,
            T.flatMap((a) => T.map((b) => mean(times(a, b), state) - mean(a, state) * mean(b, state))),
          ),
        ).toBeLessThan(1e-5);
        expect(energy.values[0]).toBeCloseTo(mean(H, start), 5);
        expect(result.warnings).toEqual([]);
      },
    ),
    { numRuns: 12 },
  ));

const p = 1 / (4 - Math.cbrt(4));
/** The product formula of the groups H_k(t), of which the first acts first. */
function formula(groups, order, time, step) {
  const factors = (now, length) => groups.map((H) => evolution(H(now), length));
  if (order === 1) return times(...factors(time + step / 2, step).reverse());
  if (order === 2) return times(...factors(time + step / 2, step / 2), ...factors(time + step / 2, step / 2).reverse());
  const starts = [0, p, 2 * p, 1 - 2 * p, 1 - p, 1];
  return times(
    ...[4, 3, 2, 1, 0].map((k) => formula(groups, 2, time + starts[k] * step, (starts[k + 1] - starts[k]) * step)),
  );
}

test('a given order is exactly its formula, for either splitting, with empty axes, long steps and a drive', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('xyz', 'bonds'),
      fc.constantFrom(1, 2, 4),
      fc.tuple(...[0, 1, 2].map(() => fc.oneof(fc.constant(0), number))),
      fc.tuple(...[0, 1, 2].map(() => fc.oneof(fc.constant(0), fc.constant(2 * Math.PI), number))),
      fc.constantFrom('double', 'single'),
      async (method, order, J, h, precision) => {
        const S = spinOperators([0.5, 0.5, 0.5]);
        const drive = (t) => Math.cos((2 * Math.PI * (t - 0.1)) / 3);
        const terms = [
          exchange(J, { power: 0 }),
          field(h),
          field([0.7, 0, 0], { site: 1, modulation: { period: 3, delay: 0.1 } }),
          { kind: 'anisotropy', K: 0.4 },
        ];
        const constant = scaled(times(S[0][2], S[0][2]), -1.2);
        const pairs = [
          [0, 1],
          [0, 2],
          [1, 2],
        ];
        const axis = (a) =>
          sum(...S.map((own) => scaled(own[a], h[a])), ...pairs.map(([i, j]) => scaled(times(S[i][a], S[j][a]), J[a])));
        const groups =
          method === 'xyz'
            ? [() => sum(axis(2), constant), () => axis(1), (t) => sum(axis(0), scaled(S[1][0], 0.7 * drive(t)))]
            : [
                (t) => sum(constant, scaled(S[1][0], 0.7 * drive(t)), ...S.map((own) => along(own, h))),
                ...pairs.map(
                  ([i, j]) =>
                    () =>
                      bond(S, i, j, diagonal(J)),
                ),
              ];
        const system = chain(3, terms);
        const result = await engine.run(job(system, { time: 1 }, { method, order, timeStep: 0.6, precision }));
        const wanted = times(formula(groups, order, 0.5, 0.5), formula(groups, order, 0, 0.5), await startOf(system));
        expect(distance(stateOf(result), wanted.data)).toBeLessThan(precision === 'double' ? 1e-13 : 5e-6);
        expect(result.variables.timeStepUsed.values[0]).toBe(0.5);
      },
    ),
    { numRuns: 30 },
  ));

describe('under a drive and a ramp', async () => {
  const S = spinOperators([0.5, 0.5, 0.5]);
  const system = chain(3, [
    exchange([1, 0.5, -1], { modulation: { times: [0.5, 1.5], values: [0, 2] } }),
    field([2, 0, 0.5], { modulation: { period: 0.9 } }),
  ]);
  const [pairs, fields] = [chainMatrix(S, [1, 0.5, -1], [0, 0, 0]), chainMatrix(S, [0, 0, 0], [2, 0, 0.5])];
  const H = (t) =>
    sum(scaled(pairs, Math.min(2, Math.max(0, 2 * t - 1))), scaled(fields, Math.cos((2 * Math.PI * t) / 0.9)));
  const wanted = integrate((t, state) => scaled(times(H(t), state), 0, -1), await startOf(system), 2, 800);

  test.each([
    {},
    { method: 'bonds' },
    { order: 4 },
    { order: 2, tolerance: 1e-4 },
    { order: 1, tolerance: 1e-2 },
    { method: 'chebyshev' },
  ])('the tolerance is met and the estimate holds with %j', async (options) => {
    const result = await engine.run(job(system, { time: 2, observables: ['energy'] }, options));
    const [error, estimate] = [distance(stateOf(result), wanted.data), result.variables.errorEstimate.values[0]];
    expect(error).toBeLessThan(estimate);
    expect(estimate).toBeLessThan(options.tolerance ?? 1e-7);
    expect(Math.abs(result.variables.energy.values[0] - mean(H(2), wanted))).toBeLessThan(10 * estimate);
  });

  test.each([
    [1, 1],
    [2, 2],
    [4, 4],
    [undefined, 4],
  ])('order %s converges as step^%i, and its error is measured', async (order, power) => {
    const results = await Promise.all(
      [0.1, 0.05].map((timeStep) => engine.run(job(system, { time: 2 }, { order, timeStep }))),
    );
    const [coarse, fine] = results.map((result) => distance(stateOf(result), wanted.data));
    expect(Math.log2(coarse / fine)).toBeCloseTo(power, 0);
    expect(results[1].variables.errorEstimate.values[0] / fine).toBeCloseTo(1, 1);
  });
});

describe('two times', () => {
  const [J, h] = [
    [1, 0.4, -0.7],
    [0.6, 0.2, -0.3],
  ];
  const system = chain(4, [exchange(J), field(h)]);
  const S = spinOperators([0.5, 0.5, 0.5, 0.5]);
  const U = evolution(chainMatrix(S, J, h), 1.5);
  const later = (operator) => times(dagger(U), operator, U);
  const bracket = (operator, state) => [mean(operator, state), mean(scaled(operator, 0, -1), state)];
  const operators = { a: { axis: 'y', site: 2 }, b: { axis: 'x', site: 1 }, time: 1.5 };

  test.each(['xyz', 'bonds', 'chebyshev'])(
    'correlation, otoc and echo are those of dense matrices with %s',
    async (method) => {
      const start = await startOf(system);
      const C = (await engine.run(job(system, operators, { method }, 'correlation'))).variables;
      expect(
        apart(
          [...C.correlationReal.values, ...C.correlationImag.values],
          bracket(times(later(S[2][1]), S[1][0]), start),
        ),
      ).toBeLessThan(1e-7);
      const F = (await engine.run(job(system, operators, { method }, 'otoc'))).variables;
      const half = scaled(times(later(S[2][1]), S[1][0]), 4);
      expect(apart([...F.otocReal.values, ...F.otocImag.values], bracket(times(half, half), start))).toBeLessThan(4e-7);

      const back = times(dagger(evolution(chainMatrix(S, J, [0.6, 0.7, -0.3]), 1.5)), U);
      for (const observables of [[], ['local']]) {
        const experiment = { time: { from: 0, to: 1.5, points: 10 }, perturbation: [field([0, 0.5, 0])], observables };
        const { echo, siteSx } = (await engine.run(job(system, experiment, { method }, 'echo'))).variables;
        expect(echo.values[9]).toBeCloseTo(Math.hypot(...bracket(back, start)) ** 2, 6);
        if (siteSx) expect(siteSx.values[37]).toBeCloseTo(mean(S[1][0], times(back, start)), 6);
      }
    },
  );
});

test.each([
  [0.5, 'xyz'],
  [1, 'bonds'],
  [1, 'chebyshev'],
])('jumps of spin %d by %s follow the master equation, at one time and at two', async (spin, method) => {
  const [J, h] = [
    [1, 0.4, -0.7],
    [1.2, 0, 0.3],
  ];
  const system = chain(2, [exchange(J), field(h)], { spin, dissipation: { down: 0.4, up: 0.1, dephasing: 0.15 } });
  const S = spinOperators([spin, spin]);
  const H = chainMatrix(S, J, h);
  const jumps = S.flatMap(([x, y, z]) => [
    scaled(sum(x, scaled(y, 0, -1)), 0.4 ** 0.5),
    scaled(sum(x, scaled(y, 0, 1)), 0.1 ** 0.5),
    scaled(z, 0.3 ** 0.5),
  ]);
  const drift = sum(scaled(H, 0, -1), ...jumps.map((L) => scaled(times(dagger(L), L), -0.5)));
  const slope = (_, rho) =>
    sum(times(drift, rho), times(rho, dagger(drift)), ...jumps.map((L) => times(L, rho, dagger(L))));
  const rho = matrixOf(H.rows, (i, j) => [Number(i + j === 0), 0]);
  const expectNear = ({ values, error }, wanted) => {
    expect(Math.abs(values[1] - wanted)).toBeLessThan(4 * error[1]);
    expect(error[1]).toBeLessThan(0.04 * spin);
  };

  const experiment = { initial: 'up', time: [0.5, 1.2] };
  const options = { method, samples: 400, ...(method === 'bonds' && { order: 2, timeStep: 0.15 }) };
  const { sy, sz } = (await engine.run(job(system, experiment, options))).variables;
  const last = integrate(slope, rho, 1.2, 30);
  expectNear(sy, trace(times(S[0][1], last))[0]);
  expectNear(sz, trace(times(S[0][2], last))[0]);
  const operators = { a: { axis: 'x', site: 0 }, b: { axis: 'y', site: 0 } };
  const { correlationImag } = (await engine.run(job(system, { ...experiment, ...operators }, options, 'correlation')))
    .variables;
  expectNear(correlationImag, trace(times(S[0][0], integrate(slope, times(S[0][1], rho), 1.2, 30)))[1]);
});
