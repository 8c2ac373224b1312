import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apart, chain, peakOf, proton, pulse, run, scalar } from './support.js';

const shift = { from: '-1 ppm', to: '1 ppm', points: 801 };
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test('lines keep the sum rules, and are those of a pulse-acquire sequence', async () => {
  const spin = fc.record({
    type: fc.constantFrom('1H', '1H', '13C', '2H'),
    offset: fc.integer({ min: -60, max: 60 }),
    count: fc.integer({ min: 1, max: 2 }),
  });
  const couplings = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 6, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(
      fc.tuple(spin, spin, spin),
      couplings,
      fc.constantFrom([], ['13C']),
      async (others, J, decouple) => {
        const listed = [{ type: '1H', offset: 7, count: 1 }, ...others];
        const pairs = [
          [0, 1],
          [0, 2],
          [0, 3],
          [1, 2],
          [1, 3],
          [2, 3],
        ];
        const system = {
          spins: listed.map((keys) => ({ ...keys, offset: `${keys.offset} Hz` })),
          terms: pairs.map(([a, b], i) => scalar(a, b, J[i])),
        };
        const { variables } = await run('spectrum', system, { shift, decouple }, { lineThreshold: 0 });
        const [places, heights] = [variables.lineFrequency.values, variables.lineIntensity.values];
        const protons = listed.filter(({ type }) => type === '1H');
        expect(total(heights)).toBeCloseTo(total(protons.map(({ count }) => count)), 10);
        expect(total(heights.map((height, i) => height * places[i]))).toBeCloseTo(
          total(protons.map(({ count, offset }) => count * offset)),
          7,
        );
        const { time, fidReal } = (
          await run('sequence', system, {
            sequence: [pulse(90, { phase: 'y' })],
            acquire: { points: 20, width: '300 Hz', decouple },
          })
        ).variables;
        expect(
          apart(
            fidReal.values,
            time.values.map((t) => total(heights.map((height, i) => height * Math.cos(2 * Math.PI * places[i] * t)))),
          ),
        ).toBeLessThan(1e-8);
      },
    ),
    { numRuns: 4 },
  );
});

test.each([
  ['a Lorentzian', 0, 2, shift],
  ['a Gaussian', 3, 0, shift],
  ['a Voigt line', 3, 1, { ...shift, points: 301 }],
  ['narrow lines on a wide axis', 0, 0.02, { from: '-2 ppm', to: '2 ppm', points: 401 }],
  ['a falling axis that misses most lines', 0, 0.5, { from: '0.05 ppm', to: '0.02 ppm', points: 301 }],
])('binning gives %s', async (_, gaussian, lorentzian, axis) => {
  const linewidth = { gaussian: `${gaussian} Hz`, lorentzian: `${lorentzian} Hz` };
  const { variables } = await run('spectrum', chain(6), { shift: axis, linewidth }, { lineThreshold: 0 });
  const lorentz = (x) => lorentzian / (2 * Math.PI) / (x * x + lorentzian ** 2 / 4);
  const gauss = (x) => (Math.sqrt((4 * Math.LN2) / Math.PI) / gaussian) * 2 ** (-4 * (x / gaussian) ** 2);
  const steps = Array.from({ length: 81 }, (_, i) => 0.2 * (i - 40)).map((y) => [y, 0.2 * gauss(y)]);
  const shape = !gaussian
    ? lorentz
    : !lorentzian
      ? gauss
      : (x) => steps.reduce((sum, [y, weight]) => sum + weight * lorentz(x - y), 0);
  const at = Array.from({ length: 30 }, (_, i) => Math.round(axis.points / 2) + 3 * (i - 15));
  const expected = at.map((i) =>
    total(
      variables.lineIntensity.values.map(
        (height, l) => height * shape(400 * variables.shift.values[i] - variables.lineFrequency.values[l]),
      ),
    ),
  );
  expect(
    apart(
      at.map((i) => variables.spectrum.values[i]),
      expected,
    ),
  ).toBeLessThan(2e-5 * peakOf(expected));
});

test.each([30, 70])('the error that clusters state covers the true one, for shifts %i Hz apart', async (spacing) => {
  const [exact, rough] = await Promise.all(
    [12, 7].map((maxCluster) => run('spectrum', chain(9, spacing), { shift }, { maxCluster })),
  );
  expect(exact.warnings).toEqual([]);
  const stated = Number(/clusters .* about ([\d.e-]+) %/.exec(rough.warnings.join())[1]) / 100;
  const error =
    apart(rough.variables.spectrum.values, exact.variables.spectrum.values) / peakOf(exact.variables.spectrum.values);
  expect(error).toBeGreaterThan(0);
  expect(error).toBeLessThan(stated);
  expect(stated).toBeLessThan(10 * error);
});

test('components add by weight, each with its own width, and 15N runs backwards', async () => {
  const spins = [{ type: '15N', shift: '121 ppm' }];
  const components = [{ weight: 2 }, { weight: 0.5, linewidth: { lorentzian: '4 Hz' } }];
  const { variables } = await run(
    'spectrum',
    { spins, components },
    { channel: '15N', carriers: { '15N': '120 ppm' }, shift: '121 ppm' },
  );
  expect(variables.spectrum.values[0]).toBeCloseTo((2 / Math.PI) * (2 + 0.5 / 4), 9);
  expect(variables.lineFrequency.values[0]).toBeCloseTo((-400 * 4.31727) / 42.577478, 3);
});

test('a fit recovers a shift, a coupling and a width', async () => {
  const system = (offset, J) => ({ spins: [proton(offset), proton(-9, { count: 2 })], terms: [scalar(0, 1, J)] });
  const experiment = (width) => ({
    shift: { from: '-0.1 ppm', to: '0.1 ppm', points: 161 },
    linewidth: { lorentzian: `${width} Hz` },
  });
  const { spectrum } = (await run('spectrum', system(12, 7), experiment(1.5))).variables;
  const vary = ['system.spins.0.offset', 'system.terms.0.J', 'experiment.linewidth.lorentzian'].map((path) => ({
    path,
  }));
  const { variables } = await run(
    'spectrum',
    system(12.5, 6.7),
    experiment(2),
    {},
    { fit: { data: { values: [...spectrum.values], scale: true }, vary } },
  );
  expect(
    apart(
      [1, 2, 3].map((k) => variables[`fit.p${k}`].values[0]),
      [12, 7, 1.5],
    ),
  ).toBeLessThan(1e-5);
});
