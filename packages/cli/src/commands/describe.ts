import type { JsonSchema, Task } from '@spindrift/core';
import { twoColumns } from '../columns.js';
import { engineOf } from '../engine.js';
import { isRecord } from '../job.js';
import { solverNamed, tasksOf } from '../solvers.js';

type Row = readonly [string, string];

const TYPES: Record<string, string> = { string: 'text', integer: 'whole number', boolean: 'true or false' };
const BOUNDS = { minimum: '≥', exclusiveMinimum: '>', maximum: '≤', exclusiveMaximum: '<' };

const branchesOf = (schema: JsonSchema): JsonSchema[] =>
  schema['x-shape'] === undefined ? ((schema.oneOf ?? schema.anyOf)?.flatMap(branchesOf) ?? [schema]) : [schema];
const itemsOf = ({ items }: JsonSchema): JsonSchema | undefined => (isRecord(items) ? items : undefined);

/** What may be written, in a few words. */
function formOf(schema: JsonSchema): string {
  const single = (branch: JsonSchema): string => {
    const { type, 'x-shape': shape, 'x-units': units = [] } = branch;
    if (shape) return units.length > 0 ? `${shape} in ${units.join(', ')}` : shape.replace('scalar', 'number');
    if (branch.enum ?? 'const' in branch) return (branch.enum ?? [branch.const]).map(String).join(' | ');
    if (type === 'object') return 'keys';
    const items = itemsOf(branch);
    if (type === 'array') return items && formOf(items) !== 'keys' ? `list of ${formOf(items)}` : 'list';
    const bounds = Object.entries(BOUNDS).flatMap(([key, sign]) =>
      Math.abs(Number(branch[key])) < Number.MAX_SAFE_INTEGER ? `${sign} ${Number(branch[key])}` : [],
    );
    const names = [type ?? []].flat().map((name) => TYPES[name] ?? name);
    return `${names.join(' | ')} ${bounds.join(', ')}`.trim();
  };
  return [...new Set(branchesOf(schema).map(single))].join(' | ');
}

/** `seen` says where each block of keys was first listed, so that components and further tasks need not repeat it. */
function keyRows(schema: JsonSchema, indent: string, path: string, seen: Map<string, string>): Row[] {
  const objects = branchesOf(schema)
    .flatMap((branch) => branchesOf(itemsOf(branch) ?? branch))
    .filter((branch) => branch.properties && branch['x-shape'] === undefined);
  const text = JSON.stringify(objects.map(({ properties }) => properties));
  if (objects.length > 0 && seen.has(text)) return [[`${indent}…`, `as in ${seen.get(text)}`]];
  seen.set(text, path);
  return objects.flatMap(({ properties = {}, required = [], description = '' }) => {
    const tag = objects.length > 1 ? Object.keys(properties).find((key) => 'const' in properties[key]) : undefined;
    const inner = tag === undefined ? indent : `${indent}  `;
    const rows = Object.entries(properties).flatMap(([key, about]): Row[] => {
      if (key === tag) return [];
      const preset = JSON.stringify(about.default);
      const facts = [
        formOf(about).replace(/^keys$/, ''),
        required.includes(key) ? 'required' : '',
        preset === undefined || preset === '{}' ? '' : `default ${preset}`,
      ].filter(Boolean);
      const words = [about.description, facts.length > 0 && `[${facts.join('; ')}]`].filter(Boolean).join(' ');
      return [
        [inner + key, words],
        ...keyRows(about, `${inner}  `, path.endsWith(':') ? `${path} ${key}` : `${path}.${key}`, seen),
      ];
    });
    return tag === undefined ? rows : [[`${indent}${tag}: ${String(properties[tag].const)}`, description], ...rows];
  });
}

function describeTask(name: string, { summary, outputs, attachments = {} }: Task, keys: readonly Row[]): string {
  const variables = Object.entries(outputs).map(([variable, { dims, unit, description, optional }]): Row => [
    `  ${variable}${dims.length > 0 ? `[${dims.join(', ')}]` : ''}`,
    `${description}${unit === '1' ? '' : ` [${unit}]`}${optional ? ' (only for some jobs)' : ''}`,
  ]);
  const files = Object.entries(attachments).map(([ending, about]): Row => [`  ${ending}`, about]);
  return [
    `Task ${name}: ${summary}`,
    `Keys\n${twoColumns(keys)}`,
    `Outputs\n${twoColumns(variables)}`,
    ...(files.length > 0 ? [`Attached files\n${twoColumns(files)}`] : []),
  ].join('\n\n');
}

export default async function describe(name: string, taskName: string | undefined): Promise<void> {
  const solver = await solverNamed(name);
  const engine = engineOf([solver]);
  const seen = new Map<string, string>();
  const tasks = tasksOf(solver, taskName).map(([key, task]) =>
    describeTask(key, task, keyRows(engine.schema(name, key), '  ', `${key}:`, seen)),
  );
  const citations = solver.citations?.length ? [`Cite\n${solver.citations.map((line) => `  ${line}`).join('\n')}`] : [];
  console.log([`${name} ${solver.version}: ${solver.summary}`, ...tasks, ...citations].join('\n\n'));
}
