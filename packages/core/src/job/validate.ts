import { z } from 'zod';
import type { Registry } from '../registry.js';
import type { Solver, Task } from '../solver.js';
import type { UnitSystem } from '../units/quantity.js';
import { alternatives, JobError, quoted, suggest } from './error.js';
import { parseOrExplain } from './explain.js';
import { plainCopy, type Job } from './job.js';
import { toJsonSchema, withDefaults, type JsonSchema } from './json-schema.js';
import { isRecord } from './shapes.js';
import { vocabulary } from './vocabulary.js';

export interface ValidJob {
  readonly solver: Solver;
  readonly task: Task;
  /** In internal units, for `task.prepare`. */
  readonly input: unknown;
  /** As the user wrote it, with every default filled in. */
  readonly job: Job;
  readonly warnings: readonly string[];
}

interface TaskSchema {
  zod: z.ZodType;
  uses: number;
  readonly json: JsonSchema;
}

/** A compiled schema is three times as fast, and compiling costs as much as this many validations. */
const USES_BEFORE_COMPILING = 100;

/** Checks jobs against the schemas of one registry's tasks, which it builds once. */
export class JobValidator {
  readonly #registry: Registry;
  readonly #schemas = new Map<string, TaskSchema>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** Describes `system`, `experiment` and `options` of a task. */
  jsonSchema(solver: string, task: string): JsonSchema {
    return this.#schema(solver, task, 'laboratory').json;
  }

  validate(written: unknown): ValidJob {
    let hasEmptyKeys = false;
    const copy = plainCopy(written, () => (hasEmptyKeys = true));
    if (!isRecord(copy))
      throw new JobError(
        [],
        `a job has the keys solver, task, system, experiment and options, but this is ${quoted(copy)}`,
      );
    const { solver: solverName, task: taskName, ...body } = copy;
    const keys = ['solver', 'task', 'system', 'experiment', 'options', 'fit', 'sweep'];
    const unknown = Object.keys(body).find((key) => !keys.includes(key));
    if (unknown !== undefined) throw new JobError([unknown], `unknown key; ${suggest(unknown, keys)}`);
    // These two are the scheduler's.
    for (const key of ['fit', 'sweep']) if (key in body) delete body[key];
    if (typeof solverName !== 'string') throw new JobError(['solver'], 'must name a solver, as in "solver: sle"');
    const solver = this.#registry.solver(solverName);
    if (typeof taskName !== 'string')
      throw new JobError(['task'], `must name a task: ${alternatives(Object.keys(solver.tasks))}`);
    const task = this.#registry.task(solverName, taskName);

    const units = takeUnits(body, solver, task);
    const warnings: string[] = [];
    for (const key of task.ignoredOptions ?? []) {
      if (!isRecord(body.options) || !(key in body.options)) continue;
      delete body.options[key];
      warnings.push(`options.${key} belongs to another solver of this task, and ${solver.name} ignores it`);
    }
    const schema = this.#schema(solverName, taskName, units);
    if (++schema.uses === USES_BEFORE_COMPILING) schema.zod = z.compile(schema.zod);
    // An empty key counts as left out, but must be known: YAML reads {g: 2,005} as g: 2 and an empty key.
    if (hasEmptyKeys) parseOrExplain(schema.zod, body);
    const given = hasEmptyKeys ? plainCopy(body) : body;
    const input = parseOrExplain(schema.zod, given);
    const filledJob = (): Job => {
      const job: Job = { solver: solverName, task: taskName, ...(withDefaults(schema.json, given) as object) };
      if (units === 'natural') job.system = { units, ...job.system };
      return job;
    };
    return {
      solver,
      task,
      input,
      warnings,
      get job() {
        return filledJob();
      },
    };
  }

  #schema(solver: string, task: string, units: UnitSystem): TaskSchema {
    const key = `${solver} ${task} ${units}`;
    let schema = this.#schemas.get(key);
    if (!schema) {
      const zod = this.#registry.task(solver, task).input(vocabulary(units, this.#registry.termKinds()));
      this.#schemas.set(key, (schema = { zod, json: toJsonSchema(zod), uses: 0 }));
    }
    return schema;
  }
}

/** Removes `system.units`, which decides how all else is read. */
function takeUnits({ system }: Record<string, unknown>, solver: Solver, task: Task): UnitSystem {
  if (!isRecord(system) || !('units' in system)) return 'laboratory';
  const { units = 'laboratory' } = system;
  delete system.units;
  if (units === 'laboratory' || (units === 'natural' && task.naturalUnits)) return units;
  throw new JobError(
    ['system', 'units'],
    units === 'natural'
      ? `${solver.name} does not work in natural units; give each quantity its unit`
      : `expected laboratory or natural, but got ${quoted(units)}`,
  );
}
