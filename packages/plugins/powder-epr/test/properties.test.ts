import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deviation, electron, engine, job, spectrumOf } from './support.js';

const GAMMA = 28.0249514;
const FREE = { spins: [electron()] };
const OFFSETS = Array.from({ length: 401 }, (_, i) => 300 + 0.2 * i - 9500 / GAMMA);
const area = (values) => 0.2 * values.reduce((sum, value) => sum + value);
const triplet = (term = {}, keys = {}) => ({
  spins: [electron({ spin: 1 })],
  terms: [{ kind: 'zero-field', D: '600 MHz', E: '100 MHz', ...term }],
  ...keys,
});
const crystal = { sample: 'crystal', orientations: ['20 50 70 deg'] };

test.each([`2 mT`, `${2 * GAMMA} MHz`])(
  'a free electron of Lorentzian width %s has the closed forms',
  async (lorentzian) => {
    const of = (keys) => spectrumOf(FREE, { linewidth: { lorentzian }, ...keys });
    expect(
      deviation(
        await of({}),
        OFFSETS.map((x) => 1 / (Math.PI * (1 + x * x))),
      ),
    ).toBeLessThan(1e-3);
    expect(
      deviation(
        await of({ phase: '90 deg' }),
        OFFSETS.map((x) => x / (Math.PI * (1 + x * x))),
      ),
    ).toBeLessThan(1e-3);
    expect(
      deviation(
        await of({ harmonic: 2 }),
        OFFSETS.map((x) => (6 * x * x - 2) / (Math.PI * (1 + x * x) ** 3)),
      ),
    ).toBeLessThan(3e-3);
  },
);

test('Voigt widths in field and in frequency agree for a free electron', async () => {
  const keys = { harmonic: 1, phase: '30 deg', modulation: '3 mT' };
  const inField = await spectrumOf(FREE, { ...keys, linewidth: { gaussian: '2 mT', lorentzian: '1 mT' } });
  const inFrequency = await spectrumOf(FREE, {
    ...keys,
    linewidth: { gaussian: `${2 * GAMMA} MHz`, lorentzian: `${GAMMA} MHz` },
  });
  expect(deviation(inField, inFrequency)).toBeLessThan(1e-3);
});

test.each([
  ['perpendicular', 1],
  ['parallel', 0],
  ['unpolarized', 1],
  ['circular+', 2],
  ['circular-', 0],
])('mode %s has area %d', async (mode, wanted) => {
  expect(area(await spectrumOf(FREE, { mode }))).toBeCloseTo(wanted, 5);
});

test('temperature and photoselection scale a line', async () => {
  expect(area(await spectrumOf(FREE, { temperature: '0.5 K' }))).toBeCloseTo(Math.tanh(0.455928), 5);
  expect(area(await spectrumOf(FREE, { photoselection: { moment: [1, 2, 3], polarization: [0, 1, 0] } }))).toBeCloseTo(
    1,
    3,
  );
});

test('a powder does not depend on the frame of the molecule', async () => {
  const wanted = await spectrumOf(triplet());
  const angle = fc.integer({ min: 0, max: 180 });
  const property = fc.asyncProperty(fc.tuple(angle, angle, angle), async (frame) => {
    expect(deviation(await spectrumOf(triplet({ frame: `${frame.join(' ')} deg` })), wanted)).toBeLessThan(4e-3);
  });
  await fc.assert(property, { seed: 1, numRuns: 3 });
});

test('the projected mesh agrees with a plain sum over a grid, without any symmetry', async () => {
  const system = {
    spins: [electron({ g: [2, 2.02, 2.05] })],
    strains: [{ kind: 'unresolved', fwhm: '60 90 150 MHz', frame: '20 40 60 deg' }],
  };
  const sweep = {
    field: '340 mT',
    frequency: { from: '9.2 GHz', to: '10.1 GHz', points: 181 },
    linewidth: { pseudoVoigt: '20 MHz', lorentzianShare: 0.3 },
  };
  const [mesh, sum] = await Promise.all(
    [{}, { grid: { kind: 'lebedev', size: 41 } }].map((options) =>
      spectrumOf(system, sweep, options, 'frequency-spectrum'),
    ),
  );
  expect(deviation(mesh, sum)).toBeLessThan(3e-3);
});

test('equivalent nuclei of mixed isotopes equal the same nuclei listed singly', async () => {
  const boron = (name, count) => ({ name, type: 'B', count, abundances: { '10B': 1, '11B': 2 } });
  const of = (nuclei) =>
    spectrumOf(
      {
        spins: [electron(), ...nuclei],
        terms: nuclei.map(({ name }) => ({ kind: 'hyperfine', between: ['e', name], tensor: '100 120 200 MHz' })),
      },
      crystal,
    );
  const grouped = await of([boron('a', 2)]);
  expect(deviation(grouped, await of([boron('a', 1), boron('b', 1)]))).toBeLessThan(3e-3);
  expect(area(grouped)).toBeCloseTo(1, 2);
});

