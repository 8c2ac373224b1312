/** A sequence as one molecule runs it: each loop is either written out or kept, to be raised to its power. */
import { relaxes, statesOf, type Molecule } from '../system/molecule.js';
import { hasGradient, leavesOf, totalOf, type Loop, type Step } from './step.js';

/** The side of the largest dense propagator of a whole Liouville space. */
export const LARGEST_DENSE = 1100;

export interface Program {
  readonly steps: readonly Step[];
  /** For each of them, how many of the job's own steps end with it. */
  readonly endings: readonly number[];
  /** How many end before the first: empty loops. */
  readonly leading: number;
}

/** Whether a loop may be one matrix. In Hilbert space a selection is none. */
export const isPowerable = ({ steps }: Loop, molecule: Molecule): boolean =>
  !leavesOf(steps).some(
    (step) => hasGradient(step) || step.kind === 'evolve' || (step.kind === 'select' && !relaxes(molecule)),
  );

/** `load` is the number of states that will pass through. */
export function programOf(sequence: readonly Step[], molecule: Molecule, load: number): Program {
  const states = statesOf(molecule);
  const pays = (loop: Loop): boolean => {
    const [length, squarings] = [totalOf([loop], () => 1), Math.log2(loop.count)];
    if (loop.count < 2) return false;
    if (!relaxes(molecule)) return length * load > (2 * squarings + 8 * loop.steps.length) * Math.min(4, states / 16);
    return (
      states ** 2 < LARGEST_DENSE &&
      length * load > ((squarings * states ** 4) / (2000 + states ** 4 / 10)) * states ** 2
    );
  };
  const written = (step: Step): Step[] => {
    if (step.kind !== 'repeat' || (isPowerable(step, molecule) && pays(step))) return [step];
    const body = step.steps.flatMap(written);
    return body.length === 0 ? [] : Array.from({ length: step.count }, () => body).flat();
  };
  const [steps, endings]: [Step[], number[]] = [[], [0]];
  for (const step of sequence) {
    for (const own of written(step)) endings[steps.push(own)] = 0;
    endings[steps.length]++;
  }
  return { steps, endings: endings.slice(1), leading: endings[0] };
}

/** The most steps that a program can have. */
export function lengthOf(sequence: readonly Step[], molecule: Molecule): number {
  const canKeep = !relaxes(molecule) || statesOf(molecule) ** 2 < LARGEST_DENSE;
  return sequence.reduce(
    (sum, step) =>
      sum +
      (step.kind !== 'repeat' || (canKeep && isPowerable(step, molecule))
        ? 1
        : step.count * lengthOf(step.steps, molecule)),
    0,
  );
}
