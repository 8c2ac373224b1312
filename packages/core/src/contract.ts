import { isRecord } from './job/shapes.js';
import type { Solver } from './solver.js';

/** Rises only when a plugin written for it could not work in an earlier engine. */
const CONTRACT = 1;
const TASK_METHODS = ['input', 'prepare', 'estimate', 'run'];
/** The lists of a plugin, and the key that names each entry. */
const PARTS = { terms: 'kind', propagators: 'name', readers: 'name', formats: 'ending' };

/** Refuses, by name, a plugin that is written for another contract or lacks a part of this one. */
export function checkPlugin(plugin: unknown): asserts plugin is Solver {
  if (!isRecord(plugin) || typeof plugin.name !== 'string')
    throw new TypeError('a plugin must be what defineSolver returns, which is the default export of its package');
  const { name, contract = 1, tasks } = plugin;
  if (contract !== CONTRACT) {
    const versions = `contract ${JSON.stringify(contract)}, and this Spindrift has contract ${CONTRACT}`;
    throw new TypeError(`${name} is built against ${versions}; update the older of the two`);
  }
  if (!isRecord(tasks)) throw new TypeError(`${name} has no "tasks"`);
  for (const [key, task] of Object.entries(tasks)) {
    const missing = TASK_METHODS.find((method) => !isRecord(task) || typeof task[method] !== 'function');
    if (missing) throw new TypeError(`the task ${key} of ${name} has no function "${missing}"`);
  }
  for (const [list, key] of Object.entries(PARTS)) {
    const parts = plugin[list] ?? [];
    if (!Array.isArray(parts) || !parts.every((part) => isRecord(part) && typeof part[key] === 'string'))
      throw new TypeError(`"${list}" of ${name} must be a list whose entries each have a "${key}"`);
  }
}
