import { z } from 'zod';
import type { JobPath } from './error.js';

/** The schema of `system.components`: each entry has a `weight`, and may replace the given keys. */
export function componentsSchema<Keys extends z.ZodRawShape>(keys: Keys) {
  const weight = z.number().nonnegative().default(1).describe('Its amount, used as given');
  return z
    .array(z.strictObject({ weight, ...keys }))
    .min(1)
    .max(1000)
    .optional()
    .describe('A mixture: the keys of each entry replace those of the system');
}

export interface Component<Keys> {
  readonly weight: number;
  readonly keys: Keys;
  /** Where the job gives a key, or would have to give it. */
  pathOf(this: void, key: string): JobPath;
}

/** Each entry of `components` merged over the system; without any, the system itself. */
export function componentsOf<Entry extends { weight: number }>(
  system: Partial<Omit<Entry, 'weight'>> & { components?: Entry[] },
): Component<Partial<Omit<Entry, 'weight'>>>[] {
  if (!system.components) return [{ weight: 1, keys: system, pathOf: (key) => ['system', key] }];
  return system.components.map((entry, index) => ({
    weight: entry.weight,
    keys: { ...system, ...entry },
    pathOf: (key) => (key in system && !(key in entry) ? ['system', key] : ['system', 'components', index, key]),
  }));
}
