import { JobError, type JobPath } from '@spindrift/core';
import { collectTerms, type WignerSeries, type WignerTerm } from '@spindrift/numerics';
import { z } from 'zod';

const HIGHEST_RANK = 10;
const LARGEST_COEFFICIENT = 200;

export function potentialSchema() {
  const coefficient = z.number().min(-LARGEST_COEFFICIENT).max(LARGEST_COEFFICIENT);
  const term = z.strictObject({
    L: z.int().min(0).max(HIGHEST_RANK),
    M: z.int(),
    K: z.int(),
    lambda: z.union([coefficient, z.array(coefficient).length(2)]).describe('In units of kT: a number or [re, im]'),
  });
  return z.array(term).max(500).describe('−U/kT = Σ λ·D^L_MK. List K > 0, or K = 0 with M ≥ 0; partners are added');
}

export type PotentialTerms = z.output<ReturnType<typeof potentialSchema>>;

/** W = −U/kT without its constant, made real by the partners λ^L_{−M,−K} = (−1)^{M−K}·λ*. */
export function orderingPotential(terms: PotentialTerms, path: JobPath): WignerSeries {
  const series = terms.flatMap(({ L, M, K, lambda }, index): WignerTerm[] => {
    const refuse = (key: string, reason: string): never => {
      throw new JobError([...path, index, key], reason);
    };
    const [re, im] = typeof lambda === 'number' ? [lambda, 0] : lambda;
    if (Math.abs(M) > L) refuse('M', `|M| cannot exceed L, which is ${L}`);
    if (Math.abs(K) > L) refuse('K', `|K| cannot exceed L, which is ${L}`);
    if (K < 0) refuse('K', 'cannot be negative; list the term with −M and −K, which brings this one with it');
    if (K === 0 && M < 0) refuse('M', 'cannot be negative at K = 0; list the term with −M, which brings this one');
    if (M === 0 && K === 0 && im !== 0) refuse('lambda', 'must be real at M = K = 0, since the potential is real');
    if (L === 0) return [];
    const sign = (M - K) % 2 === 0 ? 1 : -1;
    const partner = { L, M: 0 - M, K: 0 - K, re: sign * re, im: -sign * im };
    return M === 0 && K === 0 ? [{ L, M, K, re, im }] : [{ L, M, K, re, im }, partner];
  });
  return collectTerms(series);
}
