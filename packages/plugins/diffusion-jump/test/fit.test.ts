import { expect, test } from 'vitest';
import { COATED, engine, job, saved, solve } from './support.js';

const sample = (median) => ({ ...COATED, coreDiameter: { median: `${median} nm`, sigma: 0.1 }, volumeFraction: 1e-3 });
const MEDIAN = { name: 'median', path: 'system.coreDiameter.median', from: '10 nm', to: '40 nm' };
const frequency = { from: '1 kHz', to: '1 MHz', points: 7, spacing: 'log' };

async function expectMedian(task, experiment, data, digits = 4) {
  const { variables } = await engine.run({ ...job(task, sample(21), experiment), fit: { data, vary: [MEDIAN] } });
  expect(variables['fit.median'].values[0]).toBeCloseTo(20, digits);
  return variables;
}

test('an ac spectrum is fitted from a table that names its own columns', async () => {
  const made = await solve('ac-susceptibility', sample(20), { frequency });
  const rows = made.frequency.map((f, k) => [f, made.chiReal[k], made.chiImag[k], 1e-4].join(';').replaceAll('.', ','));
  const file = saved('ac.csv', "frequency (Hz);chi' (1);chi'' (1);error (1)", ...rows);
  expect((await expectMedian('ac-susceptibility', {}, { name: 'ac', file }))['fit.ac.data'].values).toHaveLength(14);
});

test('of a magnetometer file, only the sweep at the temperature and bias of the job is fitted', async () => {
  const sampleVolume = '100 uL';
  const made = await solve('ac-susceptibility', sample(20), { frequency, sampleVolume });
  expect(made.sampleChiImag[3] / made.chiImag[3]).toBeCloseTo(0.1 / (4 * Math.PI), 12);
  const sweep = (temperature, bias, factor) =>
    made.frequency.map((f, k) =>
      [temperature, bias, f, factor * made.sampleChiReal[k], factor * made.sampleChiImag[k]].join(),
    );
  const header = `Temperature (K),Magnetic Field (Oe),AC Frequency (Hz),AC X'  (emu/Oe),AC X" (emu/Oe)`;
  const file = saved(
    'ac.dat',
    '[Header]',
    '[Data]',
    header,
    ...sweep(280, 0, 2),
    ...sweep(300.2, 0.3, 1),
    ...sweep(300, 50, 3),
  );
  await expectMedian('ac-susceptibility', { sampleVolume }, { file });
});

test('relaxometry is fitted with a free scale', async () => {
  const experiment = { initialField: '1 mT', time: '0.3 1 3 10 30 us' };
  const { magnetization } = await solve('step-response', sample(20), experiment);
  await expectMedian('step-response', experiment, { values: magnetization.map((m) => 7 * m), scale: true }, 3);
});

test('harmonics are fitted', async () => {
  const experiment = { amplitude: '3 mT', frequency: '25 kHz' };
  const { harmonicImag } = await solve('tracer-response', sample(20), experiment);
  await expectMedian('tracer-response', experiment, { variable: 'harmonicImag', values: harmonicImag }, 3);
});
