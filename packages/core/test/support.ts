import { z } from 'zod';
import {
  componentsSchema,
  defineSolver,
  defineTask,
  JobError,
  JobValidator,
  Registry,
  spinSystem,
  type Parts,
} from '../src/index.js';

/** A task with every shape of key that core offers. It is only ever validated. */
const task = defineTask({
  summary: 'Every kind of key',
  naturalUnits: true,
  ignoredOptions: ['seed'],
  input: (words) => {
    const keys = { spins: words.spins().optional(), terms: words.terms().optional() };
    const motion = z.discriminatedUnion('model', [
      z.strictObject({
        model: z.literal('brownian'),
        correlationTime: words.principalValues('time', 'positive'),
        frame: words.frame(),
      }),
      z.strictObject({ model: z.literal('jump'), sites: z.int().default(2) }),
    ]);
    const angle = words.scalar('angle');
    const zero = words.units === 'natural' ? '0' : '0 deg';
    return z.strictObject({
      system: z.strictObject({ ...keys, motion: motion.optional(), components: componentsSchema(keys) }),
      experiment: z.strictObject({
        frequency: words.scalar('frequency', 'positive').describe('Of the microwaves'),
        field: words.axis('field').optional(),
        temperature: words.scalar('temperature', 'non-negative').optional(),
        phase: angle.prefault(zero).describe('Of the detector'),
        harmonic: z.literal([0, 1, 2]).default(1),
        director: z
          .union([z.literal('powder'), z.strictObject({ tilt: angle, azimuth: angle.prefault(zero) })])
          .default('powder'),
      }),
      options: z
        .strictObject({
          tolerance: z.number().positive().max(0.5).default(1e-3),
          highField: z.boolean().default(false),
        })
        .prefault({}),
    });
  },
  outputs: {},
  plots: [],
  example: { system: {}, experiment: { frequency: '9.5 GHz' } },
  prepare: (input) => input,
  estimate: () => ({ bytes: 0, operations: 0, advice: '' }),
  run: () => Promise.resolve({}),
});

export const probe = defineSolver({
  name: 'probe',
  version: '0.0.0',
  summary: 'Validates jobs',
  module: import.meta.url,
  tasks: { spectrum: task, laboratory: { ...task, naturalUnits: false } },
  kernels: {},
});

export const validatorWith = (parts: Partial<Parts> = {}) =>
  new JobValidator(new Registry({ plugins: [probe], ...parts }));
export const validator = validatorWith();
export type Input = z.output<ReturnType<typeof task.input>>;

export const nitroxide = {
  solver: 'probe',
  task: 'spectrum',
  system: {
    spins: [
      { name: 'e', type: 'electron', g: [2.008, 2.006, 2.003] },
      { name: 'N', type: '14N' },
    ],
    terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '20 20 100 MHz' }],
    motion: { model: 'brownian', correlationTime: '3 ns' },
  },
  experiment: { frequency: '9.5 GHz', field: { from: '330 mT', to: '345 mT', points: 4 } },
};

/** Validates a job and resolves its spin system, as a solver would. */
export function posed(job: unknown, checker = validator) {
  const valid = checker.validate(job);
  const input = valid.input as Input;
  const natural = (valid.job.system as { units?: string }).units === 'natural';
  return { ...valid, input, system: spinSystem(input.system, undefined, natural ? 'natural' : 'laboratory') };
}

export function systemOf(system: { units?: string; spins: object[]; terms?: object[] }, checker = validator) {
  const experiment = { frequency: system.units === 'natural' ? 1 : '1 GHz' };
  return posed({ solver: 'probe', task: 'spectrum', system, experiment }, checker).system;
}

/** The message of the `JobError` that the work must throw. */
export function refusal(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof JobError) return error.message;
    throw error;
  }
  throw new Error('nothing was refused');
}
