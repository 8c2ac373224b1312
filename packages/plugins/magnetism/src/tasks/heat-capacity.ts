import { defineTask } from '@spindrift/core';
import { withChoices } from '@spindrift/magnetic-response';
import { z } from 'zod';
import { optionsSchema, systemSchema, thermalKeys } from '../schema.js';
import { impuritySums, latticeHeatCapacity, overComponents, withImpurity } from '../thermal/corrections.js';
import { changesTowards } from '../thermal/derivatives.js';
import { estimateThermal, poseThermal, type ThermalProblem } from '../thermal/problem.js';
import { ROW } from '../thermal/request.js';
import { relative, solve, withErrors, type Observable, type Solution, type Variables } from '../thermal/solve.js';
import { CONVERGENCE, convergenceOf, NICKEL_DIMER, THERMAL } from './outputs.js';

const observable: Observable = {
  wantsMoment: false,
  judged: (row) => [ROW.heatCapacity, ROW.entropy].map((index) => relative(row(index), 1e-5)),
};

function finish(problem: ThermalProblem, sums: Solution['sums']): Variables<'heatCapacity'> {
  const { temperatures } = problem;
  const start = ROW.heatCapacity * temperatures.length;
  const heatCapacity = overComponents(problem, (part, c) => {
    const impurity = impuritySums(problem, part);
    return (f, t) =>
      withImpurity(part, sums[c][f][start + t] + latticeHeatCapacity(part, temperatures[t]), impurity?.[f][start + t]);
  });
  return { heatCapacity };
}

export const heatCapacity = defineTask({
  summary: 'The heat capacity and the magnetic entropy',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({ ...thermalKeys(words), field: words.axis('field').prefault('0.1 T') }),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    ...THERMAL,
    heatCapacity: {
      dims: ['field', 'temperature'],
      unit: 'R',
      description: 'At constant field, with the lattice and the impurity',
    },
    entropy: { dims: ['field', 'temperature'], unit: 'R', description: "The molecule's magnetic entropy" },
    ...CONVERGENCE,
  },
  plots: [{ kind: 'lines', x: 'temperature', y: ['heatCapacity'], yLabel: 'C' }],
  example: {
    system: NICKEL_DIMER,
    experiment: { field: '0 1 3 T', temperature: { from: '0.3 K', to: '50 K', points: 60, spacing: 'log' } },
  },

  prepare: (input) => poseThermal(input),
  estimate: estimateThermal,
  async run(problem, context) {
    const { fields, temperatures } = problem;
    const solution = await solve(problem, () => observable, withChoices(context));
    const variables = withErrors(solution, (sums) => ({
      ...finish(problem, sums),
      entropy: overComponents(problem, (_, c) => (f, t) => sums[c][f][ROW.entropy * temperatures.length + t]),
    }));
    return { field: fields, temperature: temperatures, ...variables, ...convergenceOf(solution) };
  },
  linearResponse: (problem, neighbours, context) =>
    changesTowards(problem, neighbours, { observable, quantity: 'heatCapacity', finish }, withChoices(context)),
});
