/** From couplings to sparse matrices, in MHz and mT. */
import {
  couplingMatrix,
  forEachElement,
  vectorOf,
  zeemanBasis,
  type Coupling,
  type Tensor,
  type Vector,
} from '@spindrift/core';
import { stateCount, type Block, type Matrices, type Operator } from '../model.js';
import { reachOf } from '../nuclei/satellites.js';
import { MHZ, MT } from '../units.js';
import { subspaceOf, type Space } from './subspace.js';

interface Member {
  readonly couplings: readonly Coupling[];
  readonly scale: number;
  readonly field?: Vector;
}

const unit = (axis: number, length = 1): Vector => vectorOf((i) => (i === axis ? length : 0));

function wholeSpace(spins: readonly number[]): Space {
  const basis = zeemanBasis(spins);
  return {
    states: basis.dimension,
    forEachElement: (sites, local, visit) => forEachElement(basis, sites, local, visit),
  };
}

function operatorOf(space: Space, spins: readonly number[], members: readonly Member[]): Operator {
  const entries = new Map<number, number>();
  const [places, values]: number[][] = [[], []];
  members.forEach(({ couplings, scale, field = [0, 0, 0] }, member) => {
    for (const coupling of couplings)
      space.forEachElement(coupling.sites, couplingMatrix(coupling, spins, field), (row, column, re, im) => {
        let at = entries.get(row * space.states + column);
        if (at === undefined) {
          entries.set(row * space.states + column, (at = values.length));
          places.push(row, column);
          for (let i = 0; i < members.length; i++) values.push(0, 0);
        }
        values[at + 2 * member] += scale * re;
        values[at + 2 * member + 1] += scale * im;
      });
  });
  return { members: members.length, places: Int32Array.from(places), values: Float64Array.from(values) };
}

/** The three components of the moment, and the rest. */
function membersOf(couplings: readonly Coupling[]): Member[] {
  const zeeman = couplings.filter(({ form }) => form === 'zeeman');
  return [
    ...[0, 1, 2].map((axis) => ({ couplings: zeeman, scale: 1 / MHZ, field: unit(axis, MT) })),
    { couplings: couplings.filter(({ form }) => form !== 'zeeman'), scale: 1 / MHZ },
  ];
}

/** By Gershgorin's circles, a bound on the difference of any two eigenvalues. */
function spreadOf({ places, values }: Operator, states: number): number {
  const [low, high] = [new Float64Array(states), new Float64Array(states)];
  for (let k = 0; k < places.length; k += 2) {
    const size = Math.hypot(values[k], values[k + 1]);
    low[places[k]] += places[k] === places[k + 1] ? values[k] : -size;
    high[places[k]] += places[k] === places[k + 1] ? values[k] : size;
  }
  return Math.max(...high) - Math.min(...low);
}

const normOf = (tensor: Tensor): number =>
  Math.max(...tensor.map(([x, y, z]) => Math.abs(x) + Math.abs(y) + Math.abs(z)));

export function matricesOf(block: Block): Matrices {
  const { spins, electrons, couplings, strains, populations, satellites, treatment, weight, subspace } = block;
  const space = subspace ? subspaceOf(block, subspace) : wholeSpace(spins);
  const of = (members: readonly Member[]): Operator => operatorOf(space, spins, members);
  const members = membersOf(couplings);
  const zero = of(members.slice(3));
  const spinOf = (site: number, axis: number): Operator =>
    of([{ couplings: [{ kind: 'spin', form: 'linear', sites: [site], vector: unit(axis) }], scale: 1 }]);
  const nuclearStates = stateCount(spins) / stateCount(electrons.map((site) => spins[site]));
  return {
    ...{ weight, satellites, treatment, nuclearStates, zero },
    states: space.states,
    moment: of(members.slice(0, 3)),
    strains: strains && { ...strains, parameters: strains.parameters.map((each) => of(membersOf(each))) },
    populations:
      populations && 'density' in populations
        ? { density: of(populations.density.map((each) => ({ couplings: each, scale: 1 / nuclearStates }))) }
        : populations,
    spins: satellites.length > 0 ? electrons.flatMap((site) => [0, 1, 2].map((axis) => spinOf(site, axis))) : [],
    spread: spreadOf(zero, space.states),
    steepest: couplings.reduce(
      (sum, each) => sum + (each.form === 'zeeman' ? (2 * spins[each.sites[0]] * normOf(each.tensor) * MT) / MHZ : 0),
      0,
    ),
    reach: satellites.reduce((sum, each) => sum + reachOf(each), 0),
  };
}
