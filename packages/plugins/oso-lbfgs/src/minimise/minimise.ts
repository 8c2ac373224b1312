import type { KernelContext } from '@spindrift/core';
import type { Landscape } from '../energy/landscape.js';
import { restoreInto } from '../saved.js';
import { fletcherReeves, normalisedPolakRibiere } from './conjugate-gradients.js';
import { landauLifshitz, velocityProjection } from './dynamics.js';
import { lbfgs } from './lbfgs.js';
import { Walker, type Method, type Settings } from './walker.js';

const METHOD_OF: Record<Settings['method'], (walker: Walker) => Method> = {
  lbfgs,
  'cg-fr': fletcherReeves,
  'sn-cg': normalisedPolakRibiere,
  vpo: velocityProjection,
  'dissipative-ll': (walker) => landauLifshitz(walker, false),
  'damped-ll': (walker) => landauLifshitz(walker, true),
};

export type Ending = 'converged' | 'maxIterations' | 'maxEvaluations' | 'stalled';

/** A torque below this share of the largest field is rounding. */
const ROUNDING = 2e-15;

/** Takes `spins`, which are planes, to a minimum. `energies` begins with that of the start. */
export function minimise(
  landscape: Landscape,
  spins: Float64Array,
  settings: Settings,
  context: Pick<KernelContext, 'progress' | 'save' | 'restore'>,
) {
  const { tolerance, maxIterations, maxEvaluations } = settings;
  const walker = new Walker(landscape, settings, spins);
  const at = walker.state;
  const method = maxIterations > 0 ? METHOD_OF[settings.method](walker) : undefined;
  const state = {
    at,
    method: method?.state,
    itinerant: landscape.itinerant?.state,
    energies: [] as number[],
    firstTorque: 0,
    done: 0,
  };
  const saved = context.restore();
  if (saved) restoreInto(state, saved);
  else {
    at.spareSpins.set(spins);
    walker.accept(walker.evaluate());
    state.energies.push(at.energy);
    state.firstTorque = at.maxTorque;
  }

  const cost = settings.method.endsWith('-ll') ? 2 : 1;
  const ended = (): Ending | undefined => {
    if (at.maxTorque <= tolerance) return 'converged';
    if (state.energies.length > maxIterations) return 'maxIterations';
    if (at.evaluations + cost > maxEvaluations) return 'maxEvaluations';
    return at.maxTorque > ROUNDING * landscape.scale ? undefined : 'stalled';
  };
  let ending = ended();
  for (; !ending; ending ??= ended()) {
    if (!method?.step()) ending = ended() ?? 'stalled';
    else {
      state.energies.push(at.energy);
      state.done = Math.max(
        state.done,
        Math.log(state.firstTorque / at.maxTorque) / Math.log(state.firstTorque / tolerance),
      );
      context.save(() => state);
      context.progress(Math.min(1, state.done));
    }
  }
  return { ...at, ending, energies: Float64Array.from(state.energies) };
}
