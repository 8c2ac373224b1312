function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/**
 * Solves the real system A·x = b by GMRES (Saad and Schultz 1986) without restarts, for an A that is costly to apply.
 * It stops when the norm of b − A·x is at most `residual`, or after `mostSteps`, and returns the norm that it reached.
 */
export function gmres(
  apply: (x: Float64Array) => Float64Array,
  b: Float64Array,
  { residual, mostSteps = b.length }: { residual: number; mostSteps?: number },
): { solution: Float64Array; residual: number } {
  const target = [Math.sqrt(inner(b, b))];
  const basis: Float64Array[] = [b.map((value) => value / target[0])];
  /** The columns of the Hessenberg matrix, made triangular by the rotations. */
  const columns: number[][] = [];
  const rotations: [cos: number, sin: number][] = [];

  for (let k = 0; k < mostSteps && Math.abs(target[k]) > residual; k++) {
    const next = apply(basis[k]).slice();
    const column = basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++)
      basis.forEach((vector, i) => {
        const overlap = inner(vector, next);
        column[i] += overlap;
        addMultiple(next, -overlap, vector);
      });
    const length = Math.sqrt(inner(next, next));
    rotations.forEach(([cos, sin], i) => {
      [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
    });
    const diagonal = Math.hypot(column[k], length);
    if (!(diagonal > 0)) break;
    const [cos, sin] = [column[k] / diagonal, length / diagonal];
    column[k] = diagonal;
    rotations.push([cos, sin]);
    columns.push(column);
    target.push(-sin * target[k]);
    target[k] *= cos;
    basis.push(next.map((value) => value / length));
  }

  const solution = new Float64Array(b.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    const coefficient = target[k] / columns[k][k];
    for (let i = 0; i < k; i++) target[i] -= coefficient * columns[k][i];
    addMultiple(solution, coefficient, basis[k]);
  }
  return { solution, residual: Math.abs(target[columns.length]) };
}
