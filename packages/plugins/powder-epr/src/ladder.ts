/** The methods that a job allows, from the cheapest on. Each rung takes one more set of nuclei into the diagonalisation. */
import { JobError, type PrepareContext } from '@spindrift/core';
import type { Method, Molecule } from './system/molecule.js';

export interface Ladder {
  readonly rungs: readonly Method[];
  /** Good enough for choosing axes. */
  readonly rough: Method;
}

const MOST_STATES = 4096;
/** In cubes of states: what a block costs beside its eigenproblem, and the most that is not worth testing a cheaper method for. */
const [BLOCK_COST, CHEAP_POWDER, CHEAP_IN_ALL] = [200, 1e4, 1e6];
const ROUGH_STATES = 24;

export function costOf(molecule: Molecule, method: Method): number {
  const { cubes, blocks } = molecule.size(method);
  return cubes + BLOCK_COST * blocks;
}

export const isExact = ({ apart, treatment }: Method): boolean => apart.length === 0 && treatment === 'hybrid';

/** With the `count` strongest sets of nuclei in the core. */
export function hybridOf(molecule: Molecule, count: number): Method {
  const apart = molecule.separable.slice(count).map(({ entry }) => entry);
  return {
    apart,
    treatment: count === 0 && apart.length > 0 && molecule.isRadicalInSolution ? 'breit-rabi' : 'hybrid',
  };
}

/** Building the blocks refuses what else is wrong with the system. */
function checked(molecule: Molecule, method: Method, advice: string): Method {
  const { states } = molecule.size(method);
  if (states > MOST_STATES)
    throw new JobError(
      molecule.path,
      `has ${states} states to diagonalise, and the limit is ${MOST_STATES}; ${advice}`,
    );
  molecule.blocks(method, 0);
  return method;
}

export function exactMethod(molecule: Molecule, advice: string): Method {
  return checked(molecule, hybridOf(molecule, Infinity), advice);
}

export function ladderOf(molecule: Molecule, wanted: string, directions: number, context: PrepareContext): Ladder {
  if (!['auto', 'exact', 'hybrid', 'perturbation'].includes(wanted)) {
    context.warn(`options.method ${wanted} is ignored: powder-epr has auto, exact, hybrid and perturbation`);
    wanted = 'auto';
  }
  const { separable, obstacle, isRadicalInSolution } = molecule;
  const cost = costOf(molecule, hybridOf(molecule, Infinity));
  if (wanted === 'exact' || (wanted === 'auto' && (cost <= CHEAP_POWDER || cost * directions <= CHEAP_IN_ALL))) {
    const exact = exactMethod(molecule, separable.length > 0 ? 'use method: hybrid' : 'options.subspace keeps fewer');
    return { rungs: [exact], rough: exact };
  }
  const hybrids = Array.from({ length: separable.length + 1 }, (_, count) => hybridOf(molecule, count));
  const least = checked(molecule, hybrids[0], 'options.subspace keeps fewer');
  const rough =
    hybrids
      .filter((each) => molecule.size(each).states <= ROUGH_STATES && costOf(molecule, each) <= 2 * CHEAP_POWDER)
      .pop() ?? least;
  const perturbation: Method = least.treatment === 'breit-rabi' ? least : { ...least, treatment: 'perturbation' };
  if (wanted === 'perturbation') {
    if (!obstacle) return { rungs: [perturbation], rough };
    if (obstacle === 'electrons')
      throw new JobError(
        ['options', 'method'],
        'perturbation needs one electron spin, without orbital moment or subspace; use hybrid',
      );
    context.warn('perturbation cannot treat nuclei that have a strain or couple to each other; the method is hybrid');
  }
  const mayPerturb = wanted === 'auto' && !obstacle && !isRadicalInSolution && separable.length > 0;
  return { rungs: mayPerturb ? [perturbation, ...hybrids] : hybrids, rough };
}
