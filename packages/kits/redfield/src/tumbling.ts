/** Free rotational diffusion of a rigid body (Woessner 1962). */
import { JobError, type JobPath, type Vector, type Vocabulary } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import { COMPONENTS, componentsOfRank, overlap, times, type Flat } from './tensors.js';

export function diffusionKeys(words: Vocabulary) {
  return {
    correlationTime: words.principalValues('time', 'positive').optional().describe('τ about x, y and z'),
    diffusion: words.principalValues('rate', 'positive').optional().describe('In place of τ: R = 1/(6τ)'),
  };
}

export function diffusionRates(
  { correlationTime: times, diffusion }: { correlationTime?: Vector; diffusion?: Vector },
  path: JobPath,
): Vector {
  if (times && diffusion) throw new JobError([...path, 'diffusion'], 'give correlationTime or diffusion, not both');
  const rates = times ? ([1 / (6 * times[0]), 1 / (6 * times[1]), 1 / (6 * times[2])] as const) : diffusion;
  if (!rates) throw new JobError(path, 'needs correlationTime (such as "3 ns") or diffusion (such as "1e8 1/s")');
  return rates;
}

/**
 * The modes of free diffusion at one rank: those of −Σ R_i·G_i², where G_i turns a tensor about axis i.
 * Each `vector` holds components of that rank in the frame of the diffusion tensor.
 */
export function tumblingModes(rates: Vector, rank: number): { rate: number; vector: number[] }[] {
  const slope = (axis: number, tensor: Flat): Flat => {
    const [left, right] = [times(COMPONENTS[5 + axis], tensor), times(tensor, COMPONENTS[5 + axis])];
    return left.map((value, i) => Math.SQRT2 * (value - right[i]));
  };
  const units = componentsOfRank(rank).map((component) => COMPONENTS[component]);
  const entries = units.flatMap((a) =>
    units.map((b) => rates.reduce((sum, rate, axis) => sum + rate * overlap(slope(axis, a), slope(axis, b)), 0)),
  );
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(
    realMatrix(units.length, units.length, Float64Array.from(entries)),
  );
  return Array.from(values, (rate, k) => ({ rate, vector: units.map((_, e) => vectors.data[e * units.length + k]) }));
}
