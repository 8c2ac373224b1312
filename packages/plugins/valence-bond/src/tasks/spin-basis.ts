import { defineKernel, defineTask, formatBytes, JobError, labelled } from '@spindrift/core';
import { binomial } from '@spindrift/fermions';
import { range } from '@spindrift/numerics';
import { z } from 'zod';
import { Algebra } from '../algebra.js';
import { checkSpin, checkSpinFunction } from '../problem.js';
import { electrons, multiplicity, spinBasis, spinFunction } from '../schema.js';
import { functionCount, SpinSpace, type SpinBasisName } from '../spin/bases.js';
import { spinAnalysis, spinFunctionOf } from '../spin/weights.js';
import { COORDINATES, FUNCTION, optional, SPIN } from './outputs.js';

const MOST_ELECTRONS = 16;

export interface SpinProblem {
  readonly count: number;
  readonly twiceSpin: number;
  readonly basis: SpinBasisName;
  readonly given?: z.output<typeof spinFunction>;
}

const entriesOf = (count: number, twiceSpin: number): number =>
  functionCount(count, twiceSpin) * binomial(count, (count - twiceSpin) / 2);

export const spinAlgebra = defineKernel({
  cpu({ count, twiceSpin, basis, given }: SpinProblem, { linearAlgebra }) {
    const [space, algebra] = [new SpinSpace(count, twiceSpin), new Algebra(linearAlgebra)];
    const expansion = space.expansion(basis);
    const overlap = space.overlap(basis, expansion);
    const theta =
      given &&
      spinFunctionOf(given.basis === basis ? expansion : space.expansion(given.basis), given.coefficients, algebra);
    return {
      function: labelled(space.labels(basis)),
      primitive: labelled(space.primitives.map((mask) => space.productName(mask))),
      functionCount: expansion.rows,
      primitiveCount: expansion.columns,
      expansion: expansion.data,
      spinOverlap: overlap.data,
      ...(theta && {
        orbital: labelled(range(count).map((i) => `${i + 1}`)),
        ...spinAnalysis(space, basis, theta, algebra, expansion, overlap),
      }),
    };
  },
});

export const spinBasisTask = defineTask({
  summary: 'The Kotani, Rumer, Serber and projected spin functions, and a spin function in any of them',
  input: () =>
    z.strictObject({
      system: z.strictObject({ active: z.strictObject({ electrons }), multiplicity }),
      experiment: z
        .strictObject({ spinFunction: spinFunction.describe('To be normalised and given in options.spinBasis') })
        .prefault({}),
      options: z.strictObject({ spinBasis }).prefault({}),
    }),
  outputs: {
    function: FUNCTION,
    primitive: { dims: ['primitive'], unit: '1', description: 'The products of α and β; the labels spell them' },
    orbital: optional(COORDINATES.orbital),
    functionCount: { dims: [], unit: '1', description: 'f' },
    primitiveCount: { dims: [], unit: '1', description: 'N_d' },
    expansion: { dims: ['function', 'primitive'], unit: '1', description: 'The coefficients b of the primitives' },
    spinOverlap: { dims: ['function', 'function2'], unit: '1', description: '⟨Θ_k|Θ_l⟩' },
    spinCoefficient: optional(SPIN.spinCoefficient),
    spinWeight: optional(SPIN.spinWeight),
    spinWeightLowdin: optional(SPIN.spinWeightLowdin),
    spinWeightInverse: optional(SPIN.spinWeightInverse),
    spinCorrelation: optional(SPIN.spinCorrelation),
  },
  plots: [{ kind: 'map', x: 'primitive', y: 'function', z: 'expansion' }],
  example: { system: { active: { electrons: 6 } }, options: { spinBasis: 'rumer' } },

  prepare({ system, experiment: { spinFunction: given }, options }): SpinProblem {
    const count = system.active.electrons;
    const twiceSpin = system.multiplicity ? system.multiplicity - 1 : count % 2;
    checkSpin(count, twiceSpin);
    if (count > MOST_ELECTRONS) {
      const memory = formatBytes(count > 60 ? 1e30 : 24 * entriesOf(count, twiceSpin));
      throw new JobError(
        ['system', 'active', 'electrons'],
        `may be at most ${MOST_ELECTRONS}; this would need about ${memory} of memory`,
      );
    }
    if (given) checkSpinFunction(given.coefficients, count, twiceSpin);
    return { count, twiceSpin, basis: options.spinBasis, given };
  },
  estimate: ({ count, twiceSpin }) => ({
    bytes: 1e7 + 24 * entriesOf(count, twiceSpin) + 40 * functionCount(count, twiceSpin) ** 2,
    operations: 100 * entriesOf(count, twiceSpin),
    advice: 'use fewer electrons',
  }),
  run: async (problem, context) => (await context.map(spinAlgebra, [problem]))[0],
});
