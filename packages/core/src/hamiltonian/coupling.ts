import { embeddedLinearAlgebra, type DenseMatrix } from '@spindrift/numerics';
import { applied, scaled, transposed, vectorOf, type Tensor, type Vector } from '../geometry.js';
import { kronecker, spinComponent, sum } from '../spins/operators.js';

/** The forms to which every term compiles, in the molecular frame and in rad/s. Solvers see only these. */
export type CouplingForm =
  /** B·tensor·S */
  | { readonly form: 'zeeman'; readonly sites: readonly [number]; readonly tensor: Tensor }
  /** vector·S */
  | { readonly form: 'linear'; readonly sites: readonly [number]; readonly vector: Vector }
  /** S·tensor·S, on one site */
  | { readonly form: 'quadratic'; readonly sites: readonly [number]; readonly tensor: Tensor }
  /** S_a·tensor·S_b */
  | { readonly form: 'bilinear'; readonly sites: readonly [number, number]; readonly tensor: Tensor }
  /** Any Hermitian operator on a few sites, the last running fastest, of at most this spherical rank. */
  | {
      readonly form: 'operator';
      readonly sites: readonly number[];
      readonly rank: number;
      readonly matrix: DenseMatrix;
    };

/** `kind` names the term that it came from, so that a solver can refuse it by name. */
export type Coupling = CouplingForm & { readonly kind: string };

/** The highest rank of Wigner function in its dependence on the molecule's orientation. */
export function couplingRank(coupling: CouplingForm): number {
  return coupling.form === 'operator' ? coupling.rank : coupling.form === 'linear' ? 1 : 2;
}

export function scaledCoupling<Form extends CouplingForm>(coupling: Form, factor: number): Form {
  if (factor === 1) return coupling;
  if (coupling.form === 'linear') return { ...coupling, vector: vectorOf((axis) => factor * coupling.vector[axis]) };
  if (coupling.form !== 'operator') return { ...coupling, tensor: scaled(coupling.tensor, factor) };
  return { ...coupling, matrix: { ...coupling.matrix, data: coupling.matrix.data.map((x) => factor * x) } };
}

/** Its matrix on its own sites. `spins` are those of the whole system, and `field` is B in the molecular frame. */
export function couplingMatrix(coupling: CouplingForm, spins: readonly number[], field: Vector): DenseMatrix {
  const [first, second] = coupling.sites.map((site) => spins[site]);
  const axis = (index: number): DenseMatrix =>
    spinComponent(
      first,
      vectorOf((i) => Number(i === index)),
    );
  switch (coupling.form) {
    case 'zeeman':
      return spinComponent(first, applied(transposed(coupling.tensor), field));
    case 'linear':
      return spinComponent(first, coupling.vector);
    case 'quadratic':
      return sum(coupling.tensor.map((row, i) => embeddedLinearAlgebra.multiply(axis(i), spinComponent(first, row))));
    case 'bilinear':
      return sum(coupling.tensor.map((row, i) => kronecker(axis(i), spinComponent(second, row))));
    case 'operator':
      return coupling.matrix;
  }
}
