/** Eigenvalues and eigenvectors of one block, of its terms alone. */
import type { KernelContext } from '@spindrift/core';
import {
  addScaled,
  complex,
  complexMatrix,
  degeneracyWidth,
  lowestEigenpairs,
  norm,
  range,
  total,
} from '@spindrift/numerics';
import { submatrix, vectorLength, withWorkspace, type DenseMatrix, type Workspace } from '@spindrift/numerics';
import { SymmetricBasis } from './basis.js';
import { openBlock, type Block } from './blocks.js';
import { raisingTerm, type Cluster } from './cluster.js';
import { canCouple, coupledMatrix } from './coupled.js';
import { krylovPlan } from './memory.js';
import { MultipletBasis } from './multiplets.js';
import { BlockOperator, type Bench } from './operator.js';
import type { Term } from './terms.js';

type Context = Pick<KernelContext, 'linearAlgebra' | 'team' | 'progress'>;

/** All its levels, ascending. */
export function blockLevels(cluster: Cluster, block: Block, context: Context): Float64Array {
  const { linearAlgebra, progress } = context;
  if (canCouple(cluster, block)) return linearAlgebra.eigenvaluesHermitian(coupledMatrix(cluster, block));
  const matrix = withWorkspace((workspace) => {
    const { hamiltonian } = openBlock(cluster, block, context, workspace);
    if (block.spin === undefined) return hamiltonian.dense();
    return new MultipletBasis(hamiltonian, block.dimension, linearAlgebra, workspace, progress).matrix;
  });
  return linearAlgebra.eigenvaluesHermitian(matrix);
}

export interface StateSearch {
  readonly count: number;
  readonly method: 'dense' | 'lanczos';
  /** The residual, as a share of the cluster's size. */
  readonly tolerance: number;
  readonly seed: number;
  /** Goes on past `count` until the lowest level is whole, but not past so many states. */
  readonly wholeLevel?: number;
}

export interface BlockStates extends ReturnType<typeof openBlock> {
  /** Ascending. The vectors are in the workspace, in the symmetric basis, and the residual is a share of the size. */
  readonly states: readonly { energy: number; vector: Float64Array; residual: number }[];
}

/** The vectors and the matrix that `lowestStates` holds for Lanczos. */
export function searchPlan(cluster: Cluster, block: Block, { count, wholeLevel = 0 }: StateSearch) {
  const found = Math.min(block.dimension, Math.max(2 * count - 1, Math.min(wholeLevel, 4)));
  return krylovPlan(cluster, block, found + (block.spin === undefined ? 3 : 6), 8, 20 + 3 * count);
}

/** The lowest states, with degeneracies repeated. */
export function lowestStates(
  cluster: Cluster,
  block: Block,
  search: StateSearch,
  context: Context,
  workspace: Workspace,
): BlockStates {
  const opened = openBlock(cluster, block, context, workspace);
  const { hamiltonian } = opened;
  const count = Math.min(search.count, block.dimension);
  const find = search.method === 'dense' ? denseStates : krylovStates;
  const image = workspace.float64(vectorLength(hamiltonian));
  const states = find(cluster, block, { ...search, count }, context, opened).map(({ value, vector }) => {
    hamiltonian.apply(vector, image);
    addScaled(image, complex(-value), vector);
    return { energy: value, vector, residual: norm(image) / cluster.size };
  });
  return { ...opened, states };
}

type Finder = (
  cluster: Cluster,
  block: Block,
  search: StateSearch,
  context: Context,
  opened: ReturnType<typeof openBlock>,
) => { value: number; vector: Float64Array }[];

function transposed({ rows, columns, complex: isComplex, data }: DenseMatrix): DenseMatrix {
  const step = isComplex ? 2 : 1;
  const result = data.map((_, at) => {
    const entry = Math.floor(at / step);
    return data[step * ((entry % rows) * columns + Math.floor(entry / rows)) + (at % step)];
  });
  return { rows: columns, columns: rows, complex: isComplex, data: result };
}

const denseStates: Finder = ({ size }, { spin, dimension }, search, { linearAlgebra, progress }, opened) => {
  const { hamiltonian, bench } = opened;
  const multiplets =
    spin === undefined
      ? undefined
      : new MultipletBasis(hamiltonian, dimension, linearAlgebra, bench.workspace, progress);
  const { values, vectors } = linearAlgebra.eigenHermitian(multiplets?.matrix ?? hamiltonian.dense());
  const level = values.filter((value) => value <= values[0] + degeneracyWidth(search.tolerance) * size).length;
  const wanted = range(Math.max(search.count, Math.min(level, search.wholeLevel ?? 0)));
  const columns = submatrix(vectors, range(dimension), wanted);
  const { data } = multiplets?.expand(columns) ?? transposed(columns);
  const length = data.length / wanted.length;
  return wanted.map((k) => {
    const vector = bench.workspace.float64(vectorLength(hamiltonian));
    vector.set(data.subarray(k * length, (k + 1) * length));
    return { value: values[k], vector };
  });
};

/** S⁺ or S⁻ between two bases whose m differ by one. */
export function ladderOperator(bench: Bench, to: SymmetricBasis, from: SymmetricBasis): BlockOperator {
  const terms = from.spins.map((_, site): Term => {
    const up = raisingTerm(from.spins, [site]);
    const { rows, data } = transposed(up.matrix);
    return (to.numbers.m ?? 0) > (from.numbers.m ?? 0) ? up : { ...up, matrix: complexMatrix(rows, rows, data) };
  });
  return new BlockOperator(terms, bench, to, from);
}

/** For a total spin, λS⁻S⁺ lifts the higher ones. A large λ slows Lanczos, so it grows only if one of them turns up. */
const krylovStates: Finder = (cluster, block, search, { progress }, { basis, hamiltonian, bench }) => {
  const { workspace } = bench;
  const { spins, size } = cluster;
  const { capacity, room } = searchPlan(cluster, block, search);
  const settings = { ...search, size, capacity, progress };
  const left = room - hamiltonian.store(room);
  const { spin, irrep } = block;
  if (spin === undefined || block.dimension === basis.dimension)
    return lowestEigenpairs(hamiltonian, settings, workspace);

  const above = new SymmetricBasis(spins, irrep, { m: spin + 1 }, workspace);
  const [up, down] = [ladderOperator(bench, above, basis), ladderOperator(bench, basis, above)];
  down.store(left - up.store(left));
  const [raised, lowered] = [up, down].map((operator) => workspace.float64(vectorLength(operator)));
  for (let lift = size / (Math.PI * total(spins) * (2 * spin + 2)); ; lift *= 4) {
    const apply = (x: Float64Array, y: Float64Array): void => {
      hamiltonian.apply(x, y);
      up.apply(x, raised);
      down.apply(raised, lowered);
      addScaled(y, complex(lift), lowered);
    };
    const found = withWorkspace((scratch) => {
      const pairs = lowestEigenpairs({ dimension: basis.dimension, isReal: bench.isReal, apply }, settings, scratch);
      const isPure = pairs.every(
        ({ vector }) => (up.apply(vector, raised), norm(raised) < 1e-4 + 100 * search.tolerance),
      );
      return isPure || lift > size ? pairs.map(({ value, vector }) => ({ value, vector: vector.slice() })) : undefined;
    });
    if (found) return found.map(({ value, vector }) => ({ value, vector: workspace.float64(vector) }));
  }
};
