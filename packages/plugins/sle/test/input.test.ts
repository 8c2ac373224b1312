import { JobError } from '@spindrift/core';
import { createEngine } from '@spindrift/scheduler';
import sle from '@spindrift/sle';
import { expect, test } from 'vitest';
import { engine, job, NITROXIDE } from './support.js';

const motion = (keys) => ({ motion: { ...NITROXIDE.motion, ...keys } });
const potential = (term) => motion({ potential: [{ L: 2, M: 0, K: 0, lambda: 1, ...term }] });
const protons = Array.from({ length: 14 }, (_, i) => ({
  kind: 'hyperfine',
  between: [0, i + 1],
  tensor: `1 1 ${i + 2} MHz`,
}));

test.each([
  [job(motion({ diffusion: '1e8 1/s' })), /motion\.diffusion: .*not both/],
  [job(motion({ correlationTime: undefined })), /motion: needs correlationTime/],
  [job(motion({ correlationTime: '-1 ns' })), /correlationTime: must be positive/],
  [job(motion({ model: 'trajectory' })), /motion\.model: .*md-epr/],
  [
    job({ motion: { model: 'jump', sites: ['0 0 0 deg'], rates: ['0 1/s'] } }, { linewidth: {} }),
    /linewidth: is needed/,
  ],
  [job(motion({ model: 'trajectory', file: 'run.dcd' })), /md-epr/],
  [job(motion({ tumbling: { correlationTime: '9 ns' } })), /motion\.tumbling: .*md-epr/],
  [job({ motion: undefined }), /system\.motion: is missing/],
  [job(potential({ M: 3 })), /potential\.0\.M: /],
  [job(potential({ K: -2 })), /potential\.0\.K: cannot be negative/],
  [job(potential({ M: -1 })), /potential\.0\.M: cannot be negative/],
  [job(potential({ lambda: [1, 1] })), /potential\.0\.lambda: must be real/],
  [job({}, { harmonic: 0, modulation: '0.1 mT' }), /modulation: needs harmonic/],
  [job({ spins: [{ type: '2H' }], terms: [] }), /spins: there is no electron/],
  [job({ spins: [{ type: 'electron' }], terms: [] }, { linewidth: {} }), /linewidth: is needed/],
  [job({ spins: [{ type: 'electron', spin: 1 }], terms: [], spinExchange: '1e7 1/s' }), /spinExchange: /],
  [job({ components: [{}, motion({ diffusion: '1e8 1/s' })] }), /components\.1\.motion\.diffusion/],
  [
    job({ spins: [NITROXIDE.spins[0], ...protons.map(() => ({ type: '1H' }))], terms: protons }),
    /too large.*weakly coupled nuclei/,
  ],
])('refuses %#: %s', async (bad, message) => {
  await expect(engine.run(bad)).rejects.toThrow(JobError);
  await expect(engine.run(bad)).rejects.toThrow(message);
});

test.each([
  [job({}, {}, { basis: { evenL: 2, oddL: 0, M: 0, K: 0 } }), /not converged in the basis/],
  [job({}, { field: { from: '300 mT', to: '336 mT', points: 50 } }), /misses most of the intensity/],
  [job({}, { field: { from: '100 mT', to: '110 mT', points: 50 } }), /misses most of the intensity/],
  [job({ spins: [{ type: 'electron', spin: 1 }], terms: [] }, { temperature: '1 K' }), /kT\/3/],
  [job({}, {}, { samples: 100 }), /samples/],
  [
    job(
      { spins: [{ type: 'electron', g: [2.005, 2.005, 2.00501] }], terms: [], ...motion({ correlationTime: '1 ps' }) },
      { linewidth: {} },
    ),
    /not resolved/,
  ],
])('warns %#', async (doubtful, message) => {
  const { warnings } = await engine.run(doubtful);
  expect(warnings).toContainEqual(expect.stringMatching(message));
});

test('a powder is the same to the last bit on threads', async () => {
  const powder = job(potential({}));
  const threads = createEngine({ plugins: [sle], backend: 'workers', workers: 2 });
  expect((await threads.run(powder)).variables).toEqual((await engine.run(powder)).variables);
  await threads.dispose();
});
