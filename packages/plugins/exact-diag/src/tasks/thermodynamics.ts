import { KERNEL_BYTES } from '@spindrift/clusters';
import {
  componentsOf,
  componentsSchema,
  defineTask,
  JobError,
  vectorOf,
  type UnitSystem,
  type Vector,
} from '@spindrift/core';
import { BOHR, BOLTZMANN, MOLAR_MOMENT, WAVENUMBER } from '@spindrift/magnetic-response';
import { range, total } from '@spindrift/numerics';
import { z } from 'zod';
import { estimateOf, type BlockCost } from '../estimate.js';
import { modelOf, type Model } from '../model.js';
import { RING, seedSchema, systemKeys, type Words } from '../schema.js';
import { averaged, type Sample } from '../thermal/average.js';
import { crystalPlan, type Conditions } from '../thermal/crystal.js';
import { thermalCost } from '../thermal/kernel.js';
import { powderGrids, type Direction } from '../thermal/moment.js';
import { QUANTITIES } from '../thermal/sums.js';

const optionsSchema = z.strictObject({
  method: z.enum(['auto', 'full', 'ftlm']).default('auto').describe('ftlm is finite-temperature Lanczos'),
  samples: z.int().min(2).max(10_000).default(20).describe('For ftlm: random vectors in each block'),
  lanczosSteps: z.int().min(2).max(2000).default(100).describe('For ftlm'),
  seed: seedSchema,
});

/** `auto` diagonalises up to about a minute's work, and beyond that if sampling is not much quicker. */
const AFFORDABLE = 1e12;
const POWDER_DIRECTIONS = 200;
const DIMS = ['temperature', 'field'];

function gridsOf(model: Model, direction: Vector | 'powder'): (() => Direction[])[] {
  if (direction === 'powder') return powderGrids(model);
  const length = Math.hypot(...direction);
  if (!(length > 0)) throw new JobError(['experiment', 'direction'], 'needs a vector that is not zero, or powder');
  return [() => [{ vector: vectorOf((x) => direction[x] / length), weight: 1 }]];
}

/** From the plan for the first field and the last direction, which has no special symmetry. */
function costsOf({ model, conditions, grids }: Sample): BlockCost[] {
  const { fields, temperatures } = conditions;
  const { units } = crystalPlan(
    model,
    grids.length > 1 ? [0.48, 0.6, 0.64] : grids[0]()[0].vector,
    { ...conditions, fields: fields.slice(0, 1) },
    0,
  );
  const repeats = (units[0].moment ? fields.length : 1) * (grids.length > 1 ? POWDER_DIRECTIONS : 1);
  const results = 200 * temperatures.length * (fields.length + units.length * (conditions.sampling?.samples ?? 1));
  return units
    .map(thermalCost)
    .map((cost) => ({ ...cost, bytes: cost.bytes + results, operations: repeats * cost.operations }));
}

function withMethod(sample: Sample, method: string, sampling: Conditions['sampling']): Sample {
  const sampled = { ...sample, conditions: { ...sample.conditions, sampling } };
  if (method !== 'auto') return method === 'ftlm' ? sampled : sample;
  const work = (costs: BlockCost[]): number => total(costs.map(({ operations }) => operations));
  const full = costsOf(sample);
  if (full.some(({ bytes }) => bytes > KERNEL_BYTES)) return sampled;
  return work(full) < AFFORDABLE || work(full) < 10 * work(costsOf(sampled)) ? sample : sampled;
}

/** The unit of each quantity, and its size with ħ = k = 1 and fields in T. */
function scalesOf(units: UnitSystem): (readonly [string, number])[] {
  if (units === 'natural') return QUANTITIES.map(() => ['1', 1]);
  const magneton = BOHR * WAVENUMBER;
  return [
    ['cm-1', WAVENUMBER],
    ['R', 1],
    ['R', 1],
    ['uB', magneton],
    ['cm3/mol', magneton / MOLAR_MOMENT],
  ];
}

export const thermodynamics = defineTask({
  summary: 'Energy, heat capacity, entropy, magnetisation and susceptibility, over temperature and field',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: z.strictObject({ ...systemKeys(words), components: componentsSchema(systemKeys(words)) }),
        experiment: z.strictObject({
          temperature: words.axis('temperature', 'positive'),
          field: words.axis('field').prefault(words.units === 'natural' ? 0 : '0 T'),
          direction: z
            .union([z.literal('powder'), words.vector('number')])
            .prefault([0, 0, 1])
            .describe('Of the field, or powder'),
        }),
        options: optionsSchema.prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: {
    temperature: { dims: ['temperature'], unit: 'K', description: 'The temperature' },
    field: { dims: ['field'], unit: 'T', description: 'The field' },
    energy: { dims: DIMS, unit: 'cm-1', description: '⟨H⟩, with the Zeeman energy' },
    heatCapacity: { dims: DIMS, unit: 'R', description: '(⟨E²⟩ − ⟨E⟩²)/(kT)²' },
    entropy: { dims: DIMS, unit: 'R', description: 'The entropy' },
    magnetization: { dims: DIMS, unit: 'uB', description: '−∂F/∂B' },
    chi: { dims: DIMS, unit: 'cm3/mol', description: '∂M/∂B at that field, cgs' },
  },
  plots: [
    { kind: 'lines', x: 'temperature', y: ['heatCapacity'] },
    { kind: 'lines', x: 'temperature', y: ['chi'] },
    { kind: 'lines', x: 'field', y: ['magnetization'] },
  ],
  example: { system: RING, experiment: { temperature: { from: '1 K', to: '300 K', points: 100, spacing: 'log' } } },

  async prepare({ system, experiment, options, units }, context) {
    const kelvin = units === 'natural' ? 1 : BOLTZMANN * WAVENUMBER;
    const conditions = { temperatures: experiment.temperature.map((own) => kelvin * own), fields: experiment.field };
    const sampling = { samples: options.samples, steps: options.lanczosSteps, seed: options.seed };
    const samples: Sample[] = [];
    for (const { keys, weight, pathOf } of componentsOf(system)) {
      const model = await modelOf(keys, units, context, { pathOf });
      samples.push(
        withMethod(
          { model, weight, conditions, grids: gridsOf(model, experiment.direction) },
          options.method,
          sampling,
        ),
      );
    }
    return { units, experiment, samples };
  },
  estimate: ({ samples }) =>
    estimateOf(samples.flatMap(costsOf), 'use the method ftlm, the task lowest, or fewer spins or points'),
  async run({ units, experiment: { temperature, field }, samples }, context) {
    const { values, error } = await averaged(samples, context);
    const isSampled = samples.some(({ conditions }) => conditions.sampling);
    const [energy, heatCapacity, entropy, magnetization, chi] = scalesOf(units).map(([unit, size], q) => {
      const at = range(temperature.length).flatMap((t) =>
        range(field.length).map((f) => (f * temperature.length + t) * QUANTITIES.length + q),
      );
      return {
        unit,
        values: at.map((i) => values[i] / size),
        ...(isSampled && { error: at.map((i) => error[i] / size) }),
      };
    });
    const natural = units === 'natural' && { unit: '1' };
    return {
      temperature: { values: temperature, ...natural },
      field: { values: field, ...natural },
      energy,
      heatCapacity,
      entropy,
      magnetization,
      chi,
    };
  },
});
