import fc from 'fast-check';
import powderEpr from '@spindrift/powder-epr';
import { expect, test, vi } from 'vitest';
import { deviation, electron, engine, job, spectrumOf } from './support.js';

const GAMMA = 28.0249514;
const crystal = { sample: 'crystal', orientations: ['20 50 70 deg'] };
const sweep = (from, to, gaussian, points = 501) => ({
  field: { from: `${from} mT`, to: `${to} mT`, points },
  linewidth: { gaussian },
});
const area = (values, step) => step * values.reduce((sum, value) => sum + value);

/** Each nucleus is [its keys, its hyperfine tensor, a frame, a quadrupole coupling]. */
const radical = (nuclei, own = { g: [2.009, 2.006, 2.002] }, terms = []) => ({
  spins: [electron(own), ...nuclei.map(([keys], i) => ({ name: `n${i}`, ...keys }))],
  terms: [
    ...terms,
    ...nuclei.flatMap(([, tensor, frame = '0 0 0 deg', coupling], i) => [
      { kind: 'hyperfine', between: ['e', `n${i}`], tensor, frame },
      ...(coupling ? [{ kind: 'quadrupole', site: `n${i}`, coupling, eta: 0.4, frame: '10 70 30 deg' }] : []),
    ]),
  ],
});

/** The deviation of a method from the exact one. */
async function errorOf(method, system, experiment, options = {}, task = 'cw-spectrum') {
  const [got, wanted] = await Promise.all(
    [method, 'exact'].map((each) => spectrumOf(system, experiment, { ...options, method: each }, task)),
  );
  // A hybrid that failed its own check would have become exact.
  expect(deviation(got, wanted)).toBeGreaterThan(1e-7);
  return deviation(got, wanted);
}

test('the hybrid has the forbidden lines of weak nuclei, in any frame', async () => {
  const angles = fc.tuple(...Array(3).fill(fc.integer({ min: 0, max: 180 }))).map((frame) => `${frame.join(' ')} deg`);
  const property = fc.asyncProperty(angles, angles, async (first, second) => {
    const system = radical([
      [{ type: '1H' }, '10 25 45 MHz', first],
      [{ type: '14N' }, '-3 4 9 MHz', second, '3 MHz'],
    ]);
    const experiment = { ...crystal, ...sweep(335, 342, '0.15 mT') };
    // The proton's Zeeman term is taken up to 0.8 mT from its line. That is 0.03 MHz, or 1 % of a forbidden line's height.
    const error = await errorOf('hybrid', system, experiment, { tolerance: 0.01 });
    expect(error).toBeLessThan(0.01);
    expect(await errorOf('perturbation', system, experiment)).toBeGreaterThan(5 * error);
  });
  await fc.assert(property, { seed: 1, numRuns: 4 });
});

test.each([
  ['a powder', sweep(330, 347, '0.5 mT'), 'cw-spectrum'],
  ['widths in frequency', { ...crystal, ...sweep(330, 347, '14 MHz'), harmonic: 1 }, 'cw-spectrum'],
  [
    'a frequency sweep',
    { field: '338 mT', frequency: { from: '9.3 GHz', to: '9.7 GHz', points: 401 }, linewidth: { gaussian: '14 MHz' } },
    'frequency-spectrum',
  ],
])('the hybrid mixes isotopes in %s', async (_, experiment, task) => {
  const system = radical([[{ type: 'B', count: 2 }, '20 20 45 MHz']], { g: [2.008, 2.008, 2.002] });
  expect(await errorOf('hybrid', system, { ...experiment }, { tolerance: 0.01 }, task)).toBeLessThan(8e-3);
});

test('the hybrid follows looping transitions', async () => {
  const system = radical([[{ type: '19F' }, '150 MHz']], { spin: 1.5 }, [
    { kind: 'zero-field', site: 'e', D: '9 GHz' },
  ]);
  expect(await errorOf('hybrid', system, sweep(0, 1400, '10 mT'), { tolerance: 0.02 })).toBeLessThan(0.02);
});

