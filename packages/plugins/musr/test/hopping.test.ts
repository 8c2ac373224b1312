import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apart, engine, integral, job, kuboToyabe, polarization, rate, span } from './support.js';

const GAMMA = 0.002 * Math.PI * 135.538809;
const LIFETIME = 2.1969811;
const logarithmic = (from, to) => fc.double({ min: Math.log(from), max: Math.log(to), noNaN: true }).map(Math.exp);
const TIMES = [3.3, 0, 1e-6, 0.002, 0.04, 0.31, 1, 8];
const time = `${TIMES.join(' ')} us`;

/** The zero-field Lorentzian has Ĝ = (s² + Λ²/3 + 2Λs/3)/((s − ν)(s² + Λ²/3 + 2Λs/3) + 4Λs²/3 + 2Λ²s/3), s = p + ν. */
function lorentzian(lambda, nu) {
  const top = (p) => (p + nu) ** 2 + (2 * lambda * (p + nu)) / 3 + lambda ** 2 / 3;
  const bottom = (p) => p * top(p) + (2 * lambda * (p + nu) * (2 * (p + nu) + lambda)) / 3;
  // The slowest root by bisection; the other two follow from the sum and the product of all three.
  let [low, high] = [-nu, 0];
  for (let i = 0; i < 200; i++) {
    const middle = (low + high) / 2;
    [low, high] = bottom(middle) > 0 ? [low, middle] : [middle, high];
  }
  const [sum, product] = [-2 * nu - 2 * lambda - low, -bottom(0) / low];
  const [centre, square] = [sum / 2, product - sum ** 2 / 4];
  const slow = top(low) / ((low - centre) ** 2 + square);
  const slope = (-4 * lambda) / 3 - slow * low - (1 - slow) * centre;
  const w = Math.sqrt(Math.abs(square));
  const [even, odd] = square > 0 ? [Math.cos, Math.sin] : [Math.cosh, Math.sinh];
  const fast = (t) =>
    centre * t + (square > 0 ? 0 : w * t) < -50
      ? 0
      : Math.exp(centre * t) * ((1 - slow) * even(w * t) + (slope * odd(w * t)) / w);
  return { at: (t) => slow * Math.exp(low * t) + fast(t), transform: (p) => top(p) / bottom(p) };
}

test('a Lorentzian follows its three exponentials at every hop rate, in time and integrated', async () => {
  await fc.assert(
    fc.asyncProperty(logarithmic(0.05, 30), logarithmic(1e-3, 1e5), async (lambda, nu) => {
      const { at, transform } = lorentzian(lambda, nu);
      expect(apart(await polarization(kuboToyabe(0, lambda, nu), { time }), TIMES.map(at))).toBeLessThan(1e-6);
      expect(apart(await integral(kuboToyabe(0, lambda, nu)), [transform(1 / LIFETIME) / LIFETIME])).toBeLessThan(1e-7);
    }),
    { numRuns: 40 },
  );
});

test('the default tolerance holds for any width, field, hop rate and geometry', async () => {
  const geometries = fc.constantFrom('longitudinal', 'transverse');
  await fc.assert(
    fc.asyncProperty(
      logarithmic(0.02, 20),
      logarithmic(1e-3, 2),
      logarithmic(1e-3, 100),
      logarithmic(1e-3, 1e6),
      geometries,
      async (delta, lambda, field, nu, geometry) => {
        const at = (tolerance) =>
          polarization(kuboToyabe(delta, lambda, nu), { time, field: `${field} mT`, geometry }, { tolerance });
        expect(apart(await at(1e-6), await at(1e-9))).toBeLessThan(1e-6);
      },
    ),
    { numRuns: 40 },
  );
});

test('the static Voigt form is the closed one, on few times and on many', async () => {
  for (const points of [5, 2001]) {
    const expected = Array.from({ length: points }, (_, i) => (8 * i) / (points - 1)).map(
      (t) => 1 / 3 + (2 / 3) * (1 - 0.25 * t * t - 0.3 * t) * Math.exp(-0.125 * t * t - 0.3 * t),
    );
    expect(apart(await polarization(kuboToyabe(0.5, 0.3), { time: span(8, points) }), expected)).toBeLessThan(1e-7);
  }
});

