import { JobError, quoted, suggest } from '../job/error.js';
import { chebyshevPropagator } from './chebyshev.js';
import { exactPropagator } from './exact.js';
import { krylovPropagator } from './krylov.js';
import type { Propagator } from './propagator.js';

export const BUILT_IN_PROPAGATORS: readonly Propagator[] = [exactPropagator, krylovPropagator, chebyshevPropagator];

export function propagatorNamed(name: string, propagators: readonly Propagator[]): Propagator {
  const propagator = propagators.find((candidate) => candidate.name === name);
  if (propagator) return propagator;
  const names = propagators.map((known) => known.name);
  throw new JobError(['options', 'method'], `there is no propagator ${quoted(name)}; ${suggest(name, names)}`);
}
