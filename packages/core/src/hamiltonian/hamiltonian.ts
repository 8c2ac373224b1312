import { SparseBuilder, type DenseMatrix, type LinearOperator, type SparseMatrix } from '@spindrift/numerics';
import { forEachElement, zeemanBasis, type SpinBasis } from '../bases/spin-basis.js';
import { applied, transposed, vectorOf, type Vector } from '../geometry.js';
import { JobError } from '../job/error.js';
import { sum } from '../spins/operators.js';
import { couplingMatrix, type Coupling } from './coupling.js';

const NO_FIELD: Vector = [0, 0, 0];

/** A sum of couplings among spins, in rad/s. A `field` is B in tesla, in the molecular frame. */
export class Hamiltonian {
  constructor(
    /** The spin quantum number of each site. */
    readonly spins: readonly number[],
    readonly couplings: readonly Coupling[],
  ) {}

  /** Its matrix in a basis. `sparseOperator` makes that a linear operator, and `sparseToDense` a dense matrix. */
  matrix(basis: SpinBasis, field: Vector = NO_FIELD): SparseMatrix {
    const builder = new SparseBuilder(basis.dimension, basis.dimension);
    for (const { sites, matrix } of this.#localOperators(basis, field))
      forEachElement(basis, sites, matrix, (row, column, re, im) => builder.add(row, column, re, im));
    return builder.build();
  }

  /** Its action in a basis, without a stored matrix: slower than `sparseOperator`, but it takes no memory by state. */
  operator(basis: SpinBasis, field: Vector = NO_FIELD): LinearOperator {
    const parts = this.#localOperators(basis, field);
    return {
      dimension: basis.dimension,
      apply(x, y) {
        y.fill(0);
        for (const { sites, matrix } of parts) {
          forEachElement(basis, sites, matrix, (row, column, re, im) => {
            y[2 * row] += re * x[2 * column] - im * x[2 * column + 1];
            y[2 * row + 1] += re * x[2 * column + 1] + im * x[2 * column];
          });
        }
      },
    };
  }

  /** With classical vectors in place of the spin operators, three numbers a site: E and the effective field −∂E/∂S. */
  classical(vectors: ArrayLike<number>, field: Vector = NO_FIELD): { energy: number; effectiveField: Float64Array } {
    const effectiveField = new Float64Array(3 * this.spins.length);
    const vectorAt = (site: number): Vector => vectorOf((axis) => vectors[3 * site + axis]);
    let energy = 0;
    /** Adds a derivative ∂E/∂S. By Euler's theorem, S·∂E/∂S summed over the factors is the energy times their number. */
    const add = (site: number, gradient: Vector, factors: number): void =>
      gradient.forEach((component, axis) => {
        effectiveField[3 * site + axis] -= component;
        energy += (component * vectors[3 * site + axis]) / factors;
      });

    for (const coupling of this.couplings) {
      const [a, b = a] = coupling.sites;
      if (coupling.form === 'operator')
        throw new JobError(['system', 'terms'], `the ${coupling.kind} term has no classical form`);
      if (coupling.form === 'linear') add(a, coupling.vector, 1);
      else if (coupling.form === 'zeeman') add(a, applied(transposed(coupling.tensor), field), 1);
      else {
        add(a, applied(coupling.tensor, vectorAt(b)), 2);
        add(b, applied(transposed(coupling.tensor), vectorAt(a)), 2);
      }
    }
    return { energy, effectiveField };
  }

  /** Couplings of the same sites are added, since S_x S_x + S_y S_y keeps a symmetry that each part breaks. */
  #localOperators(basis: SpinBasis, field: Vector): { sites: readonly number[]; matrix: DenseMatrix }[] {
    if (basis.spins.join() !== this.spins.join()) throw new RangeError('the basis is one of other spins');
    const isComplete = basis.dimension === zeemanBasis(this.spins).dimension;
    return Array.from(bySites(this.couplings), (group) => {
      const { sites } = group[0];
      const parts = group.map((coupling) => couplingMatrix(coupling, this.spins, field));
      const largest = parts.reduce((most, { data }) => data.reduce((so, x) => Math.max(so, Math.abs(x)), most), 0);
      const cleaned = (local: DenseMatrix): DenseMatrix => ({
        ...local,
        data: local.data.map((x) => (Math.abs(x) <= 1e-14 * largest ? 0 : x)),
      });
      const leaves = (local: DenseMatrix): boolean => {
        let found = false;
        forEachElement(basis, sites, local, (row) => (found ||= row < 0));
        return found;
      };
      const matrix = cleaned(sum(parts));
      if (isComplete || !leaves(matrix)) return { sites, matrix };
      const { kind } = group.find((_, i) => leaves(cleaned(parts[i]))) ?? group[0];
      throw new JobError(['system', 'terms'], `the ${kind} term leads out of the basis, whose symmetry it breaks`);
    });
  }
}

function bySites(couplings: readonly Coupling[]): Iterable<Coupling[]> {
  const groups = new Map<string, Coupling[]>();
  for (const coupling of couplings) {
    const key = coupling.sites.join();
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(coupling);
  }
  return groups.values();
}
