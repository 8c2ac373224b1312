import { defineTask, labelled, type TaskContext } from '@spindrift/core';
import { BOHR, singleFrame } from '@spindrift/molecules';
import { z } from 'zod';
import { estimateOf } from '../cost.js';
import { solve, solvedOrThrow, solvePoint, type Unit } from '../kernels.js';
import { positionsOf, problemOf, scfKeys, stateName, statesSchema, systemSchema, targetSchema } from '../problem.js';
import { pairsOf, targetsOf } from '../targets.js';
import { KCAL_PER_MOL } from '../units.js';
import { HSIBR, targetCoordinates, WITH_TARGETS } from './outputs.js';

/** In ångström. */
const STEP = 1e-3;
/** The five-point formula: multiples of the step, and their weights. */
const [SHIFTS, WEIGHTS] = [
  [-2, -1, 1, 2],
  [1 / 12, -8 / 12, 8 / 12, -1 / 12],
];

function byDifferences(unit: Unit, context: Pick<TaskContext, 'reduce'>): Promise<Float64Array> {
  const { positions, targets = [] } = unit;
  function* displaced(): Generator<Unit> {
    for (const at of positions.keys())
      for (const shift of SHIFTS)
        yield { ...unit, pairs: [], positions: positions.map((x, k) => (k === at ? x + (shift * STEP) / BOHR : x)) };
  }
  return context.reduce(
    solvePoint,
    displaced(),
    (gradient, outcome, k) => {
      solvedOrThrow(outcome, 'at a displaced geometry: ').targetHeat.forEach((heat, target) => {
        gradient[target * positions.length + (k >> 2)] += (WEIGHTS[k % 4] * heat) / (KCAL_PER_MOL * STEP);
      });
      return gradient;
    },
    new Float64Array(targets.length * positions.length),
  );
}

export const gradient = defineTask({
  summary: 'Analytic gradients of spin-free and spin-mixed states, and derivative couplings',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject({
        states: statesSchema,
        target: targetSchema,
        derivativeCouplings: z.array(z.array(stateName).length(2)).optional().describe('Pairs of spin-free states'),
      }),
      options: z
        .strictObject({ ...scfKeys, method: z.enum(['analytic', 'finite-difference']).default('analytic') })
        .prefault({}),
    }),
  outputs: {
    ...WITH_TARGETS,
    gradient: { dims: ['target', 'atom', 'axis'], unit: 'eV/angstrom', description: '+∂E/∂R' },
    pair: { dims: ['pair'], unit: '1', description: 'The pairs of states', optional: true },
    derivativeCoupling: {
      dims: ['pair', 'atom', 'axis'],
      unit: '1/angstrom',
      description: 'The CI part of ⟨∂n/∂R|k⟩ for the pair [n, k]',
      optional: true,
    },
  },
  plots: [{ kind: 'lines', x: 'atom', y: ['gradient'] }],
  example: { system: HSIBR, experiment: { states: { singlet: 2, triplet: 1 }, target: ['S0', 3] } },

  async prepare(input, context) {
    const { model, frames } = await problemOf(input, context);
    const [molecule, { target, derivativeCouplings }] = [singleFrame(frames, context.warn), input.experiment];
    const [targets, pairs] = [targetsOf(model, target), pairsOf(model, derivativeCouplings)];
    const withGradients = input.options.method === 'analytic';
    return { molecule, unit: { model, positions: positionsOf(molecule), targets, pairs, withGradients } };
  },
  estimate: ({ unit }) => estimateOf(unit.model, unit.withGradients ? 2 : 4 * unit.positions.length),
  async run({ molecule, unit }, context) {
    const { variables, targetHeat, gradient, derivativeCoupling, memory, warnings } = await solve(unit, context);
    warnings.forEach((message) => context.warn(message));
    return {
      ...targetCoordinates(unit.model, molecule, unit.targets),
      ...variables,
      targetHeat,
      gradient: unit.withGradients ? gradient : await byDifferences({ ...unit, memory }, context),
      ...(unit.pairs.length > 0 && {
        pair: labelled(unit.pairs.map(([n, k]) => `${n.label} ${k.label}`)),
        derivativeCoupling,
      }),
    };
  },
});
