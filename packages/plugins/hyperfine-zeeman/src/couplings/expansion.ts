/** Polynomials in the shape of a triatomic, written out or fitted to points. */
import { below, JobError, unitScale, type PrepareContext, type QuantityKind } from '@spindrift/core';
import { embeddedLinearAlgebra as la, inner, largest, range, realMatrixOf, total } from '@spindrift/numerics';
import type { Valence } from '../geometry.js';
import { combination, leastSquares } from '../matrices.js';
import type { Term } from '../schema.js';

type Shaped = Required<Extract<Term, { kind: 'polarizability' }>>;
type Quantity = QuantityKind | 'number';

/** Adds its value at a shape to the components. */
export type Polynomial = (into: number[], shape: Valence) => void;

const DEGREE = Math.PI / 180;

function scaleOf(unit: string | 1 | undefined, quantity: Quantity): number {
  if (unit === undefined && quantity !== 'number')
    throw new JobError(['unit'], `is missing; give one such as ${quantity.usual[0]}`);
  return below(['unit'], () => unitScale(String(unit ?? 1), quantity));
}

export function expansionOf({ r12, r13, theta, unit, terms }: Shaped['expansion'], quantity: Quantity): Polynomial {
  const scale = scaleOf(unit, quantity);
  const places = terms.map(([name]) => [...name].reduce((at, axis) => 3 * at + 'xyz'.indexOf(axis), 0));
  return (into, shape) => {
    const [a, b, c] = [shape[0] - r12, shape[1] - r13, (shape[2] - theta) / DEGREE];
    terms.forEach(([, i, j, k, factor], n) => (into[places[n]] += scale * factor * a ** i * b ** j * c ** k));
  };
}

const monomials = (degree: number): number[][] =>
  range(degree + 1).flatMap((i) =>
    range(degree + 1 - i).flatMap((j) => range(degree + 1 - i - j).map((k) => [i, j, k])),
  );

/** By default of the highest degree, up to 4, that has two rows for each coefficient. */
export async function fittedToPoints(
  { file, unit, degree }: Shaped['points'],
  count: number,
  quantity: Quantity,
  context: PrepareContext,
) {
  const scale = unit === undefined ? 1 : scaleOf(unit, quantity);
  const columns = range(3 + count).map((k) => ({ name: `c${k}` }));
  const { variables } = await below(['file'], () => context.readData(file, { columns }));
  const table = columns.map(({ name }) => variables[name]);
  if (table.some(({ values, labels }) => labels ?? values.some(Number.isNaN)))
    throw new JobError(['file'], `${file} needs ${3 + count} numbers in every row: r12, r13, θ and the components`);
  const rows = table[0].values.length;
  const powers = monomials(degree ?? [4, 3, 2, 1].find((own) => 2 * monomials(own).length <= rows) ?? 0);
  if (powers.length > rows)
    throw new JobError(['degree'], `has ${powers.length} coefficients, but ${file} only ${rows} rows`);

  const centres = table.slice(0, 3).map(({ values }) => total(values) / rows);
  const spans = centres.map((centre, k) => largest(table[k].values.map((own) => own - centre)) || 1);
  const termsAt = (shape: readonly number[]): number[] => {
    const [a, b, c] = centres.map((centre, k) => (shape[k] - centre) / spans[k]);
    return powers.map(([i, j, k]) => a ** i * b ** j * c ** k);
  };
  const terms = range(rows).map((row) => termsAt(range(3).map((k) => table[k].values[row])));
  const design = realMatrixOf(rows, powers.length, (row, k) => terms[row][k]);
  const values = realMatrixOf(rows, count, (row, k) => scale * table[3 + k].values[row]);
  const solution = leastSquares(design, values);
  const misfit = combination([1, -1], [la.multiply(design, solution), values]).data;
  const polynomial: Polynomial = (into, [r12, r13, theta]) =>
    termsAt([r12, r13, theta / DEGREE]).forEach((term, k) =>
      into.forEach((_, at) => (into[at] += term * solution.data[k * count + at])),
    );
  return { polynomial, residual: Math.sqrt(inner(misfit, misfit) / misfit.length) / (largest(values.data) || 1) };
}
