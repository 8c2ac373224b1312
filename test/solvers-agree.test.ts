// One job, and only `solver` changes: the Liouville equation and two kinds of trajectory must give one spectrum.
import { run } from 'spindrift';
import { describe, expect, test } from 'vitest';

const MOTIONS = {
  'anisotropic tumbling': [{ model: 'brownian', correlationTime: '3 3 1 ns', frame: '0 40 0 deg' }],
  'an ordered sample': [
    { model: 'brownian', correlationTime: '2 ns', potential: [{ L: 2, M: 0, K: 0, lambda: 1.5 }] },
    { tilt: '50 deg' },
  ],
  'jumps on a tumbling protein': [
    {
      model: 'jump',
      sites: ['0 0 0 deg', '30 70 0 deg'],
      rates: ['0 2e8 1/s', '4e8 0 1/s'],
      tumbling: { correlationTime: '8 ns' },
    },
  ],
};

describe.each(Object.entries(MOTIONS))('%s', (_, [motion, director]) => {
  // At S band, since bwart follows every Larmor period.
  const job = {
    task: 'cw-spectrum',
    system: {
      spins: [
        { name: 'e', type: 'electron', g: [2.009, 2.006, 2.002] },
        { name: 'N', type: '15N' },
      ],
      terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '28 28 140 MHz' }],
      motion,
    },
    experiment: {
      frequency: '3 GHz',
      field: { from: '101 mT', to: '113 mT', points: 111 },
      linewidth: { gaussian: '1.2 mT' },
      harmonic: 0,
      director,
    },
    options: { samples: 1024, seed: 3, fieldSweep: 'linear' },
  };

  test.each(['md-epr', 'bwart'])('%s gives the spectrum of sle, within its error', async (solver) => {
    const [exact, sampled] = await Promise.all([run({ ...job, solver: 'sle' }), run({ ...job, solver })]);
    const wanted = exact.variables.spectrum.values;
    const { values, error } = sampled.variables.spectrum;
    const peak = Math.max(...wanted);
    expect(Math.max(...error)).toBeLessThan(0.02 * peak);
    // Beside the sampling error stand the tolerance of sle and the finite step.
    wanted.forEach((value, i) => expect(Math.abs(values[i] - value)).toBeLessThan(4.5 * error[i] + 3e-3 * peak));
  });
});
