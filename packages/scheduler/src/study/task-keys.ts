/** What a task's JSON Schema says of its keys. */
import { isRecord, type JobPath, type JsonSchema } from '@spindrift/core';

function branchesOf(schema: JsonSchema): JsonSchema[] {
  const branches = schema['x-shape'] === undefined && (schema.oneOf ?? schema.anyOf);
  return branches ? branches.flatMap(branchesOf) : [schema];
}

/** The forms that a value may have. A path that leads into a quantity ends there. */
function formsAt(schema: JsonSchema, path: JobPath): JsonSchema[] {
  return branchesOf(schema).flatMap((form) => {
    if (path.length === 0 || form['x-shape'] !== undefined) return [form];
    const [key, ...rest] = path;
    const part = typeof key === 'number' ? form.items : (form.properties?.[key] ?? form.additionalProperties);
    return isRecord(part) ? formsAt(part, rest) : [];
  });
}

export function keysAt(schema: JsonSchema, path: JobPath): string[] {
  const forms = formsAt(schema, path).filter((form) => form['x-shape'] === undefined);
  return [...new Set(forms.flatMap(({ properties = {} }) => Object.keys(properties)))];
}

export function usualUnitAt(schema: JsonSchema, path: JobPath): string | undefined {
  return formsAt(schema, path).flatMap((form) => form['x-units'] ?? [])[0];
}
