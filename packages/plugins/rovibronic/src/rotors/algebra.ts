/**
 * Operators on primitive functions |path; k l σ⟩. In a top k is K and l is 0 or ±1. In a linear molecule they are Ω and Λ,
 * and σ is Σ; between the factors of a product Ω need not be Λ + Σ.
 */
import { bodyComponent, diagonal, directionCosine, reducedMomentum, type RotorOperator } from '@spindrift/rotor';
import { recoupled, type Path } from './coupling.js';

export type Visit = (path: Path, k: number, l: number, sigma: number, re: number, im: number) => void;
/** Given what takes the terms of O|ket⟩, it gives what takes |ket⟩. */
export type Operator = (next: Visit) => Visit;
/** A laboratory tensor, which gives reduced elements towards the paths of one F. */
export type Tensor = (targets: readonly Path[]) => Operator;

export const product =
  (...factors: Operator[]): Operator =>
  (next) =>
    factors.reduce((visit, factor) => factor(visit), next);

export const sum =
  (...terms: Operator[]): Operator =>
  (next) => {
    const visits = terms.map((term) => term(next));
    return (path, k, l, sigma, re, im) => {
      for (const visit of visits) visit(path, k, l, sigma, re, im);
    };
  };

export const times =
  (factor: (path: Path, k: number, l: number, sigma: number) => number): Operator =>
  (next) =>
  (path, k, l, sigma, re, im) => {
    const value = factor(path, k, l, sigma);
    if (value !== 0) next(path, k, l, sigma, value * re, value * im);
  };

export const scaled = (factor: number, ...factors: Operator[]): Operator =>
  product(
    times(() => factor),
    ...factors,
  );
export const TIMES_I: Operator = (next) => (path, k, l, sigma, re, im) => next(path, k, l, sigma, -im, re);
export const power = (operator: Operator, exponent: number): Operator =>
  product(...Array<Operator>(exponent).fill(operator));
/** A∘B = (AB + BA)/2 */
export const symmetrised = (a: Operator, b: Operator): Operator => scaled(0.5, sum(product(a, b), product(b, a)));

/** Takes l = `from` to `to`, and anything else to nothing. */
export const relabel =
  (from: number, to: number): Operator =>
  (next) =>
  (path, k, l, sigma, re, im) => {
    if (l === from) next(path, k, to, sigma, re, im);
  };

interface Link {
  readonly path: Path;
  readonly factor: number;
}

function linked({ bands, imaginary }: RotorOperator, linksOf: (path: Path) => readonly Link[]): Operator {
  const known = new WeakMap<Path, readonly Link[]>();
  return (next) => (ket, k, l, sigma, re, im) => {
    let links = known.get(ket);
    if (!links) known.set(ket, (links = linksOf(ket).filter(({ factor }) => factor !== 0)));
    for (let i = 0; i < links.length; i++)
      for (let band = 0; band < bands.length; band++) {
        const { path, factor } = links[i];
        const { deltaK, at } = bands[band];
        const value = Math.abs(k + deltaK) > path.n ? 0 : factor * at(path.n, ket.n, k);
        if (value === 0) continue;
        if (imaginary) next(path, k + deltaK, l, sigma, -value * im, value * re);
        else next(path, k + deltaK, l, sigma, value * re, value * im);
      }
  };
}

/** An operator of the kit that is made of n alone. */
export function rotational({ bands, imaginary }: RotorOperator): Operator {
  const real: Operator = (next) => (path, k, l, sigma, re, im) => {
    for (let band = 0; band < bands.length; band++) {
      const { deltaK, at } = bands[band];
      const value = Math.abs(k + deltaK) > path.n ? 0 : at(path.n, path.n, k);
      if (value !== 0) next(path, k + deltaK, l, sigma, value * re, value * im);
    }
  };
  return imaginary ? product(TIMES_I, real) : real;
}

const IDENTITY = diagonal(() => 1);
const sizeOf = ({ totals }: Path): number => reducedMomentum(totals[totals.length - 1], 0);
const linksTo = (paths: readonly Path[], state: number, factorOf: (path: Path) => number): Link[] =>
  paths.filter((path) => path.state === state).map((path) => ({ path, factor: factorOf(path) }));

/** A vector of the kit dotted into a spin: a nucleus, or −1 for the electrons of a top. */
export const dotted = (vector: RotorOperator, spin: number): Operator =>
  linked(vector, (ket) =>
    linksTo(ket.siblings, ket.state, (bra) => (-Math.sqrt(3) * recoupled(bra, ket, 1, spin)) / sizeOf(ket)),
  );

/** T²_q(I) of a nucleus on the molecule's axes: (3Iz² − I²)/√6, ∓I±∘Iz and I±²/2. */
export const quadrupole = (q: number, nucleus: number): Operator =>
  linked(bodyComponent(2, q), (ket) =>
    linksTo(ket.siblings, ket.state, (bra) => (Math.sqrt(5) * recoupled(bra, ket, 2, nucleus, 2)) / sizeOf(ket)),
  );

/** |state⟩⟨any|, with all angular momenta kept. */
export const into = (state: number): Operator =>
  linked(IDENTITY, (ket) =>
    linksTo(ket.siblings, state, (bra) =>
      Number(String(bra.totals) === String(ket.totals) && bra.multiplets.every((own, m) => own === ket.multiplets[m])),
    ),
  );

/** A tensor of the kit, which also takes the ket into `state`. */
export const laboratory =
  (tensor: RotorOperator, state: number): Tensor =>
  (targets) =>
    linked(tensor, (ket) => linksTo(targets, state, (bra) => recoupled(bra, ket, tensor.rank)));

/** A spin as a laboratory vector. */
export const spinVector =
  (spin: number): Tensor =>
  (targets) =>
    linked(IDENTITY, (ket) =>
      linksTo(targets, ket.state, (bra) => reducedMomentum(ket.n, 0) * recoupled(bra, ket, 0, spin)),
    );

/** The laboratory tensor whose only molecule-fixed component is T_q = 1. It raises k by q. */
export const component = (rank: number, q: number): RotorOperator => ({
  rank,
  imaginary: false,
  bands: [{ deltaK: q, at: (nBra, n, k) => directionCosine(rank, q, nBra, n, k) }],
});
