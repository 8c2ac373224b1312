import type { Job } from '@spindrift/core';
import { startsWith } from '../study/paths.js';
import type { DataSettings } from '../study/schema.js';
import type { Wiring } from './model.js';
import type { PosedSet } from './set-job.js';
import { componentsOf, templateOf, templateOfSet, type Template } from './template.js';
import type { Target } from './variation.js';

/** Sets that compare different variables of one job share its runs. */
export function wire(
  main: Job,
  data: readonly DataSettings[],
  posed: readonly PosedSet[],
  targets: readonly Target[],
): Omit<Wiring, 'valuesAt'> {
  const templates: Wiring['templates'][number][] = [];
  const indices = new Map<string, number>();
  const add = (template: Template, responds: boolean): number => {
    const key = JSON.stringify([template, responds]);
    if (!indices.has(key)) indices.set(key, templates.push({ ...template, responds }) - 1);
    return indices.get(key) as number;
  };
  const sets = data.map((settings, k) => {
    const whole = templateOfSet(main, settings, k, posed[k], targets);
    const parts = settings.scale === 'each' ? componentsOf(whole, ['fit', 'data', k, 'scale']) : [whole];
    const prefix = ['fit', 'data', k, 'from'];
    const source =
      settings.from &&
      templateOf({ solver: whole.job.solver, ...settings.from }, targets, (path) =>
        startsWith(path, prefix) ? path.slice(prefix.length) : undefined,
      );
    return {
      models: parts.map((part) => add(part, 'linearResponse' in posed[k].task)),
      source: source?.slots.length ? add(source, false) : undefined,
    };
  });
  return { templates, sets };
}
