/** Surfaces are continuous only while the active space and the model space end in a gap. */
import { JobError } from '@spindrift/core';
import { SPIN_NAMES, type Model } from './model.js';
import { isFilled } from './occupations.js';

/** In eV. */
export const DEGENERATE = 1e-4;
const NARROW = 0.05;

/** The degenerate levels on both sides of the edge below level `edge`; start = end if it lies in a gap. */
export function levelAcross(
  energies: ArrayLike<number>,
  edge: number,
  width = DEGENERATE,
): [start: number, end: number] {
  const isSplit = (at: number): boolean => energies[at] - energies[at - 1] < width;
  let [start, end] = [edge, edge];
  while (isSplit(start)) start--;
  while (isSplit(end)) end++;
  return [start, end];
}

export function checkActiveEdges(energies: Float64Array, { core, active }: Model): string[] {
  if (isFilled(active)) return [];
  const top = core + active.orbitals;
  const [[start], [, end]] = [levelAcross(energies, core), levelAcross(energies, top)];
  if (end - start > active.orbitals)
    throw new JobError(
      ['system', 'active'],
      `its edge splits degenerate orbitals; ${active.electrons + 2 * (core - start)} electrons in ${end - start} orbitals would keep them together`,
    );
  return Object.entries({ lower: core, upper: top })
    .filter(([, edge]) => energies[edge] - energies[edge - 1] < NARROW)
    .map(
      ([side]) =>
        `system.active: its ${side} edge splits nearly degenerate orbitals, less than ${NARROW} eV apart, so the surfaces may jump; take more orbitals`,
    );
}

/** `lowest` gives the energies of so many multiplets, or of all if there are fewer. */
export function checkModelEdge(
  { multiplicity, count }: Model['spins'][number],
  energies: readonly number[],
  lowest: (count: number) => number[],
): string[] {
  const [name, gap] = [SPIN_NAMES[multiplicity - 1], energies[count] - energies[count - 1]];
  if (gap < DEGENERATE) {
    let [end, asked] = [count, count];
    while (end === asked) [, end] = levelAcross(lowest((asked += 4)), count);
    throw new JobError(['experiment', 'states', name], `splits degenerate multiplets; ${end} would keep them together`);
  }
  if (!(gap < NARROW)) return [];
  return [
    `experiment.states.${name}: the next multiplet is nearly degenerate with the last, less than ${NARROW} eV above it, so the surfaces may jump; take one more`,
  ];
}
