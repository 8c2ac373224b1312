import { defineKernel, defineTask } from '@spindrift/core';
import { diagonalOf } from '@spindrift/magnetic-response';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import { acting } from '../states/blocks.js';
import { configurationOf } from '../states/configuration.js';
import { dimensionOf, NO_FIELD } from '../states/hamiltonian.js';
import { firstStates, fromLowest, levelMeans, lowestStates } from '../states/lowest.js';
import { optionsSchema, siteSchema } from '../system/schema.js';
import type { Site } from '../system/site.js';
import { coordinate, NICKEL, STATE } from './outputs.js';
import { begin, estimateOf, pose } from './problem.js';

const SCALED = {
  'crystal-field': (site: Site, scale: number): Site => ({ ...site, wybourne: site.wybourne.map((B) => scale * B) }),
  'spin-orbit': (site: Site, scale: number): Site => ({ ...site, zeta: scale * site.zeta }),
  repulsion: (site: Site, scale: number): Site => ({ ...site, slater: site.slater.map((F) => scale * F) }),
};

export const spinsOfStates = defineKernel({
  cpu({ site, count }: { site: Site; count: number }, { linearAlgebra: la }) {
    const { values, vectors } = firstStates(lowestStates(site, NO_FIELD, { count }, la), count);
    const [x, y, along] = configurationOf(site)
      .vector(0, 1)
      .map((spin) => {
        const image = acting(spin, vectors);
        return diagonalOf(image, image);
      });
    const spinSquared = levelMeans(
      values,
      x.map((square, i) => square + y[i] + along[i]),
    );
    return { energy: [...fromLowest(values.slice(0, count))], spinSquared: spinSquared.slice(0, count) };
  },
});

export const correlationDiagram = defineTask({
  summary: 'The levels as one interaction grows, as in a Tanabe-Sugano diagram',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z.strictObject({
        scale: words.axis('number'),
        of: z
          .enum(['crystal-field', 'spin-orbit', 'repulsion'])
          .default('crystal-field')
          .describe('What the scale multiplies'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    energy: { dims: ['scale', 'state'], unit: 'cm-1', description: 'From the lowest state at each scale' },
    spinSquared: { dims: ['scale', 'state'], unit: '1', description: '⟨S²⟩' },
    ...coordinate('scale', 'The factor on the interaction'),
    ...STATE,
  },
  plots: [{ kind: 'levels', x: 'scale', y: ['energy'] }],
  example: { system: NICKEL, experiment: { scale: { from: 0, to: 2, points: 11 } } },

  async prepare(input, context) {
    const problem = await pose(input, context);
    return { ...problem, ...input.experiment, count: Math.min(problem.states ?? Infinity, dimensionOf(problem.site)) };
  },
  estimate: ({ count, scale, ...problem }) =>
    estimateOf(problem, { count, times: scale.length, values: count * scale.length }),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { site, scale, of, count } = problem;
    const points = await context.map(
      spinsOfStates,
      Array.from(scale, (factor) => ({ site: SCALED[of](site, factor), count })),
    );
    return {
      energy: points.flatMap(({ energy }) => energy),
      spinSquared: points.flatMap(({ spinSquared }) => spinSquared),
      scale,
      state: range(count),
    };
  },
});
