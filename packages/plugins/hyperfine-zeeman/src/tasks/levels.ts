import { defineTask, labelled, type TaskContext } from '@spindrift/core';
import { embeddedLinearAlgebra as la } from '@spindrift/numerics';
import { z } from 'zod';
import { systemWith } from '../models/pose.js';
import { levelName, mixingOptions } from '../schema.js';
import { atField, type Block } from '../spin/effective.js';
import { orderOf, scan, weightsOf, type Solution } from '../spin/scan.js';
import { KHZ_PER_WAVENUMBER } from '../units.js';
import {
  estimateOf,
  FIELD,
  HYDROGEN,
  poseLevels,
  RESIDUAL,
  shiftChanges,
  structureOf,
  type Problem,
} from './common.js';

const ofState = (unit: string, description: string) => ({ dims: ['field', 'state'], unit, description }) as const;

async function solve(problem: Problem, context: Pick<TaskContext, 'map' | 'warn' | 'linearAlgebra'>) {
  const structure = await structureOf(problem, context);
  const solutions: Solution[][][] = [];
  for (const { blocks } of structure.levels) solutions.push(await scan(blocks, problem.fields, context));
  return { structure, solutions };
}

/** `ownSpins` are the values of the total nuclear spin that the level itself has. */
function described(
  { M, near, far, admixture }: Block,
  { shifts, slopes, vectors }: Solution,
  field: number,
  ownSpins: ReadonlySet<number>,
) {
  const squares = weightsOf(vectors, (row) => near[row].F * (near[row].F + 1));
  const nearby = weightsOf(vectors, (row) => Number(!ownSpins.has(near[row].I)));
  const distant = weightsOf(la.multiply(atField(admixture, field), vectors), (row) =>
    Number(!ownSpins.has(far[row].I)),
  );
  return shifts.map((shift, k) => ({
    shift,
    mF: M,
    meanF: Math.sqrt(0.25 + squares[k]) - 0.5,
    slope: slopes[k],
    foreignWeight: nearby[k] + distant[k],
  }));
}

export const levels = defineTask({
  summary: 'The hyperfine and Zeeman states of some levels, against the field',
  input: (words) =>
    z.strictObject({
      system: systemWith(words),
      experiment: z.strictObject({
        levels: z.array(levelName).min(1).max(200),
        field: words.axis('field').describe('Along Z'),
      }),
      options: mixingOptions(words),
    }),
  outputs: {
    field: FIELD,
    level: { dims: ['level'], unit: '1', description: 'As named; the labels have J and the index' },
    levelEnergy: { dims: ['level'], unit: 'cm-1', description: 'Without the spins' },
    stateLevel: { dims: ['state'], unit: '1', description: 'The place of the level that it belongs to' },
    shift: ofState('kHz', "From its level's energy; within a level rising"),
    mF: ofState('1', 'The total angular momentum along the field'),
    meanF: ofState('1', 'F̄, from ⟨F²⟩ = F̄(F̄ + 1)'),
    slope: ofState('kHz/mT', '⟨∂H/∂B⟩'),
    foreignWeight: ofState('1', 'Of values of the total nuclear spin that its level lacks: the ortho-para mixing'),
    convergence: {
      dims: [],
      unit: 'cm-1',
      description: 'The largest change of a level from a smaller basis',
      optional: true,
    },
    surfaceResidual: RESIDUAL,
  },
  plots: [{ kind: 'levels', x: 'field', y: ['shift'] }],
  example: {
    system: HYDROGEN,
    experiment: { levels: [{ J: 1, index: 0 }], field: { from: '0 mT', to: '15 mT', points: 61 } },
  },

  prepare: ({ system, experiment, options }, context) =>
    poseLevels(
      system,
      experiment.levels.map((name, k) => ({ name, path: ['experiment', 'levels', k] })),
      experiment.field,
      options,
      context,
    ),
  estimate: (problem) => estimateOf(problem, (counts) => 10 * counts.reduce((sum, count) => sum + count)),
  async run(problem, context) {
    const { fields, named, residuals } = problem;
    const { structure, solutions } = await solve(problem, context);
    const { basis } = structure.hamiltonian;
    const own = structure.levels.map(({ place }) => basis.molecule.levels[place]);
    const spins = structure.levels.map(({ place }) => new Set(basis.multiplets(place).map(({ I }) => I)));
    const states = fields.flatMap((field, f) =>
      structure.levels.flatMap(({ blocks }, k) => {
        const all = blocks.map((block, b) => described(block, solutions[k][f][b], field, spins[k]));
        return orderOf(solutions[k][f]).map(({ block, state }) => all[block][state]);
      }),
    );
    const column = (key: keyof (typeof states)[number]): number[] => states.map((state) => state[key]);
    return {
      field: fields,
      level: labelled(named.map(({ name }) => `J = ${name.J}, ${name.index}`)),
      levelEnergy: own.map(({ energy }) => energy / KHZ_PER_WAVENUMBER),
      stateLevel: structure.levels.flatMap(({ place }, k) => Array<number>(basis.countOf(place)).fill(k)),
      shift: column('shift'),
      mF: column('mF'),
      meanF: column('meanF'),
      slope: column('slope'),
      foreignWeight: column('foreignWeight'),
      convergence:
        own[0].convergence === undefined
          ? undefined
          : [Math.max(...own.map(({ convergence = 0 }) => convergence)) / KHZ_PER_WAVENUMBER],
      surfaceResidual: residuals.length > 0 ? residuals : undefined,
    };
  },
  async linearResponse(problem, neighbours, context) {
    const { structure, solutions } = await solve(problem, context);
    const responses = neighbours.map(async (other) => {
      const changes = await shiftChanges(problem, structure, solutions, other, context);
      return changes && { shift: problem.fields.flatMap((_, f) => changes.flatMap((own) => own[f])) };
    });
    return Promise.all(responses);
  },
});
