/**
 * The diffusion-jump operator of Ilg (2024) for a field h along z, on the harmonics of one order m, in units of τ_B.
 * Those of even l keep their coefficients e. Those of odd l become values d at the nodes x, the singular values of u_z
 * between the two parities; for m = 0 these are the Gauss–Legendre nodes. There a jump is local:
 *
 *     de/dt = −λ∘e + h·P·d        dd/dt = −Λ·d + h·Q·e − r∘(d − tanh(hx)∘W·e)        r = cosh(hx)·τ_B/τ_N
 *
 * So the rates, which reach e^h, stay in rows of their own. In the Legendre basis they would drown the slow modes.
 */
import { embeddedLinearAlgebra as algebra, realMatrix, type DenseMatrix } from '@spindrift/numerics';
import { remembered } from '../arrays.js';
import { tables } from './kernels.js';

export interface Block {
  /** Of e and of d. Spare entries make it even; they couple to nothing. */
  readonly size: number;
  /** Of λ, x, Λ, P, Q, W, U and Uᵀ, for `assembly/implicit/stages.ts`. */
  readonly address: number;
  /** U: the coefficients of odd l are U·d. */
  readonly fromNodes: Float64Array;
}

/** ⟨l − 1, m| u_z |l, m⟩ */
const link = (l: number, m: number): number => Math.sqrt((l * l - m * m) / (4 * l * l - 1));

export const blockOf = remembered((degree: number, m: number): Block => {
  const size = 2 * Math.ceil((degree - m + 1) / 4);
  const [even, odd] = [m + (m % 2), m | 1].map((first) => Array.from({ length: size }, (_, k) => first + 2 * k));
  const matrix = (rows: number[], columns: number[], entry: (l: number, k: number) => number): DenseMatrix =>
    realMatrix(size, size, Float64Array.from(rows.flatMap((l) => columns.map((k) => entry(l, k)))));
  const height = (l: number, k: number): number =>
    Math.abs(l - k) === 1 && Math.max(l, k) <= degree ? link(Math.max(l, k), m) : 0;
  const drift = (l: number, k: number): number => (height(l, k) * (k < l ? l + 1 : -l)) / 2;
  const decay = (l: number): number => (l * (l + 1)) / 2;

  const heights = matrix(odd, even, height);
  const squares = algebra.multiply(heights, heights, { b: 'transpose' });
  // Values of their own keep the spare entries from mixing with a true node at x = 0.
  odd.forEach((l, k) => void (l > degree && (squares.data[k * size + k] = -l)));
  const { values, vectors } = algebra.eigenHermitian(squares);
  const nodes = values.map((square) => (square > 1e-12 ? Math.sqrt(square) : 0));
  const toNodes = (other: DenseMatrix): DenseMatrix => algebra.multiply(vectors, other, { a: 'transpose' });
  const diagonal = (of: (l: number) => number): DenseMatrix => matrix(odd, odd, (l, k) => (l === k ? of(l) : 0));
  const parts = [
    even.map(decay),
    nodes,
    toNodes(algebra.multiply(diagonal(decay), vectors)).data,
    algebra.multiply(matrix(even, odd, drift), vectors).data,
    toNodes(matrix(odd, even, drift)).data,
    toNodes(heights).data.map((entry, k) => (nodes[Math.floor(k / size)] ? entry / nodes[Math.floor(k / size)] : 0)),
    vectors.data,
    toNodes(diagonal(() => 1)).data,
  ];
  return { size, address: tables.float64(parts.flatMap((part) => [...part])).byteOffset, fromNodes: vectors.data };
});

/** The bytes of the factors of so many stages. */
export function factorBytes({ size }: Block, stages: number): number {
  return 8 * stages * size * (stages + 2 + (stages + 1) * size);
}
