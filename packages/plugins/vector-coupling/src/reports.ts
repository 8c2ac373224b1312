import type { Fraction } from 'fraction.js';
import { labelOf } from './integrals.js';
import type { Coefficients, Matrix, OpenShells } from './row-sums.js';

export function table(rows: Matrix<string>): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => `${row.map((cell, column) => cell.padStart(widths[column])).join('  ')}\n`).join('');
}

export const fractions = (values: readonly Fraction[]): string[] => values.map((value) => value.toFraction());

export function coefficientsReport(
  { shells, integrals, orbitals }: OpenShells,
  coefficients: readonly Fraction[],
  found: Coefficients<Fraction>,
): string {
  const names = orbitals.map(({ name }) => name);
  return [
    table([integrals.map((integral) => labelOf(integral, shells)), fractions(coefficients)]),
    table([
      ['', ...names],
      ['f', ...fractions(orbitals.map(({ f }) => f))],
    ]),
    ...(['a', 'b'] as const).map((key) =>
      table([[key, ...names], ...found[key].map((row, m) => [names[m], ...fractions(row)])]),
    ),
  ].join('\n');
}

/** E = Σ (ALPHA·J + BETA·K), with one shell for each open orbital. */
export function gamessBlock({ orbitals }: OpenShells, { a, b }: Coefficients<Fraction>): string {
  const list = (name: string, rows: Matrix<Fraction>): string[] =>
    rows.flatMap((row) => row).map((value, k) => `  ${name}(${k + 1})=${value.valueOf().toFixed(12)}`);
  const triangle = (matrix: Matrix<Fraction>, factor: number): Fraction[][] =>
    matrix.map((row, m) =>
      row.slice(0, m + 1).map((value, n) => value.mul(orbitals[m].f).mul(orbitals[n].f).mul(factor)),
    );
  return [
    '! The open orbitals alone. Closed shells come before them, with F=1, ALPHA=2 f and BETA=-f.',
    ` $SCF NSETO=${orbitals.length} COUPLE=.TRUE.`,
    ...orbitals.map((_, m) => `  NO(${m + 1})=1`),
    ...list('F', [orbitals.map(({ f }) => f)]),
    ...list('ALPHA', triangle(a, 2)),
    ...list('BETA', triangle(b, -1)),
    ' $END\n',
  ].join('\n');
}
