import { defineTask, labelled } from '@spindrift/core';
import { MOLAR_MOMENT, principalAxes, withChoices } from '@spindrift/magnetic-response';
import { z } from 'zod';
import { optionsSchema, systemSchema, thermalKeys, vectorSchema } from '../schema.js';
import { overComponents } from '../thermal/corrections.js';
import { estimateThermal, poseThermal } from '../thermal/problem.js';
import { ROW, TENSOR_ELEMENTS } from '../thermal/request.js';
import { solve, withErrors } from '../thermal/solve.js';
import { AXIS, DYSPROSIUM, THERMAL, WARMING } from './outputs.js';

export const susceptibilityTensor = defineTask({
  summary: 'The differential susceptibility tensor and its principal axes, without corrections',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({
        ...thermalKeys(words),
        field: words.axis('field').prefault('0 T'),
        direction: vectorSchema(words).prefault([0, 0, 1]).describe('Of the field in the molecule'),
      }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    ...THERMAL,
    chiT: { dims: ['field', 'temperature', 'axis', 'axis2'], unit: 'cm3 K/mol', description: 'T·∂M/∂B, in cgs units' },
    principalChiT: {
      dims: ['field', 'temperature', 'principal'],
      unit: 'cm3 K/mol',
      description: 'Its eigenvalues, ascending',
    },
    principalAxes: {
      dims: ['field', 'temperature', 'principal', 'axis'],
      unit: '1',
      description: 'Their axes, each with its largest component positive',
    },
    axis: { dims: ['axis'], unit: '1', description: 'x, y and z' },
    axis2: { dims: ['axis2'], unit: '1', description: 'x, y and z' },
    principal: { dims: ['principal'], unit: '1', description: 'From the hard axis to the easy one' },
  },
  plots: [{ kind: 'lines', x: 'temperature', y: ['principalChiT'], yLabel: 'Principal χT' }],
  example: { system: DYSPROSIUM, experiment: { temperature: WARMING } },

  prepare: (input) => poseThermal(input, true),
  estimate: (problem) => estimateThermal(problem, { slopes: true }),
  async run(problem, context) {
    const { fields, temperatures } = problem;
    const solution = await solve(
      problem,
      () => ({ wantsMoment: true, slopes: 'tensor', judged: () => [] }),
      withChoices(context),
    );
    const variables = withErrors(solution, (sums) => {
      const chiT = new Float64Array(9 * fields.length * temperatures.length);
      for (const [k, [a, b]] of TENSOR_ELEMENTS.entries())
        overComponents(
          problem,
          (_, c) => (f, t) => MOLAR_MOMENT * temperatures[t] * sums[c][f][(ROW.slopes + k) * temperatures.length + t],
        ).forEach((value, at) => (chiT[9 * at + 3 * a + b] = chiT[9 * at + 3 * b + a] = value));
      const principal = Array.from({ length: chiT.length / 9 }, (_, at) =>
        principalAxes(chiT.subarray(9 * at, 9 * at + 9)),
      );
      return {
        chiT,
        principalChiT: Float64Array.from(principal.flatMap(({ values }) => values)),
        principalAxes: Float64Array.from(principal.flatMap(({ axes }) => axes)),
      };
    });
    return {
      field: fields,
      temperature: temperatures,
      ...variables,
      axis: AXIS,
      axis2: AXIS,
      principal: labelled(['hard', 'middle', 'easy']),
    };
  },
});
