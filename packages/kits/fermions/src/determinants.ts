/** Determinants as bit strings, a†_p a†_q … |0⟩ with p < q < …, over the spin-orbitals of any number of shells. */
import { listedBasis, type Basis } from '@spindrift/core';
import { realMatrix, type DenseMatrix } from '@spindrift/numerics';

export interface SpinOrbital {
  readonly shell: number;
  readonly m: number;
  /** ±1 */
  readonly twiceMs: number;
}

/** Those with so many electrons in each shell, and these M_L and 2M_S. The orbitals of a shell stand together. */
export function determinantBasis(
  orbitals: readonly SpinOrbital[],
  electrons: readonly number[],
  total: { readonly m: number; readonly twiceMs: number },
): Basis<bigint> {
  type Part = { bits: bigint; m: number; twiceMs: number; count: number };
  const ofShell = (shell: number): Part[] =>
    orbitals
      .reduce<Part[]>(
        (parts, own, p) =>
          own.shell !== shell
            ? parts
            : [
                ...parts,
                ...parts.map(({ bits, m, twiceMs, count }) => ({
                  bits: bits | (1n << BigInt(p)),
                  m: m + own.m,
                  twiceMs: twiceMs + own.twiceMs,
                  count: count + 1,
                })),
              ],
        [{ bits: 0n, m: 0, twiceMs: 0, count: 0 }],
      )
      .filter(({ count }) => count === electrons[shell]);
  const shells = electrons.map((_, shell) => ofShell(shell));
  const found: bigint[] = [];
  const extend = (shell: number, bits: bigint, m: number, twiceMs: number): void => {
    for (const part of shells[shell]) {
      if (shell + 1 < shells.length) extend(shell + 1, bits | part.bits, m + part.m, twiceMs + part.twiceMs);
      else if (m + part.m === total.m && twiceMs + part.twiceMs === total.twiceMs) found.push(bits | part.bits);
    }
  };
  extend(0, 0n, 0, 0);
  return listedBasis(found, String);
}

function occupiedIn(bits: bigint): number[] {
  return [...bits.toString(2)].reverse().flatMap((digit, p) => (digit === '1' ? [p] : []));
}

const bit = (p: number): bigint => 1n << BigInt(p);
const below = (occupied: readonly number[], p: number): number => occupied.filter((other) => other < p).length;

/** A†·A, for the one-electron operator A that takes each spin-orbital to one other, or to none. */
export function squaredNorm(
  basis: Basis<bigint>,
  step: (from: number) => { to: number; factor: number } | undefined,
): DenseMatrix {
  const sources = new Map<bigint, [column: number, value: number][]>();
  for (let column = 0; column < basis.dimension; column++) {
    const bits = basis.label(column);
    occupiedIn(bits).forEach((from, i, occupied) => {
      const move = step(from);
      if (!move || bits & bit(move.to)) return;
      const target = bits ^ bit(from) ^ bit(move.to);
      const sign = (-1) ** (i + below(occupied.toSpliced(i, 1), move.to));
      sources.set(target, [...(sources.get(target) ?? []), [column, sign * move.factor]]);
    });
  }
  const matrix = realMatrix(basis.dimension, basis.dimension);
  for (const entries of sources.values())
    for (const [row, a] of entries)
      for (const [column, b] of entries) matrix.data[row * basis.dimension + column] += a * b;
  return matrix;
}

export type TwoBodyElement = (p: number, q: number, r: number, s: number) => number;
type Scattering = { p: number; q: number; mask: bigint; value: number };

/** For r < s, all p < q with an element ⟨pq|rs⟩ − ⟨pq|sr⟩. */
export function scatteringsBy(orbitals: number, element: TwoBodyElement): (r: number, s: number) => Scattering[] {
  const known = new Array<Scattering[] | undefined>(orbitals * orbitals);
  const listed = (r: number, s: number): Scattering[] => {
    const list: Scattering[] = [];
    for (let q = 0; q < orbitals; q++) {
      for (let p = 0; p < q; p++) {
        const value = element(p, q, r, s) - element(p, q, s, r);
        if (value !== 0) list.push({ p, q, mask: bit(p) | bit(q), value });
      }
    }
    return list;
  };
  return (r, s) => (known[r * orbitals + s] ??= listed(r, s));
}

/** ½ Σ ⟨pq|rs⟩ a†_p a†_q a_s a_r within the basis: the rules of Slater and Condon. */
export function twoBodyMatrix(basis: Basis<bigint>, orbitals: number, element: TwoBodyElement): DenseMatrix {
  const scatterings = scatteringsBy(orbitals, element);
  const matrix = realMatrix(basis.dimension, basis.dimension);
  for (let column = 0; column < basis.dimension; column++) {
    const occupied = occupiedIn(basis.label(column));
    occupied.forEach((s, j) =>
      occupied.slice(0, j).forEach((r, i) => {
        const [left, others] = [basis.label(column) ^ bit(r) ^ bit(s), occupied.filter((p) => p !== r && p !== s)];
        for (const { p, q, mask, value } of scatterings(r, s)) {
          const row = left & mask ? -1 : basis.indexOf(left | mask);
          if (row >= 0)
            matrix.data[row * basis.dimension + column] +=
              (-1) ** (i + j - 1 + below(others, p) + below(others, q)) * value;
        }
      }),
    );
  }
  return matrix;
}
