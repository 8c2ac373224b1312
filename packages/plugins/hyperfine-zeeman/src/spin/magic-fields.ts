/** The fields at which the frequency of a component is stationary. */
import { range } from '@spindrift/numerics';
import type { Block } from './effective.js';
import { orderOf, solveAt, type Solution } from './scan.js';

export interface MagicField {
  readonly field: number;
  readonly offset: number;
  /** The places of its two states within their levels, at that field. */
  readonly upper: number;
  readonly lower: number;
}

export const SEARCH_POINTS = 200;
/** In kHz/mT: a component whose slope never exceeds this has no field dependence to speak of. */
const FLAT = 1e-6;

/** `solutions` are those of the upper and the lower level at the rising `fields`. `widest` is the largest |ΔM_F| that has strength. */
export function magicFields(
  levels: readonly (readonly Block[])[],
  solutions: readonly Solution[][][],
  fields: readonly number[],
  widest: number,
): MagicField[] {
  // Within one M_F the states do not cross, so each can be followed by its place.
  const [uppers, lowers] = levels.map((blocks, k) =>
    blocks.flatMap(({ M }, block) => solutions[k][0][block].shifts.map((_, state) => ({ block, state, M }))),
  );
  const isSame = levels[0][0].level === levels[1][0].level;
  const found = uppers.flatMap((upper, u) =>
    lowers.flatMap((lower, l) => {
      if (Math.abs(upper.M - lower.M) > widest || (isSame && u <= l)) return [];
      const pair = [upper, lower];
      const slopeOf = (at: (k: number) => Solution): number => at(0).slopes[upper.state] - at(1).slopes[lower.state];
      const slopes = fields.map((_, f) => slopeOf((k) => solutions[k][f][pair[k].block]));
      if (slopes.every((slope) => Math.abs(slope) < FLAT)) return [];
      const roots = range(fields.length).flatMap((f) => {
        if (fields[f] === 0 && Math.abs(slopes[f]) < FLAT) return [0];
        const isBeside = [f, f + 1].some((k) => fields[k] === 0 && Math.abs(slopes[k]) < FLAT);
        if (isBeside || !(slopes[f] * slopes[f + 1] < 0)) return [];
        let [low, high] = [fields[f], fields[f + 1]];
        for (let step = 0; step < 30; step++) {
          const middle = (low + high) / 2;
          if (slopeOf((k) => solveAt(levels[k][pair[k].block], middle)) * slopes[f] > 0) low = middle;
          else high = middle;
        }
        return [(low + high) / 2];
      });
      return roots.map((field) => {
        const orders = levels.map((blocks) => orderOf(blocks.map((block) => solveAt(block, field))));
        const [a, b] = orders.map((order, k) =>
          order.findIndex(({ block, state }) => block === pair[k].block && state === pair[k].state),
        );
        const [high, low] = isSame && a < b ? [b, a] : [a, b];
        return { field, offset: orders[0][high].shift - orders[1][low].shift, upper: high, lower: low };
      });
    }),
  );
  return found.sort((a, b) => a.field - b.field);
}
