import { defineKernel, defineTask, JobError } from '@spindrift/core';
import { range, type LinearAlgebra } from '@spindrift/numerics';
import { z } from 'zod';
import { attachModel, MODEL_FILES } from '../files/attach.js';
import { expectations } from '../levels/eigenstates.js';
import { converge, FIELD_TOLERANCE, FieldBasis, FieldOperators, type Fields } from '../levels/fields.js';
import { energiesOf, Levels } from '../levels/levels.js';
import { fullF, leastF, type Model } from '../model/model.js';
import { experimentKeys, optionsSchema, systemSchema } from '../model/schema.js';
import { ELECTRIC_FIELD } from '../units.js';
import { HYDROXYL } from './examples.js';
import { poseProblem, sizeOf } from './problem.js';

const LARGEST_BASIS = 3000;
const FIELDS_PER_UNIT = 32;

interface Setup {
  readonly model: Model;
  readonly manifolds: readonly number[];
  readonly m?: number;
  /** Between the two fields. */
  readonly angle: number;
  readonly count: number;
  readonly fields: readonly Fields[];
}

/** For each field, the energies and both moments of the lowest levels. */
function lowestLevels(
  { manifolds, m, angle, count, fields }: Setup,
  operators: FieldOperators,
  highestF: number,
  withMoments: boolean,
): number[][][] {
  const basis = new FieldBasis(operators.levels, manifolds, m, highestF);
  const [dipole, moment] = [
    operators.along(operators.electric, basis, angle),
    operators.along(operators.magnetic, basis),
  ];
  return fields.map((field) => {
    const states = operators.solve(
      basis,
      field,
      () => dipole,
      () => moment,
      withMoments,
    );
    const energies = energiesOf(states);
    const lowest = [...energies.keys()].sort((a, b) => energies[a] - energies[b]).slice(0, count);
    const moments = withMoments ? [dipole, moment].map((matrix) => expectations(states, [[matrix, 1]])) : [];
    return [energies, ...moments].map((all) => lowest.map((level) => all[level]));
  });
}

const operatorsOf = ({ model }: Setup, algebra: LinearAlgebra): FieldOperators =>
  new FieldOperators(new Levels(model, algebra));

export const fieldBasis = defineKernel({
  cpu(setup: Setup & { jMax?: number }, { linearAlgebra }): ReturnType<typeof converge> {
    const { model, manifolds, m, count, jMax = Infinity } = setup;
    const operators = operatorsOf(setup, linearAlgebra);
    const sizeAt = (highestF: number): number => new FieldBasis(operators.levels, manifolds, m, highestF).size;
    let first = Math.min(jMax, Math.max(Math.abs(m ?? 0), fullF(model)) + 1);
    while (sizeAt(first) < count && first < Math.min(jMax, 2000)) first++;
    if (sizeAt(first) < count)
      throw new JobError(['experiment', 'count'], `there are only ${sizeAt(first)} such levels up to options.jMax`);
    const energiesAt = (highestF: number): number[] => lowestLevels(setup, operators, highestF, false).flat(2);
    const found = converge(
      first,
      (highestF) => highestF > jMax || sizeAt(highestF) > LARGEST_BASIS + 2 * count,
      energiesAt,
    );
    const isAtLimit =
      found.change >= FIELD_TOLERANCE && found.highestF < jMax && jMax < Infinity && sizeAt(jMax) <= LARGEST_BASIS;
    return isAtLimit ? { ...found, highestF: jMax } : found;
  },
});

export const levelsInFields = defineKernel({
  cpu: (setup: Setup & { highestF: number }, { linearAlgebra }) =>
    lowestLevels(setup, operatorsOf(setup, linearAlgebra), setup.highestF, true),
});

const dims = ['electricField', 'field', 'level'] as const;

