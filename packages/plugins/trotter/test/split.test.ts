import { kernelContext } from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { createEngine } from '@spindrift/scheduler';
import trotter from '@spindrift/trotter';
import { expect, test } from 'vitest';
import { chain, engine, exchange, field, job, resultsApart, XYZ } from './support.js';

/** Runs each unit as if only six sites fitted the kernels' memory. */
const execute = ({ solver, kernel, inputs }) => {
  const split = (input) => (input.plan ? { ...input, plan: { ...input.plan, window: 6 } } : input);
  const outputs = inputs.map((input) => solver.kernels[kernel].cpu(split(input), kernelContext(embeddedLinearAlgebra)));
  return Promise.resolve({ outputs, seconds: 0 });
};
const windowed = createEngine({ plugins: [trotter], backend: { name: 'windowed', concurrency: 1, execute } });
const observables = ['local', 'correlation', 'covariance', 'energy', 'loschmidt', 'entanglement'];
const groundOf = [exchange(1), field([0.3, 0, 0.2])];

test.each([
  ['xyz', job(chain(8, XYZ), { observables }, { method: 'xyz', timeStep: 0.2 })],
  ['bonds', job(chain(8, XYZ), { observables, initial: { groundOf } }, { method: 'bonds', tolerance: 1e-3 })],
  ['jumps', job(chain(8, XYZ, { dissipation: { down: 0.3 } }), {}, { method: 'xyz', timeStep: 0.2, samples: 2 })],
  [
    'a correlation',
    job(
      chain(8, XYZ),
      { initial: undefined, a: { axis: 'x' }, b: { axis: 'y' } },
      { method: 'xyz', timeStep: 0.2, samples: 2 },
      'correlation',
    ),
  ],
])('a state in several windows gives the numbers of a whole one, for %s', async (_, own) => {
  expect(resultsApart(await windowed.run(own), await engine.run(own))).toBeLessThan(1e-11);
});
