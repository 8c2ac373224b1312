import type { Fraction } from 'fraction.js';
import { ZERO } from './integrals.js';

/** Of rows that end on their right-hand side: the rank, and a solution if there is any. */
export function solveExactly(equations: readonly (readonly Fraction[])[]): { rank: number; solution?: Fraction[] } {
  const rows = equations.map((row) => [...row]);
  const unknowns = rows[0].length - 1;
  const pivots: number[] = [];
  for (let column = 0; column < unknowns; column++) {
    const top = pivots.length;
    const found = rows.findIndex((row, i) => i >= top && row[column].n !== 0n);
    if (found < 0) continue;
    [rows[top], rows[found]] = [rows[found], rows[top]];
    for (const row of rows.slice(top + 1).filter((own) => own[column].n !== 0n)) {
      const factor = row[column].div(rows[top][column]);
      rows[top].forEach((value, j) => value.n !== 0n && (row[j] = row[j].sub(value.mul(factor))));
    }
    pivots.push(column);
  }
  if (rows.slice(pivots.length).some((row) => row[unknowns].n !== 0n)) return { rank: pivots.length };
  const solution = Array.from({ length: unknowns }, () => ZERO);
  for (let i = pivots.length - 1; i >= 0; i--) {
    const rest = pivots.slice(i + 1).reduce((sum, j) => sum.sub(rows[i][j].mul(solution[j])), rows[i][unknowns]);
    solution[pivots[i]] = rest.div(rows[i][pivots[i]]);
  }
  return { rank: pivots.length, solution };
}
