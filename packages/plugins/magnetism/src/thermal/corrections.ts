/** What a sample has besides its molecules. */
import { directionsOf } from '@spindrift/magnetic-response';
import { ladderSums } from '../methods/ladders.js';
import type { Part, ThermalProblem } from './problem.js';
import type { Sums } from './request.js';

/** For each field, the sums of a component's impurity, with dM/dB. Nothing if it has none. */
export function impuritySums(
  { fields, temperatures, direction, staticField, options }: ThermalProblem,
  { impurity }: Part,
): Sums[] | undefined {
  if (!impurity?.fraction) return undefined;
  const ladder = { spin: impurity.spin, g: 2, energies: Float64Array.of(0), shares: [] };
  const directions =
    direction || !staticField
      ? [{ along: direction ?? ([0, 0, 1] as const), weight: 1 }]
      : directionsOf(options.grid ?? { kind: 'lebedev', size: 41, region: 'sphere' });
  return ladderSums(
    [ladder],
    { centres: [] },
    { temperatures, wantsMoment: true, slopes: 'along' },
    staticField,
  )(directions, [...fields]);
}

export function withImpurity({ impurity }: Part, own: number, other = 0): number {
  const fraction = impurity?.fraction ?? 0;
  return (1 - fraction) * own + fraction * other;
}

/** In units of R. Its entropy is this over the exponent. */
export function latticeHeatCapacity({ debye }: Part, temperature: number): number {
  return debye ? 234 * (temperature / debye.temperature) ** debye.exponent : 0;
}

/** [field, temperature], summed over the components with their weights. `valueOf` is asked once for each component. */
export function overComponents(
  { parts, fields, temperatures }: ThermalProblem,
  valueOf: (part: Part, index: number) => (field: number, temperature: number) => number,
): Float64Array {
  const values = new Float64Array(fields.length * temperatures.length);
  for (const [index, part] of parts.entries()) {
    const value = valueOf(part, index);
    for (let f = 0, at = 0; f < fields.length; f++)
      for (let t = 0; t < temperatures.length; t++) values[at++] += part.weight * value(f, t);
  }
  return values;
}
