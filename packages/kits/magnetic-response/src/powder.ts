/** Averages over directions, on grids that grow until each field has converged. */
import { applied, rotation, vectorOf, type Vector } from '@spindrift/core';
import { gaussLegendre, orientationGrid, type GridSpec } from '@spindrift/numerics';
import type { Context } from './context.js';
import { frameAlong } from './frames.js';

export interface Direction {
  readonly along: Vector;
  readonly weight: number;
}

type Sums = Float64Array;

/** A grid, or so many rings between a pole and its equator. */
type Rule = Pick<GridSpec, 'kind' | 'size'> | { readonly pole: Vector; readonly rings: number };

const rules = (kind: GridSpec['kind'], sizes: number[]): Rule[] => sizes.map((size) => ({ kind, size }));
const SPHERICAL = [...rules('lebedev', [3, 7, 11, 17, 23, 31, 41, 53, 71, 95, 131]), ...rules('gauss', [64, 96])];
const AXIAL = rules('gauss', [2, 3, 5, 8, 12, 18, 27, 40, 60, 90, 135, 200]);
const RINGS = [3, 4, 6, 8, 11, 15, 20, 28, 40, 56, 80, 112];

/**
 * An Ising ion's M has a kink at the equator of its axis, rounded by kT. Gauss nodes in cos θ from 0 to 1 crowd there, and
 * converge with a fifth of the directions of a Lebedev grid.
 */
function aboutPole(pole: Vector, rings: number): Direction[] {
  const { nodes, weights } = gaussLegendre(rings);
  const axes = rotation(frameAlong(pole));
  return Array.from(nodes).flatMap((node, ring) => {
    const z = (1 + node) / 2;
    const radius = Math.sqrt(1 - z * z);
    // Even, so that what is odd about the pole cancels.
    const count = 2 * Math.max(2, Math.ceil((radius * (rings + 1)) / 2));
    return Array.from({ length: count }, (_, k) => {
      const phi = (2 * Math.PI * k) / count + rings;
      return {
        along: applied(axes, [radius * Math.cos(phi), radius * Math.sin(phi), z]),
        weight: weights[ring] / (2 * count),
      };
    });
  });
}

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
    poleOf,
  }: {
    /** For each field, the weighted sum over the directions. */
    evaluate: (directions: readonly Direction[], fields: readonly number[]) => Promise<Sums[]>;
    fields: readonly number[];
    symmetry: NonNullable<GridSpec['region']>;
    tolerance: number;
    key: string;
    /** An axis about which the result is sharp. It needs a molecule that time reversal keeps. */
    poleOf?: () => Promise<Vector | undefined>;
  },
  change: (a: Sums, b: Sums, field: number) => number,
  context: Context,
): Promise<Averaged> {
  const sums: Sums[] = [];
  const run = (rule: Rule, which: readonly number[]): Promise<Sums[]> =>
    evaluate(
      'pole' in rule ? aboutPole(rule.pole, rule.rings) : directionsOf({ ...rule, region: symmetry }),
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
  const pole = await poleOf?.();
  for (const rule of pole ? RINGS.map((rings) => ({ pole, rings })) : symmetry === 'meridian' ? AXIAL : SPHERICAL) {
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
