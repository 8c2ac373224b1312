/** rowSum(m, X) = f_m Σ_n f_n (2 a_mn jˣ_mn − b_mn kˣ_mn), which is all that the physics sees of a and b. */
import { JobError } from '@spindrift/core';
import { range, total } from '@spindrift/numerics';
import { Fraction } from 'fraction.js';
import { nameOf, type Shell } from './configuration.js';
import { factorsOf, integralsOf, ZERO, type Integral, type Orbital } from './integrals.js';

export type Matrix<Entry> = readonly (readonly Entry[])[];
export type Coefficients<Entry> = { readonly a: Matrix<Entry>; readonly b: Matrix<Entry> };

// prettier-ignore
const REAL_ORBITALS: Matrix<readonly [string, number]> = [
  [['', 0]],
  [['x', 1], ['y', -1], ['z', 0]],
  [['z2', 0], ['xz', 1], ['yz', -1], ['x2-y2', 2], ['xy', -2]],
  [['0', 0], ['c1', 1], ['s1', -1], ['c2', 2], ['s2', -2], ['c3', 3], ['s3', -3]],
];

export interface OpenShells {
  readonly shells: readonly Shell[];
  readonly integrals: readonly Integral[];
  readonly orbitals: readonly (Orbital & { readonly name: string; readonly f: Fraction })[];
  /** What a_mn and b_mn add to rowSum(m, X), as [m][X][n]. */
  readonly weights: readonly Matrix<readonly Fraction[]>[];
}

export function openShellsOf(shells: readonly Shell[]): OpenShells {
  const integrals = integralsOf(shells);
  const orbitals = shells.flatMap((own, shell) =>
    REAL_ORBITALS[own.l].map(([name, m]) => ({
      shell,
      l: own.l,
      m,
      name: `${nameOf(own)} ${name}`.trim(),
      f: new Fraction(own.electrons, 4 * own.l + 2),
    })),
  );
  const weights = orbitals.map((p) =>
    integrals.map((integral) =>
      orbitals.map((q) =>
        factorsOf(integral, p, q, 'real').map((own, part) =>
          own.n === 0n
            ? own
            : own
                .mul(p.f)
                .mul(q.f)
                .mul(part ? -1 : 2),
        ),
      ),
    ),
  );
  return { shells, integrals, orbitals, weights };
}

/** A shell carries its own integrals, and half of those that join it to another, spread evenly over its orbitals. */
export function wantedRowSums({ integrals, orbitals }: OpenShells, coefficients: readonly Fraction[]): Fraction[][] {
  return orbitals.map(({ shell, l }) =>
    integrals.map(({ a, b }, x) =>
      a === shell || b === shell ? coefficients[x].div((a === b ? 1 : 2) * (2 * l + 1)) : ZERO,
    ),
  );
}

export interface Verdict {
  readonly rowSums: number[][];
  readonly coefficients: number[];
  readonly energyResidual: number;
  readonly degeneracyResidual: number;
  readonly balanceResidual: number;
}

/** Without `wanted`, any energy will do. */
export function verdictOn(
  { shells, integrals, orbitals, weights }: OpenShells,
  given: Coefficients<number>,
  wanted?: readonly Fraction[],
): Verdict {
  const size = orbitals.length;
  for (const key of ['a', 'b'] as const) {
    if (given[key].length !== size || given[key].some(({ length }) => length !== size))
      throw new JobError(
        ['system', key],
        `has the wrong size; the open shells have ${size} orbitals, so it needs ${size} rows of ${size} numbers`,
      );
  }
  const rowSums = weights.map((rows, m) =>
    rows.map((row) => total(row.map(([j, k], n) => j.valueOf() * given.a[m][n] + k.valueOf() * given.b[m][n]))),
  );
  const within = (shell: number, x: number): number[] =>
    rowSums.filter((_, m) => orbitals[m].shell === shell).map((row) => row[x]);
  const coefficients = integrals.map((_, x) => total(rowSums.map((row) => row[x])));
  const spreads = integrals.flatMap((_, x) =>
    range(shells.length).map((shell) => Math.max(...within(shell, x)) - Math.min(...within(shell, x))),
  );
  return {
    rowSums,
    coefficients,
    energyResidual: Math.max(0, ...(wanted ?? []).map((own, x) => Math.abs(own.valueOf() - coefficients[x]))),
    degeneracyResidual: Math.max(0, ...spreads),
    balanceResidual: Math.max(
      0,
      ...integrals.map(({ a, b }, x) => Math.abs(total(within(a, x)) - total(within(b, x)))),
    ),
  };
}
