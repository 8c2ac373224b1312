/** Slater integrals, and their factors in the repulsion of two orbitals. */
import { gauntProduct, gauntSquare, ranksBetween } from '@spindrift/fermions';
import { range } from '@spindrift/numerics';
import { Fraction } from 'fraction.js';
import { nameOf, type Shell } from './configuration.js';

/** Between the shells a ≤ b of some list. Within a shell, Gᵏ is Fᵏ. */
export interface Integral {
  readonly kind: 'F' | 'G';
  readonly k: number;
  readonly a: number;
  readonly b: number;
}

export const ZERO = new Fraction(0);
export const sumOf = (values: readonly Fraction[]): Fraction => values.reduce((sum, value) => sum.add(value), ZERO);

/** Those within each shell, and then those of each pair. */
export function integralsOf(shells: readonly Shell[]): Integral[] {
  const direct = (a: number, b: number): Integral[] =>
    range(Math.min(shells[a].l, shells[b].l) + 1).map((half) => ({ kind: 'F', k: 2 * half, a, b }));
  const exchange = (a: number, b: number): Integral[] =>
    ranksBetween(shells[a].l, shells[b].l).map((k) => ({ kind: 'G', k, a, b }));
  const all = range(shells.length);
  return [
    ...all.flatMap((a) => direct(a, a)),
    ...all.flatMap((a) => all.slice(a + 1).flatMap((b) => [...direct(a, b), ...exchange(a, b)])),
  ];
}

export function labelOf({ kind, k, a, b }: Integral, shells: readonly Shell[]): string {
  return `${kind}${k}(${nameOf(shells[a])},${nameOf(shells[b])})`;
}

export function joins({ a, b }: Integral, first: number, second: number): boolean {
  return a === Math.min(first, second) && b === Math.max(first, second);
}

/** An orbital: m is signed if it is complex; if it is real, a negative m stands for the sine. */
export interface Orbital {
  readonly shell: number;
  readonly l: number;
  readonly m: number;
}

/** The factors of an integral in J and in K. */
export function factorsOf(integral: Integral, p: Orbital, q: Orbital, form: 'complex' | 'real'): [Fraction, Fraction] {
  if (!joins(integral, p.shell, q.shell)) return [ZERO, ZERO];
  const { kind, k, a, b } = integral;
  const direct = (sign: number): Fraction =>
    gauntProduct(gauntSquare(k, p.l, p.m, p.l, sign * p.m), gauntSquare(k, q.l, q.m, q.l, sign * q.m));
  const exchange = (sign: number): Fraction => gauntSquare(k, p.l, p.m, q.l, sign * q.m).abs();
  // Real orbitals of one |m| also meet through the part of their densities that goes as cos 2mφ.
  const twins = form === 'real' && p.m !== 0 && Math.abs(p.m) === Math.abs(q.m) ? Math.sign(p.m * q.m) : 0;
  const j = kind === 'G' ? ZERO : twins ? direct(1).add(direct(-1).mul(twins, 2)) : direct(1);
  if (kind === 'F' && a !== b) return [j, ZERO];
  if (form === 'complex') return [j, exchange(1)];
  return [
    j,
    twins
      ? exchange(-twins)
          .div(2)
          .add(twins > 0 ? exchange(1) : ZERO)
      : exchange(1).add(exchange(-1)).div(2),
  ];
}
