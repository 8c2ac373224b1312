/** The electronic Hamiltonian in an orthonormal basis. An orbital is a row of coefficients in that basis. */
import { packedPair, type ActiveIntegrals } from '@spindrift/fermions';
import { distance, type Molecule } from '@spindrift/molecules';
import { identityMatrix, realMatrix, type Team, type Workspace } from '@spindrift/numerics';
import { plus, square, transposed, type Algebra, type Matrix } from './algebra.js';
import type { Fcidump } from './files/fcidump.js';
import type { Shell } from './gaussians/basis.js';
import { oneElectron } from './gaussians/one-electron.js';
import { integrate } from './gaussians/repulsion.js';
import { Repulsion } from './repulsion.js';

const LINEARLY_DEPENDENT = 1e-8;

/** What a unit of work computes with. */
export interface Tools {
  readonly algebra: Algebra;
  readonly workspace: Workspace;
  readonly team: Team;
}

export class Hamiltonian {
  readonly size: number;
  readonly oneBody: Matrix;
  /** The orthonormal functions, as rows over the basis functions. */
  readonly basis: Matrix;
  /** The basis functions, as rows over the orthonormal ones. */
  readonly functions: Matrix;

  constructor(
    readonly tools: Tools,
    readonly constant: number,
    oneBody: Matrix,
    readonly repulsion: Repulsion,
    /** For a molecule: the overlap of its basis functions, and their x, y and z. */
    readonly gaussians?: { readonly overlap: Matrix; readonly position: readonly Matrix[] },
  ) {
    const { algebra } = tools;
    this.basis = gaussians
      ? algebra.whitening(gaussians.overlap, LINEARLY_DEPENDENT)
      : identityMatrix(oneBody.rows, false);
    this.functions = gaussians ? algebra.overlaps(gaussians.overlap, this.basis) : this.basis;
    this.oneBody = algebra.between(this.basis, oneBody);
    this.size = this.basis.rows;
  }

  /** J[D] and K[D]. */
  fields(density: Matrix, isSymmetric = true): { coulomb: Matrix; exchange: Matrix } {
    const { algebra } = this.tools;
    const { coulomb, exchange } = this.repulsion.fields(algebra.expanded(this.basis, density), isSymmetric);
    return { coulomb: algebra.between(this.basis, coulomb), exchange: algebra.between(this.basis, exchange) };
  }

  /** J[D] − K[D]/2, for a density of both spins. */
  meanField(density: Matrix): Matrix {
    const { coulomb, exchange } = this.fields(density);
    return plus(coulomb, -0.5, exchange);
  }

  /** For some orbitals: (p t|u v) as the matrix [t and u ≥ v, p], and all (t u|v w). */
  transformed(orbitals: Matrix): { outer: Matrix; twoBody: Float64Array } {
    const { algebra } = this.tools;
    const { rows: n } = orbitals;
    const pairs = (n * (n + 1)) / 2;
    const coefficients = algebra.times(orbitals, this.basis);
    const { data } = algebra.overlaps(coefficients, this.repulsion.coulombsOf(coefficients));
    const outer = algebra.overlaps(realMatrix(n * pairs, coefficients.columns, data), this.basis);
    const [within, twoBody] = [algebra.overlaps(outer, orbitals).data, new Float64Array(n ** 4)];
    for (let t = 0, at = 0; t < n; t++)
      for (let u = 0; u < n; u++)
        for (let v = 0; v < n; v++)
          for (let w = 0; w < n; w++) twoBody[at++] = within[(t * pairs + packedPair(v, w)) * n + u];
    return { outer, twoBody };
  }
}

export function moleculeHamiltonian(molecule: Molecule, shells: readonly Shell[], tools: Tools): Hamiltonian {
  const { overlap, kinetic, position } = oneElectron(molecule, shells, shells);
  const repulsion = new Repulsion(overlap.rows, tools.workspace, tools.team);
  integrate(molecule, shells, repulsion.packed, tools.team);
  let nuclear = 0;
  for (const [i, a] of molecule.entries())
    for (const b of molecule.slice(0, i)) nuclear += (a.charge * b.charge) / distance(a, b);
  return new Hamiltonian(tools, nuclear, plus(kinetic, 1, repulsion.attraction()), repulsion, { overlap, position });
}

export function listedHamiltonian({ size, constant, oneBody, indices, values }: Fcidump, tools: Tools): Hamiltonian {
  const repulsion = new Repulsion(size, tools.workspace, tools.team);
  values.forEach((value, k) =>
    repulsion.set(indices[4 * k], indices[4 * k + 1], indices[4 * k + 2], indices[4 * k + 3], value),
  );
  return new Hamiltonian(tools, constant, square(oneBody), repulsion);
}

/** The integrals over the combinations that the rows give. */
export function combined({ oneBody, twoBody }: ActiveIntegrals, rows: Matrix, algebra: Algebra): ActiveIntegrals {
  const { rows: n } = rows;
  for (let index = 0; index < 4; index++)
    twoBody = transposed(algebra.times(rows, realMatrix(n, n ** 3, twoBody))).data;
  return { oneBody: algebra.between(rows, square(oneBody)).data, twoBody };
}