test('perturbation theory is wrong only in third order', async () => {
  const at = (frequency) => {
    const system = radical([[{ type: '55Mn' }, '250 MHz']], { spin: 2.5 }, [
      { kind: 'zero-field', site: 'e', D: '150 MHz', E: '30 MHz' },
    ]);
    const centre = (1000 * frequency) / GAMMA;
    return errorOf('perturbation', system, {
      ...crystal,
      ...sweep(centre - 60, centre + 60, '3 mT'),
      frequency: `${frequency} GHz`,
    });
  };
  const [low, high] = [await at(20), await at(40)];
  expect(high).toBeLessThan(0.01);
  expect(low / high).toBeGreaterThan(3.2);
});

test('Breit–Rabi levels give a solution with large couplings', async () => {
  const system = radical([[{ type: '51V' }, '300 MHz']], { g: 1.97 });
  expect(
    await errorOf('perturbation', system, { sample: 'solution', ...sweep(295, 390, '0.3 mT', 2001), harmonic: 1 }),
  ).toBeLessThan(1e-3);
});

test('auto meets its tolerance for a copper porphyrin, with a fraction of the work', async () => {
  const system = radical(
    [
      [{ type: '63Cu' }, '-95 -95 -615 MHz'],
      [{ type: '14N', count: 2 }, '48 48 43 MHz'],
    ],
    { g: [2.045, 2.045, 2.19] },
  );
  const [auto, exact] = await Promise.all(
    ['auto', 'exact'].map((method) => engine.run(job(system, { ...sweep(265, 355, '1 mT'), harmonic: 1 }, { method }))),
  );
  expect(deviation(auto.variables.spectrum.values, exact.variables.spectrum.values)).toBeLessThan(3e-3);
  expect(auto.variables.diagonalizations.values[0]).toBeLessThan(exact.variables.diagonalizations.values[0] / 2);
});

test('thirty nuclei keep the area and the second moment', async () => {
  const couplings = Array.from({ length: 30 }, (_, i) => 2 + 0.37 * i);
  const system = radical(
    couplings.map((a) => [{ type: '1H' }, `${a} MHz`]),
    {},
  );
  const values = await spectrumOf(system, { ...crystal, ...sweep(334, 344, '0.05 mT', 1001) });
  const moment = (power) =>
    area(
      values.map((value, i) => value * (334 + i / 100 - 9500 / GAMMA) ** power),
      0.01,
    );
  expect(moment(0)).toBeCloseTo(1, 3);
  expect(moment(2)).toBeCloseTo(
    couplings.reduce((sum, a) => sum + (a / 2 / GAMMA) ** 2, 0.05 ** 2 / (8 * Math.LN2)),
    3,
  );
});

test('a method that is too rough says so, and one that cannot apply is refused', async () => {
  const vanadyl = radical([[{ type: '51V' }, '180 180 500 MHz']]);
  expect(
    (
      await engine.run(job(vanadyl, { ...crystal, ...sweep(260, 420, '0.5 mT') }, { method: 'perturbation' }))
    ).warnings.join(),
  ).toMatch(/perturbation method is off/);
  await expect(
    spectrumOf({ spins: [electron(), electron({ name: 'f' })] }, {}, { method: 'perturbation' }),
  ).rejects.toThrow(/one electron/);
  await expect(
    spectrumOf({ spins: [electron(), ...Array(12).fill({ type: '1H' })] }, {}, { method: 'exact' }),
  ).rejects.toThrow(/8192 states.*hybrid/);
});

test('the homotopy follows a rotation, and finds lines that enter the range', async () => {
  const { variables } = await engine.run({
    ...job({ spins: [electron({ g: [2, 2, 3] })] }, {}, {}, 'resonances'),
    experiment: {
      frequency: '9.5 GHz',
      field: ['250 mT', '400 mT'],
      rotation: { axis: [0, 1, 0], angle: { from: '0 deg', to: '90 deg', points: 10 } },
    },
  });
  const fields = Array.from(
    { length: 10 },
    (_, i) => 9500 / 13.9962449 / Math.sqrt(4 + 5 * Math.cos((i * Math.PI) / 18) ** 2),
  ).filter((field) => field > 250);
  expect(variables.field.values.length).toBe(fields.length);
  expect(deviation(variables.field.values, fields)).toBeLessThan(1e-8);
});

