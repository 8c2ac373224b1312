// A solver that takes next to no time, so that a sweep over it shows the scheduler's own cost.
import { defineSolver, defineTask } from '@spindrift/core';
import { z } from 'zod';

const decay = defineTask({
  summary: 'exp(−rate·time)',
  input: (words) =>
    z.strictObject({
      system: z.strictObject({ rate: words.scalar('rate') }),
      experiment: z.strictObject({ time: words.axis('time') }),
    }),
  outputs: {
    time: { dims: ['time'], unit: 's', description: 'The time' },
    signal: { dims: ['time'], unit: '1', description: 'What is left' },
  },
  plots: [{ kind: 'lines', x: 'time', y: ['signal'] }],
  example: { system: { rate: '1 1/s' }, experiment: { time: '1 s' } },
  prepare: ({ system: { rate }, experiment: { time } }) => ({ rate, time }),
  estimate: ({ time }) => ({ bytes: 16 * time.length, operations: 20 * time.length, advice: 'take fewer times' }),
  run: ({ rate, time }) => Promise.resolve({ time, signal: time.map((t) => Math.exp(-rate * t)) }),
});

export default defineSolver({
  name: 'exponential',
  version: '0.0.0',
  summary: 'A closed form',
  module: import.meta.url,
  tasks: { decay },
  kernels: {},
});