test('a small strain is the same to first order and explicitly', async () => {
  const of = (explicit) =>
    spectrumOf(
      {
        spins: [electron({ g: [2, 2.02, 2.05] })],
        strains: [{ kind: 'parameter', path: 'system.spins.e.g.2', fwhm: 0.02, explicit }],
      },
      crystal,
    );
  expect(deviation(await of(false), await of(true))).toBeLessThan(3e-3);
});

test('the bases of populations agree', async () => {
  const of = (basis, values) =>
    spectrumOf(triplet({ frame: '10 20 30 deg' }, { populations: { basis, values } }), crystal);
  // With D > E > 0, the energies of T_z, T_x and T_y ascend.
  expect(deviation(await of('xyz', [1, 2, 6]), await of('zero-field', [6, 1, 2]))).toBeLessThan(1e-6);
  const pair = {
    spins: [electron(), electron({ name: 'f' })],
    terms: [{ kind: 'exchange', between: ['e', 'f'], J: '50 GHz' }],
  };
  const coupled = await spectrumOf({ ...pair, populations: { basis: 'coupled', values: [0, 1, 2, 7] } }, crystal);
  expect(area(coupled)).toBeCloseTo(1.2, 4);
  expect(
    deviation(await spectrumOf({ ...pair, populations: { basis: 'eigen', values: [0, 7, 2, 1] } }, crystal), coupled),
  ).toBeLessThan(1e-6);
});

test('a rotation turns the crystal right-handedly, and parts add up', async () => {
  const system = { spins: [electron({ g: [1.9, 2, 2.1], gFrame: '0 20 0 deg' })] };
  const turned = await spectrumOf(system, {
    sample: 'crystal',
    rotation: { axis: [0, 1, 0], angle: ['0 deg', '30 deg'] },
  });
  expect(
    deviation(turned.slice(401), await spectrumOf(system, { sample: 'crystal', orientations: ['0 -30 0 deg'] })),
  ).toBeLessThan(1e-6);
  const { variables } = await engine.run(job(system, { ...crystal, crystalSymmetry: 225 }, { separate: 'sites' }));
  expect(variables.partSpectrum.shape).toEqual([24, 401]);
  expect(area(variables.partSpectrum.values)).toBeCloseTo(area(variables.spectrum.values), 10);
});

test('looping transitions keep their area', async () => {
  // A narrow shape in frequency needs neither roots nor slopes.
  const system = { spins: [electron({ spin: 1.5 })], terms: [{ kind: 'zero-field', D: '9 GHz' }] };
  const of = (gaussian) =>
    spectrumOf(system, { field: { from: '0 mT', to: '1400 mT', points: 701 }, linewidth: { gaussian } });
  expect(area(await of('20 mT')) / area(await of('200 MHz'))).toBeCloseTo(1, 2);
});

test.each([
  [{ spins: [{ type: '1H' }] }, {}, /no electron/],
  [FREE, { linewidth: { gaussian: '1 mT', lorentzian: '1 MHz' } }, /mixes/],
  [FREE, { linewidth: { gaussian: '-1 mT' } }, /negative/],
  [FREE, { modulation: '1 mT' }, /harmonic/],
  [FREE, { orientations: ['0 0 0 deg'] }, /crystal/],
  [FREE, { ...crystal, crystalSymmetry: 'D5' }, /D5/],
  [{ spins: [electron(), { type: '99Cu' }] }, {}, /isotope/],
  [triplet({}, { populations: { basis: 'xyz', values: [1, 0] } }), {}, /3 values/],
  [triplet({}, { populations: { basis: 'xyz', values: [1, 0, 0] } }), { temperature: '4 K' }, /temperature/],
  [triplet({}, { strains: [{ kind: 'parameter', path: 'system.terms.0.F', fwhm: '1 MHz' }] }), {}, /path/],
])('bad input %# is refused', (system, experiment, message) =>
  expect(engine.run(job(system, experiment))).rejects.toThrow(message),
);

test.each([
  [{ spins: [electron({ g: 4 })] }, {}, /no line.*169/],
  [
    triplet(
      { D: '60 GHz', E: '4.7 GHz' },
      { strains: [{ kind: 'parameter', path: 'system.terms.0.E', fwhm: '300 MHz' }] },
    ),
    { sample: 'crystal', mode: 'parallel', field: { from: '0 mT', to: '100 mT', points: 101 } },
    /explicit/,
  ],
  [FREE, { harmonic: 1, linewidth: { gaussian: '0.02 mT' } }, /too coarse/],
  [{ ...FREE, motion: { model: 'brownian' } }, {}, /rigid limit/],
])('doubtful input %# earns a warning', async (system, experiment, message) => {
  expect((await engine.run(job(system, experiment))).warnings.join()).toMatch(message);
});
