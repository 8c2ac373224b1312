/** What the three solvers of the task accept, so that each can point to the others. */
import { JobError, type JobPath } from '@spindrift/core';

export type QuenchSolver = 'trotter' | 'bbgky' | 'weiss-field';

const ACCEPTED = {
  'a spin above 1/2': ['trotter'],
  'a term that is no field or pair tensor': ['trotter'],
  groundOf: ['trotter'],
  'a state from a file': ['trotter'],
  entanglement: ['trotter'],
  'a mixed site (?)': ['trotter', 'bbgky'],
  dissipation: ['trotter', 'bbgky'],
  loschmidt: ['trotter', 'weiss-field'],
} as const;

/** Refuses a feature that the solver lacks, and names those that have it. */
export function demand(solver: QuenchSolver, feature: keyof typeof ACCEPTED, path: JobPath): void {
  const able: readonly QuenchSolver[] = ACCEPTED[feature];
  if (!able.includes(solver))
    throw new JobError(path, `${solver} cannot treat ${feature}; use the solver ${able.join(' or ')}`);
}

const OWN_OPTIONS: Record<QuenchSolver, readonly string[]> = {
  trotter: ['tolerance', 'order', 'method'],
  bbgky: ['tolerance', 'correlationOrder', 'sampling', 'exhaustive'],
  'weiss-field': ['weissField', 'noise', 'block', 'iterations', 'fieldSamples', 'breakdown'],
};

/** For a task's `ignoredOptions`. */
export function optionsOfOthers(solver: QuenchSolver): string[] {
  return [...new Set(Object.values(OWN_OPTIONS).flat())].filter((key) => !OWN_OPTIONS[solver].includes(key));
}
