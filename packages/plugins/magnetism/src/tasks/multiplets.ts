import { defineTask, JobError, labelled } from '@spindrift/core';
import { z } from 'zod';
import { multipletCost, multipletCounts, multipletsOf } from '../methods/multiplets.js';
import { refuseManySites } from '../methods/plan.js';
import { moleculeSchema } from '../schema.js';
import { poseMolecule, stateCount } from '../system/molecule.js';
import { anisotropyIn } from '../system/symmetry.js';

const optional = true;

export const multiplets = defineTask({
  summary: 'The multiplets of an isotropic cluster: energy, total spin, g, and the projection of each site',
  input: (words) =>
    z.strictObject({
      system: moleculeSchema(words),
      options: z
        .strictObject({ sizesOnly: z.boolean().default(false).describe('Stops before diagonalising') })
        .prefault({}),
    }),
  outputs: {
    energy: { dims: ['multiplet'], unit: 'cm-1', description: 'Ascending, from the lowest', optional },
    totalSpin: { dims: ['multiplet'], unit: '1', description: 'S', optional },
    g: { dims: ['multiplet'], unit: '1', description: 'Σ projection·g over the sites', optional },
    projection: {
      dims: ['multiplet', 'site'],
      unit: '1',
      description: '⟨S_i·S⟩/S(S + 1), and 0 for a singlet',
      optional,
    },
    blockSize: { dims: ['block'], unit: '1', description: 'The number of multiplets of each total spin' },
    block: { dims: ['block'], unit: '1', description: 'The total spin, ascending' },
    site: { dims: ['site'], unit: '1', description: 'The spins' },
  },
  plots: [
    { kind: 'levels', y: ['energy'], yLabel: 'Energy' },
    { kind: 'sticks', x: 'block', y: ['blockSize'], yLabel: 'Multiplets of each total spin' },
  ],
  example: {
    system: {
      spins: [{ ion: 'Gd(III)' }, { ion: 'Cu(II)Oh', g: 2.15, count: 2 }],
      terms: [{ kind: 'exchange', between: [0, 1], J: '2.5 cm-1', convention: '-2J' }],
    },
  },

  prepare({ system, options }) {
    const molecule = poseMolecule(system);
    if (!options.sizesOnly || molecule.spins.length > 200) refuseManySites(molecule);
    const anisotropy = anisotropyIn(molecule);
    if (anisotropy)
      throw new JobError(
        ['system'],
        `multiplets needs an isotropic system, but this one has ${anisotropy}; use the task states`,
      );
    return { molecule, sizesOnly: options.sizesOnly };
  },
  estimate: ({ molecule, sizesOnly }) => ({
    ...(sizesOnly ? { bytes: 1e6, operations: 1e6 } : multipletCost(molecule, true)),
    mostBytes: 3.5e9,
    advice: `its space has the dimension ${stateCount(molecule)}; options.sizesOnly gives the blocks, and the thermal tasks have "method: lanczos"`,
  }),
  async run({ molecule, sizesOnly }, context) {
    const counts = multipletCounts(molecule.spins);
    const sizes = {
      block: counts.map(({ spin }) => spin),
      blockSize: counts.map(({ count }) => count),
      site: labelled(molecule.centres.map(({ name }) => name)),
    };
    if (sizesOnly) return sizes;
    const found = await multipletsOf(molecule, true, context);
    const sumOver = (sites: readonly number[], value: (site: number) => number): number =>
      sites.reduce((sum, site) => sum + value(site), 0);
    return {
      ...sizes,
      energy: found.map(({ energy }) => energy - found[0].energy),
      totalSpin: found.map(({ spin }) => spin),
      g: found.map(({ projections }) =>
        sumOver([...molecule.g.keys()], (site) => projections[site] * molecule.g[site][0][0]),
      ),
      projection: found.flatMap(({ projections }) =>
        molecule.centres.map(({ sites }) => sumOver(sites, (site) => projections[site])),
      ),
    };
  },
});
