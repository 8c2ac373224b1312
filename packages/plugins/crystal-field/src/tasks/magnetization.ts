import { defineTask, gridSchema } from '@spindrift/core';
import { gridPoints, largest } from '@spindrift/numerics';
import { z } from 'zod';
import { momentAt, normalised, powderMoments, ROW, rowsInFields, scaled } from '../magnetic/fields.js';
import { NO_FIELD } from '../states/hamiltonian.js';
import { directionSchema, mixtureSchema, optionsSchema } from '../system/schema.js';
import { AXIS, DIRECTION, directionLabels, FIELD, TEMPERATURE, XYZ, YTTERBIUM } from './outputs.js';
import { begin, estimateOf, modelsOf, pose } from './problem.js';

/** About so many directions converge a powder. */
const USUAL_DIRECTIONS = 200;

export const magnetization = defineTask({
  summary: 'The magnetisation of a powder, and the moment and heat capacity of a crystal',
  input: (words) =>
    z.strictObject({
      system: mixtureSchema(words),
      experiment: z.strictObject({
        temperature: words.axis('temperature', 'positive'),
        field: words.axis('field'),
        directions: z
          .array(directionSchema(words))
          .min(1)
          .prefault([[0, 0, 1]])
          .describe('Of the field, for moment and heatCapacity'),
      }),
      options: optionsSchema
        .extend({
          tolerance: z.number().min(1e-10).max(0.1).default(1e-4).describe('The relative error of the powder average'),
          grid: gridSchema.optional().describe('Fixes the directions of the powder'),
          seed: z.int().nonnegative().default(0).describe('Of a monte-carlo grid'),
        })
        .prefault({}),
    }),
  outputs: {
    magnetization: { dims: ['temperature', 'field'], unit: 'uB', description: 'The powder mean of M·B̂' },
    moment: {
      dims: ['temperature', 'field', 'direction', 'axis'],
      unit: 'uB',
      description: 'M, with the field along each direction',
    },
    heatCapacity: {
      dims: ['temperature', 'field', 'direction'],
      unit: 'R',
      description: "Schottky's, with the field along each direction",
    },
    ...TEMPERATURE,
    ...FIELD,
    ...DIRECTION,
    ...AXIS,
  },
  plots: [{ kind: 'lines', x: 'field', y: ['magnetization'], yLabel: 'M' }],
  example: { system: YTTERBIUM, experiment: { temperature: '2 5 K', field: { from: '0 T', to: '7 T', points: 8 } } },

  async prepare(input, context) {
    const { tolerance, grid, seed } = input.options;
    return { ...(await pose(input, context)), ...input.experiment, tolerance, grid: grid && { ...grid, seed } };
  },
  estimate({ field, temperature, directions, grid, ...problem }) {
    const powder = grid ? gridPoints(grid) : USUAL_DIRECTIONS;
    const values = temperature.length * (2 * field.length * directions.length + powder);
    return estimateOf(problem, { count: problem.states, fields: field.length * (directions.length + powder), values });
  },
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { temperature: temperatures, field, directions, tolerance, grid } = problem;
    const models = await modelsOf(problem, temperatures, { staticField: NO_FIELD, strongest: largest(field) }, context);
    const fields = [...field];
    const vectors = fields.flatMap((B) => directions.map((along) => scaled(normalised(along), B)));
    const [powder, heatCapacity, moment] = [fields.length, vectors.length, 3 * vectors.length].map(
      (count) => new Float64Array(temperatures.length * count),
    );
    for (const [c, { weight }] of problem.parts.entries()) {
      const means = await powderMoments(
        models[c],
        { fields, temperatures, grid, tolerance, key: `grid ${c}` },
        context,
      );
      const rows = await rowsInFields(models[c], vectors, temperatures, context);
      for (const t of temperatures.keys()) {
        for (const [f, mean] of means.entries()) powder[t * fields.length + f] += weight * mean[t];
        for (const [v, row] of rows.entries()) {
          const at = t * vectors.length + v;
          heatCapacity[at] += weight * row[ROW * t + 3];
          for (const [axis, value] of momentAt(row, t).entries()) moment[3 * at + axis] += weight * value;
        }
      }
    }
    return {
      magnetization: powder,
      moment,
      heatCapacity,
      temperature: temperatures,
      field,
      direction: directionLabels(directions),
      axis: XYZ,
    };
  },
});
