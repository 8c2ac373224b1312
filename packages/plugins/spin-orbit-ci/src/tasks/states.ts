import { defineTask } from '@spindrift/core';
import { singleFrame } from '@spindrift/molecules';
import { z } from 'zod';
import { estimateOf } from '../cost.js';
import { respondToXi, solve, spinFreeKey, type Unit } from '../kernels.js';
import { positionsOf, problemOf, scfKeys, statesSchema, systemSchema, unusedTarget } from '../problem.js';
import { targetsOf } from '../targets.js';
import { AT_A_POINT, COORDINATES, coordinatesOf, HSIBR } from './outputs.js';

export const states = defineTask({
  summary: 'Spin-free and spin-mixed states, their couplings and their radiative rates',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({ states: statesSchema, target: unusedTarget }).prefault({}),
      options: z.strictObject(scfKeys).prefault({}),
    }),
  outputs: { ...COORDINATES, ...AT_A_POINT },
  plots: [
    { kind: 'levels', y: ['heatOfFormation', 'mixedHeat'] },
    { kind: 'sticks', x: 'mixedExcitation', y: ['oscillatorStrength'] },
  ],
  example: { system: HSIBR, experiment: { states: { singlet: 2, triplet: 1 } } },

  async prepare(input, context): Promise<Unit> {
    const { model, frames } = await problemOf(input, context);
    targetsOf(model, input.experiment.target);
    return { model, positions: positionsOf(singleFrame(frames, context.warn)), isKept: true };
  },
  estimate: ({ model }) => estimateOf(model),
  async run(unit, context) {
    const { variables, warnings } = await solve(unit, context);
    warnings.forEach((message) => context.warn(message));
    return { ...coordinatesOf(unit.model), ...variables };
  },
  async linearResponse(unit, neighbours, context) {
    const key = spinFreeKey(unit);
    const alike = neighbours.filter((other) => spinFreeKey(other) === key);
    const changes = alike.map(({ model }) => model.xi.map((xi, atom) => xi - unit.model.xi[atom]));
    const [responses] = alike.length > 0 ? await context.map(respondToXi, [{ unit, changes }]) : [[]];
    return neighbours.map((other) => responses[alike.indexOf(other)]);
  },
});
