import { JobError, parseOrExplain, RESULT_FORMAT, variable, type Data, type Reader } from '@spindrift/core';
import { z } from 'zod';
import { checkStructure } from '../job/json.js';
import { textOf } from './text-of.js';

const names = z.array(z.string());
/** One check for the whole list, which may have millions of entries. */
const numbers = z
  .custom<(number | null)[]>(
    (list) => Array.isArray(list) && list.every((entry) => entry === null || Number.isFinite(entry)),
    'expected a flat list of numbers, with null for a missing one',
  )
  .transform((list) => new Float64Array(list.length).map((_, i) => list[i] ?? NaN));

const storedVariable = z.object({
  dims: names,
  shape: z.array(z.int().nonnegative()),
  unit: z.string(),
  values: numbers,
  error: numbers.optional(),
  labels: names.optional(),
});

const text = z.string().optional();
const plotHint = z
  .looseObject({ kind: z.string(), x: text, z: text, set: text, yLabel: text, series: names.optional() })
  .refine(
    ({ kind, y }) =>
      kind === 'fit' || (kind === 'map' || kind === 'contours' ? z.string() : names).safeParse(y).success,
    'has no valid y',
  );

const stored = z.object({
  solver: z.string().nullable(),
  task: z.string(),
  variables: z.record(z.string(), storedVariable),
  plots: z.array(plotHint).default([]),
  warnings: names.default([]),
  provenance: z
    .looseObject({
      job: z.looseObject({}).optional(),
      versions: z.record(z.string(), z.string()).optional(),
      backend: text,
      seconds: z.number().optional(),
      citations: names.optional(),
    })
    .optional(),
});

function checkShapes(variables: Record<string, z.output<typeof storedVariable>>): void {
  const sizes = new Map<string, number>();
  for (const [name, { dims, shape, values, error, labels }] of Object.entries(variables)) {
    const wrong = (key: string, reason: string): JobError => new JobError(['variables', name, key], reason);
    if (shape.length !== dims.length) throw wrong('shape', 'needs one size for each of its dims');
    const count = shape.reduce((all, size) => all * size, 1);
    for (const [key, list] of Object.entries({ values, error, labels }))
      if (list && list.length !== count) throw wrong(key, `has ${list.length} entries, but the shape has ${count}`);
    dims.forEach((dim, i) => {
      if ((sizes.get(dim) ?? shape[i]) !== shape[i])
        throw wrong('shape', `gives ${dim} ${shape[i]} entries, but elsewhere it has ${sizes.get(dim)}`);
      sizes.set(dim, shape[i]);
    });
  }
}

export const storedResult: Reader = {
  name: 'result',
  summary: 'A result that Spindrift wrote as JSON',
  extensions: ['json'],
  read(file) {
    const json = textOf(file);
    let value: unknown;
    try {
      value = JSON.parse(json);
    } catch (error) {
      throw new JobError([], `is cut short, or is not JSON: ${(error as Error).message}`);
    }
    checkStructure(json, file.path);
    const { format } = Object(value) as { format?: unknown };
    if (typeof format === 'number' && format > RESULT_FORMAT)
      throw new JobError([], `has format ${format}, and this version reads up to ${RESULT_FORMAT}; update Spindrift`);
    if (format !== RESULT_FORMAT) throw new JobError([], `is not a result: it lacks "format": ${RESULT_FORMAT}`);
    const { variables, ...rest } = parseOrExplain(stored, value);
    checkShapes(variables);
    const entries = Object.entries(variables).map(([name, fields]) => [name, variable(fields)] as const);
    return { ...(rest as Omit<Data, 'variables'>), variables: Object.fromEntries(entries) };
  },
};
