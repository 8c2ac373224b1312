import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { JobError } from '@spindrift/core';
import { convert } from 'jcampconverter';
import { afterAll, describe, expect, test } from 'vitest';
import { apart, chain, fidOf, peakOf, proton, pulse, run, scalar } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'nmr-'));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;
function saved(text) {
  const path = join(folder, `${files++}.txt`);
  writeFileSync(path, text);
  return path;
}

const acquire = { points: 16, width: '2 kHz' };
const simple = { sequence: [pulse(90)], acquire };
const ONE = { spins: [proton(10)] };
const SYSTEM_FILE = `SysName (2) : a test - its name
NSpins\t(0) : 3 - the count
Iso(0) (2) : 1H
Iso(1) (2) : 1H\t- a comment
Iso(2) (2) : 13C
PPM(0) (1) : -1.5 - below zero
v(1) (1) : 100
PPM(2) (1) : 20
J(0,1) (1) : -12.5 - geminal
J(2,1) (1) : 140
MutExch(0) (2) : (0,1)
Kex(0) (1) : 25
Omega (1) : 200
Colour (2) : blue
`;

test('a GAMMA file equals the same system written out', async () => {
  const spins = [
    { type: '1H', shift: '-1.5 ppm' },
    { type: '1H', shift: '0.5 ppm' },
    { type: '13C', shift: '20 ppm' },
  ];
  const system = {
    spins,
    terms: [scalar(0, 1, -12.5), scalar(1, 2, 140)],
    exchange: [{ swap: [0, 1], rate: '25 1/s' }],
  };
  for (const spectrometer of [undefined, '300 MHz']) {
    const read = await run(
      'sequence',
      { file: saved(`\ufeff${SYSTEM_FILE.replaceAll('\n', '\r\n')}`) },
      { ...simple, spectrometer },
    );
    expect(
      apart(fidOf(read), fidOf(await run('sequence', system, { ...simple, spectrometer: spectrometer ?? '200 MHz' }))),
    ).toBeLessThan(1e-10);
    expect(read.warnings).toEqual([expect.stringMatching(/not used: Colour/)]);
  }
  const nitrogen = await run('rates', { file: saved(SYSTEM_FILE.replace('13C', '15N').replace('PPM(2)', 'v(2)')) }, {});
  expect(nitrogen.warnings.join()).toMatch(/sign of v for 15N/);
});

const BRUKER =
  '##TITLE= t\n##NPOINTS= 3\n##XYPOINTS= (XY..XY)\n2.0E01, 0.0E00\n1.0E02, 1.8E02\n5.0E01, 4.5E01\n##END=\n';

test.each(['0.2 0\n1 180\n0.5 45\n', 'amplitude;phase\n0,2;0\n1;180\n0,5;45\n', BRUKER])(
  'the shape file %j equals its numbers',
  async (text) => {
    const shaped = (shape) =>
      run('sequence', ONE, { sequence: [{ pulse: '1H', amplitude: '300 Hz', duration: '1 ms', shape }], acquire });
    expect(
      apart(
        fidOf(await shaped({ file: saved(text) })),
        fidOf(await shaped({ amplitude: [2, 10, 5], phase: '0 180 45 deg' })),
      ),
    ).toBeLessThan(1e-12);
  },
);

describe('jcampconverter reads back', () => {
  const read = (result, ending = '.jdx') =>
    convert([...result.attachments[ending]()].join(''), { noContour: true, keepSpectra: true, keepRecordsRegExp: /./ })
      .flatten[0];
  const same = (got, expected) => expect(apart(got, expected)).toBeLessThan(1e-9 * peakOf(expected));

  test.each([{ from: '-0.3 ppm', to: '0.4 ppm', points: 50 }, '-0.1 0 0.3 ppm'])('a spectrum over %j', async (axis) => {
    const result = await run('spectrum', chain(3), { shift: axis });
    const { spectra, info } = read(result);
    same(spectra[0].data.x, result.variables.shift.values.toReversed());
    same(spectra[0].data.y, result.variables.spectrum.values.toReversed());
    expect([info['.OBSERVENUCLEUS'], Number(info['.OBSERVEFREQUENCY']), info.DATATYPE]).toEqual([
      '^1H',
      400,
      'NMR SPECTRUM',
    ]);
  });

  test('both parts of a spectrum and of a signal', async () => {
    const result = await run('sequence', chain(3), simple);
    const { shift, time, spectrumReal, spectrumImag, fidReal, fidImag } = result.variables;
    const [spectra, fids] = [read(result).spectra, read(result, '_fid.jdx').spectra];
    [spectrumReal, spectrumImag].forEach(({ values }, i) => same(spectra[i].data.y, values.toReversed()));
    [fidReal, fidImag].forEach(({ values }, i) => same(fids[i].data.y, values));
    same(spectra[1].data.x, shift.values.toReversed());
    same(fids[1].data.x, time.values);
  });

  test('a plane, whose 15N axis already descends', async () => {
    const system = { spins: [proton(100), { type: '15N', offset: '70 Hz' }], terms: [scalar(0, 1, -90)] };
    const nitrogen = { pulse: '15N', flip: '90 deg' };
    const sequence = [pulse(90), { delay: '5 ms' }, { ...nitrogen, quadrature: true }, { evolve: 1 }, nitrogen];
    const result = await run('sequence-2d', system, {
      sequence,
      acquire,
      indirect: { channel: '15N', points: 5, width: '300 Hz' },
    });
    const [{ shift1, shift2, spectrum }, { spectra, twoD, ntuples, minMax }] = [result.variables, read(result)];
    expect([twoD, ntuples[0].nucleus, ntuples[1].nucleus]).toEqual([true, '15N', '1H']);
    same(
      spectra.map(({ pageValue }) => pageValue),
      shift1.values,
    );
    same(spectra[3].data.x, shift2.values.toReversed());
    // The reader sorts its matrix so that both axes ascend.
    same(
      minMax.z.toReversed().flatMap((row) => [...row]),
      spectrum.values,
    );
  });
});

