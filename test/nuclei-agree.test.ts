// A free induction decay is the correlation function of the total spin at infinite temperature.
import { run } from 'spindrift';
import { expect, test } from 'vitest';

const offsets = [30, 5, -22];
const couplings = [
  { kind: 'scalar', between: [0, 1], J: '14 Hz' },
  { kind: 'scalar', between: [1, 2], J: '-9 Hz' },
];

test('nmr and trotter give one signal', async () => {
  const { fidReal } = (
    await run({
      solver: 'nmr',
      task: 'sequence',
      system: { spins: offsets.map((offset) => ({ type: '1H', offset: `${offset} Hz` })), terms: couplings },
      experiment: {
        spectrometer: '400 MHz',
        sequence: [{ pulse: '1H', flip: '90 deg', phase: 'y' }],
        acquire: { points: 9, width: '100 Hz' },
      },
    })
  ).variables;
  const fields = offsets.map((offset, site) => ({ kind: 'field', site, h: `0 0 ${offset} Hz` }));
  const { correlationReal } = (
    await run({
      solver: 'trotter',
      task: 'correlation',
      system: { spins: offsets.map(() => ({ type: '1H' })), terms: [...couplings, ...fields] },
      experiment: { time: { from: '0 ms', to: '80 ms', points: 9 }, a: { axis: 'x' }, b: { axis: 'x' } },
      options: { samples: 400 },
    })
  ).variables;
  const { values, error } = correlationReal;
  fidReal.values.forEach((signal, i) => expect(Math.abs(signal / 4 - values[i])).toBeLessThan(4 * error[i] + 1e-3));
  expect(Math.max(...error)).toBeLessThan(0.03);
});
