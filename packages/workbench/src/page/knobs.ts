/** The numbers of a job, each with what the task's schema says of it. */
import { isRecord, splitQuantity, type JobPath, type JsonSchema } from '@spindrift/core';

export interface Knob {
  /** As `--set` and fits spell it, with list entries by their names. */
  readonly path: string;
  readonly place: JobPath;
  /** The heading that it stands under, and its name there. */
  readonly group: string;
  readonly label: string;
  readonly value: number;
  readonly unit: string;
  /** The job's text leaves it out. */
  readonly isDefault: boolean;
  readonly description?: string;
  readonly limits: Limits;
}

export interface Limits {
  readonly least: number;
  readonly most: number;
  /** Of a whole number, or a spin. */
  readonly step?: number;
  /** Those that suit its kind of quantity. */
  readonly units: readonly string[];
}

const SECTIONS = ['system', 'experiment', 'options', 'sweep', 'fit'];

const alternatives = (schema: JsonSchema): JsonSchema[] => [
  schema,
  ...[...(schema.anyOf ?? []), ...(schema.oneOf ?? [])].flatMap(alternatives),
];

/** What may stand at a key of a value that these schemas describe. A `kind` or the like tells alternatives apart. */
function schemasAt(schemas: readonly JsonSchema[], parent: unknown, key: string | number): JsonSchema[] {
  const fits = ({ properties = {} }: JsonSchema): boolean =>
    Object.entries(properties).every(
      ([name, own]) => own.const === undefined || !isRecord(parent) || [undefined, own.const].includes(parent[name]),
    );
  return schemas.filter(fits).flatMap(({ properties, additionalProperties, items }) => {
    const own = typeof key === 'number' ? items : (properties?.[key] ?? additionalProperties);
    return typeof own === 'object' ? alternatives(Array.isArray(own) ? (own[key as number] as JsonSchema) : own) : [];
  });
}

function limitsOf(schemas: readonly JsonSchema[], units: readonly string[]): Limits {
  const own = schemas.find(({ type }) => type === 'integer' || type === 'number') ?? {};
  const choices = own.enum?.filter((choice) => typeof choice === 'number');
  const bound = (...keys: string[]): number | undefined =>
    keys.map((key) => own[key]).find((x) => typeof x === 'number');
  return {
    least: choices ? Math.min(...choices) : (bound('minimum', 'exclusiveMinimum') ?? -Infinity),
    most: choices ? Math.max(...choices) : (bound('maximum', 'exclusiveMaximum') ?? Infinity),
    step: choices || own.type === 'integer' ? 1 : bound('multipleOf'),
    units,
  };
}

function quantityOf(value: unknown, isQuantity: boolean): { numbers: number[]; unit: string } {
  if (typeof value === 'number') return { numbers: [value], unit: '' };
  try {
    if (typeof value === 'string' && isQuantity) return splitQuantity(value);
  } catch {
    // The run says what is wrong with it.
  }
  return { numbers: [], unit: '' };
}

interface Spot {
  readonly place: JobPath;
  readonly names: readonly string[];
  readonly schemas: readonly JsonSchema[];
  /** Those of the quantity that it is part of. */
  readonly units?: readonly string[];
  readonly description?: string;
  /** Of the term or the like that it belongs to. */
  readonly kind?: string;
}

/** `filled` is the job with its defaults, from an earlier run of the same task. */
export function knobsOf(job: unknown, filled: unknown, schema: JsonSchema): Knob[] {
  const walk = (written: unknown, usual: unknown, spot: Spot): Knob[] => {
    const value = written ?? usual;
    const { place, names, schemas } = spot;
    if (isRecord(value) || Array.isArray(value)) {
      const isList = Array.isArray(value);
      const defaults = isRecord(usual) && !isList ? Object.keys(usual) : [];
      return [...new Set([...Object.keys(value), ...defaults])].flatMap((name) => {
        const key = isList ? Number(name) : name;
        const [own, fallback] = [written, usual].map((all) => (all as Record<string, unknown> | undefined)?.[name]);
        if ((place.length === 0 && !SECTIONS.includes(name)) || (place.join() === 'fit' && name !== 'data')) return [];
        const below = schemasAt(schemas, value, key);
        return walk(own, typeof usual === 'object' ? fallback : undefined, {
          place: [...place, key],
          names: [...names, isList && isRecord(own) && isName(own.name) ? own.name : name],
          schemas: below,
          kind: isRecord(value) && typeof value.kind === 'string' ? value.kind : spot.kind,
          units: below.find((one) => one['x-units'])?.['x-units'] ?? spot.units,
          description: below.find((one) => one.description)?.description ?? (isList ? spot.description : undefined),
        });
      });
    }
    const types = schemas.map(({ type }) => type);
    // What may be a name or an index refers to a spin, and is no quantity.
    if (types.includes('string') && types.includes('integer')) return [];
    const { numbers, unit } = quantityOf(value, spot.units !== undefined || types.some(Array.isArray));
    const last = names.findLastIndex((_, depth) => typeof place[depth] === 'string');
    return numbers.map((number, index) => {
      const within = numbers.length > 1 ? [index] : [];
      return {
        path: [...names, ...within].join('.'),
        place: [...place, ...within],
        group: [names.slice(0, last).join('.'), spot.kind].filter(Boolean).join(' · '),
        label: [...names.slice(last), ...within].join('.'),
        value: number,
        unit,
        isDefault: written === undefined,
        description: spot.description,
        limits: limitsOf(schemas, spot.units ?? []),
      };
    });
  };
  return walk(job, filled, { place: [], names: [], schemas: [schema] });
}

const isName = (name: unknown): name is string => typeof name === 'string' && /^\p{L}[\p{L}\p{N}_-]*$/u.test(name);
