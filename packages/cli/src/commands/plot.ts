import { JobError } from '@spindrift/core';
import { engineOf } from '../engine.js';
import { planOutputs, type OutputOptions } from '../output/outputs.js';

export default async function plot(path: string, options: OutputOptions): Promise<void> {
  if (/\.(ya?ml|nc|mat)$/i.test(path))
    throw new JobError([], `${path}: plot takes a result in JSON, which "spindrift run JOB --out result.json" writes`);
  const deliver = await planOutputs(options, { inputs: [path] });
  await deliver(await engineOf([]).read(path));
}