const dimer = (D) => ({
  spins: ['e', 'f'].map((name) => electron({ name, spin: 1.5, g: 2 })),
  terms: [
    { kind: 'zero-field', site: 'e', D, E: '20 cm-1', frame: '10 20 30 deg' },
    { kind: 'zero-field', site: 'f', D, E: '50 cm-1' },
    { kind: 'exchange', between: ['e', 'f'], J: '0.02 cm-1' },
  ],
});

test('a subspace keeps the ground doublets of a dimer', async () => {
  const of = (options) =>
    spectrumOf(dimer('300 cm-1'), { ...crystal, ...sweep(0, 800, '10 mT'), temperature: '5 K' }, options);
  const whole = await of({});
  expect(deviation(await of({ subspace: 16 }), whole)).toBeLessThan(1e-6);
  expect(deviation(await of({ subspace: 4 }), whole)).toBeLessThan(3e-3);
  expect((await engine.run(job(dimer('300 cm-1'), crystal, { subspace: 3 }))).warnings.join()).toMatch(/degenerate/);
});

test('spin–orbit coupling gives the g of the lowest doublet of octahedral cobalt(II)', async () => {
  // g = (10 − 2σ)/3 for L = 1 and S = 3/2 (Abragam and Pryce 1951).
  const system = {
    spins: [electron({ spin: 1.5, g: 2, orbital: 1, orbitalFactor: -1.5 })],
    terms: [{ kind: 'spin-orbit', lambda: ['-170 cm-1'] }],
  };
  const centre = 9500 / 13.9962449 / (13 / 3);
  for (const options of [{}, { subspace: 2 }]) {
    const values = await spectrumOf(
      system,
      { ...sweep(centre - 10, centre + 10, '2 mT', 201), temperature: '5 K' },
      options,
    );
    expect(
      area(
        values.map((value, i) => value * (i - 100)),
        0.1,
      ) / area(values, 1),
    ).toBeCloseTo(0, 2);
  }
});

test('a crystal field acts on an ion as the same Stevens term does', async () => {
  const experiment = { ...sweep(0, 800, '20 mT'), temperature: '5 K' };
  const spins = [{ ion: 'Gd(III)' }];
  const [field, stevens] = await Promise.all(
    ['crystal-field', 'stevens'].map((kind) =>
      spectrumOf({ spins, terms: [{ kind, B: { '2,0': '200 MHz' } }] }, experiment),
    ),
  );
  expect(deviation(field, stevens)).toBeLessThan(1e-9);
});

test('a fit finds a width, whose steps share the unbroadened spectrum, beside a g value', async () => {
  const of = (g, width) => job({ spins: [electron({ g: [2, 2, g] })] }, { ...crystal, ...sweep(300, 360, width, 121) });
  const values = Array.from((await engine.run(of(2.13, '2.2 mT'))).variables.spectrum.values);
  const vary = [
    { name: 'width', path: 'experiment.linewidth.gaussian' },
    { name: 'g', path: 'system.spins.e.g.2' },
  ];
  const { variables } = await engine.run({
    ...of(2.128, '2 mT'),
    fit: { data: { values, variable: 'spectrum' }, vary },
  });
  expect(variables['fit.width'].values[0]).toBeCloseTo(2.2, 2);
  expect(variables['fit.g'].values[0]).toBeCloseTo(2.13, 4);
});

test('the steps of a fit in the line width diagonalise nothing', async () => {
  const system = { spins: [electron({ g: [2, 2.03, 2.08] })] };
  const values = [...(await spectrumOf(system, { linewidth: { gaussian: '3.2 mT' } }))];
  const runs = vi.spyOn(powderEpr.tasks['cw-spectrum'], 'run');
  const { variables } = await engine.run({
    ...job(system, { linewidth: { gaussian: '3 mT' } }),
    fit: { data: { variable: 'spectrum', values }, vary: [{ name: 'width', path: 'experiment.linewidth.gaussian' }] },
  });
  const held = runs.mock.settledResults.filter((_, i) => runs.mock.calls[i][1].frozen);
  runs.mockRestore();
  expect(variables['fit.width'].values[0]).toBeCloseTo(3.2, 2);
  const fresh = held.filter(({ value }) => value.diagonalizations > 0);
  expect(fresh.length).toBeGreaterThan(0);
  expect(fresh.length).toBeLessThan(held.length / 2);
});
