import type { LinearAlgebra } from '@spindrift/numerics';

export type LinearAlgebraChoice = 'auto' | LinearAlgebra['name'];

/** Defers the choice of provider to the first call, since loading LAPACK takes longer than a small job. */
export class LazyLinearAlgebra implements LinearAlgebra {
  readonly #load: () => LinearAlgebra;
  #provider: LinearAlgebra | undefined;

  constructor(load: () => LinearAlgebra) {
    this.#load = load;
  }

  /** The provider that has run, if any has. */
  get used(): LinearAlgebra['name'] | undefined {
    return this.#provider?.name;
  }

  get name(): LinearAlgebra['name'] {
    return this.#loaded().name;
  }

  readonly multiply: LinearAlgebra['multiply'] = (a, b, operations) => this.#loaded().multiply(a, b, operations);
  readonly solve: LinearAlgebra['solve'] = (a, b) => this.#loaded().solve(a, b);
  readonly eigenHermitian: LinearAlgebra['eigenHermitian'] = (a) => this.#loaded().eigenHermitian(a);
  readonly eigenvaluesHermitian: LinearAlgebra['eigenvaluesHermitian'] = (a) => this.#loaded().eigenvaluesHermitian(a);

  #loaded(): LinearAlgebra {
    return (this.#provider ??= this.#load());
  }
}
