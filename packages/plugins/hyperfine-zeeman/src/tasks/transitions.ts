import { defineTask, JobError, type TaskContext } from '@spindrift/core';
import { complex, range, times, total, type Complex } from '@spindrift/numerics';
import { z } from 'zod';
import { systemWith } from '../models/pose.js';
import { ranksOf } from '../molecule.js';
import { levelName, mixingOptions } from '../schema.js';
import { magicFields, SEARCH_POINTS } from '../spin/magic-fields.js';
import { orderOf, scan } from '../spin/scan.js';
import { strengthsBetween } from '../spin/strengths.js';
import { moment } from '../spin/terms.js';
import { KHZ_PER_WAVENUMBER, NUCLEAR_MAGNETON } from '../units.js';
import {
  estimateOf,
  FIELD,
  HYDROGEN,
  poseLevels,
  RESIDUAL,
  shiftChanges,
  structureOf,
  type Problem,
  type Structure,
} from './common.js';

const KINDS = {
  raman: { operator: 'polarizability', unit: 'bohr6' },
  electric: { operator: 'electric-dipole', unit: 'debye2' },
  magnetic: { operator: undefined, unit: 'uN2' },
} as const;

const entry = z.union([z.number(), z.tuple([z.number(), z.number()])]);
const vector = z.tuple([entry, entry, entry]);
type Vector = z.output<typeof vector>;

/** The Cartesian factors of e·d, or of conj(scattered)·α·incident, with unit vectors. */
function contractionOf(given: Vector | [Vector, Vector], kind: keyof typeof KINDS): Complex[] {
  const path = ['experiment', 'polarization'];
  if ((given.length === 2) !== (kind === 'raman'))
    throw new JobError(
      path,
      kind === 'raman' ? 'needs two vectors: incident and scattered' : 'needs one vector, [X, Y, Z]',
    );
  const [incident, scattered] = (given.length === 2 ? given : [given]).map((own) => {
    const norm = Math.hypot(...own.flat());
    if (!(norm > 0)) throw new JobError(path, 'has a vector of length zero');
    return own.map((part) =>
      typeof part === 'number' ? complex(part / norm) : complex(part[0] / norm, part[1] / norm),
    );
  });
  return scattered ? scattered.flatMap(({ re, im }) => incident.map((own) => times(complex(re, -im), own))) : incident;
}

const scanBoth = async (
  { levels: [upper, lower] }: Structure,
  fields: readonly number[],
  context: Pick<TaskContext, 'map'>,
) => [await scan(upper.blocks, fields, context), await scan(lower.blocks, fields, context)];

const ofComponent = (unit: string, description: string) =>
  ({ dims: ['field', 'upper', 'lower'], unit, description }) as const;
const ofMagic = (unit: string, description: string) =>
  ({ dims: ['magic'], unit, description, optional: true }) as const;

