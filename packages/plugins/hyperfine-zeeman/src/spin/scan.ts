/** The states of one level along the field. */
import { defineKernel, type TaskContext } from '@spindrift/core';
import {
  complexMatrix,
  eigenHermitianBatch,
  embeddedLinearAlgebra as la,
  range,
  submatrix,
  type DenseMatrix,
} from '@spindrift/numerics';
import { combination, runsOf } from '../matrices.js';
import type { Block } from './effective.js';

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

/** At each of the fields. */
export function solveAlong(block: Problem, fields: readonly number[]): Solution[] {
  const [n, [constant, linear, quadratic]] = [block.near.length, block.hamiltonian.map(({ data }) => data)];
  const size = constant.length;
  const data = new Float64Array(fields.length * size);
  fields.forEach((field, f) => {
    for (let at = 0; at < size; at++) data[f * size + at] = constant[at] + field * (linear[at] + field * quadratic[at]);
  });
  const { values, vectors: rows } = eigenHermitianBatch({ order: n, complex: true, data });
  const isAlone = block.near.every(({ level }) => level === block.level);
  return fields.map((field, f) => {
    const all = complexMatrix(n, n, data.subarray(f * size, (f + 1) * size));
    for (let at = 0; at < size; at++)
      all.data[at] = rows[f * size + 2 * (((at >> 1) % n) * n + Math.floor(at / (2 * n))) + (at & 1)];
    const own = isAlone ? range(n) : ownStates(block, all);
    const vectors = isAlone ? all : submatrix(all, range(n), own);
    return {
      shifts: own.map((k) => values[f * n + k]),
      slopes: expectations(combination([0, 1, 2 * field], block.hamiltonian), vectors),
      vectors,
    };
  });
}

export const solveAt = (block: Problem, field: number): Solution => solveAlong(block, [field])[0];

export const scanFields = defineKernel({
  cpu({ blocks, fields }: { blocks: readonly Problem[]; fields: readonly number[] }) {
    const solutions = blocks.map((block) => solveAlong(block, fields));
    return fields.map((_, f) => solutions.map((own) => own[f]));
  },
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
