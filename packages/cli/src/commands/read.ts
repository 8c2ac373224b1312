import { JobError, type Column } from '@spindrift/core';
import { engineOf } from '../engine.js';
import { planOutputs, type OutputOptions } from '../output/outputs.js';
import { allSolvers } from '../solvers.js';

/** `field/G,spectrum,sigma` */
function parseColumns(list: string): Column[] {
  return list.split(',').map((entry) => {
    const [, name, unit] = /^\s*(\p{L}[\p{L}\d]*)\s*(?:\/\s*(\S.*))?$/u.exec(entry) ?? [];
    if (!name)
      throw new JobError([], `--columns: expected NAME or NAME/UNIT, as in field/G,spectrum, but got "${entry}"`);
    return { name, unit: unit?.trim() };
  });
}

export default async function read(path: string, options: OutputOptions & { columns?: string }): Promise<void> {
  const columns = options.columns === undefined ? undefined : parseColumns(options.columns);
  const deliver = await planOutputs(options, { inputs: [path] });
  // Any plugin may have a reader for this file.
  await deliver(await engineOf(await allSolvers()).read(path, { columns }));
}