export const transitions = defineTask({
  summary: 'The hyperfine and Zeeman components of a Raman, electric or magnetic transition',
  input: (words) =>
    z.strictObject({
      system: systemWith(words),
      experiment: z.strictObject({
        kind: z.enum(['raman', 'electric', 'magnetic']),
        lower: levelName,
        upper: levelName.describe('It may be the lower level'),
        field: words.axis('field').describe('Along Z'),
        polarization: z
          .union([vector, z.tuple([vector, vector])])
          .optional()
          .describe('[X, Y, Z], each a number or [re, im]; for Raman the incident and the scattered one'),
        magicFields: z.boolean().default(false).describe('Also find where the frequency of a component is stationary'),
      }),
      options: mixingOptions(words),
    }),
  outputs: {
    field: FIELD,
    origin: { dims: [], unit: 'cm-1', description: 'The difference of the levels without the spins' },
    upperMF: { dims: ['field', 'upper'], unit: '1', description: 'M_F of the upper states' },
    lowerMF: { dims: ['field', 'lower'], unit: '1', description: 'M_F of the lower states' },
    offset: ofComponent('kHz', 'From the origin: shift(upper) − shift(lower)'),
    strength: ofComponent('uN2', 'Σ|⟨upper|moment|lower⟩|², in uN2, debye2 or bohr6'),
    totalStrength: { dims: ['field'], unit: 'uN2', description: 'Of all components' },
    magicField: ofMagic('mT', "Where a component's frequency is stationary"),
    magicOffset: ofMagic('kHz', 'Its offset there'),
    magicUpper: ofMagic('1', 'The place of its upper state there'),
    magicLower: ofMagic('1', 'The place of its lower state there'),
    surfaceResidual: RESIDUAL,
    lineOffset: { dims: ['line'], unit: 'kHz', description: 'The components that have strength, at the last field' },
    lineStrength: { dims: ['line'], unit: 'uN2', description: 'Their strengths' },
  },
  plots: [{ kind: 'sticks', x: 'lineOffset', y: ['lineStrength'], yLabel: 'Strength' }],
  example: {
    system: HYDROGEN,
    experiment: { kind: 'magnetic', lower: { J: 1, index: 0 }, upper: { J: 1, index: 0 }, field: '160 mT' },
  },

  async prepare({ system, experiment, options }, context) {
    const { kind, polarization, magicFields: findsMagic, field } = experiment;
    const named = (['upper', 'lower'] as const).map((key) => ({ name: experiment[key], path: ['experiment', key] }));
    const problem: Problem = await poseLevels(system, named, field, options, context);
    const { operator } = KINDS[kind];
    if (operator && !problem.model.operators.some((own) => own.kind === operator))
      throw new JobError(
        ['experiment', 'kind'],
        `${kind} transitions need the term ${operator}, which the system does not have`,
      );
    if (findsMagic && new Set(field).size < 2)
      throw new JobError(['experiment', 'magicFields'], 'needs a range of fields to search');
    return { ...problem, kind, findsMagic, contraction: polarization && contractionOf(polarization, kind) };
  },
  estimate: (problem) => estimateOf(problem, ([upper, lower]) => 3 * upper * lower),
  async run(problem, context) {
    const { fields, kind, contraction, residuals } = problem;
    const structure = await structureOf(problem, context);
    const solutions = await scanBoth(structure, fields, context);
    const { basis, zeeman } = structure.hamiltonian;
    const [upper, lower] = structure.levels;
    const { operator, unit } = KINDS[kind];
    const parts = operator
      ? ranksOf(operator).map((rank) => basis.operator(moment(basis.molecule, operator, rank)))
      : [zeeman];
    const scale = operator ? 1 : NUCLEAR_MAGNETON ** -2;
    const pairs = upper.blocks.map((above) =>
      lower.blocks.map((below) => strengthsBetween(parts, above, below, contraction)),
    );

    const atFields = fields.map((field, f) => {
      const [above, below] = solutions.map((own) => own[f]);
      const strengths = pairs.map((row, a) => row.map((of, b) => of?.(field, above[a], below[b])));
      const [uppers, lowers] = [orderOf(above), orderOf(below)];
      return {
        upperMF: uppers.map(({ block }) => upper.blocks[block].M),
        lowerMF: lowers.map(({ block }) => lower.blocks[block].M),
        offset: uppers.flatMap((u) => lowers.map((l) => u.shift - l.shift)),
        strength: uppers.flatMap((u) =>
          lowers.map(
            (l) => scale * (strengths[u.block][l.block]?.[u.state * below[l.block].shifts.length + l.state] ?? 0),
          ),
        ),
      };
    });
    const column = (key: keyof (typeof atFields)[number]): number[] => atFields.flatMap((own) => own[key]);
    const last = atFields[fields.length - 1];
    const shape = [fields.length, last.upperMF.length, last.lowerMF.length];
    const lines = range(last.offset.length).filter((k) => last.strength[k] > 0);

    const [from, to] = [Math.min, Math.max].map((pick) => fields.reduce((a, b) => pick(a, b)));
    const searched = range(SEARCH_POINTS + 1).map((k) => from + ((to - from) * k) / SEARCH_POINTS);
    const magic = problem.findsMagic
      ? magicFields(
          [upper.blocks, lower.blocks],
          await scanBoth(structure, searched, context),
          searched,
          kind === 'raman' ? 2 : 1,
        )
      : undefined;
    const { levels } = basis.molecule;
    return {
      field: fields,
      origin: [(levels[upper.place].energy - levels[lower.place].energy) / KHZ_PER_WAVENUMBER],
      upperMF: { values: column('upperMF'), shape: [fields.length, last.upperMF.length] },
      lowerMF: { values: column('lowerMF'), shape: [fields.length, last.lowerMF.length] },
      offset: { values: column('offset'), shape },
      strength: { values: column('strength'), shape, unit },
      totalStrength: { values: atFields.map(({ strength }) => total(strength)), unit },
      magicField: magic?.map(({ field }) => field),
      magicOffset: magic?.map(({ offset }) => offset),
      magicUpper: magic?.map((own) => own.upper),
      magicLower: magic?.map((own) => own.lower),
      surfaceResidual: residuals.length > 0 ? residuals : undefined,
      lineOffset: lines.map((k) => last.offset[k]),
      lineStrength: { values: lines.map((k) => last.strength[k]), unit },
    };
  },
  async linearResponse(problem, neighbours, context) {
    const structure = await structureOf(problem, context);
    const solutions = await scanBoth(structure, problem.fields, context);
    const responses = neighbours.map(async (other) => {
      const changes = await shiftChanges(problem, structure, solutions, other, context);
      return (
        changes && {
          offset: changes[0].flatMap((uppers, f) =>
            uppers.flatMap((upper) => changes[1][f].map((lower) => upper - lower)),
          ),
        }
      );
    });
    return Promise.all(responses);
  },
});
