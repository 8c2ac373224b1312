// A solver whose units do a set amount of arithmetic, and are too large to travel in batches.
import { defineKernel, defineSolver, defineTask } from '@spindrift/core';
import { z } from 'zod';

/** As many numbers as the sums of a small ensemble. */
const OUTPUTS = 256;

const orbit = defineKernel({
  cpu({ start, steps }: { start: number; steps: number }) {
    const sums = new Float64Array(OUTPUTS);
    for (let step = 0, x = start; step < steps; step++) sums[step % OUTPUTS] += x = 3.9 * x * (1 - x);
    return sums;
  },
});

const orbits = defineTask({
  summary: 'Sums over orbits of the logistic map',
  input: () => z.strictObject({ options: z.strictObject({ units: z.int(), steps: z.int(), start: z.number() }) }),
  outputs: { total: { dims: [], unit: '1', description: 'The sum' } },
  plots: [],
  example: { options: { units: 1, steps: 1, start: 0.5 } },
  prepare: ({ options }) => options,
  estimate: ({ units, steps }) => ({ bytes: 2e7, operations: 4 * units * steps, advice: 'take fewer units' }),
  async run({ units, steps, start }, context) {
    const inputs = Array.from({ length: units }, (_, unit) => ({ start: (start * (unit + 1)) / units, steps }));
    return { total: await context.reduce(orbit, inputs, (total, sums) => total + sums[0], 0) };
  },
});

export default defineSolver({
  name: 'logistic',
  version: '0.0.0',
  summary: 'Arithmetic of a set length',
  module: import.meta.url,
  tasks: { orbits },
  kernels: { orbit },
});
