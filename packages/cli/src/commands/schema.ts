import type { JsonSchema, Task } from '@spindrift/core';
import { engineOf } from '../engine.js';
import { isRecord } from '../job.js';
import { allSolvers, solverNamed, tasksOf } from '../solvers.js';

const LONGEST_INLINE = 400;
const BLOCKS = ['system', 'experiment', 'options'];

const when = (key: string, value: string, then: JsonSchema): JsonSchema => ({
  if: { properties: { [key]: { const: value } }, required: [key] },
  then,
});

/** The data of a fit, or a sweep, may supply keys that the task requires. */
function taskSchema({ properties = {}, required }: JsonSchema, task: Task): JsonSchema {
  const extra: Record<string, Record<string, JsonSchema>> = {
    system: { units: { enum: task.naturalUnits ? ['laboratory', 'natural'] : ['laboratory'] } },
    options: Object.fromEntries((task.ignoredOptions ?? []).map((key) => [key, { description: 'Ignored here' }])),
  };
  const blocks = (change: (block: JsonSchema, name: string) => JsonSchema): Record<string, JsonSchema> =>
    Object.fromEntries(Object.entries(properties).map(([name, block]) => [name, change(block, name)]));
  return {
    properties: blocks((block, name) => ({
      ...block,
      // A block that holds only comments is null.
      type: ['object', 'null'],
      properties: { ...block.properties, ...extra[name] },
      required: undefined,
    })),
    if: { anyOf: [{ required: ['fit'] }, { required: ['sweep'] }] },
    else: { required, properties: blocks((block) => ({ required: block.required })) },
  };
}

/** Spins and terms recur in every task, so a long schema of a key is written once and referred to. */
function sharing(definitions: Map<string, string>, value: unknown, isKey = false): unknown {
  if (Array.isArray(value)) return value.map((entry) => sharing(definitions, entry));
  if (!isRecord(value)) return value;
  const below = (keyword: string, entry: unknown): unknown =>
    keyword === 'properties' && isRecord(entry)
      ? Object.fromEntries(Object.entries(entry).map(([key, about]) => [key, sharing(definitions, about, true)]))
      : sharing(definitions, entry);
  const shared = Object.fromEntries(Object.entries(value).map(([keyword, entry]) => [keyword, below(keyword, entry)]));
  const text = JSON.stringify(shared);
  if (!isKey || text.length < LONGEST_INLINE) return shared;
  if (!definitions.has(text)) definitions.set(text, `key${definitions.size}`);
  return { $ref: `#/definitions/${definitions.get(text)}` };
}

export default async function schema(name: string | undefined, taskName: string | undefined): Promise<void> {
  const solvers = name === undefined ? await allSolvers() : [await solverNamed(name)];
  const engine = engineOf(solvers);
  const bySolver = solvers.map((solver) => {
    const tasks = tasksOf(solver, taskName);
    return when('solver', solver.name, {
      properties: { task: { enum: tasks.map(([key]) => key) } },
      allOf: tasks.map(([key, task]) => when('task', key, taskSchema(engine.schema(solver.name, key), task))),
    });
  });
  const job: JsonSchema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Spindrift job',
    type: 'object',
    properties: {
      $schema: { type: 'string' },
      solver: { description: 'Which plugin', ...(solvers.length > 0 && { enum: solvers.map(({ name }) => name) }) },
      task: { description: 'What to compute', type: 'string' },
      ...Object.fromEntries(BLOCKS.map((block) => [block, {}])),
      ...engine.schema().properties,
    },
    required: ['solver', 'task'],
    additionalProperties: false,
  };
  const names = new Map<string, string>();
  const allOf = solvers.length > 0 ? sharing(names, bySolver) : undefined;
  const definitions = Object.fromEntries([...names].map(([text, key]) => [key, JSON.parse(text) as unknown]));
  console.log(JSON.stringify({ ...job, allOf, definitions }, null, 2));
}
