import { z } from 'zod';
import { isRecord } from './shapes.js';

/** The parts of JSON Schema that describe jobs. */
export interface JsonSchema {
  type?: string | string[];
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
  items?: JsonSchema | boolean;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  /** Defaults that depend on another key, whose value `if` gives as a `const`. */
  if?: JsonSchema;
  then?: JsonSchema;
  /** Of a quantity: scalar, vector, principal values, tensor or axis. */
  'x-shape'?: string;
  /** Of a quantity: its usual units. */
  'x-units'?: string[];
  [keyword: string]: unknown;
}

export function toJsonSchema(schema: z.ZodType): JsonSchema {
  const json = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    target: 'draft-7',
    // zod leaves out the defaults of values that are transformed, which all quantities are.
    override: ({ zodSchema, jsonSchema }) => {
      if (zodSchema instanceof z.ZodPrefault) jsonSchema.default = zodSchema.def.defaultValue;
      // A `default` is in internal form, so it is kept only where the job could have written the same.
      if (zodSchema instanceof z.ZodDefault) {
        const value = zodSchema.def.defaultValue;
        if (JSON.stringify(zodSchema.safeParse(value).data) === JSON.stringify(value)) jsonSchema.default = value;
      }
      // It stands for a TypeScript modifier, but would tell editors that the key cannot be written.
      delete jsonSchema.readOnly;
    },
  });
  return JSON.parse(JSON.stringify({ ...json, '~standard': undefined, $schema: undefined })) as JsonSchema;
}

/** A copy of a valid value, with every default written out. */
export function withDefaults(schema: JsonSchema, value: unknown): unknown {
  value ??= structuredClone(schema.default);
  if (schema['x-shape'] !== undefined) return value;
  const branches = schema.oneOf ?? schema.anyOf ?? [schema];
  if (Array.isArray(value)) {
    const items = branches.find(({ type }) => type === 'array')?.items;
    return isRecord(items) ? value.map((entry) => withDefaults(items, entry)) : value;
  }
  if (!isRecord(value)) return value;
  const record = value;
  const fits = ({ properties }: JsonSchema): boolean =>
    properties !== undefined &&
    Object.entries(record).every(([key, entry]) => key in properties && (properties[key].const ?? entry) === entry);
  const branch = branches.find(fits) ?? {};
  const conditions = Object.entries(branch.if?.properties ?? {});
  const holds = conditions.every(([key, condition]) => record[key] === condition.const);
  const filled = { ...record };
  for (const [key, property] of Object.entries({ ...branch.properties, ...(holds && branch.then?.properties) })) {
    const entry = withDefaults(property, record[key]);
    if (entry !== undefined) filled[key] = entry;
  }
  return filled;
}
