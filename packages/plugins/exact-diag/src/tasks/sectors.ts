import { dimensionCounter, projectionsOf } from '@spindrift/clusters';
import { defineTask } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import { modelOf } from '../model.js';
import { RING, systemKeys, type Words } from '../schema.js';
import { irrepFromFile } from '../symmetry/file-irreps.js';

export const sectors = defineTask({
  summary: 'The dimensions of the blocks, by total spin or m and by irrep',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: z.strictObject(systemKeys(words)),
        experiment: z.strictObject({}).prefault({}),
        options: z.strictObject({}).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {
    spin: { dims: ['spin'], unit: '1', description: 'The total spin' },
    m: { dims: ['m'], unit: '1', description: 'The total S_z' },
    irrep: { dims: ['irrep'], unit: '1', description: 'Its index; the labels are the names' },
    dimension: { dims: ['spin', 'irrep'], unit: '1', description: 'The number of multiplets' },
    dimensionSz: { dims: ['m', 'irrep'], unit: '1', description: 'The number of states of one component' },
  },
  plots: [{ kind: 'lines', x: 'spin', y: ['dimension'], yLabel: 'multiplets' }],
  example: { system: RING },

  async prepare({ system, units }, context) {
    const { cluster, symmetry, file } = await modelOf(system, units, context, { onlyCounts: true });
    const { spins, conserves } = cluster;
    if (conserves !== 'spin')
      context.warn(
        `H does not conserve ${conserves === 'm' ? 'the total spin' : 'the total spin or S_z'}, so it mixes some of these sectors`,
      );
    return {
      spins,
      irreps: [...symmetry.irreps, ...(file?.irreps ?? []).map((table) => irrepFromFile(table, spins.length))],
    };
  },
  estimate: ({ spins, irreps }) => ({
    bytes: 1e7,
    operations: 100 * irreps.length * spins.length,
    advice: 'use fewer spins',
  }),
  run({ spins, irreps }) {
    const count = dimensionCounter(spins);
    const values = projectionsOf(spins, 'positive');
    return Promise.resolve({
      spin: values,
      m: values,
      irrep: { values: range(irreps.length), labels: irreps.map(({ name }) => name) },
      dimension: values.flatMap((spin) => irreps.map((irrep) => count(irrep, { spin }))),
      dimensionSz: values.flatMap((m) => irreps.map((irrep) => count(irrep, { m }))),
    });
  },
});
