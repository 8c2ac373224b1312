/** Turns what zod finds into the one message that helps most. */
import { z } from 'zod';
import { alternatives, JobError, nearest, quoted, suggest, type JobPath } from './error.js';
import { isRecord } from './shapes.js';

const TYPES: Record<string, string> = {
  object: 'keys and values',
  record: 'keys and values',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  number: 'a finite number',
  int: 'a whole number',
  boolean: 'true or false',
};

/** Words of the common vocabulary that no installed solver treats; they deserve better than "unknown key". */
const UNSUPPORTED: Record<string, string> = {
  lattice: 'lattices are not supported by this task; list the spins under "spins"',
};

const LATTICE_KEYS_OF_TERMS = ['shell', 'pairs', 'offset', 'sites', 'power', 'kac', 'matrix', 'weights'];

function choice(input: unknown, values: readonly unknown[]): string {
  const names = values.map(String);
  return typeof input === 'string' && values.every((value) => typeof value === 'string')
    ? `${quoted(input)} is not known; ${suggest(input, names)}`
    : `expected ${alternatives(names)}, but got ${quoted(input)}`;
}

function unknownKey(key: string, known: readonly string[]): string {
  if (Object.hasOwn(UNSUPPORTED, key)) return UNSUPPORTED[key];
  if (known.includes('kind') && LATTICE_KEYS_OF_TERMS.includes(key))
    return 'is a key of terms on a lattice, which this task does not take; name the spins with "between" or "site"';
  return `unknown key; ${suggest(key, known)}`;
}

/** What a schema takes, in a few words. */
function formOf(schema: unknown, type?: string): string {
  if (schema instanceof z.ZodObject) return `{${Object.keys(schema.shape).join(', ')}}`;
  if (schema instanceof z.ZodLiteral) return [...schema.values].join(', ');
  if (schema instanceof z.ZodEnum) return schema.options.join(', ');
  if (schema instanceof z.ZodUnion) return alternatives(schema.options.map((option) => formOf(option)));
  if (schema instanceof z.ZodPipe) return formOf(schema.in);
  type ??= schema instanceof z.ZodType ? schema.type : undefined;
  return TYPES[type ?? ''] ?? 'a value';
}

/** The fixed words among what a schema takes. */
function wordsOf(schema: unknown): string[] {
  if (schema instanceof z.ZodLiteral) return [...schema.values].filter((value) => typeof value === 'string');
  if (schema instanceof z.ZodEnum) return schema.options.map(String);
  return schema instanceof z.ZodUnion ? schema.options.flatMap(wordsOf) : [];
}

function message(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return unknownKey(issue.keys[0], issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : []);
    case 'invalid_type':
      return `expected ${formOf(issue.inst, issue.expected)}, but got ${quoted(issue.input)}`;
    case 'invalid_value':
      return choice(issue.input, issue.values);
    case 'too_small':
    case 'too_big': {
      const [bound, words] =
        issue.code === 'too_small' ? [issue.minimum, ['above', 'at least']] : [issue.maximum, ['below', 'at most']];
      if (Array.isArray(issue.input))
        return `takes ${issue.exact ? 'exactly' : words[1]} ${bound} ${bound === 1 ? 'entry' : 'entries'}, but has ${issue.input.length}`;
      return issue.origin === 'string'
        ? undefined
        : `must be ${words[Number(issue.inclusive)]} ${bound}, but is ${quoted(issue.input)}`;
    }
    case 'not_multiple_of':
      return `must be a multiple of ${issue.divisor}, but is ${quoted(issue.input)}`;
    case 'invalid_union': {
      if (!(issue.inst instanceof z.ZodDiscriminatedUnion) || !isRecord(issue.input)) {
        const meant = typeof issue.input === 'string' ? nearest(issue.input, wordsOf(issue.inst)) : undefined;
        return meant === undefined
          ? `expected ${formOf(issue.inst)}, but got ${quoted(issue.input)}`
          : choice(issue.input, [meant]);
      }
      const key = issue.inst.def.discriminator;
      return choice(issue.input[key], [...issue.inst._zod.propValues[key]]);
    }
    default:
      return undefined;
  }
}

function valueAt(root: unknown, path: JobPath): unknown {
  return path.reduce<unknown>((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], root);
}

function explain(issues: readonly z.core.$ZodIssue[], root: unknown, base: JobPath): JobError {
  // A misspelt key is also a missing one, and the spelling is the news. An outer one may explain the inner ones.
  const unknown = issues.filter(({ code }) => code === 'unrecognized_keys');
  const issue = unknown.toSorted((a, b) => a.path.length - b.path.length).at(0) ?? issues[0];
  const path = [...base, ...(issue.path as JobPath)];
  if (issue.code === 'unrecognized_keys') return new JobError([...path, issue.keys[0]], issue.message);
  if (issue.code === 'invalid_union' && issue.discriminator !== undefined && valueAt(root, path) === undefined) {
    const parent = path.slice(0, -1);
    const misspelt = nearest(issue.discriminator, Object.keys(valueAt(root, parent) ?? {}));
    if (misspelt !== undefined && misspelt !== issue.discriminator)
      return new JobError([...parent, misspelt], `unknown key; did you mean ${issue.discriminator}?`);
  }
  if (valueAt(root, path) === undefined && !issue.message.startsWith('is missing')) {
    const hint = /^expected (.*), but got nothing$/.exec(issue.message);
    return new JobError(path, hint ? `is missing; give ${hint[1]}` : 'is missing');
  }
  if (issue.code === 'invalid_union' && issue.errors.length > 0) {
    const wrongForm = ({ code, path }: z.core.$ZodIssue): boolean =>
      path.length === 0 && /^invalid_(type|value)$/.test(code);
    const meant = issue.errors.find((branch) => !branch.some(wrongForm));
    if (meant) return explain(meant, root, path);
  }
  return new JobError(path, issue.message);
}

/** Parses, or throws a `JobError`. */
export function parseOrExplain<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  path: JobPath = [],
): z.output<Schema> {
  const parsed = schema.safeParse(input, { error: message });
  if (parsed.success) return parsed.data;
  const error = explain(parsed.error.issues, input, []);
  throw new JobError([...path, ...error.path], error.reason);
}
