import { expect, test } from 'vitest';
import { chain, engine, job, withOptions } from './support.js';

const XX = [{ kind: 'exchange', J: [-1, -1, 0], power: 3 }];
const comparison = (sites, experiment) => ({ ...job(chain(sites), XX, experiment), task: 'compare-sampling' });

test.each([
  [job(chain(4), XX, {}, { samples: 63 }), 'options.samples: must be at least 64'],
  [job(chain(4), XX, {}, { correlationOrder: 3 }), 'expected 1 or 2'],
  [job(chain(8), XX, {}, { exhaustive: true, sampling: 'all' }), '2^24 points'],
  [job(chain(4), XX, {}, {}, { dissipation: { down: -1 } }), 'system.dissipation.down'],
  [job({ ...chain(4), spin: 1 }, XX), 'use the solver trotter'],
  [job(chain(10_000), XX), 'correlationOrder: 1'],
  [comparison(21, {}), 'at most 20 spins'],
  [comparison(4, { initial: 'neel' }), 'experiment.initial: squeezing needs a total spin'],
])('refusal %#', async (given, message) => {
  await expect(engine.run(given)).rejects.toThrow(message);
});

test('a divergence cuts the time axis, with a fixed step and in single precision too', async () => {
  const given = job(chain(5), XX, { time: [1, 2, 4, 50] }, { samples: 512 });
  for (const options of [{}, { timeStep: 0.05, precision: 'single' }]) {
    const { variables, warnings } = await engine.run(withOptions(given, options));
    expect([...variables.time.values, ...variables.validUntil.values]).toEqual([1, 2, 2]);
    expect(warnings).toContainEqual(expect.stringMatching(/diverged before t = 4.*correlationOrder: 1/));
  }
  await expect(engine.run(job(chain(5), XX, { time: 50 }))).rejects.toThrow('the first output time');
});

test('a step that is too long shows in the energy', async () => {
  const { warnings } = await engine.run(job(chain(5), XX, { time: 30 }, { correlationOrder: 1, timeStep: 1 }));
  expect(warnings).toEqual([expect.stringMatching(/energy .* drifts .* lower options.timeStep/)]);
});

test('a job with no terms stays where it is', async () => {
  for (const correlationOrder of [1, 2]) {
    const { variables, warnings } = await engine.run(job(chain(2), [], {}, { correlationOrder }));
    expect([...variables.sx.values, ...warnings]).toEqual([0.5, 0.5, 0.5]);
  }
});