const steps = (...sequence) => ({ sequence, acquire });
const indirect = (mode) => ({ indirect: { points: 4, width: '1 kHz', mode } });
const at = (position) => proton(0, { position: `${position} angstrom` });
const motion = { model: 'brownian', correlationTime: '1 ns' };
const selective = pulse(90, { duration: '1 ms', gradient: '1 mT/m' });

test.each([
  [/acquire.channel.*13C/, ONE, { ...simple, acquire: { ...acquire, channel: '13C' } }],
  [/spins.0.t2.*2 × t1/, { spins: [proton(0, { t1: '1 s', t2: '3 s' })] }, simple],
  [/relaxation.t2/, { ...ONE, relaxation: { t1: '1 s', t2: '3 s' } }, simple],
  [/dipolar needs the position/, { ...chain(2), terms: [{ kind: 'dipolar' }], motion }, simple],
  [/motion.*dipolar/, { spins: [at('0 0 0'), at('0 0 2')], terms: [{ kind: 'dipolar' }] }, simple],
  [/cannot treat hyperfine/, { ...chain(2), terms: [{ kind: 'hyperfine', between: [0, 1], tensor: '1 Hz' }] }, simple],
  [/offset.*not both/, { spins: [proton(0, { shift: '1 ppm' })] }, simple],
  [/count.*position/, { spins: [{ ...at('0 0 0'), count: 2 }] }, simple],
  [/swap.*one isotope/, { spins: [proton(0), { type: '13C' }], exchange: [{ swap: [0, 1], rate: '1 1/s' }] }, simple],
  [/0.amplitude.*not both/, ONE, steps(pulse(90, { amplitude: '1 kHz', duration: '1 ms' }))],
  [/0.shape.*duration/, ONE, steps(pulse(90, { shape: { amplitude: [1] } }))],
  [/0.gradient.*duration/, ONE, steps(pulse(90, { gradient: '1 G/cm' }))],
  [/0.flip.*not a key of a delay/, ONE, steps({ delay: '1 s', flip: '1 deg' })],
  [/0.steps.0.dely.*did you mean delay/, ONE, steps({ repeat: 2, steps: [{ dely: '1 s' }] })],
  [/0.phase.*x, y, -x, -y/, ONE, steps(pulse(90, { phase: 'z' }))],
  [/0.evolve/, ONE, steps({ evolve: 1 })],
  [/sequence.*evolve/, ONE, { ...simple, ...indirect('magnitude') }],
  [/mode.*quadrature/, ONE, { ...steps({ evolve: 1 }), ...indirect('tppi') }],
  [/mode.*alternate/, ONE, { ...steps({ evolve: 1 }), ...indirect('echo-antiecho') }],
  [/diffusion.*slices/, { ...ONE, diffusion: '1e-9 m2/s' }, steps(selective)],
  [/sampleLength.*finite/, ONE, { ...steps(selective), sampleLength: 'infinite' }],
  [/lower repeat/, ONE, steps({ repeat: 1e8, steps: [{ gradient: '1 G/cm', duration: '1 ms' }] })],
  [/fewer coupled spins/, chain(15), simple],
  [/fewer coupled spins/, { ...chain(12), relaxation: { t1: '1 s' } }, simple],
  [/line 9: J\(0,1\) must be a number/, { file: saved(SYSTEM_FILE.replace('-12.5', 'big')) }, simple],
  [/Iso\(3\) is missing/, { file: saved(SYSTEM_FILE.replace(': 3', ': 4')) }, simple],
  [/cut short/, ONE, steps(pulse(90, { duration: '1 ms', shape: { file: saved(BRUKER.slice(0, -20)) } }))],
])('refuses with %s', async (message, system, experiment) => {
  const error = await run(experiment.indirect ? 'sequence-2d' : 'sequence', system, experiment).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test('warns of folded lines and of no signal', async () => {
  expect((await run('sequence', { spins: [proton(1100)] }, simple)).warnings).toEqual([
    expect.stringMatching(/outside the spectral width/),
  ]);
  expect((await run('sequence', ONE, steps(pulse(90, { phase: ['x', '-x'] })), { pathways: true })).warnings).toEqual([
    expect.stringMatching(/no signal/),
  ]);
});
