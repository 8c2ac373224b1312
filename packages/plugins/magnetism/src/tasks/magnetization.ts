import { applied, cross, defineTask, labelled, rotation, vectorOf } from '@spindrift/core';
import { BOHR, withChoices } from '@spindrift/magnetic-response';
import { z } from 'zod';
import { optionsSchema, systemSchema, thermalKeys } from '../schema.js';
import { impuritySums, overComponents, withImpurity } from '../thermal/corrections.js';
import { changesTowards } from '../thermal/derivatives.js';
import { estimateThermal, poseThermal, type ThermalProblem } from '../thermal/problem.js';
import { layoutOf, ROW } from '../thermal/request.js';
import { relative, solve, withErrors, type Observable, type Solution, type Variables } from '../thermal/solve.js';
import { AXIS, CONVERGENCE, convergenceOf, NICKEL_DIMER, THERMAL } from './outputs.js';

const MOMENT: Observable = { wantsMoment: true, judged: (row) => [relative(row(ROW.moment))] };

/** From [field, temperature]. */
function byTemperature({ fields: { length }, temperatures }: ThermalProblem, values: Float64Array): Float64Array {
  const turned = new Float64Array(values.length);
  for (let f = 0, at = 0; f < length; f++)
    for (let t = 0; t < temperatures.length; t++) turned[t * length + f] = values[at++];
  return turned;
}

function finish(problem: ThermalProblem, sums: Solution['sums']): Variables<'magnetization'> {
  const values = overComponents(problem, (part, c) => {
    const impurity = impuritySums(problem, part);
    return (f, t) => withImpurity(part, sums[c][f][t], impurity?.[f][t]);
  });
  return { magnetization: byTemperature(problem, values) };
}

function detailsOf(
  problem: ThermalProblem,
  observable: Observable,
  sums: Solution['sums'],
): Variables<'siteMoment'> & Partial<Variables<'torque'>> {
  const { parts, fields, temperatures, direction, staticField = [0, 0, 0] } = problem;
  const { length } = temperatures;
  const points = fields.length * length;
  const siteMoment = new Float64Array(parts.reduce((sum, { molecule }) => sum + molecule.centres.length, 0) * points);
  const torque = new Float64Array(direction ? 3 * points : 0);
  let at = 0;
  for (const [c, part] of parts.entries()) {
    const { centres, vector } = layoutOf({ ...observable, temperatures }, part.molecule);
    for (let row = centres; row < vector; row++)
      for (let t = 0; t < length; t++)
        for (let f = 0; f < fields.length; f++) siteMoment[at++] = part.weight * sums[c][f][row * length + t];
    const axes = rotation(part.plan.frame);
    for (let point = 0; direction && point < points; point++) {
      const [t, f] = [Math.floor(point / fields.length), point % fields.length];
      const moment = applied(
        axes,
        vectorOf((i) => sums[c][f][(vector + i) * length + t]),
      );
      const turning = cross(
        moment,
        vectorOf((i) => fields[f] * direction[i] + staticField[i]),
      );
      for (let i = 0; i < 3; i++) torque[3 * point + i] += part.weight * BOHR * withImpurity(part, turning[i]);
    }
  }
  return { siteMoment, ...(direction && { torque }) };
}

export const magnetization = defineTask({
  summary: 'The magnetisation along the field, the share of each site, and the torque on a crystal',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject(thermalKeys(words)),
      options: optionsSchema.prefault({}),
    }),
  outputs: {
    ...THERMAL,
    magnetization: {
      dims: ['temperature', 'field'],
      unit: 'uB',
      description: 'The moment of a molecule along the field',
    },
    siteMoment: {
      dims: ['site', 'temperature', 'field'],
      unit: 'uB',
      description: 'The share of each site, without the impurity',
    },
    torque: {
      dims: ['temperature', 'field', 'axis'],
      unit: 'cm-1',
      description: 'M × B, for one direction',
      optional: true,
    },
    site: { dims: ['site'], unit: '1', description: 'The spins, of one component after the other' },
    axis: { dims: ['axis'], unit: '1', description: 'x, y and z', optional: true },
    ...CONVERGENCE,
  },
  plots: [{ kind: 'lines', x: 'field', y: ['magnetization'], yLabel: 'M' }],
  example: {
    system: NICKEL_DIMER,
    experiment: { field: { from: '0 T', to: '7 T', points: 15 }, temperature: '2 4 10 K' },
  },

  prepare: (input) => poseThermal(input),
  estimate: (problem) => estimateThermal(problem, { centres: true }),
  async run(problem, context) {
    const observable: Observable = {
      wantsMoment: true,
      wantsCentres: true,
      wantsVector: problem.direction !== undefined,
      judged(row, { part, temperatures }) {
        const [moment, scales] = relative(row(ROW.moment));
        const { centres, rows } = layoutOf({ ...observable, temperatures }, part.molecule);
        const others = Array.from({ length: rows - centres }, (_, k) => row(centres + k));
        return [moment, ...others].map((values) => [
          values,
          scales.map((scale, t) => Math.max(scale, Math.abs(values[t]))),
        ]);
      },
    };
    const solution = await solve(problem, () => observable, withChoices(context));
    return {
      field: problem.fields,
      temperature: problem.temperatures,
      ...withErrors(solution, (sums) => ({ ...finish(problem, sums), ...detailsOf(problem, observable, sums) })),
      site: labelled(problem.parts.flatMap(({ molecule }) => molecule.centres.map(({ name }) => name))),
      ...(problem.direction && { axis: AXIS }),
      ...convergenceOf(solution),
    };
  },
  linearResponse: (problem, neighbours, context) =>
    changesTowards(problem, neighbours, { observable: MOMENT, quantity: 'moment', finish }, withChoices(context)),
});
