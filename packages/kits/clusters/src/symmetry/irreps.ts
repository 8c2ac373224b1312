/** The irreps of a group, without tables. */
import {
  complexMatrix,
  embeddedLinearAlgebra,
  randomUniforms,
  range,
  total,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { tableOf, type Group, type GroupTable } from './group.js';

export interface Irrep {
  readonly group: Group;
  readonly dimension: number;
  /** Complex, for each element. */
  readonly characters: Float64Array;
}

/** The roots of unity nearest to these complex numbers. */
export function linearIrrep(group: Group, characters: ArrayLike<number>): Irrep {
  const exact = new Float64Array(2 * group.length);
  const turn = (2 * Math.PI) / group.length;
  group.forEach((_, g) => {
    const angle = turn * Math.round(Math.atan2(characters[2 * g + 1], characters[2 * g]) / turn);
    exact.set([Math.cos(angle), Math.sin(angle)].map(withoutNoise), 2 * g);
  });
  return { group, dimension: 1, characters: exact };
}

export function trivialIrrep(sites: number): Irrep {
  return linearIrrep([range(sites)], [1, 0]);
}

function withoutNoise(value: number): number {
  return Math.abs(value) < 1e-9 ? 0 : value;
}

/** A random function on the group with f(g⁻¹) = conj f(g), the same on elements of one `kind`. */
function randomHermitian({ inverses }: GroupTable, kindOf: (g: number) => number, isReal: boolean): Float64Array {
  const draws = inverses.map((_, g) => randomUniforms({ seed: 1, stream: 0 }, 0, kindOf(g)));
  return Float64Array.from(
    inverses.flatMap((inverse, g) => [
      draws[g][0] + draws[inverse][0] - 1,
      isReal ? 0 : draws[g][1] - draws[inverse][1],
    ]),
  );
}

/**
 * By dimension and then characters, the trivial one first. The characters are the eigenvectors of a random central
 * element of the group algebra, acting on the classes (Burnside 1911).
 */
export function irrepsOf(group: Group, linearAlgebra: LinearAlgebra = embeddedLinearAlgebra): Irrep[] {
  const table = tableOf(group);
  const { order, products, inverses } = table;
  const classOf = group.map(() => -1);
  const classes: number[][] = [];
  for (let g = 0; g < order; g++) {
    if (classOf[g] >= 0) continue;
    const members = new Set(range(order).map((h) => products[products[h * order + g] * order + inverses[h]]));
    for (const member of members) classOf[member] = classes.length;
    classes.push([...members]);
  }
  const count = classes.length;
  const central = randomHermitian(table, (g) => classOf[g], false);
  const matrix = complexMatrix(count, count);
  classes.forEach((members, a) => {
    for (let h = 0; h < order; h++) {
      const [from, to] = [2 * products[members[0] * order + inverses[h]], 2 * (a * count + classOf[h])];
      const factor = Math.sqrt(members.length / classes[classOf[h]].length);
      matrix.data[to] += factor * central[from];
      matrix.data[to + 1] += factor * central[from + 1];
    }
  });
  const { data } = linearAlgebra.eigenHermitian(matrix).vectors;

  const irreps = range(count).map((k): Irrep => {
    const [re, im] = data.subarray(2 * k, 2 * k + 2);
    const characters = new Float64Array(2 * order);
    classOf.forEach((c, g) => {
      const [a, b] = data.subarray(2 * (c * count + k), 2 * (c * count + k + 1));
      const factor = Math.sqrt(order / classes[c].length) / Math.hypot(re, im);
      characters.set([(a * re + b * im) * factor, (b * re - a * im) * factor].map(withoutNoise), 2 * g);
    });
    const dimension = Math.round(characters[0]);
    return dimension === 1 ? linearIrrep(group, characters) : { group, dimension, characters };
  });
  return irreps.sort((a, b) => {
    const at = a.characters.findIndex((value, i) => Math.abs(value - b.characters[i]) > 1e-6);
    return a.dimension - b.dimension || b.characters[at] - a.characters[at];
  });
}

export function areConjugate(a: Irrep, b: Irrep): boolean {
  return a.group === b.group && a.characters.every((x, i) => Math.abs(x - (i % 2 ? -1 : 1) * b.characters[i]) < 1e-6);
}

/** Its matrices can be real: the indicator of Frobenius and Schur, the mean of χ(g²), is 1. */
export function isRealIrrep({ group, dimension, characters }: Irrep): boolean {
  if (characters.some((value, i) => i % 2 === 1 && value !== 0)) return false;
  if (dimension % 2 === 1) return true;
  const indices = new Map(group.map((element, g) => [element.join(), g]));
  return total(group.map((element) => characters[2 * (indices.get(element.map((i) => element[i]).join()) ?? 0)])) > 0;
}

/** Adds to orthonormal complex vectors what is new in another, if anything is. */
export function extendBasis(basis: Float64Array[], vector: Float64Array, least: number): void {
  for (const known of [...basis, ...basis]) {
    let [re, im] = [0, 0];
    for (let i = 0; i < vector.length; i += 2) {
      re += known[i] * vector[i] + known[i + 1] * vector[i + 1];
      im += known[i] * vector[i + 1] - known[i + 1] * vector[i];
    }
    for (let i = 0; i < vector.length; i += 2) {
      vector[i] -= re * known[i] - im * known[i + 1];
      vector[i + 1] -= re * known[i + 1] + im * known[i];
    }
  }
  const length = Math.sqrt(total(vector.map((x) => x * x)));
  if (length > least) basis.push(vector.map((x) => x / length));
}

/** (f ∗ a)(g) = Σ_h f(g h⁻¹) a(h) */
function convolved({ order, products }: GroupTable, f: Float64Array, a: Float64Array): Float64Array {
  const result = new Float64Array(2 * order);
  for (let g = 0; g < order; g++) {
    const [re, im] = [f[2 * g], f[2 * g + 1]];
    for (let h = 0; h < order; h++) {
      const at = 2 * products[g * order + h];
      result[at] += re * a[2 * h] - im * a[2 * h + 1];
      result[at + 1] += re * a[2 * h + 1] + im * a[2 * h];
    }
  }
  return result;
}

/** ⟨a_i|b_j⟩ */
function overlaps(a: readonly Float64Array[], b: readonly Float64Array[]): DenseMatrix {
  const [left, right] = [a, b].map((rows) =>
    complexMatrix(rows.length, rows[0].length / 2, Float64Array.from(rows.flatMap((row) => [...row]))),
  );
  const { data } = embeddedLinearAlgebra.multiply(left, right, { b: 'adjoint' });
  return complexMatrix(
    a.length,
    b.length,
    data.map((x, i) => (i % 2 ? -x : x)),
  );
}

/**
 * Unitary matrices D(g), one after the other, complex in layout and real in value where that is possible. A random
 * Hermitian element acts from the right on the irrep's part of the regular representation; each of its eigenspaces
 * then carries the irrep once.
 */
export function matricesOf(irrep: Irrep): Float64Array {
  const { group, dimension, characters } = irrep;
  if (dimension === 1) return characters;
  const table = tableOf(group);
  const { order, products } = table;
  const random = randomHermitian(table, (g) => g, isRealIrrep(irrep));
  const projector = characters.map((x, i) => ((i % 2 ? -x : x) * dimension) / order);
  const krylov: Float64Array[] = [];
  const images: Float64Array[] = [];
  for (let next: Float64Array = projector; images.length < dimension; images.push(next.slice())) {
    extendBasis(krylov, convolved(table, next, projector), 0);
    next = convolved(table, krylov[images.length], random);
  }
  const { data } = embeddedLinearAlgebra.eigenHermitian(overlaps(krylov, images)).vectors;
  const own = new Float64Array(2 * order);
  // The matrix is real and tridiagonal, so its eigenvector is real but for one phase.
  krylov.forEach((vector, k) => {
    const weight = data[2 * k * dimension] * data[0] + data[2 * k * dimension + 1] * data[1];
    for (let i = 0; i < own.length; i++) own[i] += (weight / Math.hypot(data[0], data[1])) * vector[i];
  });

  const moved = (g: number, f: Float64Array): Float64Array => {
    const result = new Float64Array(f.length);
    for (let h = 0; h < order; h++) result.set(f.subarray(2 * h, 2 * h + 2), 2 * products[g * order + h]);
    return result;
  };
  const basis: Float64Array[] = [];
  for (let least = 0.5; basis.length < dimension; least /= 4)
    for (let g = 0; g < order && basis.length < dimension; g++) extendBasis(basis, moved(g, own), least);

  const ofGenerator = new Map(
    table.generators.map((g) => [
      g,
      overlaps(
        basis,
        basis.map((f) => moved(g, f)),
      ),
    ]),
  );
  const matrices = [overlaps(basis, basis)];
  for (const { element, earlier, generator } of table.words)
    matrices[element] = embeddedLinearAlgebra.multiply(matrices[earlier], ofGenerator.get(generator) ?? matrices[0]);
  return Float64Array.from(matrices.flatMap((matrix) => [...matrix.data]));
}
