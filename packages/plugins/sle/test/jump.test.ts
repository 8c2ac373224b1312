import { constants, inMolecule } from '@spindrift/core';
import { complexMatrix, embeddedLinearAlgebra } from '@spindrift/numerics';
import { expect, test } from 'vitest';
import { deviation, NITROXIDE, spectrumOf } from './support.js';

const SITES = [
  [0, 0, 0],
  [0.3, 1.2, 0],
  [1.6, 0.9, 0.7],
];
const jump = (rates, more = {}, sites = SITES) => ({
  motion: {
    model: 'jump',
    sites: sites.map((site) => `${site.join(' ')} rad`),
    rates: rates.map((row) => `${row.join(' ')} 1/s`),
    ...more,
  },
});
/** Round and round, which no detailed balance allows. The populations go as the inverse rates. */
const CYCLE = [
  [0, 1e8, 0],
  [0, 0, 2e8],
  [4e8, 0, 0],
];
const POPULATIONS = [4 / 7, 2 / 7, 1 / 7];
const G = [2.02, 2.006, 2];
const DOUBLET = { spins: [{ type: 'electron', g: G }], terms: [] };
const FIELDS = Array.from({ length: 41 }, (_, i) => 334 + i / 5);
const EXPERIMENT = { field: `${FIELDS.join(' ')} mT`, harmonic: 0, linewidth: { lorentzian: '0.5 mT' } };

/** Anderson's formula for exchange among lines, with the field along n in the macromolecule. */
function anderson(n) {
  const perG = (1e-3 * constants.bohrMagneton) / constants.hbar;
  const gamma = (perG * (G[0] + G[1] + G[2])) / 3;
  const slopes = SITES.map((site) => {
    const g = inMolecule(
      [
        [G[0], 0, 0],
        [0, G[1], 0],
        [0, 0, G[2]],
      ],
      site,
    );
    return perG * g.reduce((sum, row, i) => sum + n[i] * (row[0] * n[0] + row[1] * n[1] + row[2] * n[2]), 0);
  });
  return FIELDS.map((field) => {
    const entries = SITES.flatMap((_, to) =>
      SITES.flatMap((__, from) =>
        to === from
          ? [gamma / 4 + CYCLE[to][(to + 1) % 3], slopes[to] * field - 19e9 * Math.PI]
          : [-CYCLE[from][to], 0],
      ),
    );
    const start = complexMatrix(3, 1, Float64Array.from(POPULATIONS.flatMap((p) => [p, 0])));
    const { data } = embeddedLinearAlgebra.solve(complexMatrix(3, 3, Float64Array.from(entries)), start);
    return (gamma * (data[0] + data[2] + data[4])) / Math.PI;
  });
}

test('jumps on a fixed body follow the formula of Anderson (1954), without detailed balance', async () => {
  const director = { tilt: '1 rad', azimuth: '2 rad' };
  const got = await spectrumOf(
    { ...DOUBLET, ...jump(CYCLE) },
    { ...EXPERIMENT, director },
    { highField: true, tolerance: 1e-5 },
  );
  expect(deviation(got, anderson([Math.sin(1) * Math.cos(2), Math.sin(1) * Math.sin(2), Math.cos(1)]))).toBeLessThan(
    1e-5,
  );
});

test('a powder of fixed bodies is the limit of slow tumbling', async () => {
  const [fixed, slow] = await Promise.all(
    [{}, { tumbling: { correlationTime: '1 ms' } }].map((more) =>
      spectrumOf({ ...DOUBLET, ...jump(CYCLE, more) }, EXPERIMENT),
    ),
  );
  expect(deviation(fixed, slow)).toBeLessThan(1e-3);
});

test('one site on a tumbling body is Brownian motion with a turned diffusion tensor', async () => {
  const diffusion = '5e7 1e8 3e8 1/s';
  const brownian = await spectrumOf({ motion: { model: 'brownian', diffusion, frame: '-0.7 -0.9 -1.6 rad' } });
  expect(deviation(await spectrumOf(jump([[0]], { tumbling: { diffusion } }, [SITES[2]])), brownian)).toBeLessThan(
    1e-3,
  );
});

test('very fast jumps average the tensors', async () => {
  const tumbling = { correlationTime: '3 ns' };
  const flips = jump(
    [
      [0, 1e15],
      [1e15, 0],
    ],
    { tumbling },
    [
      [0, 0, 0],
      [0, Math.PI / 2, 0],
    ],
  );
  const averaged = {
    spins: [{ ...NITROXIDE.spins[0], g: [2.0055, 2.006, 2.0055] }, NITROXIDE.spins[1]],
    terms: [{ ...NITROXIDE.terms[0], tensor: '60 20 60 MHz' }],
    motion: { model: 'brownian', ...tumbling },
  };
  expect(deviation(await spectrumOf(flips), await spectrumOf(averaged))).toBeLessThan(1e-3);
});
