import { kernelContext } from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { createEngine } from '@spindrift/scheduler';
import trotter from '@spindrift/trotter';
import { expect, test } from 'vitest';
import { chain, exchange, field, job, XYZ } from './support.js';

/** A clone of a view would share the kernels' memory. */
const copyOf = ({ arrays, ...rest }) => ({ ...structuredClone(rest), arrays: arrays.map((array) => array.slice()) });

/** Runs each unit, keeping what it offers halfway, and then again from there. */
function resuming(calls) {
  const execute = ({ solver, kernel, inputs }) => {
    const outputs = inputs.map((input) => {
      const run = (own) => {
        let count = 0;
        const context = { ...kernelContext(embeddedLinearAlgebra), restore: () => own.saved };
        context.save = (make) => void (++count === own.at && (own.kept = copyOf(make())));
        return { output: solver.kernels[kernel].cpu(input, context), count };
      };
      const whole = run({});
      const half = { at: Math.ceil(whole.count / 2) };
      run(half);
      const resumed = run({ saved: half.kept });
      expect(resumed.output).toEqual(whole.output);
      calls.push(resumed.count / whole.count);
      return resumed.output;
    });
    return Promise.resolve({ outputs, seconds: 0 });
  };
  return createEngine({ plugins: [trotter], backend: { name: 'resuming', concurrency: 1, execute } });
}

const SHORT = { time: [0, 0.1, 0.2] };
const XXZ = [exchange([1, 1, 0.5])];

test.each([
  [
    'an automatic step',
    job(chain(12, XYZ), { ...SHORT, observables: ['energy', 'loschmidt'] }, { method: 'xyz', tolerance: 1e-4 }),
  ],
  ['layers that share their sweeps', job(chain(15, XYZ), { time: 1 }, { timeStep: 0.1, order: 2 })],
  ['a series in a sector', job(chain(12, XXZ), { ...SHORT, initial: 'neel' }, { method: 'chebyshev' })],
  [
    'jumps',
    job(chain(12, [field([1, 0, 0])], { dissipation: { down: 2 } }), SHORT, { samples: 2, timeStep: 0.1, order: 2 }),
  ],
  [
    'runs back',
    job(
      chain(12, XXZ),
      { ...SHORT, a: { axis: 'z', site: 0 }, b: { axis: 'z', site: 1 } },
      { samples: 2, timeStep: 0.1, order: 2 },
      'otoc',
    ),
  ],
])('a unit with %s goes on from the middle, to the same bits', async (_, given) => {
  const shares = [];
  await resuming(shares).run(given);
  expect(shares.length).toBeGreaterThan(0);
  expect(Math.max(...shares)).toBeLessThan(0.7);
});
