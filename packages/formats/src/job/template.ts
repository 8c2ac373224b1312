/** A job to start from, commented from its task's schema. */
import type { JsonSchema } from '@spindrift/core';
import { Document, visit } from 'yaml';

const WIDEST_VALUE = 72;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function oneLine(value: unknown): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, { Collection: (_, node) => void (node.flow = true) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, blockQuote: false }).trim();
}

function keysOf(schema: JsonSchema, value: Record<string, unknown>): Record<string, JsonSchema> {
  const fits = ({ properties }: JsonSchema): boolean =>
    properties !== undefined &&
    Object.entries(value).every(([key, entry]) => key in properties && (properties[key].const ?? entry) === entry);
  return (schema.oneOf ?? schema.anyOf ?? [schema]).find(fits)?.properties ?? {};
}

/** The keys that the value has, and after them the others as comments, with their defaults. */
function block(value: Record<string, unknown>, schema: JsonSchema): string[] {
  const keys = keysOf(schema, value);
  return [...new Set([...Object.keys(value), ...Object.keys(keys)])].flatMap((key) => {
    const about = keys[key] ?? {};
    const note = about.description ? `  # ${about.description.replace(/\s+/g, ' ')}` : '';
    const entry = value[key] ?? (about.properties && about.default !== undefined ? {} : undefined);
    if (entry === undefined)
      return `# ${key}:${about.default === undefined ? '' : ` ${oneLine(about.default)}`}${note}`;
    const nested = isRecord(entry) && about['x-shape'] === undefined && Object.keys(keysOf(about, entry)).length > 0;
    if (nested) {
      const inner = block(entry, about);
      return [`${oneLine(key)}:${note}`, ...inner.map((line) => `  ${line}`)];
    }
    if (Array.isArray(entry) && (entry.some(isRecord) || oneLine(entry).length > WIDEST_VALUE))
      return [`${oneLine(key)}:${note}`, ...entry.map((item) => `  - ${oneLine(item)}`)];
    return `${oneLine(key)}: ${oneLine(entry)}${note}`;
  });
}

export function yamlTemplate(job: Record<string, unknown>, schema: JsonSchema): string {
  return `${block(job, schema).join('\n')}\n`;
}
