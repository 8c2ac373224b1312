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
    },
  });
  return structuredClone({ ...json, '~standard': undefined, $schema: undefined }) as JsonSchema;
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
  const filled = { ...record };
  for (const [key, property] of Object.entries(branches.find(fits)?.properties ?? {})) {
    const entry = withDefaults(property, record[key]);
    if (entry !== undefined) filled[key] = entry;
  }
  return filled;
}
