/** The operators of lⁿ. Spin-orbital 2(l − m) has spin up, and the next one spin down. */
import { couplingMatrix, kronecker, type Vector } from '@spindrift/core';
import { gaunt, Shell, type SignedPermutation } from '@spindrift/fermions';
import { ranksOf } from '@spindrift/ions';
import { complexMatrix, identityMatrix, type DenseMatrix, type SparseMatrix } from '@spindrift/numerics';
import { combined } from './blocks.js';

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** i·a */
const timesI = ({ rows, data }: DenseMatrix): DenseMatrix =>
  complexMatrix(
    rows,
    rows,
    data.map((_, i) => (i % 2 ? data[i - 1] : -data[i + 1])),
  );

export const withSpin = (orbital: DenseMatrix): DenseMatrix => kronecker(orbital, identityMatrix(2, true));

export class Configuration {
  readonly shell: Shell;
  readonly dimension: number;
  /** Of each determinant. */
  readonly mL: readonly number[];
  readonly mS: readonly number[];
  readonly largestJ: number;
  /** lₓ, l_y, l_z, sₓ, s_y, s_z and l·s of one electron. */
  readonly #orbital: readonly DenseMatrix[];
  readonly #spin: readonly DenseMatrix[];
  readonly spinOrbit: DenseMatrix;
  readonly #kept = new Map<string, unknown>();

  constructor(
    readonly l: number,
    readonly n: number,
  ) {
    this.shell = new Shell(4 * l + 2, n);
    this.dimension = this.shell.dimension;
    this.mL = this.shell.occupied.map((all) => all.reduce((sum, p) => sum + l - (p >> 1), 0));
    this.mS = this.shell.occupied.map((all) => all.reduce((sum, p) => sum + 0.5 - (p & 1), 0));
    this.largestJ = Math.max(...this.mL.map((m, i) => m + this.mS[i]));
    const along = (j: number): DenseMatrix[] =>
      AXES.map((vector) => couplingMatrix({ form: 'linear', sites: [0], vector }, [j], [0, 0, 0]));
    const [orbital, spin] = [along(l), along(0.5)];
    this.#orbital = orbital.map(withSpin);
    this.#spin = spin.map((part) => kronecker(identityMatrix(2 * l + 1, true), part));
    this.spinOrbit = combined(
      [1, 1, 1],
      orbital.map((part, axis) => kronecker(part, spin[axis])),
    );
  }

  /** What depends on the configuration alone is made once for each thread. */
  kept<T>(key: string, make: () => T): T {
    if (!this.#kept.has(key)) this.#kept.set(key, make());
    return this.#kept.get(key) as T;
  }

  /** The components of a·l + b·s for one electron. */
  ofElectron(a: number, b: number): DenseMatrix[] {
    return this.#orbital.map((part, axis) => combined([a, b], [part, this.#spin[axis]]));
  }

  /** The components of a·L + b·S. */
  vector(a: number, b: number): SparseMatrix[] {
    return this.ofElectron(a, b).map((part) => this.shell.oneBody(part));
  }

  /** a·L₊ + b·S₊, or with `step` −1 the same for L₋ and S₋. */
  ladder(a: number, b: number, step: 1 | -1): SparseMatrix {
    const [x, y] = this.ofElectron(a, b);
    return this.kept(`ladder ${a} ${b} ${step}`, () => this.shell.oneBody(combined([1, step], [x, timesI(y)])));
  }

  /** Σ Fᵏ fₖ */
  repulsion(slater: readonly number[]): SparseMatrix | undefined {
    if (slater.every((F) => F === 0)) return undefined;
    const parts = this.kept('repulsion', () => {
      const m = (p: number): number => this.l - (p >> 1);
      const c = (k: number, p: number, q: number): number => gaunt(k, this.l, m(p), this.l, m(q));
      return this.shell.twoBody(
        ranksOf(this.l).map(
          (k) => (p, q, r, s) =>
            (p ^ r) & 1 || (q ^ s) & 1 || m(p) + m(q) !== m(r) + m(s) ? 0 : c(k, p, r) * c(k, s, q),
        ),
      );
    });
    const real = new Float64Array(parts[0].real.length);
    for (const [k, part] of parts.entries()) for (let i = 0; i < real.length; i++) real[i] += slater[k] * part.real[i];
    return { ...parts[0], real };
  }

  /** With complex conjugation, it reverses time; or, for `orbital`, the orbital motion alone. */
  reversal(of: 'time' | 'orbital'): SignedPermutation {
    const flip = of === 'time' ? 1 : 0;
    return this.kept(of, () =>
      this.shell.permuted((p) => ({
        to: 2 * (2 * this.l - (p >> 1)) + ((p & 1) ^ flip),
        sign: (-1) ** ((p >> 1) + (p & flip)),
      })),
    );
  }
}

const known = new Map<string, Configuration>();

export function configurationOf({ l, n }: { readonly l: number; readonly n: number }): Configuration {
  const configuration = known.get(`${l} ${n}`) ?? new Configuration(l, n);
  known.set(`${l} ${n}`, configuration);
  return configuration;
}
