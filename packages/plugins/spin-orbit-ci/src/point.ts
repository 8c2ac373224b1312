/** All that is asked of one geometry. */
import { JobError } from '@spindrift/core';
import { BOHR } from '@spindrift/molecules';
import { joined, multiple, type LinearAlgebra } from '@spindrift/numerics';
import { DEGENERATE } from './edges.js';
import { mix, variablesOf, type Mixing, type Variables } from './mixing.js';
import type { Model } from './model.js';
import type { SpinFree } from './spin-free.js';
import { mixedDensities, spinFreeDensities } from './state-densities.js';
import type { Target } from './targets.js';
import { KCAL_PER_MOL } from './units.js';
import { gradientOf } from './z-vector.js';

/** In eV, for the sublevels of one multiplet, which light atoms hardly split. */
const DEGENERATE_SUBLEVELS = 1e-7;

export interface Request {
  readonly targets?: readonly Target[];
  readonly withGradients?: boolean;
  readonly pairs?: readonly (readonly Target[])[];
}

/** In the units of the results. */
export interface Point {
  readonly variables: Variables;
  readonly targetHeat: Float64Array;
  readonly gradient: Float64Array;
  readonly derivativeCoupling: Float64Array;
  readonly warnings: readonly string[];
}

/** States of different spin may cross freely, so they do not count. */
function degeneracyWarnings(
  { isMixed, place, label }: Target,
  mixing: Mixing,
  composition: Float64Array,
  { active }: Model,
): string[] {
  const { states, values, excitations } = mixing;
  const partner = active.electrons % 2 ? place ^ 1 : place;
  const main = composition
    .subarray(place * states.length, (place + 1) * states.length)
    .findIndex((share) => share > 0.9);
  const widthFor = (a: number): number =>
    main >= 0 && composition[a * states.length + main] > 0.9 ? DEGENERATE_SUBLEVELS : DEGENERATE;
  const other = isMixed
    ? values.findIndex((own, a) => a !== place && a !== partner && Math.abs(own - values[place]) < widthFor(a))
    : excitations.findIndex(
        (own, n) =>
          n !== place && states[n].spin === states[place].spin && Math.abs(own - excitations[place]) < DEGENERATE,
      );
  if (other < 0) return [];
  const name = isMixed ? `mixed ${other}` : states[other].label;
  return [`experiment.target: ${label} is degenerate with ${name}, so its gradient is that of an arbitrary mixture`];
}

export function pointOf(
  solution: SpinFree,
  model: Model,
  { targets = [], withGradients, pairs = [] }: Request,
  la: LinearAlgebra,
): Point {
  const mixing = mix(solution, model, la);
  const { states, excitations, values, lowest } = mixing;
  const between = (...places: number[]) => {
    const manifold = solution.manifolds[states[places[0]].spin];
    const [bra, ket] = places.map((place) => manifold.states[states[place].index].vector);
    return spinFreeDensities([{ manifold, bra, ket }], la);
  };
  const moving = withGradients ? targets : [];
  const gradients = moving.map(({ isMixed, place }) => {
    const densities = isMixed ? mixedDensities(solution, mixing, place, model.xi, la) : between(place, place);
    return multiple(1 / BOHR, gradientOf(solution, densities, model, la));
  });
  const couplings = pairs.map(([n, k], at) => {
    if (states[n.place].spin !== states[k.place].spin) return new Float64Array(solution.integrals.positions.length);
    const gap = excitations[n.place] - excitations[k.place];
    if (Math.abs(gap) < 1e-9)
      throw new JobError(
        ['experiment', 'derivativeCouplings', at],
        `${n.label} and ${k.label} are degenerate, so their coupling has no finite value; distort the geometry`,
      );
    return multiple(1 / (gap * BOHR), gradientOf(solution, between(n.place, k.place), model, la));
  });
  const variables = variablesOf(solution, mixing, la);
  return {
    variables,
    targetHeat: Float64Array.from(
      targets,
      ({ isMixed, place }) => (lowest + (isMixed ? values : excitations)[place]) * KCAL_PER_MOL,
    ),
    gradient: joined(gradients),
    derivativeCoupling: joined(couplings),
    warnings: [
      ...solution.warnings,
      ...targets.flatMap((target) => degeneracyWarnings(target, mixing, variables.composition, model)),
    ],
  };
}
