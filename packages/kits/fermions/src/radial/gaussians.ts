/** Contractions of r^(l+1) exp(−αr²), with the repulsion in closed form. */
import { realMatrix, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { cached, type RadialBasis } from './basis.js';

/** The coefficients refer to normalised primitives. */
export interface RadialGaussian {
  readonly l: number;
  readonly exponents: readonly number[];
  readonly coefficients: readonly number[];
}

/** Of the overlap's largest eigenvalue: combinations below it are left out. */
const DEPENDENT = 1e-10;
/** In ln r, of the trapezoidal rule for potentials, whose error falls as exp(−π²/2·step). */
const STEP = 0.1;

/** Γ(n/2) */
const halfGamma = (n: number): number => (n === 1 ? Math.sqrt(Math.PI) : n === 2 ? 1 : (n / 2 - 1) * halfGamma(n - 2));

/** ∫∫ r₁^p e^(−αr₁²) r₂^q e^(−βr₂²) r₂^k/r₁^(k+1) over r₂ < r₁, where p − k and q + k are even. */
function outerPart(k: number, p: number, q: number): (alpha: number, beta: number) => number {
  const n = (p - k - 2) / 2;
  const factors = Array.from(
    { length: n + 1 },
    (_, j) => (halfGamma(2 * n + 2) * halfGamma(q + k + 2 * j + 1)) / (4 * halfGamma(2 * j + 2)),
  );
  return (alpha, beta) => {
    const sum = alpha + beta;
    let [series, below] = [0, Math.sqrt(sum)];
    for (let j = n; j >= 0; j--) {
      series = (series * alpha) / sum + factors[j];
      below *= alpha;
    }
    for (let power = 0; power < q + k; power += 2) below *= sum;
    return series / below;
  };
}

export function gaussians(contractions: readonly RadialGaussian[], la: LinearAlgebra): RadialBasis {
  const between = (rows: DenseMatrix, middle: Float64Array, columns = rows): Float64Array =>
    la.multiply(la.multiply(rows, realMatrix(rows.columns, columns.columns, middle)), columns, { b: 'transpose' }).data;

  /** The orthonormal functions, as rows over the primitives. */
  const shell = cached((l: number) => {
    const own = contractions.filter((contraction) => contraction.l === l);
    const exponents = [...new Set(own.flatMap((contraction) => contraction.exponents))];
    const overlapOf = (a: number, b: number): number => halfGamma(2 * l + 3) / (2 * (a + b) ** (l + 1.5));
    const table = (entry: (a: number, b: number) => number): Float64Array =>
      Float64Array.from(exponents.flatMap((a) => exponents.map((b) => entry(a, b))));
    const given = realMatrix(own.length, exponents.length);
    own.forEach((contraction, i) =>
      contraction.exponents.forEach(
        (a, k) =>
          (given.data[i * exponents.length + exponents.indexOf(a)] +=
            contraction.coefficients[k] / Math.sqrt(overlapOf(a, a))),
      ),
    );
    const { values, vectors } = la.eigenHermitian(realMatrix(own.length, own.length, between(given, table(overlapOf))));
    const dropped = values.filter((value) => value <= DEPENDENT * values[values.length - 1]).length;
    const turned = la
      .multiply(vectors, given, { a: 'transpose' })
      .data.map((x, at) => x / Math.sqrt(values[Math.floor(at / exponents.length)]));
    const rows = realMatrix(own.length - dropped, exponents.length, turned.slice(dropped * exponents.length));
    return {
      exponents,
      rows,
      kinetic: between(
        rows,
        table((a, b) => (((2 * l + 3) * a * b) / (a + b)) * overlapOf(a, b)),
      ),
    };
  });

  /** Products of two functions, as rows over the distinct sums of exponents. */
  const densities = cached((l: number, l2: number) => {
    const [a, b] = [shell(l), shell(l2)];
    const sums = [...new Set(a.exponents.flatMap((x) => b.exponents.map((y) => x + y)))];
    const rows = realMatrix(a.rows.rows * b.rows.rows, sums.length);
    a.exponents.forEach((x, p) =>
      b.exponents.forEach((y, q) => {
        for (let i = 0, at = sums.indexOf(x + y); i < a.rows.rows; i++)
          for (let j = 0; j < b.rows.rows; j++, at += sums.length)
            rows.data[at] += a.rows.data[i * a.rows.columns + p] * b.rows.data[j * b.rows.columns + q];
      }),
    );
    return { sums, rows, power: l + l2 + 2 };
  });

  /** (ab|cd) */
  const repulsion = cached((k: number, a: number, b: number, c: number, d: number) => {
    const [first, second] = [densities(a, b), densities(c, d)];
    const [outer, inner] = [outerPart(k, first.power, second.power), outerPart(k, second.power, first.power)];
    const primitive = new Float64Array(first.sums.length * second.sums.length);
    let at = 0;
    for (const x of first.sums) for (const y of second.sums) primitive[at++] = outer(x, y) + inner(y, x);
    return between(first.rows, primitive, second.rows);
  });

  const valuesAt = (l: number, r: number): number[] => {
    const { exponents, rows } = shell(l);
    const primitives = exponents.map((a) => r ** (l + 1) * Math.exp(-a * r * r));
    return Array.from({ length: rows.rows }, (_, i) =>
      primitives.reduce((sum, value, p) => sum + value * rows.data[i * rows.columns + p], 0),
    );
  };
  const samples = cached((l: number) => {
    const { exponents, rows } = shell(l);
    const [first, last] = [1e-7 / Math.sqrt(Math.max(...exponents)), 6 / Math.sqrt(Math.min(...exponents))];
    const radii = Array.from(
      { length: Math.ceil(Math.log(last / first) / STEP) },
      (_, i) => first * Math.exp(STEP * i),
    );
    return {
      radii,
      values: realMatrix(radii.length, rows.rows, Float64Array.from(radii.flatMap((r) => valuesAt(l, r)))),
    };
  });

  return {
    size: (l) => shell(l).rows.rows,
    kinetic: (l) => shell(l).kinetic,
    potential(l, at) {
      const { radii, values } = samples(l);
      const weights = radii.map((r) => STEP * r * at(r));
      return la.multiply(
        values,
        { ...values, data: values.data.map((x, i) => x * weights[Math.floor(i / values.columns)]) },
        { a: 'transpose' },
      ).data;
    },
    addCoulomb(into, l, k, { l: l2, coefficients: c }, factor) {
      const integrals = repulsion(k, l, l, l2, l2);
      for (let ab = 0, at = 0; ab < into.length; ab++) {
        let sum = 0;
        for (let i = 0; i < c.length; i++) for (let j = 0; j < c.length; j++) sum += integrals[at++] * c[i] * c[j];
        into[ab] += factor * sum;
      }
    },
    addExchange(into, l, k, { l: l2, coefficients: c }, factor) {
      const [integrals, n] = [repulsion(k, l, l2, l, l2), Math.sqrt(into.length)];
      for (let a = 0, at = 0; a < n; a++)
        for (let i = 0; i < c.length; i++)
          for (let b = 0; b < n; b++)
            for (let j = 0; j < c.length; j++) into[a * n + b] += factor * c[i] * c[j] * integrals[at++];
    },
    valueAt: ({ l, coefficients }, r) => valuesAt(l, r).reduce((sum, value, i) => sum + value * coefficients[i], 0),
  };
}
