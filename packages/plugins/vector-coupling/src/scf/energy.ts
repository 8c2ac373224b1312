/** E = Σ N_A I_A + Σ c_X X, and the Fock operators F_A P_A = ½ δE/δP_A. */
import { gauntSquare, type RadialBasis } from '@spindrift/fermions';
import { isOpen, type Shell } from '../configuration.js';
import { integralsOf, type Integral } from '../integrals.js';

export type Repulsion = Integral & { readonly coefficient: number };

/** `ofOpen` are the term's coefficients. Wherever a closed shell takes part, the mean over all determinants is exact. */
export function repulsionOf(shells: readonly Shell[], ofOpen: readonly number[]): Repulsion[] {
  const left = [...ofOpen];
  return integralsOf(shells).map((integral) => {
    const { kind, k } = integral;
    const [a, b] = [shells[integral.a], shells[integral.b]];
    if (isOpen(a) && isOpen(b)) return { ...integral, coefficient: left.shift() ?? 0 };
    const square = gauntSquare(k, a.l, 0, b.l, 0).abs().valueOf();
    const threeJ = Math.sqrt(square / ((2 * a.l + 1) * (2 * b.l + 1)));
    const within = k === 0 ? 1 : (-(2 * a.l + 1) / (4 * a.l + 1)) * threeJ;
    const between = kind === 'G' ? -threeJ / 2 : Number(k === 0);
    return {
      ...integral,
      coefficient: a === b ? (a.electrons * (a.electrons - 1) * within) / 2 : a.electrons * b.electrons * between,
    };
  });
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function applied(matrix: Float64Array, vector: Float64Array): Float64Array {
  return vector.map((_, i) => dot(matrix.subarray(i * vector.length, (i + 1) * vector.length), vector));
}

export type Orbitals = readonly Float64Array[];

export class Atom {
  readonly #cores: Float64Array[] = [];

  constructor(
    readonly basis: RadialBasis,
    readonly charge: number,
    readonly shells: readonly Shell[],
    readonly repulsion: readonly Repulsion[],
  ) {}

  /** The kinetic energy and the nucleus. */
  core(l: number): Float64Array {
    const kinetic = this.basis.kinetic(l);
    return (this.#cores[l] ??= this.basis
      .potential(l, (r) => -this.charge / r)
      .map((value, at) => value + kinetic[at]));
  }

  /** F_A/N_A */
  fock(shell: number, orbitals: Orbitals): Float64Array {
    const { l, electrons } = this.shells[shell];
    const matrix = this.core(l).slice();
    for (const own of this.repulsion) {
      if (own.coefficient !== 0 && (own.a === shell || own.b === shell))
        this.#add(matrix, own, shell, orbitals, ((own.a === own.b ? 2 : 1) * own.coefficient) / electrons);
    }
    return matrix;
  }

  integral(own: Integral, orbitals: Orbitals): number {
    const matrix = new Float64Array(orbitals[own.a].length ** 2);
    this.#add(matrix, own, own.a, orbitals, 1);
    return dot(orbitals[own.a], applied(matrix, orbitals[own.a]));
  }

  /** Σ N_A ⟨P_A|matrix|P_A⟩ */
  mean(orbitals: Orbitals, matrixOf: (shell: number, l: number) => Float64Array): number {
    return this.shells.reduce(
      (sum, { l, electrons }, a) => sum + electrons * dot(orbitals[a], applied(matrixOf(a, l), orbitals[a])),
      0,
    );
  }

  energy(orbitals: Orbitals): number {
    return (
      (this.mean(orbitals, (_, l) => this.core(l)) + this.mean(orbitals, (shell) => this.fock(shell, orbitals))) / 2
    );
  }

  #add(matrix: Float64Array, { kind, k, a, b }: Integral, shell: number, orbitals: Orbitals, factor: number): void {
    const other = { l: this.shells[a + b - shell].l, coefficients: orbitals[a + b - shell] };
    this.basis[kind === 'F' ? 'addCoulomb' : 'addExchange'](matrix, this.shells[shell].l, k, other, factor);
  }
}
