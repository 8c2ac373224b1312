import { checkFinite, checkSquare, findNonFinite } from './checks.js';
import type { LinearAlgebra } from './linear-algebra.js';
import { identityMatrix, type DenseMatrix } from './matrix.js';

/** For each Padé degree, the 1-norm up to which its backward error is below rounding (Higham 2005). */
const APPROXIMANTS = [
  { degree: 3, reach: 1.495585217958292e-2 },
  { degree: 5, reach: 2.53939833006323e-1 },
  { degree: 7, reach: 9.504178996162932e-1 },
  { degree: 9, reach: 2.097847961257068 },
  { degree: 13, reach: 5.371920351148152 },
];

/**
 * exp(A) of any square matrix, by scaling and squaring a Padé approximant (Higham 2005). It costs one `solve` and at
 * most 6 + log₂‖A‖₁ products. For exp(−iHt) at many times t, diagonalise H instead.
 */
export function matrixExponential(a: DenseMatrix, linearAlgebra: LinearAlgebra): DenseMatrix {
  checkSquare('matrixExponential', a);
  checkFinite('matrixExponential', a);
  const norm = oneNorm(a);
  if (norm === Infinity) throw new RangeError('matrixExponential: the norm of the matrix overflows');
  const { degree, reach } = APPROXIMANTS.find((entry) => norm <= entry.reach) ?? APPROXIMANTS[APPROXIMANTS.length - 1];
  const squarings = Math.max(0, Math.ceil(Math.log2(norm / reach)));
  let result = pade(combination([2 ** -squarings], [a]), degree, linearAlgebra);
  for (let i = 0; i < squarings; i++) {
    result = linearAlgebra.multiply(result, result);
    if (findNonFinite(result.data) >= 0) throw new RangeError('matrixExponential: the result overflows');
  }
  return result;
}

/** p(−A)⁻¹·p(A), where p has the coefficients b_j = (2m − j)!·m!/((2m)!·j!·(m − j)!) for degree m. */
function pade(a: DenseMatrix, degree: number, linearAlgebra: LinearAlgebra): DenseMatrix {
  const b = [1];
  for (let j = 1; j <= degree; j++) b.push((b[j - 1] * (degree - j + 1)) / (j * (2 * degree - j + 1)));
  const highest = degree === 13 ? 3 : (degree - 1) / 2;
  const powers = [identityMatrix(a.rows, a.complex), linearAlgebra.multiply(a, a)];
  for (let k = 2; k <= highest; k++) powers.push(linearAlgebra.multiply(powers[k - 1], powers[1]));

  /** Σ c_k A^(2k); terms beyond the stored powers share the highest as a factor. */
  function polynomial(c: number[]): DenseMatrix {
    if (c.length === powers.length) return combination(c, powers);
    const tail = linearAlgebra.multiply(powers[highest], combination(c.slice(powers.length), powers.slice(1)));
    return combination([...c.slice(0, powers.length), 1], [...powers, tail]);
  }

  const even = polynomial(b.filter((_, j) => j % 2 === 0));
  const odd = linearAlgebra.multiply(a, polynomial(b.filter((_, j) => j % 2 === 1)));
  return linearAlgebra.solve(combination([1, -1], [even, odd]), combination([1, 1], [even, odd]));
}

function combination(weights: number[], terms: DenseMatrix[]): DenseMatrix {
  const { rows, columns, complex } = terms[0];
  const data = new Float64Array(terms[0].data.length);
  weights.forEach((weight, k) => {
    const term = terms[k].data;
    for (let i = 0; i < data.length; i++) data[i] += weight * term[i];
  });
  return { rows, columns, complex, data };
}

/** The largest column sum of magnitudes. */
function oneNorm({ rows, columns, complex, data }: DenseMatrix): number {
  const sums = new Float64Array(columns);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++, at++) {
      sums[j] += complex ? Math.sqrt(data[2 * at] ** 2 + data[2 * at + 1] ** 2) : Math.abs(data[at]);
    }
  }
  return sums.reduce((largest, sum) => Math.max(largest, sum), 0);
}
