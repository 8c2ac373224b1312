/** Tries the values of `vary` and `tie` on the solvers' schemas, which alone know what a key takes. */
import { JobError, unitRatio } from '@spindrift/core';
import { amountOf, valueIn, write, type Written } from '../study/amount.js';
import type { Host } from '../study/study.js';
import type { PosedFit } from './solve.js';
import { jobOf } from './template.js';
import type { Target } from './variation.js';
import { startsWith } from '../study/paths.js';

export function probeValues(
  { settings, parameters, wiring }: PosedFit,
  targets: readonly Target[],
  { runner }: Host,
): void {
  /** Why these values are refused, and which target is at fault. */
  const faultOf = (values: readonly Written[], changed?: number): { error: JobError; target?: number } | undefined => {
    for (const template of wiring.templates) {
      if (changed !== undefined && !template.slots.some(({ target }) => target === changed)) continue;
      try {
        runner.validator.validate(jobOf(template, values));
      } catch (error) {
        if (!(error instanceof JobError)) throw error;
        const slot = template.slots.findLast(
          ({ path }) => startsWith(path, error.path) || startsWith(error.path, path),
        );
        return { error, target: slot?.target };
      }
    }
    return undefined;
  };

  const x = Float64Array.from(parameters, ({ start }) => start);
  const start = wiring.valuesAt(x);
  const fault = faultOf(start);
  if (fault)
    throw fault.target === undefined
      ? fault.error
      : new JobError(targets[fault.target].origin, `sets ${fault.error.message}`);

  for (const [i, { name, unit, scale, valueAt }] of parameters.entries()) {
    const { origin } = targets[i];
    if (!wiring.templates.some(({ slots }) => slots.some(({ target }) => target === i)) && settings.tie.length === 0)
      throw new JobError(
        [...origin, 'path'],
        `${name} reaches no data set: each has its own value there, or does not know the key`,
      );
    const nearby = [1, -1].map((sign) => valueAt(x[i] + sign * 1e-7 * scale));
    const refusalIn = (other: string): JobError | undefined => {
      const moved = (value: number): Written[] =>
        start.with(i, write({ value: valueIn({ value, unit }, other, origin, true), unit: other }));
      const first = faultOf(moved(nearby[0]), i);
      return first && faultOf(moved(nearby[1]), i) && first.error;
    };
    const stiff = refusalIn(unit);
    if (stiff) throw new JobError(origin, `${name} cannot be varied: ${stiff.message}`);
    for (const key of ['from', 'to'] as const) {
      const own = amountOf(settings.vary[i][key] ?? 0, origin).unit;
      const refusal = own !== '' && unitRatio(own, unit) === undefined && refusalIn(own);
      if (refusal) throw new JobError([...origin, key], `has the wrong unit: ${refusal.reason}`);
    }
  }
}
