/** Σ_{mm′} ⟨a†_m a_m′⟩ Y*_lm Y_lm′, summed over spin. */
import { defineKernel, defineTask, type Vector } from '@spindrift/core';
import { Boltzmann, BOLTZMANN, elementOf, frameAlong } from '@spindrift/magnetic-response';
import { polar, range, times, wignerSmallD, type DenseMatrix } from '@spindrift/numerics';
import { z } from 'zod';
import { THERMAL_WINDOW } from '../magnetic/model.js';
import { scaleColumns } from '../states/blocks.js';
import { configurationOf } from '../states/configuration.js';
import { NO_FIELD } from '../states/hamiltonian.js';
import { firstStates, lowestStates } from '../states/lowest.js';
import { directionSchema, optionsSchema, siteSchema } from '../system/schema.js';
import type { Site } from '../system/site.js';
import { DIRECTION, directionLabels, YTTERBIUM } from './outputs.js';
import { begin, estimateOf, pose, warnOfTruncation } from './problem.js';

export const thermalDensity = defineKernel({
  cpu({ site, temperature, states }: { site: Site; temperature: number; states?: number }, { linearAlgebra: la }) {
    const found = lowestStates(
      site,
      NO_FIELD,
      states ? { count: states } : { window: THERMAL_WINDOW * BOLTZMANN * temperature },
      la,
    );
    const { values, vectors } = firstStates(found, states ?? Infinity);
    const amplitudes = new Boltzmann(values).at(temperature).populations.map(Math.sqrt);
    return {
      matrix: configurationOf(site).shell.density(scaleColumns(vectors, amplitudes)),
      firstLeftOut: (found.values.at(values.length) ?? found.next) - values[0],
    };
  },
});

function densityAlong(l: number, matrix: DenseMatrix, direction: Vector): number {
  const [phi, theta] = frameAlong(direction);
  const d = range(2 * l + 1).map((i) => wignerSmallD(l, l - i, 0, theta));
  let sum = 0;
  for (let a = 0; a < matrix.rows; a++)
    for (let b = a & 1; b < matrix.rows; b += 2)
      sum += times(elementOf(matrix, a, b), polar(d[a >> 1] * d[b >> 1], ((a - b) / 2) * phi)).re;
  return ((2 * l + 1) / (4 * Math.PI)) * sum;
}

export const density = defineTask({
  summary: 'The angular density of the electrons of the open shell',
  input: (words) =>
    z.strictObject({
      system: siteSchema(words),
      experiment: z.strictObject({
        temperature: words.scalar('temperature', 'positive'),
        directions: z.array(directionSchema(words)).min(1),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    density: { dims: ['direction'], unit: '1/sr', description: 'It integrates to the number of electrons' },
    ...DIRECTION,
  },
  plots: [{ kind: 'bars', y: ['density'] }],
  example: {
    system: YTTERBIUM,
    experiment: {
      temperature: '10 K',
      directions: [
        [0, 0, 1],
        [1, 0, 1],
        [1, 0, 0],
      ],
    },
  },

  prepare: async (input, context) => ({ ...(await pose(input, context)), ...input.experiment }),
  estimate: (problem) => estimateOf(problem, { count: problem.states }),
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { site, temperature, states, directions } = problem;
    const [{ matrix, firstLeftOut }] = await context.map(thermalDensity, [{ site, temperature, states }]);
    warnOfTruncation(firstLeftOut, temperature, context);
    return {
      density: directions.map((direction) => densityAlong(site.l, matrix, direction)),
      direction: directionLabels(directions),
    };
  },
});
