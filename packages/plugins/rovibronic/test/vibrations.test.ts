import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apart, axis, peakOf, run, total, values } from './support.js';

const QUANTUM = 33.71525836;
const modes = (lower, upper, displacement, more = {}) => ({
  lower: { frequencies: `${lower.join(' ')} cm-1` },
  upper: { frequencies: `${upper.join(' ')} cm-1` },
  displacement: `${displacement.join(' ')} u0.5 angstrom`,
  ...more,
});
const COLD = { temperature: '0 K' };

test('forty displaced modes give products of Poisson distributions', async () => {
  const frequencies = Array.from({ length: 40 }, (_, i) => 300 + 37 * i + Math.sqrt(i));
  const factors = frequencies.map((_, i) => (i === 7 ? 6 : 0.3 / (1 + i) ** 2));
  const shifts = factors.map((own, i) => Math.sqrt((2 * own * QUANTUM) / frequencies[i]));
  const result = await run('franck-condon', modes(frequencies, frequencies, shifts), COLD, { minIntensity: 1e-4 });
  const quanta = values(result, 'upperQuanta');
  const poisson = (mean, v) => (v === 0 ? Math.exp(-mean) : (poisson(mean, v - 1) * mean) / v);
  const count = (mode, product) =>
    mode === 40
      ? 1
      : total(
          Array.from({ length: 20 }, (_, v) => product * poisson(factors[mode], v)).map((own) =>
            own >= 1e-4 ? count(mode + 1, own) : 0,
          ),
        );
  const expected = values(result, 'line').map((line) =>
    factors.reduce((all, mean, i) => all * poisson(mean, quanta[40 * line + i]), 1),
  );
  expect(apart(values(result, 'intensity'), expected)).toBeLessThan(1e-12);
  expect(values(result, 'lineCount')[0]).toBe(count(0, 1));
});

test('the correlation function gives the spectrum of the lines', async () => {
  const property = fc.asyncProperty(
    fc.integer({ min: -60, max: 60 }),
    fc.constantFrom('0 cm-1', '40 cm-1'),
    async (degrees, lorentzian) => {
      const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      const system = modes([900, 400], [700, 450], [0.3, -0.2], {
        duschinsky: [
          [c, -s],
          [s, c],
        ],
      });
      const experiment = { wavenumber: axis(-1500, 5000, 261), linewidth: { gaussian: '90 cm-1', lorentzian } };
      const listed = { ...system, upper: { ...system.upper, anharmonicity: ['0 0 cm-1', '0 0 cm-1'] } };
      const [whole, summed] = await Promise.all([system, listed].map((own) => run('franck-condon', own, experiment)));
      expect(values(whole, 'completeness')[0]).toBeCloseTo(1, 4);
      expect(apart(values(whole, 'spectrum'), values(summed, 'spectrum'))).toBeLessThan(
        2e-5 * peakOf(values(whole, 'spectrum')),
      );
    },
  );
  await fc.assert(property, { numRuns: 2 });
});

test('a dipole derivative lends one quantum its intensity, at the anharmonic position', async () => {
  const system = modes([1000], [1000], [0], { dipoleDerivatives: ['2 debye/(u0.5 angstrom)'] });
  const result = await run(
    'franck-condon',
    { ...system, upper: { ...system.upper, anharmonicity: ['-10 cm-1'] } },
    COLD,
    { minIntensity: 1e-9 },
  );
  expect(
    apart([...values(result, 'position'), ...values(result, 'intensity')], [980, (4 * QUANTUM) / 2000]),
  ).toBeLessThan(1e-10);
});

test('two geometries of a diatomic give its displacement, however they are turned', async () => {
  const surface = (length, force, along) => ({
    geometry: [0, length].map((own) => `${along.map((part) => 1 + own * part).join(' ')} angstrom`),
    hessian: [0, 1, 2, 3, 4, 5].map(
      (i) =>
        `${[0, 1, 2, 3, 4, 5].map((j) => (i < 3 === j < 3 ? force : -force) * along[i % 3] * along[j % 3]).join(' ')} hartree/bohr2`,
    ),
  });
  const found = await run(
    'franck-condon',
    { atoms: [12, 16], lower: surface(1.13, 1.2, [0, 0, 1]), upper: surface(1.24, 0.6, [0.6, 0.8, 0]) },
    COLD,
    { minIntensity: 1e-4 },
  );
  const [mass, frequency] = [48 / 7, (force) => 5140.4871436 * Math.sqrt((7 * force) / 48)];
  const expected = await run(
    'franck-condon',
    modes([frequency(1.2)], [frequency(0.6)], [0.11 * Math.sqrt(mass)]),
    COLD,
    { minIntensity: 1e-4 },
  );
  for (const name of ['position', 'intensity'])
    expect(apart(values(found, name), values(expected, name))).toBeLessThan(1e-8);
});
