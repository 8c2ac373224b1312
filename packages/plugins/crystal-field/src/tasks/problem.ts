/** What all tasks do first and last. */
import { defineKernel, JobError } from '@spindrift/core';
import type { Estimate, JobPath, PrepareContext, TaskContext } from '@spindrift/core';
import { hundTerm } from '@spindrift/ions';
import { BOLTZMANN, withChoices, type Context } from '@spindrift/magnetic-response';
import { magneticModel, THERMAL_WINDOW, type Model, type ModelRequest } from '../magnetic/model.js';
import { dimensionOf, NO_FIELD } from '../states/hamiltonian.js';
import { allEnergies, fromLowest, lowestStates } from '../states/lowest.js';
import type { MixtureKeys, Options } from '../system/schema.js';
import { partsOf, type Part, type Site } from '../system/site.js';

export interface Problem {
  readonly parts: readonly Part[];
  /** Of the first part. */
  readonly site: Site;
  readonly states?: number;
}

/** In kT: a higher state has less than 1e-5 of the population. */
const OUT_OF_REACH = 11.5;

export async function pose(
  { system, options }: { system: MixtureKeys; options: Options },
  context: PrepareContext,
  takesMolecularField = false,
): Promise<Problem> {
  const parts = await partsOf(system, options.basis, context);
  if (!takesMolecularField && parts.some(({ molecularField }) => molecularField !== 0))
    context.warn('system.molecularField acts only on the task susceptibility');
  return { parts, site: parts[0].site, states: options.states };
}

export const multipletSize = ({ l, n }: Site): number => 2 * hundTerm(l, n).J + 1;

export function refuseBeyond(site: Site, count: number, path: JobPath): void {
  if (count > dimensionOf(site))
    throw new JobError(path, `needs ${count} states, but the ${site.basis} basis has only ${dimensionOf(site)}`);
}

/** `count` states of each part, with `vectors` or without, `times` times; and `values` numbers in the result. */
export function estimateOf(
  { parts }: Problem,
  { count = 32, vectors = true, times = 1, fields = 0, values = 0 },
): Estimate {
  const size = Math.max(...parts.map(({ site }) => dimensionOf(site)));
  const isDense = count > size / 8;
  const bytes = isDense ? (vectors ? 110 : 16) * size ** 2 : 800 * size * count;
  const operations = isDense ? (vectors ? 16 : 3) * size ** 3 : 600 * size * count ** 2;
  return {
    bytes: bytes + 40 * values,
    operations: parts.length * (times * operations + 30 * fields * Math.min(size, 50) ** 3) + 10 * values,
    advice: 'limit the states with options.states, or use fewer points',
  };
}

/** How far the levels of the ground multiplet move when all states are taken in, and where the others begin. */
export const basisError = defineKernel({
  cpu(site: Site, { linearAlgebra: la }) {
    const reduced = fromLowest(allEnergies(site, NO_FIELD, la)).subarray(0, multipletSize(site));
    const { values, next } = lowestStates(
      { ...site, basis: 'full' },
      NO_FIELD,
      { count: reduced.length, error: 1e-3 },
      la,
    );
    const shifts = reduced.map((energy, i) => Math.abs(energy - (values[i] - values[0])));
    return {
      shift: Math.max(...shifts),
      span: reduced[reduced.length - 1],
      next: (values.at(reduced.length) ?? next) - values[0],
    };
  },
});

/** The context with a fit's frozen choices, after the warning that a reduced basis earns. */
export async function begin(
  { parts }: Problem,
  context: Omit<Context, 'recall' | 'remember'> & Pick<TaskContext, 'freeze' | 'frozen'>,
): Promise<Context> {
  // The runs of a Jacobian need no warning of their own.
  for (const { site } of context.frozen === undefined ? parts : []) {
    if (site.basis === 'full') continue;
    const name = site.basis.replace('-', ' ');
    if (!site.isComplete) {
      context.warn(`only the ${name} is used, and without free-ion parameters the error of that is unknown`);
      continue;
    }
    const [{ shift, span, next }] = await context.map(basisError, [site]);
    context.warn(
      `only the ${name} is used: in the full configuration the levels of Hund's multiplet, which span ${span.toFixed(1)} cm-1, move by up to ${shift.toFixed(1)} cm-1, and the next level lies near ${next.toFixed(0)} cm-1`,
    );
  }
  return withChoices(context);
}

/** For a job whose `options.states` may leave out occupied states. */
export function warnOfTruncation(firstLeftOut: number, temperature: number, { warn }: Context): void {
  if (firstLeftOut < OUT_OF_REACH * BOLTZMANN * temperature)
    warn(
      `options.states leaves out states that are occupied at ${temperature} K; without it, all within ${THERMAL_WINDOW} kT are kept`,
    );
}

/** One for each part. */
export async function modelsOf(
  { parts, states }: Problem,
  temperatures: Float64Array,
  fields: Pick<ModelRequest, 'staticField' | 'strongest'>,
  context: Context,
): Promise<Model[]> {
  const [coldest, hottest] = [
    temperatures.reduce((a, b) => Math.min(a, b)),
    temperatures.reduce((a, b) => Math.max(a, b)),
  ];
  const requests = parts.map(({ site }, c) => ({
    site,
    states,
    coldest,
    hottest,
    ...fields,
    frozen: context.recall<number[]>(`subspace ${c}`),
  }));
  return (await context.map(magneticModel, requests)).map(
    ({ energies, moments, isSettled, firstLeftOut, choices }, c) => {
      context.remember(`subspace ${c}`, choices);
      if (!isSettled) context.warn('the space of states has not converged to 1e-5; raise options.states');
      if (states) warnOfTruncation(firstLeftOut, hottest, context);
      return { energies, moments };
    },
  );
}
