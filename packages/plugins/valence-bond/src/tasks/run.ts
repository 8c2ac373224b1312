/** What the tasks on molecules share. */
import { JobError, labelled, type PrepareContext, type TaskContext } from '@spindrift/core';
import { singleFrame } from '@spindrift/molecules';
import { writeFcidump } from '../files/fcidump.js';
import { writeMolden } from '../files/molden.js';
import { labelsOf } from '../gaussians/basis.js';
import { solvePoint, type Solved, type Unit } from '../kernel.js';
import { problemOf, type Problem } from '../problem.js';
import type { Input } from '../schema.js';
import { sitesOf } from '../source.js';

export async function atOneGeometry(
  input: Input,
  method: Problem['method'],
  context: PrepareContext,
): Promise<Problem> {
  const { problem, frames } = await problemOf(input, method, context);
  singleFrame(frames, context.warn);
  return problem;
}

export async function solve(unit: Unit, context: Pick<TaskContext, 'map'>): Promise<Solved> {
  const [outcome] = await context.map(solvePoint, [unit]);
  if ('reason' in outcome) throw new JobError(outcome.path, outcome.reason);
  return outcome;
}

/** Attaches the files, and gives the coordinates. */
export function describe(
  { source }: Problem,
  { functions, orbitals, molden, fcidump }: Solved,
  { attach }: Pick<TaskContext, 'attach'>,
) {
  if (source.molecule) attach('.molden', () => writeMolden(source.molecule, source.shells, molden));
  if (fcidump) attach('.fcidump', () => writeFcidump(fcidump));
  return {
    function: labelled(functions),
    orbital: labelled(orbitals),
    basisFunction: labelled(
      source.molecule ? labelsOf(source.shells, source.molecule) : sitesOf(source).map((p) => `${p + 1}`),
    ),
    atom: source.molecule && labelled(source.molecule.map(({ name }) => name)),
  };
}

/** The kernel gives the variables of the problem's method, and no others. */
export async function runOnce<Result>(
  problem: Problem,
  context: Pick<TaskContext, 'map' | 'attach' | 'warn'>,
): Promise<Result> {
  const solved = await solve({ problem }, context);
  solved.warnings.forEach((message) => context.warn(message));
  const values = Object.entries(solved.values).filter(([, value]) => value !== undefined);
  return { ...describe(problem, solved, context), ...Object.fromEntries(values) } as Result;
}

export const HYDROGEN = {
  atoms: [
    { element: 'H', position: '0 0 0 angstrom' },
    { element: 'H', position: '0 0 0.74 angstrom' },
  ],
  basis: '6-31g',
  active: { electrons: 2, guess: ['H1 1s', 'H2 1s'] },
};
