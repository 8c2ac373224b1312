/** What a job holds at once, known before anything is allocated. */
import { listCouplings } from '@spindrift/core';
import type { Model, Quench } from '@spindrift/quench';
import { smallerSide } from './entanglement.js';
import { GROUND_VECTORS } from './initial.js';
import { isSplitting, needsPilot, type Plan } from './plan.js';
import { needsOf, perturbationOf } from './protocols/index.js';
import { MOST_FOR_COVARIANCE_COPY } from './protocols/observer.js';
import type { Experiment } from './protocols/protocol.js';
import { spaceOf } from './space.js';
import { checkFor } from './time/fixed-step.js';

/** Of one WebAssembly memory. */
export const MOST_BYTES = 2 ** 32 - 2 ** 26;
/** Beyond it, a product formula takes up to so many spins 1/2, so many at a time. */
export const [MOST_SPLIT, WINDOW] = [30, 24];
/** A larger last state is not kept for the attachment, but computed again if that is asked for. */
export const MOST_KEPT = 2 ** 22;

/** Those of a propagator, with the diagonal of H. Others are taken to need as many as `chebyshev`. */
const PROPAGATOR_VECTORS: Record<string, number | undefined> = { chebyshev: 4, krylov: 33 };

/** The matrices of the terms and their exponentials, which count only for very large spins. */
export function termBytes({ parts, lattice, spins }: Model): number {
  const entries = (sites: readonly number[]): number =>
    sites.reduce((all, site) => all * (2 * spins[site] + 1) ** 2, 1);
  return parts
    .flatMap((part) => listCouplings(part, lattice))
    .reduce((sum, { sites }) => sum + 128 * entries(sites), 0);
}

export function bytesOf(plan: Omit<Plan, 'firstStep'>, experiment: Experiment): number {
  const { quench, method, timeStep } = plan;
  const { model, initial, observables } = quench;
  const space = spaceOf(model.spins);
  const { dimension } = space;
  const vector = (plan.sector ?? space).dimension * (plan.precision === 'single' ? 8 : 16);
  if (vector > MOST_BYTES && !plan.window) return vector;

  const needs = needsOf(quench, experiment);
  const hasCopy = timeStep === undefined || checkFor(dimension) !== 'none';
  const perEvolution = isSplitting(method) ? Number(hasCopy) : (PROPAGATOR_VECTORS[method] ?? 4);
  const hasSquares = observables.includes('covariance') || observables.includes('squeezing');
  const vectors =
    needs.vectors * (quench.dissipation ? 2 : 1) +
    perEvolution * (perturbationOf(experiment).length > 0 ? 2 : 1) +
    Number(needsPilot(plan, experiment.kind === 'quench' ? 'first state' : 'any state')) +
    Number(hasSquares && !plan.sector && dimension <= MOST_FOR_COVARIANCE_COPY) +
    (initial.kind === 'product' ? 0 : 3);
  const isRead =
    (experiment.kind === 'quench' && dimension <= MOST_KEPT) || (plan.sector && observables.includes('entanglement'));
  const read = isRead ? dimension : 0;
  const dense = method === 'exact' ? 4 * (plan.sector ?? space).dimension ** 2 : 0;
  const density = observables.includes('entanglement') ? 4 * smallerSide(space, quench.subsystem).size ** 2 : 0;
  const windows = plan.window ? 2 * 2 ** plan.window : 0;
  const rows = 8 * needs.width * quench.times.length * Math.min(64, plan.samples ?? 1);
  const ground = initial.kind === 'ground' ? 16 * GROUND_VECTORS * dimension : 0;
  return Math.max(ground, vectors * vector + 16 * (read + dense + density + windows) + termBytes(model)) + rows;
}

export function adviceFor({ model, initial, observables, isMixed }: Quench, { kind }: Experiment): string {
  const own = 'take fewer spins; a timeStep and precision: single each save half';
  const isPlain =
    initial.kind === 'product' && model.spins.every((spin) => spin === 0.5) && !observables.includes('entanglement');
  const others = [...(observables.includes('loschmidt') ? [] : ['bbgky']), ...(isMixed ? [] : ['weiss-field'])];
  return kind === 'quench' && isPlain
    ? `${own}. Or use the solver ${others.join(' or ')}, for hundreds of spins`
    : `${own}. The solvers bbgky and weiss-field take hundreds of spins 1/2, but only for a quench from a product state, without entanglement`;
}
