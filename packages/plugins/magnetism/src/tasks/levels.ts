import { configurationCounts } from '@spindrift/clusters';
import { defineTask, dot, JobError, vectorOf, type Vector } from '@spindrift/core';
import { BOHR, withChoices, type Context } from '@spindrift/magnetic-response';
import { z } from 'zod';
import { chunks } from '../methods/dense.js';
import { lowestLevels } from '../methods/lanczos.js';
import { laddersOf } from '../methods/multiplets.js';
import { estimateOf, planOf, refuseSize, type Plan } from '../methods/plan.js';
import { levelsInFields, type Levels } from '../methods/sectors.js';
import { moleculeSchema, optionsSchema, staticFieldSchema, vectorSchema } from '../schema.js';
import { poseMolecule, stateCount, unit } from '../system/molecule.js';
import { FIELD, NICKEL_DIMER } from './outputs.js';

const FIELDS_IN_UNIT = 25;
const MOST_BY_LANCZOS = 200;

/** At each of the fields. */
async function levelsOf(
  plan: Plan,
  fields: readonly number[],
  count: number,
  staticField: Vector | undefined,
  context: Context,
): Promise<Levels[]> {
  const { method, molecule, direction = [0, 0, 1] } = plan;
  if (method === 'lanczos')
    return context.map(
      lowestLevels,
      fields.map((field) => ({ molecule, direction, field, count })),
    );
  if (method !== 'multiplets') {
    const units = chunks(fields, FIELDS_IN_UNIT).map((part) => ({
      molecule,
      isBlocked: method === 'blocks',
      direction,
      fields: part,
    }));
    return (await context.map(levelsInFields, units)).flat();
  }
  const states = (await laddersOf(molecule, false, context)).flatMap(({ spin, g, energies }) =>
    [...energies].flatMap((energy) =>
      Array.from({ length: 2 * spin + 1 }, (_, k) => ({ energy, moment: g * (spin - k) })),
    ),
  );
  return fields.map((field) => {
    const whole = vectorOf((i) => field * direction[i] + (staticField?.[i] ?? 0));
    // With its sign, so that a state keeps its place as the field passes zero.
    const size = (dot(whole, direction) < 0 ? -1 : 1) * Math.hypot(...whole);
    const cosine = size === 0 ? 1 : dot(whole, direction) / size;
    return {
      energies: Float64Array.from(states, ({ energy, moment }) => energy - BOHR * size * moment),
      moments: Float64Array.from(states, ({ moment }) => cosine * moment),
    };
  });
}

/** Ascending, and among equal energies as a rising field will order them. */
function orderOf({ energies, moments }: Levels): number[] {
  const closeness = 1e-12 * energies.reduce((most, energy) => Math.max(most, Math.abs(energy)), 0);
  return [...energies.keys()].sort((a, b) =>
    Math.abs(energies[a] - energies[b]) <= closeness ? moments[b] - moments[a] : energies[a] - energies[b],
  );
}

export const levels = defineTask({
  summary: 'The Zeeman diagram: energies and moments of the levels over the field',
  input: (words) =>
    z.strictObject({
      system: moleculeSchema(words),
      experiment: z.strictObject({
        field: words.axis('field'),
        direction: vectorSchema(words).prefault([0, 0, 1]).describe('Of the field in the molecule'),
        staticField: staticFieldSchema(words),
      }),
      options: optionsSchema
        .extend({ states: z.int().positive().optional().describe('So many of the lowest; all if left out') })
        .prefault({}),
    }),
  outputs: {
    ...FIELD,
    energy: { dims: ['field', 'level'], unit: 'cm-1', description: 'Ascending, from the ground state in zero field' },
    moment: { dims: ['field', 'level'], unit: 'uB', description: 'Along the field' },
    track: {
      dims: ['field', 'level'],
      unit: '1',
      description: 'The level at the first field that this one continues, through true crossings',
      optional: true,
    },
  },
  plots: [{ kind: 'levels', x: 'field', y: ['energy'], yLabel: 'Energy' }],
  example: {
    system: NICKEL_DIMER,
    experiment: { field: { from: '0 T', to: '10 T', points: 101 }, direction: [1, 0, 1] },
  },

  prepare({ system, experiment: { field: fields, direction, staticField }, options }) {
    if (options.grid) throw new JobError(['options', 'grid'], 'is for a powder, but levels belong to one direction');
    const molecule = poseMolecule(system);
    const setting = { direction: unit(direction), options };
    const plan = planOf(molecule, { ...setting, staticField });
    const count = Math.min(options.states ?? Infinity, stateCount(molecule));
    if (plan.method === 'lanczos' && count > MOST_BY_LANCZOS)
      refuseSize(molecule, `of which lanczos finds only the lowest; set options.states to at most ${MOST_BY_LANCZOS}`);
    return { plan, fields, count, staticField, bare: staticField && planOf(molecule, setting) };
  },
  estimate({ plan, fields, count }) {
    const sizes = plan.method === 'blocks' ? configurationCounts(plan.molecule.spins) : plan.sizes;
    const estimate = estimateOf({ ...plan, sizes }, { points: fields.length, temperatures: 1, samples: count });
    const held = 40 * fields.length * (plan.method === 'lanczos' ? count : stateCount(plan.molecule));
    return {
      ...estimate,
      bytes: estimate.bytes + held,
      ...(held > estimate.bytes && { advice: `use fewer fields, or ${estimate.advice}` }),
    };
  },
  async run({ plan, fields, count, staticField, bare }, task) {
    const context = withChoices(task);
    const [atZero, ...found] = await levelsOf(plan, [0, ...fields], count, staticField, context);
    const { energies } = bare ? (await levelsOf(bare, [0], 1, undefined, context))[0] : atZero;
    const ground = energies.reduce((a, b) => Math.min(a, b));
    const [energy, moment, track] = [0, 1, 2].map(() => new Float64Array(fields.length * count));
    const names: number[] = [];
    for (const [f, own] of found.entries()) {
      const order = orderOf(own);
      if (f === 0) order.forEach((state, level) => (names[state] = level));
      for (const [level, state] of order.slice(0, count).entries()) {
        energy[f * count + level] = own.energies[state] - ground;
        moment[f * count + level] = own.moments[state];
        track[f * count + level] = names[state];
      }
    }
    return { field: fields, energy, moment, ...(plan.method !== 'lanczos' && { track }) };
  },
});
