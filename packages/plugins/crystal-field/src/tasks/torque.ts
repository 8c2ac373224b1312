import { cross, defineTask, dot, vectorOf, type Vector } from '@spindrift/core';
import { BOHR } from '@spindrift/magnetic-response';
import { largest } from '@spindrift/numerics';
import { z } from 'zod';
import { momentAt, normalised, rowsInFields, scaled } from '../magnetic/fields.js';
import { NO_FIELD } from '../states/hamiltonian.js';
import { directionSchema, mixtureSchema, optionsSchema } from '../system/schema.js';
import { coordinate, FIELD, TEMPERATURE, YTTERBIUM } from './outputs.js';
import { begin, estimateOf, modelsOf, pose } from './problem.js';

/** Right-handedly, by the formula of Rodrigues. */
function turnedAbout(axis: Vector, start: Vector, angle: number): Vector {
  const [cosine, across] = [Math.cos(angle), cross(axis, start)];
  return vectorOf((i) => start[i] * cosine + across[i] * Math.sin(angle) + axis[i] * dot(axis, start) * (1 - cosine));
}

export const torque = defineTask({
  summary: 'The torque on a crystal as the field turns about an axis',
  input: (words) =>
    z.strictObject({
      system: mixtureSchema(words),
      experiment: z.strictObject({
        temperature: words.axis('temperature', 'positive'),
        field: words.axis('field'),
        angle: words.axis('angle'),
        axis: directionSchema(words).describe('The field turns about it, right-handedly'),
        start: directionSchema(words).describe('The direction of the field at the angle 0'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    torque: {
      dims: ['temperature', 'field', 'angle'],
      unit: 'cm-1',
      description: '(M × B)·axis for each ion; 1 cm⁻¹ is 11.9627 N m/mol',
    },
    ...TEMPERATURE,
    ...FIELD,
    ...coordinate('angle', 'From the start', 'deg'),
  },
  plots: [{ kind: 'lines', x: 'angle', y: ['torque'] }],
  example: {
    system: YTTERBIUM,
    experiment: {
      temperature: '2 K',
      field: '1 5 T',
      angle: { from: '0 deg', to: '180 deg', points: 37 },
      axis: [0, 1, 0],
      start: [0, 0, 1],
    },
  },

  prepare: async (input, context) => ({ ...(await pose(input, context)), ...input.experiment }),
  estimate({ field, angle, temperature, ...problem }) {
    const fields = field.length * angle.length;
    return estimateOf(problem, { count: problem.states, fields, values: fields * (4 + temperature.length) });
  },
  async run(problem, taskContext) {
    const context = await begin(problem, taskContext);
    const { temperature, field, angle } = problem;
    const [axis, start] = [problem.axis, problem.start].map(normalised);
    const models = await modelsOf(problem, temperature, { staticField: NO_FIELD, strongest: largest(field) }, context);
    const vectors = [...field].flatMap((B) => [...angle].map((turn) => scaled(turnedAbout(axis, start, turn), B)));
    const values = new Float64Array(temperature.length * vectors.length);
    for (const [c, { weight }] of problem.parts.entries())
      for (const [v, row] of (await rowsInFields(models[c], vectors, temperature, context)).entries())
        for (const t of temperature.keys())
          values[t * vectors.length + v] += weight * BOHR * dot(cross(momentAt(row, t), vectors[v]), axis);
    return { torque: values, temperature, field, angle: angle.map((turn) => (180 * turn) / Math.PI) };
  },
});
