/** The states of one level along the field. */
import { defineKernel, type TaskContext } from '@spindrift/core';
import { embeddedLinearAlgebra as la, range, submatrix, type DenseMatrix } from '@spindrift/numerics';
import { combination, runsOf } from '../matrices.js';
import { atField, type Block } from './effective.js';

/** The level's own states of one M_F at one field, by rising energy. */
export interface Solution {
  readonly shifts: readonly number[];
  readonly slopes: readonly number[];
  /** As columns over the near states. */
  readonly vectors: DenseMatrix;
}

/** Energies that are equal within this, in kHz, are ordered by M_F. */
const EQUAL = 1e-4;
const FIELDS_IN_UNIT = 64;

type Problem = Pick<Block, 'level' | 'near' | 'hamiltonian'>;

/** v†·A·v of each column. */
export function expectations(A: DenseMatrix, vectors: DenseMatrix): number[] {
  const [{ data }, { columns }] = [la.multiply(A, vectors), vectors];
  const sums = range(columns).fill(0);
  for (let at = 0; at < data.length; at++) sums[(at >> 1) % columns] += vectors.data[at] * data[at];
  return sums;
}

/** Σ weight(row)·|v_row|² of each column. */
export function weightsOf({ columns, data }: DenseMatrix, weight: (row: number) => number): number[] {
  const sums = range(columns).fill(0);
  for (let at = 0; at < data.length; at++)
    sums[(at >> 1) % columns] += weight(Math.floor(at / (2 * columns))) * data[at] ** 2;
  return sums;
}

/** Each level gets as many eigenvectors as it has states, the clearest claims first. */
function ownStates({ level, near }: Problem, vectors: DenseMatrix): number[] {
  const room = new Map<number, number>();
  for (const state of near) room.set(state.level, (room.get(state.level) ?? 0) + 1);
  const claims = [...room.keys()].flatMap((owner) =>
    weightsOf(vectors, (row) => Number(near[row].level === owner)).map((weight, state) => ({ owner, state, weight })),
  );
  const owners: number[] = [];
  for (const { owner, state } of claims.sort((a, b) => b.weight - a.weight)) {
    if (state in owners || room.get(owner) === 0) continue;
    owners[state] = owner;
    room.set(owner, (room.get(owner) ?? 0) - 1);
  }
  return range(near.length).filter((state) => owners[state] === level);
}

export function solveAt(block: Problem, field: number): Solution {
  const { values, vectors: all } = la.eigenHermitian(atField(block.hamiltonian, field));
  const own = ownStates(block, all);
  const vectors = submatrix(all, range(all.rows), own);
  return {
    shifts: own.map((k) => values[k]),
    slopes: expectations(combination([0, 1, 2 * field], block.hamiltonian), vectors),
    vectors,
  };
}

export const scanFields = defineKernel({
  cpu: ({ blocks, fields }: { blocks: readonly Problem[]; fields: readonly number[] }) =>
    fields.map((field) => blocks.map((block) => solveAt(block, field))),
});

/** As [field][block]. */
export async function scan(
  all: readonly Block[],
  fields: readonly number[],
  context: Pick<TaskContext, 'map'>,
): Promise<Solution[][]> {
  const blocks = all.map(({ level, near, hamiltonian }) => ({ level, near, hamiltonian }));
  const units = range(Math.ceil(fields.length / FIELDS_IN_UNIT)).map((k) => ({
    blocks,
    fields: fields.slice(k * FIELDS_IN_UNIT, (k + 1) * FIELDS_IN_UNIT),
  }));
  return (await context.map(scanFields, units)).flat();
}

/** Where each state of the level is, in the order of the result. The blocks have M_F rising. */
export function orderOf(solutions: readonly Solution[]): { block: number; state: number; shift: number }[] {
  const states = solutions
    .flatMap(({ shifts }, block) => shifts.map((shift, state) => ({ block, state, shift })))
    .sort((a, b) => a.shift - b.shift);
  return runsOf(
    states.map(({ shift }) => shift),
    EQUAL,
  ).flatMap((run) => run.map((k) => states[k]).sort((a, b) => a.block - b.block));
}