test('a transverse Lorentzian is not narrowed by hopping, and a Gaussian is, as Abragam has it', async () => {
  const experiment = { field: '30 mT', geometry: 'transverse' };
  const precessing = (decay) => TIMES.map((t) => Math.exp(-decay(t)) * Math.cos(30 * GAMMA * t));
  for (const nu of [0, 2, 3000]) {
    expect(
      apart(
        await polarization(kuboToyabe(0, 0.4, nu), { ...experiment, time }),
        precessing((t) => 0.4 * t),
      ),
    ).toBeLessThan(1e-6);
    const p = 1 / LIFETIME + 0.4;
    expect((await integral(kuboToyabe(0, 0.4, nu), experiment))[0]).toBeCloseTo(
      p / (p * p + (30 * GAMMA) ** 2) / LIFETIME,
      8,
    );
  }
  const abragam = precessing((t) => (3 / 1e4) ** 2 * (Math.expm1(-1e4 * t) + 1e4 * t));
  expect(apart(await polarization(kuboToyabe(3, 0, 1e4), { ...experiment, time }), abragam)).toBeLessThan(1e-7);
});

test('the discrete model is the recursion of the paper, at any ντ', async () => {
  await fc.assert(
    fc.asyncProperty(logarithmic(1e-3, 30), async (hops) => {
      const q = Math.exp(-hops);
      const H = Array.from(
        { length: 65 },
        (_, n) => (q ** n * (1 + 2 * (1 - (n / 16) ** 2) * Math.exp(-((n / 16) ** 2) / 2))) / 3,
      );
      const G = [];
      H.forEach((h, n) => G.push(h + ((1 - q) / q) * G.reduce((sum, g, k) => sum + H[n - k] * g, 0)));
      const values = await polarization(
        kuboToyabe(0.5, 0, 8 * hops),
        { time: span(8, 65) },
        { method: 'discrete', timeStep: '125 ns' },
      );
      if (hops < 10) expect(apart(values, G)).toBeLessThan(1e-8);
      expect(values[1]).toBeCloseTo(G[1], 8);
    }),
    { numRuns: 15 },
  );
});

test('G is smooth in the hop rate where the slowest pole takes over', async () => {
  const [a, b, c] = await Promise.all(
    [9.9999, 10.0001, 10.0003].map((nu) => polarization(kuboToyabe(1, 0, nu), { field: '1 mT' })),
  );
  expect(
    apart(
      a.map((value, i) => value + c[i]),
      b.map((value) => 2 * value),
    ),
  ).toBeLessThan(2e-8);
});

test('a table is a not-a-knot spline, which holds any cubic, on uneven knots and from a file', async () => {
  const cubic = (t) => 1 - 0.1 * t + 0.02 * t * t - 0.002 * t ** 3;
  const knots = [0, 0.4, 2, 2.5, 5, 8];
  const inline = { model: 'tabulated', time: `${knots.join(' ')} us`, values: knots.map(cubic) };
  expect(apart(await polarization({ static: inline }, { time }), TIMES.map(cubic))).toBeLessThan(1e-13);
  const files = {
    'g.txt': new TextEncoder().encode(`! static\r\n${knots.map((t) => `${t}\t${cubic(t)}\r\n`).join('')}`),
  };
  const { variables } = await engine.run(job({ static: { model: 'tabulated', file: 'g.txt' }, hopRate: rate(2) }), {
    files,
  });
  expect(apart(variables.polarization.values, await polarization({ static: inline, hopRate: rate(2) }))).toBeLessThan(
    1e-12,
  );
});

test('a table that starts below 1 loses that share at each hop', async () => {
  const result = await engine.run(
    job({ static: { model: 'tabulated', time: '0 8 us', values: [0.9, 0.9] }, hopRate: rate(3) }, { time }),
  );
  expect(
    apart(
      result.variables.polarization.values,
      TIMES.map((t) => 0.9 * Math.exp(-0.3 * t)),
    ),
  ).toBeLessThan(1e-6);
  expect(result.warnings).toEqual([expect.stringMatching(/starts at 0.9/)]);
});
