import type { Basis } from '@spindrift/core';
import {
  address,
  complexMatrix,
  invertLower,
  pivotedCholesky,
  randomWords,
  range,
  realMatrix,
  submatrix,
  total,
  withWorkspace,
  type DenseMatrix,
  type LinearAlgebra,
  type Workspace,
} from '@spindrift/numerics';
import type { OrbitLabel } from './basis.js';
import type { BlockOperator } from './operator.js';
import { projectorKernels, ROWS, SpinProjector } from './projector.js';

/** Energies lose about as many digits as the last pivot has fewer than the first. */
const [GOOD_PIVOT, LEAST_PIVOT] = [1e-5, 1e-12];
const SURPLUS = 1.2;
const ROWS_IN_PRODUCT = 64;

/**
 * The multiplets of one total spin and irrep, at m = S: projections of states of the symmetric basis, orthonormalised
 * in the order of their labels. Candidates are drawn at random, since neighbours in the basis are nearly dependent.
 */
export class MultipletBasis implements Basis<OrbitLabel> {
  /** The Hamiltonian in this basis. */
  readonly matrix: DenseMatrix;
  readonly #projector: SpinProjector;
  readonly #states: readonly number[];
  /** L⁻¹, where L·L† is the overlap of the projections. */
  readonly #whitening: DenseMatrix;

  /** `hamiltonian` conserves the total spin, and its basis has m = S. */
  constructor(
    private readonly hamiltonian: BlockOperator,
    readonly dimension: number,
    private readonly linearAlgebra: LinearAlgebra,
    workspace: Workspace,
    progress: (fraction: number) => void = () => undefined,
  ) {
    const { isReal, dimension: all } = hamiltonian;
    this.#projector = new SpinProjector(hamiltonian.rows, isReal, workspace);
    const order = range(all);
    let matrices = [0, 1].map(() => (isReal ? realMatrix : complexMatrix)(0, 0));
    for (let count = Math.ceil(SURPLUS * dimension) + ROWS; ; count = Math.ceil(1.3 * count)) {
      count = Math.min(count, all);
      for (let i = matrices[0].rows; i < count; i++) {
        const j = i + (randomWords({ seed: 1, stream: 0 }, 0, i)[0] % (all - i));
        [order[i], order[j]] = [order[j], order[i]];
      }
      matrices = this.#extended(matrices, order.slice(0, count), progress);
      const least = count === all ? LEAST_PIVOT : count > 2 * dimension + 50 ? 1e-10 : GOOD_PIVOT;
      const { pivots, factor } = pivotedCholesky(matrices[0], dimension, least, linearAlgebra);
      if (pivots.length < dimension && count < all) continue;
      if (pivots.length < dimension) throw new Error(`only ${pivots.length} of ${dimension} multiplets were found`);
      const energy = submatrix(matrices[1], pivots, pivots);
      matrices = [];
      this.#states = pivots.map((pivot) => order[pivot]);
      this.#whitening = invertLower(factor, linearAlgebra);
      this.matrix = linearAlgebra.multiply(linearAlgebra.multiply(this.#whitening, energy), this.#whitening, {
        b: 'adjoint',
      });
      return;
    }
  }

  label(index: number): OrbitLabel {
    return this.hamiltonian.rows.label(this.#states[index]);
  }

  indexOf(label: OrbitLabel): number {
    return this.#states.indexOf(this.hamiltonian.rows.indexOf(label));
  }

  /** Columns in this basis, as rows in the symmetric basis. */
  expand(columns: DenseMatrix): DenseMatrix {
    const { isReal, dimension: all } = this.hamiltonian;
    const [matrix, step] = isReal ? [realMatrix, 1] : [complexMatrix, 2];
    const weights = this.linearAlgebra.multiply(this.#whitening, columns, { a: 'adjoint' });
    const result = matrix(columns.columns, all);
    for (let first = 0; first < this.dimension; first += ROWS_IN_PRODUCT) {
      const some = range(this.dimension).slice(first, first + ROWS_IN_PRODUCT);
      const kets = matrix(some.length, all);
      for (let k = 0; k < some.length; k += ROWS) {
        const states = some.slice(k, k + ROWS).map((index) => this.#states[index]);
        this.#projector.project(states);
        const { rows } = this.#projector;
        states.forEach((_, lane) => {
          for (let i = 0, to = step * (k + lane) * all; i < step * all; i++)
            kets.data[to + i] = (i % step ? -1 : 1) * rows[ROWS * i + lane];
        });
      }
      const { data } = this.linearAlgebra.multiply(submatrix(weights, some, range(columns.columns)), kets, {
        a: 'transpose',
      });
      for (let i = 0; i < data.length; i++) result.data[i] += data[i];
    }
    return result;
  }

  /** ⟨a|P|b⟩ and ⟨a|P·H|b⟩ among the candidates. The rows that `known` has are not made again. */
  #extended(known: DenseMatrix[], candidates: readonly number[], progress: (fraction: number) => void): DenseMatrix[] {
    const { isReal } = this.hamiltonian;
    const [count, before, step] = [candidates.length, known[0].rows, isReal ? 1 : 2];
    const matrices = known.map(({ data }) => {
      const matrix = (isReal ? realMatrix : complexMatrix)(count, count);
      for (let i = 0; i < before; i++)
        matrix.data.set(data.subarray(step * i * before, step * (i + 1) * before), step * i * count);
      return matrix;
    });
    withWorkspace((workspace) => {
      const sparse = candidates.map((state) => {
        const { columns, values } = this.hamiltonian.row(state);
        return { columns: columns.slice(), values: values.slice() };
      });
      const entries = total(sparse.map(({ columns }) => columns.length));
      const [ends, columns, values] = [
        workspace.int32(count),
        workspace.int32(entries),
        workspace.float64(step * entries),
      ];
      sparse.forEach((row, b) => {
        const start = ends[b - 1] ?? 0;
        columns.set(row.columns, start);
        values.set(row.values, step * start);
        ends[b] = start + row.columns.length;
      });
      const brackets = workspace.float64(ROWS * step * count);
      const { rows } = this.#projector;
      const [overlap, energy] = matrices.map(({ data }) => data);
      for (let first = before; first < count; first += ROWS) {
        progress(first / count);
        // Both are Hermitian, so a row needs only the candidates up to its own.
        const end = Math.min(count, first + ROWS);
        this.#projector.project(candidates.slice(first, end));
        const [from, to] = [address(rows), address(brackets)];
        projectorKernels().brackets(from, step - 1, address(ends), end, address(columns), address(values), to);
        for (let b = 0; b < end; b++) {
          for (let a = Math.max(first, b); a < end; a++) {
            for (let part = 0; part < step; part++) {
              const below = step * (a * count + b) + part;
              const above = step * (b * count + a) + part;
              overlap[below] = rows[ROWS * (step * candidates[b] + part) + a - first];
              energy[below] = brackets[ROWS * (step * b + part) + a - first];
              overlap[above] = part ? -overlap[below] : overlap[below];
              energy[above] = part ? -energy[below] : energy[below];
            }
          }
        }
      }
    });
    return matrices;
  }
}
