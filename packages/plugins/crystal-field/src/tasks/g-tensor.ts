import { defineKernel, defineTask } from '@spindrift/core';
import { gTensor } from '@spindrift/magnetic-response';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import { acting, columnsOf, overlaps } from '../states/blocks.js';
import { Choices } from '../states/choices.js';
import { momentsOf, NO_FIELD } from '../states/hamiltonian.js';
import { DEGENERATE, FOR_MOMENTS, fromLowest, lowestStates } from '../states/lowest.js';
import { optionsSchema, siteSchema } from '../system/schema.js';
import type { Site } from '../system/site.js';
import { AXIS, coordinate, PRINCIPAL, RISING_G, XYZ, YTTERBIUM } from './outputs.js';
import { begin, estimateOf, multipletSize, pose, refuseBeyond } from './problem.js';

export const doubletTensors = defineKernel({
  cpu({ site, doublets, frozen }: { site: Site; doublets: number; frozen?: number[] }, { linearAlgebra: la }) {
    const choices = new Choices(frozen);
    const { values, vectors } = lowestStates(site, NO_FIELD, { count: 2 * doublets, error: FOR_MOMENTS }, la, choices);
    const states = columnsOf(vectors, 0, 2 * doublets);
    const images = momentsOf(site).map((moment) => acting(moment, states));
    const tensors = range(doublets).map((d) => {
      const [pair, ...moved] = [states, ...images].map((set) => columnsOf(set, 2 * d, 2 * d + 2));
      return gTensor(
        moved.map((image) => overlaps(pair, image, la)),
        [0, 1],
      );
    });
    return { energies: fromLowest(values), tensors, choices: choices.made };
  },
});

export const gTensors = defineTask({
  summary: 'The g-tensors and magnetic axes of the lowest doublets',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z
        .strictObject({ doublets: z.int().positive().optional().describe("By default the ground multiplet's") })
        .prefault({}),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    g: { dims: ['doublet', 'principal'], unit: '1', description: 'The principal values, for an effective spin ½' },
    gAxes: {
      dims: ['doublet', 'principal', 'axis'],
      unit: '1',
      description: 'Their axes, each with its largest component positive',
    },
    energy: { dims: ['doublet'], unit: 'cm-1', description: 'Of the lower state of each pair' },
    gap: {
      dims: ['doublet'],
      unit: 'cm-1',
      description: 'Within each pair, for an even number of electrons',
      optional: true,
    },
    ...coordinate('doublet', 'Doublet d is the states 2d and 2d + 1'),
    ...PRINCIPAL,
    ...AXIS,
  },
  plots: [
    { kind: 'lines', x: 'doublet', y: ['g'] },
    { kind: 'levels', y: ['energy'] },
  ],
  example: { system: YTTERBIUM },

  async prepare(input, context) {
    const problem = await pose(input, context);
    const { site, states = Infinity } = problem;
    const { doublets = Math.max(1, Math.min(states, multipletSize(site)) >> 1) } = input.experiment;
    refuseBeyond(site, 2 * doublets, ['experiment', 'doublets']);
    return { ...problem, doublets };
  },
  estimate: (problem) => estimateOf(problem, { count: 2 * problem.doublets }),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { site, doublets } = problem;
    const [{ energies, tensors, choices }] = await context.map(doubletTensors, [
      { site, doublets, frozen: context.recall<number[]>('subspace') },
    ]);
    context.remember('subspace', choices);
    const doublet = range(doublets);
    const shared = doublet.find((d) => energies[2 * d + 2] - energies[2 * d + 1] < DEGENERATE);
    if (shared !== undefined)
      context.warn(
        `doublet ${shared} shares a level with the next state, so the g of the pairs in that level is arbitrary`,
      );
    return {
      g: tensors.flatMap(({ g }) => g),
      gAxes: tensors.flatMap(({ axes }) => axes),
      energy: doublet.map((d) => energies[2 * d]),
      ...(site.n % 2 === 0 && { gap: doublet.map((d) => energies[2 * d + 1] - energies[2 * d]) }),
      doublet,
      principal: RISING_G,
      axis: XYZ,
    };
  },
});
