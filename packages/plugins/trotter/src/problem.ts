/** Settles the options of a job, and picks its method. */
import { MOST_AROUND_SECTOR } from '@spindrift/clusters';
import { JobError, type Estimate, type PrepareContext } from '@spindrift/core';
import type { Quench } from '@spindrift/quench';
import { costOf, expectedStep } from './cost.js';
import { hamiltonianOf, type Hamiltonian } from './hamiltonian.js';
import { adviceFor, bytesOf, MOST_BYTES, MOST_SPLIT, termBytes, WINDOW } from './memory.js';
import { isSplitting, lastTime, type Plan } from './plan.js';
import { legsFor, needsOf, perturbationOf, spanOf } from './protocols/index.js';
import type { Experiment } from './protocols/protocol.js';
import type { Options } from './schema.js';
import { sectorOf } from './sector.js';
import { spaceOf } from './space.js';
import { obstacleToXyz } from './splitting/xyz.js';
import { perturbed } from './unit.js';

export interface Problem {
  readonly plan: Plan;
  readonly experiment: Experiment;
  readonly estimate: Estimate;
  readonly suitsGpu: boolean;
}

const METHOD = ['options', 'method'];
const OPERATIONS_A_NANOSECOND = 4;
/** `auto` spends no more memory on a Chebyshev expansion than this, or than on a splitting. */
const CHEBYSHEV_BYTES = 1.5e9;
const MOST_FIXED_STEPS = 1e9;

type Draft = Omit<Plan, 'firstStep'>;

function draftOf(quench: Quench, options: Options, context: PrepareContext, component: number): Draft {
  const { method, order, timeStep, seed } = options;
  const precision = context.precision(options.precision);
  const samples = quench.isMixed ? (options.samples ?? (quench.dissipation ? 500 : 16)) : undefined;
  const tolerance = options.tolerance ?? (quench.isMixed || precision === 'single' ? 1e-4 : 1e-7);
  context.chose(['options', 'tolerance'], tolerance);
  if (samples !== undefined) context.chose(['options', 'samples'], samples);
  if (timeStep !== undefined && lastTime(quench) / timeStep > MOST_FIXED_STEPS)
    throw new JobError(['options', 'timeStep'], `is too short: the run would take more than ${MOST_FIXED_STEPS} steps`);
  if (method !== 'auto' && !isSplitting(method)) {
    checkPropagator(method, context);
    if (order) throw new JobError(['options', 'order'], `belongs to the methods xyz and bonds, not to ${method}`);
    if (precision === 'single')
      throw new JobError(METHOD, `${method} needs double precision; in single, use xyz or bonds`);
  }
  return { quench, method, order, precision, tolerance, timeStep, samples, seed, component };
}

function checkPropagator(method: string, context: PrepareContext): void {
  try {
    context.propagator(method);
  } catch (error) {
    throw error instanceof JobError
      ? new JobError(METHOD, `must be auto, xyz, bonds or a propagator, but ${error.reason}`)
      : error;
  }
}

/** The methods that the job allows. */
function candidatesOf(draft: Draft, experiment: Experiment, hamiltonian: Hamiltonian): Draft[] {
  const obstacle = obstacleToXyz(hamiltonian);
  if (draft.method === 'xyz' && obstacle)
    throw new JobError(METHOD, `xyz needs spins 1/2 and diagonal tensors, but ${obstacle}; use bonds or auto`);
  const keepsSector = experiment.kind === 'quench' || experiment.kind === 'echo';
  const by = (method: string): Draft => ({
    ...draft,
    method,
    sector: keepsSector && !isSplitting(method) ? sectorOf(hamiltonian, draft.quench.initial) : undefined,
  });
  if (draft.method !== 'auto') return [by(draft.method)];
  const splittings = (obstacle ? ['bonds'] : ['xyz', 'bonds']).map(by);
  if (draft.order) return splittings.slice(0, 1);
  // Only a product formula has an exact inverse, which an unperturbed echo is there to test.
  const isRoundTrip = experiment.kind === 'echo' && experiment.perturbation.length === 0;
  if (draft.timeStep !== undefined || draft.precision === 'single' || isRoundTrip) return splittings;
  const series = by('chebyshev');
  if (hamiltonian.isDriven && !series.sector) return splittings;
  const affordable = Math.max(CHEBYSHEV_BYTES, bytesOf(splittings[0], experiment));
  return bytesOf(series, experiment) <= affordable ? [...splittings, series] : splittings;
}

export function problemOf(
  quench: Quench,
  experiment: Experiment,
  options: Options,
  context: PrepareContext,
  component = 0,
): Problem {
  const draft = draftOf(quench, options, context, component);
  const { spins } = quench.model;
  const canSplit =
    spins.length > WINDOW &&
    spins.length <= MOST_SPLIT &&
    spins.every((spin) => spin === 0.5) &&
    quench.initial.kind !== 'ground';
  const limits = { mostBytes: MOST_BYTES, advice: adviceFor(quench, experiment) };
  const refused = (bytes: number): Problem => ({
    plan: { ...draft, firstStep: 0 },
    experiment,
    estimate: { ...limits, bytes, operations: 0 },
    suitsGpu: false,
  });
  // The engine refuses these, so nothing more is worked out.
  const least = bytesOf({ ...draft, method: 'bonds' }, experiment);
  const isVast = spaceOf(quench.model.spins).dimension > MOST_AROUND_SECTOR || termBytes(quench.model) > MOST_BYTES;
  if (least > MOST_BYTES && isVast && !canSplit) return refused(least);

  const hamiltonian = perturbed(hamiltonianOf(quench.model, quench.dissipation), perturbationOf(experiment));
  const [legs, duration] = [legsFor(quench, experiment), lastTime(quench)];
  const candidates = candidatesOf(draft, experiment, hamiltonian);
  const fitting = candidates.filter((candidate) => bytesOf(candidate, experiment) <= MOST_BYTES);
  const split = candidates
    .filter(({ method }) => canSplit && isSplitting(method))
    .map((own) => ({ ...own, window: WINDOW }));
  const [best] = (fitting.length > 0 ? fitting : split)
    .map((candidate) => ({ candidate, cost: costOf(hamiltonian, candidate.method, candidate, legs) }))
    .sort((a, b) => a.cost - b.cost);
  if (!best) return refused(Math.min(...candidates.map((candidate) => bytesOf(candidate, experiment))));
  const { candidate, cost } = best;
  if (!isSplitting(candidate.method)) context.propagator(candidate.method);
  const plan = { ...candidate, firstStep: expectedStep(hamiltonian, candidate.method, draft, duration) };
  const runs = ((plan.samples ?? 1) * spanOf(needsOf(quench, experiment), duration, quench.times)) / (duration || 1);
  const suitsGpu =
    !plan.window &&
    !quench.dissipation &&
    quench.model.spins.every((spin) => spin === 0.5) &&
    hamiltonian.parts.every(({ terms }) => terms.every(({ sites }) => sites.length <= 2));
  const estimate = {
    ...limits,
    ...(plan.window && { mostBytes: undefined }),
    bytes: bytesOf(plan, experiment),
    operations: OPERATIONS_A_NANOSECOND * runs * cost,
  };
  return { plan, experiment, estimate, suitsGpu };
}
