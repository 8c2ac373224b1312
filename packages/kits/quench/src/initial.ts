import { forEachBond, JobError, quoted, shells, vectorOf } from '@spindrift/core';
import type { JobPath, Layout, PrepareContext, Vector } from '@spindrift/core';
import { partsOf, type Model, type Part } from './model.js';
import type { ExperimentInput } from './schema.js';
import { demand, type QuenchSolver } from './solvers.js';

export type InitialState =
  /** Each site in the coherent state along its unit vector, or fully mixed where it has none. */
  | { readonly kind: 'product'; readonly directions: readonly (Vector | null)[] }
  | { readonly kind: 'ground'; readonly parts: readonly Part[] }
  | { readonly kind: 'file'; readonly file: string; readonly order: 'little' | 'big' };

const PATH = ['experiment', 'initial'];
const UP: Vector = [0, 0, 1];
const DOWN: Vector = [0, 0, -1];
// prettier-ignore
const LETTERS: Record<string, Vector | null | undefined> = {
  u: UP, d: DOWN, '+': [1, 0, 0], '-': [-1, 0, 0], '−': [-1, 0, 0], r: [0, 1, 0], l: [0, -1, 0], '?': null,
};

export async function initialStateOf(
  initial: ExperimentInput['initial'],
  setting: { layout: Layout; solver: QuenchSolver; model: Model },
  context: PrepareContext,
): Promise<InitialState> {
  const { layout, solver, model } = setting;
  const cyclic = (list: readonly (Vector | null)[]): InitialState => ({
    kind: 'product',
    directions: model.spins.map((_, site) => list[site % list.length]),
  });
  if (initial === 'up' || initial === 'down') return cyclic([initial === 'up' ? UP : DOWN]);
  if (initial === 'neel') return cyclic(sublattices(model).map((sign) => (sign > 0 ? UP : DOWN)));
  if (initial === 'domain-wall') return cyclic(model.spins.map((_, site) => (site < layout.count >> 1 ? UP : DOWN)));

  const { direction, directions, pattern, groundOf, file, order } = initial;
  if ([direction, directions, pattern, groundOf, file].filter((value) => value !== undefined).length !== 1)
    throw new JobError(PATH, 'needs exactly one of direction, directions, pattern, groundOf or file');
  if (order && file === undefined) throw new JobError([...PATH, 'order'], 'belongs beside "file"');
  if (direction) return cyclic([normalised(direction, [...PATH, 'direction'])]);
  if (directions) return cyclic(directions.map((vector, i) => normalised(vector, [...PATH, 'directions', i])));
  if (pattern !== undefined) return cyclic([...pattern].map((letter) => directionOf(letter, solver)));
  if (file !== undefined) {
    demand(solver, 'a state from a file', [...PATH, 'file']);
    return { kind: 'file', file, order: order ?? 'little' };
  }
  const path = [...PATH, 'groundOf'];
  demand(solver, 'groundOf', path);
  const parts = await partsOf(groundOf ?? [], path, setting, context);
  if (parts.some(({ modulation }) => modulation))
    throw new JobError(path, 'a ground state needs constant terms; leave out "modulation"');
  return { kind: 'ground', parts };
}

function normalised(vector: Vector, path: JobPath): Vector {
  const length = Math.hypot(...vector);
  if (length === 0) throw new JobError(path, 'a direction cannot be the zero vector');
  return vectorOf((axis) => vector[axis] / length);
}

function directionOf(letter: string, solver: QuenchSolver): Vector | null {
  const direction = LETTERS[letter];
  if (direction === undefined)
    throw new JobError([...PATH, 'pattern'], `${quoted(letter)} is not known; the letters are u, d, +, -, r, l and ?`);
  if (direction === null) demand(solver, 'a mixed site (?)', [...PATH, 'pattern']);
  return direction;
}

/** ±1 for each site, opposite on nearest neighbours. Among listed spins, those are the coupled ones. */
function sublattices({ spins, lattice, parts }: Model): number[] {
  const neighbours = spins.map((): number[] => []);
  const join = (i: number, j: number): void => {
    neighbours[i].push(j);
    neighbours[j].push(i);
  };
  if (lattice) for (const bonds of shells(lattice, 1).flat()) forEachBond(lattice, bonds, join);
  else
    for (const { sites } of parts.flatMap(({ couplings }) => couplings))
      if (sites.length === 2) join(sites[0], sites[1]);

  const signs = spins.map(() => 0);
  for (let start = 0; start < signs.length; start++) {
    if (signs[start] !== 0) continue;
    signs[start] = 1;
    const reached = [start];
    for (const site of reached) {
      for (const other of neighbours[site]) {
        if (signs[other] === signs[site]) {
          throw new JobError(
            PATH,
            `neel needs a bipartite lattice, but the neighbours ${site} and ${other} would be parallel; give a pattern such as {pattern: ud}`,
          );
        }
        if (signs[other] === 0) reached.push(other);
        signs[other] = -signs[site];
      }
    }
  }
  return signs;
}
