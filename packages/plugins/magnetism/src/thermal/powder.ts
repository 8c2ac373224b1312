/** Averages over directions, on grids that grow until each field has converged. */
import { vectorOf } from '@spindrift/core';
import { orientationGrid, type GridSpec } from '@spindrift/numerics';
import type { Context } from '../context.js';
import type { Symmetry } from '../system/symmetry.js';
import type { Direction, Evaluate, Sums } from './request.js';

type Rule = Pick<GridSpec, 'kind' | 'size'>;

const rules = (kind: Rule['kind'], sizes: number[]): Rule[] => sizes.map((size) => ({ kind, size }));
const SPHERICAL = [...rules('lebedev', [3, 7, 11, 17, 23, 31, 41, 53, 71, 95, 131]), ...rules('gauss', [64, 96])];
const AXIAL = rules('gauss', [2, 3, 5, 8, 12, 18, 27, 40, 60, 90, 135, 200]);

export function directionsOf(spec: GridSpec): Direction[] {
  const { directions, weights } = orientationGrid(spec);
  return Array.from(weights, (weight, d) => ({ along: vectorOf((i) => directions[3 * d + i]), weight }));
}

export interface Averaged {
  readonly sums: Sums[];
  /** The largest relative change on the last refinement. */
  readonly error: number;
}

/** `change` gives the relative difference of two results at one field. */
export async function powderAverage(
  {
    evaluate,
    fields,
    symmetry,
    tolerance,
    key,
  }: {
    evaluate: Evaluate;
    fields: readonly number[];
    symmetry: Exclude<Symmetry, 'isotropic'>;
    tolerance: number;
    key: string;
  },
  change: (a: Sums, b: Sums, field: number) => number,
  context: Context,
): Promise<Averaged> {
  const sums: Sums[] = [];
  const run = (rule: Rule, which: readonly number[]): Promise<Sums[]> =>
    evaluate(
      directionsOf({ ...rule, region: symmetry }),
      which.map((f) => fields[f]),
    );
  const held = context.recall<{ rules: Rule[]; error: number }>(key);
  if (held?.rules.length === fields.length) {
    const names = held.rules.map((rule) => JSON.stringify(rule));
    for (const name of new Set(names)) {
      const which = [...fields.keys()].filter((f) => names[f] === name);
      (await run(held.rules[which[0]], which)).forEach((result, k) => (sums[which[k]] = result));
    }
    return { sums, error: held.error };
  }

  const [used, errors] = [new Array<Rule>(), fields.map(() => Infinity)];
  let open = [...fields.keys()];
  for (const rule of symmetry === 'meridian' ? AXIAL : SPHERICAL) {
    const results = await run(rule, open);
    open = open.filter((f, k) => {
      const before = errors[f];
      // At zero field every quantity is at most quadratic in the direction.
      errors[f] = fields[f] === 0 ? 0 : sums[f] ? change(results[k], sums[f], f) : Infinity;
      [sums[f], used[f]] = [results[k], rule];
      // Two poor grids may agree by chance.
      return errors[f] > (before <= 100 * tolerance ? tolerance : tolerance / 30);
    });
    if (open.length === 0) break;
  }
  const error = errors.reduce((a, b) => Math.max(a, b));
  if (error > tolerance)
    context.warn(
      `the powder average has not converged: on the finest grid it still changes by ${error.toPrecision(2)}, at ${fields[errors.indexOf(error)]} T`,
    );
  // A fit compares choices to see whether they have changed, so the error is only an order of magnitude.
  context.remember(key, {
    rules: used,
    error: Math.max(error > tolerance ? 10 ** Math.ceil(Math.log10(error)) : 0, tolerance),
  });
  return { sums, error };
}
