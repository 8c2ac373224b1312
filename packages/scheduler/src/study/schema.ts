/** The schemas of `fit` and `sweep`. Their quantities stay as written: only the key that a path names knows its kind. */
import type { Fit, FitData, Sweep } from '@spindrift/core';
import { z } from 'zod';

function oneOrMore<Schema extends z.ZodType>(schema: Schema) {
  return z.union([schema, z.array(schema).min(1)], { error: 'expected one value or a list of them' });
}

const quantity = z.union([z.string(), z.number()], { error: 'expected a number, or a quantity such as "3 ns"' });
const name = z
  .string()
  .regex(/^[\p{L}_][\p{L}\p{N}_-]{0,59}$/u, 'a name begins with a letter, and holds letters, digits, _ and - only');
const path = oneOrMore(z.string().min(1)).describe('Keys joined by dots; a list of paths gives all of them one value');
const spacing = z.enum(['linear', 'log']).default('linear');
const keys = z.record(z.string(), z.unknown()).optional();
const jobKeys = { system: keys, experiment: keys, options: keys };

export const dataSchema = z.strictObject({
  name: name.optional().describe('By default data0, data1, …'),
  file: z.string().optional().describe('A text table, an instrument file or a result'),
  columns: z
    .array(z.strictObject({ name: z.string(), unit: quantity.optional() }))
    .min(1)
    .optional()
    .describe('Of a text table: coordinates, measured variables, sigma, events, trials or skip'),
  values: oneOrMore(quantity).optional().describe('The measured values, in place of a file'),
  at: z
    .array(z.union([z.int().nonnegative(), z.string()], { error: 'expected an index from 0, or a label' }))
    .optional()
    .describe('The flat indices or labels of the values; by default all of the variable'),
  from: z
    .strictObject({ task: z.string(), ...jobKeys })
    .optional()
    .describe('A job of the same solver whose result is the data'),
  variable: oneOrMore(z.string()).optional().describe('The variables of the task to compare'),
  likelihood: z.enum(['gaussian', 'binomial']).default('gaussian'),
  solver: z.string().optional(),
  task: z.string().optional(),
  ...jobKeys,
  scale: z
    .literal([true, false, 'each'])
    .default(false)
    .describe('A free factor, or a non-negative one for each component'),
  baseline: z.int().min(0).max(12).optional().describe('The degree of a free polynomial'),
  sigma: oneOrMore(quantity).optional().describe("The known noise; by default the data's own error"),
  weight: oneOrMore(z.number().nonnegative()).default(1).describe("A factor on the set's term, or one for each point"),
  range: oneOrMore(quantity).optional().describe('The range of the last coordinate that is kept'),
  exclude: z.array(oneOrMore(quantity)).optional().describe('Ranges that are left out'),
  transform: z.enum(['integral', 'derivative']).optional().describe('Applied to data and model alike'),
});

export const fitSchema = z
  .strictObject({
    data: z.union([dataSchema, z.array(dataSchema).min(1).max(1000)], {
      error: 'expected a data set, or a list of them',
    }),
    vary: z
      .array(
        z.strictObject({
          name: name.optional().describe('By default p1, p2, …'),
          path,
          from: quantity.optional().describe('The lower bound'),
          to: quantity.optional().describe('The upper bound'),
          spacing,
        }),
      )
      .max(500)
      .describe("The parameters; each starts at the job's own value"),
    tie: z
      .array(z.strictObject({ path, equals: quantity.describe('Names, numbers and + - * / ^ ( )') }))
      .default([])
      .describe('Numbers that follow the parameters'),
    method: z.enum(['levenberg-marquardt', 'simplex', 'global']).default('levenberg-marquardt'),
    combine: z
      .enum(['likelihood', 'product', 'sum'])
      .default('likelihood')
      .describe('How sets of unknown noise add up'),
    uncertainty: z.enum(['covariance', 'profile', 'bootstrap']).default('covariance'),
    tolerance: z.number().positive().lt(1).default(1e-8).describe('The relative fall of the objective that ends a fit'),
    maxEvaluations: z.int().positive().default(20000),
    samples: z.int().min(20).max(100_000).default(200).describe('Resamplings of the bootstrap'),
    seed: z.int().default(1),
  })
  .describe('Fits numbers of the job to data');

export const sweepSchema = z
  .array(
    z.strictObject({
      name: name.describe('The new dimension and its coordinate'),
      path,
      values: z.union(
        [
          quantity,
          z.array(quantity).min(1),
          z.strictObject({ from: quantity, to: quantity, points: z.int().positive(), spacing }),
        ],
        { error: 'expected a list of quantities or of strings, or {from, to, points}' },
      ),
      with: z.string().optional().describe('An earlier entry that this one moves in step with'),
    }),
  )
  .max(16)
  .describe('Repeats the job over values; the first entry is the slowest dimension');

export type DataSettings = z.output<typeof dataSchema> & { name: string };
export type FitSettings = Omit<z.output<typeof fitSchema>, 'data' | 'vary'> & {
  data: DataSettings[];
  vary: (z.output<typeof fitSchema>['vary'][number] & { name: string })[];
};
export type SweepEntry = z.output<typeof sweepSchema>[number];

/** The types in the core and these schemas have the same keys. */
type SameKeys<A, B> = [keyof A, keyof B] extends [keyof B, keyof A] ? true : never;
[true, true, true] satisfies [SameKeys<Fit, FitSettings>, SameKeys<Sweep, SweepEntry>, SameKeys<FitData, DataSettings>];
