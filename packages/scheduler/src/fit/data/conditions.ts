import { JobError, readAxis, unitScale, type Conditions, type Job } from '@spindrift/core';
import { amountsOf } from '../../study/amount.js';
import { valueAt } from '../../study/paths.js';
import type { DataSettings } from '../../study/schema.js';

/** The temperature and the bias of a set's job, which pick its sweeps from a file of many. */
export function conditionsOf(main: Job, settings: DataSettings): Conditions {
  const valuesOf = (path: string[], kind: 'temperature' | 'field', fallback?: number): number[] | undefined => {
    const written = valueAt(settings, path) ?? valueAt(main, path) ?? fallback;
    const read = (one: unknown): number[] =>
      typeof one === 'string' || typeof one === 'number'
        ? amountsOf(one, []).map(({ value, unit }) => value && value * unitScale(unit, kind))
        : [];
    try {
      return [...readAxis(written, read)];
    } catch (error) {
      // The task refuses a wrong value, with a better message.
      if (error instanceof JobError) return undefined;
      throw error;
    }
  };
  return {
    temperature: valuesOf(['system', 'temperature'], 'temperature')?.[0],
    bias: valuesOf(['experiment', 'bias'], 'field', 0),
  };
}
