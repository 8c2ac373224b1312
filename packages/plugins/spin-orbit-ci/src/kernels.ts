import { defineKernel, JobError, type JobPath, type KernelContext, type TaskContext } from '@spindrift/core';
import { mix, responseTo } from './mixing.js';
import type { Model } from './model.js';
import { pointOf, type Point, type Request } from './point.js';
import { Unconverged } from './scf.js';
import { costOf } from './cost.js';
import { memoryOf, solveSpinFree, type Memory, type SpinFree } from './spin-free.js';
import { spinOrbitMatrix } from './spin-orbit.js';

export interface Unit extends Request {
  readonly model: Model;
  /** In bohr. */
  readonly positions: Float64Array;
  readonly memory?: Memory;
  /** Whether a fit may come back with other ξ. */
  readonly isKept?: boolean;
}

export type Solved = Point & { readonly memory: Memory };
/** With a path it is a refusal of the job. */
export interface Failure {
  readonly reason: string;
  readonly path?: JobPath;
}

const KEPT_BYTES = 2e8;
const kept = new Map<string, { solution: SpinFree; bytes: number }>();

/** Neither the SCF nor the CI depends on ξ. */
export const spinFreeKey = ({ model, positions }: Unit): string =>
  JSON.stringify([[...new Set(model.elements)], model.elements.map(({ symbol }) => symbol), [...positions]]) +
  JSON.stringify({ ...model, elements: 0, xi: 0 });

function spinFreeOf(unit: Unit, context: KernelContext): SpinFree {
  const solve = (): SpinFree => solveSpinFree(unit.model, unit.positions.slice(), context, unit.memory);
  if (!unit.isKept) return solve();
  const key = context.linearAlgebra.name + spinFreeKey(unit);
  const entry = kept.get(key) ?? { solution: solve(), bytes: costOf(unit.model).keptBytes };
  kept.delete(key);
  kept.set(key, entry);
  let held = 0;
  for (const [old, { bytes }] of [...kept].reverse()) if ((held += bytes) > KEPT_BYTES && old !== key) kept.delete(old);
  return entry.solution;
}

export const solvePoint = defineKernel({
  cpu(unit: Unit, context): Solved | Failure {
    try {
      const solution = spinFreeOf(unit, context);
      return { ...pointOf(solution, unit.model, unit, context.linearAlgebra), memory: memoryOf(solution) };
    } catch (error) {
      if (error instanceof JobError) return { reason: error.reason, path: error.path };
      if (error instanceof Unconverged) return { reason: error.message };
      throw error;
    }
  },
});

/** The exact first-order change of the variables, for each change of the atoms' ξ. */
export const respondToXi = defineKernel({
  cpu({ unit, changes }: { unit: Unit; changes: readonly (readonly number[])[] }, context) {
    const [solution, la] = [spinFreeOf(unit, context), context.linearAlgebra];
    const mixing = mix(solution, unit.model, la);
    return changes.map((xi) => responseTo(spinOrbitMatrix(solution, xi, la), mixing, la));
  },
});

/** `where` says at which point of a path. */
export function solvedOrThrow(outcome: Solved | Failure, where = ''): Solved {
  if (!('reason' in outcome)) return outcome;
  throw outcome.path ? new JobError(outcome.path, where + outcome.reason) : new Error(where + outcome.reason);
}

export async function solve(unit: Unit, context: Pick<TaskContext, 'map'>, where?: string): Promise<Solved> {
  return solvedOrThrow((await context.map(solvePoint, [unit]))[0], where);
}
