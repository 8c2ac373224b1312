import { formatBytes, JobError, vectorOf, type Layout, type PrepareContext } from '@spindrift/core';
import { layoutOrFile } from '@spindrift/formats';
import { initialStateOf, type InitialState } from './initial.js';
import { partsOf, type Model } from './model.js';
import type { ExperimentInput, Observable, SystemInput } from './schema.js';
import { demand, type QuenchSolver } from './solvers.js';

/** A checked job, as plain data. Times are in seconds and energies in rad/s, unless the units are natural. */
export interface Quench {
  readonly units: Layout['units'];
  readonly model: Model;
  /** Left out if every rate is zero. */
  readonly dissipation?: { readonly down: number; readonly up: number; readonly dephasing: number };
  readonly initial: InitialState;
  /** It has `?` sites or dissipation. */
  readonly isMixed: boolean;
  readonly times: Float64Array;
  readonly observables: readonly Observable[];
  /** Empty unless `correlation` is asked for. */
  readonly pairs: readonly (readonly number[])[];
  /** Empty unless `entanglement` is asked for. */
  readonly subsystem: readonly number[];
}

export interface QuenchInput {
  readonly units: Layout['units'];
  readonly system: SystemInput;
  readonly experiment: ExperimentInput;
}

const MOST_SITES = 100_000;

/** Checks a job for one of the solvers. The layout serves `partsOf`, for further terms on the same sites. */
export async function prepareQuench(
  { units, system, experiment }: QuenchInput,
  solver: QuenchSolver,
  context: PrepareContext,
): Promise<{ quench: Quench; layout: Layout }> {
  const { layout, file } = await layoutOrFile(system, units, context);
  const spins = spinsOf(layout, solver);
  const dissipation = Object.values(system.dissipation ?? {}).some((rate) => rate > 0) ? system.dissipation : undefined;
  if (dissipation) demand(solver, 'dissipation', ['system', 'dissipation']);
  const { time: times } = experiment;
  if (times.some((time, i) => i > 0 && time <= times[i - 1]))
    throw new JobError(['experiment', 'time'], 'must ascend, with no time given twice');

  const parts = await partsOf(system.terms, ['system', 'terms'], { layout, solver }, context, file?.couplings);
  const model = { spins, lattice: layout.lattice, parts };
  const initial = await initialStateOf(experiment.initial, { layout, solver, model }, context);
  const isMixed = dissipation !== undefined || (initial.kind === 'product' && initial.directions.includes(null));
  const observables = [...new Set(experiment.observables)];
  const quench = {
    units,
    model,
    dissipation,
    initial,
    isMixed,
    times,
    observables,
    ...sitesOf(experiment, spins.length, context),
  };
  experiment.observables.forEach((name, index) => checkObservable(name, index, quench, solver));
  return { quench, layout };
}

function spinsOf({ lattice, count, siteAt }: Layout, solver: QuenchSolver): number[] {
  if (count > MOST_SITES) {
    throw new JobError(
      ['system', 'lattice', 'size'],
      `a quench takes at most ${MOST_SITES} sites, but this has ${count}, whose pairs would fill ${formatBytes(4 * count ** 2)} of memory`,
    );
  }
  const spins = Array.from({ length: count }, (_, site) => siteAt(site).spin);
  const path = lattice ? ['system', 'lattice', 'spin'] : ['system', 'spins'];
  if (spins.includes(0)) throw new JobError(path, 'a spin of 0 takes no part in a quench; leave it out');
  if (spins.some((spin) => spin > 0.5)) demand(solver, 'a spin above 1/2', path);
  return spins;
}

function sitesOf(
  experiment: ExperimentInput,
  count: number,
  context: PrepareContext,
): Pick<Quench, 'pairs' | 'subsystem'> {
  const check = (sites: readonly number[], ...path: (string | number)[]): void => {
    const unknown = sites.find((site) => site >= count);
    if (unknown !== undefined)
      throw new JobError(['experiment', ...path], `there is no site ${unknown}; they run from 0 to ${count - 1}`);
    if (new Set(sites).size < sites.length) throw new JobError(['experiment', ...path], 'names a site twice');
  };
  experiment.pairs?.forEach((pair, index) => check(pair, 'pairs', index));
  check(experiment.subsystem ?? [], 'subsystem');

  const settled = <Entry>(
    key: 'pairs' | 'subsystem',
    user: Observable,
    given: Entry[] | undefined,
    usual: Entry[],
  ): Entry[] => {
    if (!experiment.observables.includes(user)) return [];
    if (given) return given;
    if (usual.length === 0) throw new JobError(['experiment', 'observables'], `${user} needs at least two sites`);
    context.chose(['experiment', key], usual);
    return usual;
  };
  const sites = Array.from({ length: count }, (_, site) => site);
  return {
    pairs: settled(
      'pairs',
      'correlation',
      experiment.pairs,
      sites.slice(1).map((site) => [0, site]),
    ),
    subsystem: settled('subsystem', 'entanglement', experiment.subsystem, sites.slice(0, count >> 1)),
  };
}

function checkObservable(
  name: Observable,
  index: number,
  { isMixed, initial, model }: Quench,
  solver: QuenchSolver,
): void {
  const path = ['experiment', 'observables', index];
  if (name === 'loschmidt' || name === 'entanglement') {
    demand(solver, name, path);
    if (isMixed) throw new JobError(path, `${name} needs a pure state, but "?" or dissipation makes this one mixed`);
  }
  if (name !== 'squeezing' || initial.kind !== 'product') return;
  const total = vectorOf((axis) =>
    initial.directions.reduce((sum, n, site) => sum + model.spins[site] * (n?.[axis] ?? 0), 0),
  );
  if (Math.hypot(...total) < 1e-9)
    throw new JobError(path, 'squeezing needs a total spin, but that of this initial state is zero');
}
