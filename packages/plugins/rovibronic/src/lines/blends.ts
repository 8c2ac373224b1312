/** Lines that were measured as one: `<line> | <line>`, each perhaps with a weight, as in `<line> *0.3`. */
import { JobError, quoted } from '@spindrift/core';
import { total } from '@spindrift/numerics';
import type { Named } from './kernels.js';
import { merged, type Line } from './line.js';

/** The shares add up to 1. */
export function partsOf({ name, index }: Named): (Named & { readonly share: number })[] {
  const parts = name.split(' | ').map((part) => part.split(/ \*(?=[\d.]\S*$)/));
  const weights = parts.map(([, weight = '1']) => Number(weight));
  const sum = total(weights);
  if (!(sum > 0 && sum < Infinity))
    throw new JobError(
      ['experiment', 'lines', index],
      `${quoted(name)} needs weights that are numbers, and not all zero`,
    );
  return parts.map(([own], i) => ({ name: own, index, share: weights[i] / sum }));
}

/** Intensities add. The position is the weighted mean, and so is its error, as if those of the parts went together. */
export function blended(parts: readonly (readonly [line: Line, share: number])[]): Line {
  const mean = (key: 'position' | 'error'): number => total(parts.map(([line, share]) => share * line[key]));
  const [sum] = merged(
    parts.map(([line]) => line),
    Infinity,
  );
  return { ...sum, position: mean('position'), error: mean('error') };
}
