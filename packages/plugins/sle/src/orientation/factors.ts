import type { WignerSeries } from '@spindrift/numerics';
import type { Body } from '../dynamics.js';
import { RHOMBIC } from './body-basis.js';
import { bodySeries, CONSTANT, type BodyFunction } from './body-function.js';

/** All the body functions of a problem: those of the motion, and some others. */
export function bodyFactors(
  { rates, potential }: Body,
  drift: WignerSeries,
  others: readonly BodyFunction[],
): BodyFunction[] {
  const ofMotion = [potential, drift].flatMap((series) => bodySeries(series).map(({ f }) => f));
  const all = [...(rates[0] === rates[1] ? [] : [RHOMBIC]), CONSTANT, ...ofMotion, ...others];
  return [...new Set(all)].sort((a, b) => a - b);
}
