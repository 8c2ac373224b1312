import { defineSolver, defineTask, JobValidator, readData, Registry } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { z } from 'zod';
import { experimentKeys, prepareQuench, systemKeys } from '../src/index.js';

const quench = defineTask({
  summary: 'Only ever validated',
  naturalUnits: true,
  input: (words) =>
    z
      .strictObject({ system: z.strictObject(systemKeys(words)), experiment: z.strictObject(experimentKeys(words)) })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {},
  plots: [],
  example: {},
  prepare: (input) => input,
  estimate: () => ({ bytes: 0, operations: 0, advice: '' }),
  run: () => Promise.resolve({}),
});
const probe = defineSolver({
  name: 'probe',
  version: '0.0.0',
  summary: '',
  module: '',
  tasks: { quench },
  kernels: {},
});
const validator = new JobValidator(new Registry({ plugins: [probe] }));

export const chain = (size, more = {}) => ({ units: 'natural', lattice: { shape: 'chain', size: [size] }, ...more });

export async function prepared(system, experiment = {}, { solver = 'trotter', file = '' } = {}) {
  const job = { solver: 'probe', task: 'quench', system, experiment: { initial: 'up', time: 0, ...experiment } };
  const readFile = () => Promise.resolve(Buffer.from(file));
  const context = { readData: (path) => readData(readers, readFile, path), warn() {}, chose() {} };
  return (await prepareQuench(validator.validate(job).input, solver, context)).quench;
}