export const fieldLevels = defineTask({
  summary: 'The lowest levels of one M in electric and magnetic fields',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z
        .strictObject({
          ...experimentKeys(words),
          electricField: words.axis(ELECTRIC_FIELD).prefault('0 V/cm'),
          field: words.axis('field').prefault('0 T').describe('Magnetic'),
          angle: words.scalar('angle').prefault('0 deg').describe('Between the fields; if not zero, all M are mixed'),
          m: z
            .number()
            .min(-1000)
            .max(1000)
            .multipleOf(0.5)
            .optional()
            .describe('The least that is not negative, if left out'),
          count: z.int().min(1).max(LARGEST_BASIS).default(10).describe('How many of the lowest levels'),
        })
        .prefault({}),
      options: optionsSchema(words),
    }),
  outputs: {
    electricField: { dims: ['electricField'], unit: 'V/cm', description: 'The electric field' },
    field: { dims: ['field'], unit: 'mT', description: 'The magnetic field' },
    level: { dims: ['level'], unit: '1', description: 'By rising energy' },
    energy: { dims, unit: 'cm-1', description: 'The term value' },
    dipole: { dims, unit: 'debye', description: 'Minus the slope of the energy with the electric field' },
    magneticMoment: { dims, unit: 'uB', description: 'Minus the slope of the energy with the magnetic field' },
  },
  plots: [{ kind: 'levels', x: 'electricField', y: ['energy'] }],
  attachments: MODEL_FILES,
  example: {
    system: HYDROXYL,
    experiment: { electricField: { from: '0 kV/cm', to: '100 kV/cm', points: 21 }, m: 1.5, count: 2 },
  },

  async prepare({ system, experiment: { electricField, field, angle, m: given, count, ...rest }, options }, context) {
    const problem = await poseProblem(system, rest, options, false, context);
    if (problem.molecules.length > 1) throw new JobError(['system'], 'the task field-levels takes one molecule');
    const { model } = problem.molecules[0];
    if (angle !== 0 && given !== undefined)
      throw new JobError(['experiment', 'm'], 'M means nothing in crossed fields; leave it out');
    const m = angle === 0 ? (given ?? leastF(model, 0)) : undefined;
    if (m !== undefined) context.chose(['experiment', 'm'], m);
    const manifolds = range(model.manifolds.length).filter(
      (own) => m === undefined || leastF(model, own) === Math.abs(m) % 1,
    );
    if (manifolds.length === 0)
      throw new JobError(
        ['experiment', 'm'],
        `must be ${leastF(model, 0) ? 'a half-integer' : 'an integer'} with these spins`,
      );
    if (
      electricField.some((own) => own !== 0) &&
      !model.moments.some(({ bra, ket, rank, isMagnetic }) => bra === ket && rank === 1 && !isMagnetic)
    )
      context.warn('experiment.electricField has no effect, since no moment has one state as its bra and ket');
    return { ...problem, electricField, field, setup: { model, manifolds, m, angle, count } };
  },

  estimate({ molecules, electricField, field, setup: { count, m = 0 } }) {
    const size = Math.min(LARGEST_BASIS, 3 * count + 4 * sizeOf({ ...molecules[0], jMax: Math.abs(m) + 4 }, 0).levels);
    const points = electricField.length * field.length;
    return {
      bytes: 60 * size ** 2 + 150 * points * count,
      operations: points * (10 * size ** 3 + 1e5),
      advice: 'take fewer fields, or lower experiment.count',
    };
  },

  async run(problem, context) {
    const { electricField, field, setup } = problem;
    const fields = [...electricField].flatMap((electric) => [...field].map((magnetic) => ({ electric, magnetic })));
    let highestF = context.frozen as number | undefined;
    if (highestF === undefined) {
      const ends = (axis: Float64Array): number[] => [
        ...new Set([axis.reduce((a, b) => Math.min(a, b)), axis.reduce((a, b) => Math.max(a, b))]),
      ];
      const corners = ends(electricField).flatMap((electric) =>
        ends(field).map((magnetic) => ({ electric, magnetic })),
      );
      const [found] = await context.map(fieldBasis, [{ ...setup, fields: corners, jMax: problem.molecules[0].jMax }]);
      highestF = found.highestF;
      if (found.change >= FIELD_TOLERANCE)
        context.warn(
          `the levels have not converged to ${FIELD_TOLERANCE} cm-1 at F = ${highestF}; raise options.jMax, or lower the fields or experiment.count`,
        );
    }
    context.freeze(highestF);
    const starts = range(Math.ceil(fields.length / FIELDS_PER_UNIT)).map((unit) => unit * FIELDS_PER_UNIT);
    const found = (
      await context.map(
        levelsInFields,
        starts.map((start) => ({ ...setup, highestF, fields: fields.slice(start, start + FIELDS_PER_UNIT) })),
      )
    ).flat();
    const [energy, dipole, magneticMoment] = [0, 1, 2].map((part) => found.flatMap((own) => own[part]));
    attachModel(problem, undefined, context);
    return {
      electricField: electricField.map((own) => own / 100),
      field: field.map((own) => 1e3 * own),
      level: range(setup.count),
      energy,
      dipole,
      magneticMoment,
    };
  },
});
