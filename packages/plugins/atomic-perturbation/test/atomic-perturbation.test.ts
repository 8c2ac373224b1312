import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import solver from '@spindrift/atomic-perturbation';
import { readers } from '@spindrift/formats';
import { createEngine } from '@spindrift/scheduler';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';

const engine = createEngine({ plugins: [solver], readers, backend: 'inline' });
const directory = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(directory, { recursive: true }));

const LITHIUM = { nucleus: '7Li' };
const SMALL = { maxL: 1, extrapolate: false, grid: { elements: 4, degree: 6, radius: 15 } };
const run = (task, system, options = {}) =>
  engine.run({ solver: 'atomic-perturbation', task, system, options }, { directory });
const values = async (...job) =>
  Object.fromEntries(Object.entries((await run(...job)).variables).map(([name, own]) => [name, [...own.values]]));

const charges = fc.double({ min: 3, max: 10, noNaN: true });
const potentials = fc.oneof(
  fc.constant({ potential: 'core-hartree-fock' }),
  fc.double({ min: 0.3, max: 0.7, noNaN: true }).map((fraction) => ({ potential: 'exchangeless', fraction })),
  fc.double({ min: 0, max: 1, noNaN: true }).map((screening) => ({ potential: 'screened', screening })),
);

test('the limit is the same in every potential, and lies below the variational bound', () =>
  fc.assert(
    fc.asyncProperty(charges, potentials, async (nuclearCharge, potential) => {
      const usual = await values('all-order', { nuclearCharge }, SMALL);
      const own = await values('all-order', { nuclearCharge }, { ...SMALL, ...potential });
      expect(own.energy[0]).toBeCloseTo(usual.energy[0], 8);
      expect(own.contact[0] / usual.contact[0]).toBeCloseTo(1, 4);
      const { upperBound } = await values('energy', { nuclearCharge }, { ...SMALL, ...potential });
      expect(upperBound[0]).toBeGreaterThan(own.energy[0]);
    }),
    { numRuns: 5 },
  ));

test('the series of pair functions, continued by the three-electron function, sums to the limit', () =>
  fc.assert(
    fc.asyncProperty(fc.double({ min: 5, max: 10, noNaN: true }), async (nuclearCharge) => {
      const limit = await values('all-order', { nuclearCharge }, SMALL);
      const { energy } = await values('energy', { nuclearCharge }, { ...SMALL, order: 17 });
      const { contact, firstOrderCheck } = await values('hyperfine', { nuclearCharge }, { ...SMALL, order: 14 });
      expect(energy[0]).toBeCloseTo(limit.energy[0], 7);
      expect(contact[0] / limit.contact[0]).toBeCloseTo(1, 5);
      expect(firstOrderCheck[0]).toBeCloseTo(firstOrderCheck[1], 7);
    }),
    { numRuns: 4 },
  ));

test('with a bare nucleus each order scales as a power of Z', () =>
  fc.assert(
    fc.asyncProperty(fc.double({ min: 3, max: 500, noNaN: true }), async (Z) => {
      const options = { potential: 'bare', maxL: 1, extrapolate: false };
      const { energyTerm } = await values('energy', { nuclearCharge: Z }, options);
      const lithium = await values('energy', LITHIUM, options);
      const scaled = [-9 / 8, 5965 / 5832, lithium.energyTerm[2], 3 * lithium.energyTerm[3]];
      expect(energyTerm.map((term, n) => term * Z ** (n - 2))).toEqual(scaled.map((own) => expect.closeTo(own, 6)));
      const { contactTerm } = await values('hyperfine', { nuclearCharge: Z }, options);
      expect(contactTerm[0] / Z ** 3).toBeCloseTo(0.5, 6);
    }),
    { numRuns: 4 },
  ));

test('the grid grows around a diffuse 2s', async () => {
  const options = { potential: 'screened', screening: 2.75, maxL: 0, extrapolate: false };
  const { orbitalEnergy } = await values('energy', LITHIUM, options);
  expect(orbitalEnergy).toEqual([expect.closeTo(-1 / 32, 8), expect.closeTo(-1 / 128, 8)]);
});

test('a table on a logarithmic grid is the potential that it samples, and goes on as a Coulomb tail', async () => {
  const rows = Array.from({ length: 40 }, (_, i) => 1e-3 * 1.25 ** i).map((r) =>
    [r, 0.5 / r].map((x) => x.toExponential(12).replace('e', 'D')).join(' '),
  );
  writeFileSync(join(directory, 'v.txt'), `# r V\n${rows.join('\n')}\n`);
  writeFileSync(join(directory, 'falling.txt'), rows.toReversed().join('\n'));
  const table = await values('energy', LITHIUM, { ...SMALL, potential: { file: 'v.txt' } });
  const formula = await values('energy', LITHIUM, { ...SMALL, potential: 'screened', screening: 0.5 });
  expect(table.energyTerm).toEqual(formula.energyTerm.map((term) => expect.closeTo(term, 9)));
  await expect(run('energy', LITHIUM, { potential: { file: 'falling.txt' } })).rejects.toThrow(/r must increase/);
});

test.each([
  [{ nucleus: '4He' }, {}, /system\.nucleus.*at least 3/],
  [{ nucleus: '7Li', nuclearCharge: 4 }, {}, /nuclearCharge.*has 3/],
  [{}, {}, /nucleus.*is missing/],
  [LITHIUM, { potential: 'screened' }, /screening.*is missing/],
  [LITHIUM, { potential: 'screened', screening: 3 }, /screening.*below/],
  [LITHIUM, { fraction: 0.5 }, /fraction.*exchangeless/],
  [LITHIUM, { potential: 'exchangeless', fraction: 3, grid: SMALL.grid }, /options\.potential/],
  [LITHIUM, { grid: { radius: 2 } }, /options\.grid.*does not bind 2s/],
  [LITHIUM, { order: 30, maxL: 20 }, /GB.*maxL/],
])('%j with %j is refused', (system, options, message) =>
  expect(run('energy', system, options)).rejects.toThrow(message),
);

test.each([
  [{ nucleus: '16O' }, {}, /spin 0/],
  [{ nucleus: '23Na' }, {}, /relativity.*1\.3 %/],
  [LITHIUM, { potential: 'screened', screening: 2, order: 8 }, /grow/],
  [LITHIUM, { grid: { elements: 3, degree: 3 } }, /grid is too coarse/],
  [LITHIUM, { grid: { radius: '5 angstrom' } }, /does not die out/],
])('%j with %j warns', async (system, options, message) => {
  const { warnings } = await run('hyperfine', system, { maxL: 0, extrapolate: false, ...options });
  expect(warnings).toContainEqual(expect.stringMatching(message));
});
