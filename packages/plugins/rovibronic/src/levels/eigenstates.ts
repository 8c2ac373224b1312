/** Diagonalises a sparse Hermitian matrix piece by piece, and takes other matrices into its eigenvectors. */
import { complexMatrix, realMatrix, type LinearAlgebra } from '@spindrift/numerics';
import type { Combination } from '../rotors/entries.js';
import { solveTridiagonal } from './tridiagonal.js';

/** A dense row-major matrix. A part that is left out is zero. */
export interface Planes {
  readonly rows: number;
  readonly columns: number;
  re?: Float64Array;
  im?: Float64Array;
}

/** A set of basis functions that the matrix joins. Its i-th level takes the place of its i-th function. */
export interface Piece {
  readonly members: readonly number[];
  readonly energies: Float64Array;
  /** In columns. */
  readonly vectors: Planes;
}

export interface Eigenstates {
  readonly pieces: readonly Piece[];
  /** For each function: its piece, and its place there. */
  readonly pieceOf: Int32Array;
  readonly placeOf: Int32Array;
}

const LEAST_TRIDIAGONAL = 6;
const ONE: Planes = { rows: 1, columns: 1, re: Float64Array.of(1) };

function connect(size: number, matrix: Combination): Pick<Eigenstates, 'pieceOf' | 'placeOf'> & { groups: number[][] } {
  const parent = new Int32Array(size).map((_, i) => i);
  const rootOf = (start: number): number => {
    let i = start;
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (const [{ rows, columns }] of matrix)
    for (let i = 0; i < rows.length; i++) {
      if (rows[i] <= columns[i]) continue;
      const a = rootOf(rows[i]);
      const b = rootOf(columns[i]);
      parent[Math.max(a, b)] = Math.min(a, b);
    }
  const [pieceOf, placeOf] = [new Int32Array(size), new Int32Array(size)];
  const groups: number[][] = [];
  for (let i = 0; i < size; i++) {
    const root = rootOf(i);
    pieceOf[i] = root === i ? groups.push([]) - 1 : pieceOf[root];
    placeOf[i] = groups[pieceOf[i]].push(i) - 1;
  }
  return { pieceOf, placeOf, groups };
}

function solve(members: number[], { re, im }: Planes, algebra: LinearAlgebra, withVectors: boolean): Piece {
  const n = members.length;
  const real = re ?? new Float64Array(n * n);
  if (n === 1) return { members, energies: real, vectors: ONE };
  // A band origin would otherwise set the size of the rounding errors.
  const origin = real[0];
  for (let i = 0; i < n; i++) real[i * n + i] -= origin;
  const quick = !im && n >= LEAST_TRIDIAGONAL && solveTridiagonal(real, n, withVectors);
  if (quick)
    return {
      members,
      energies: quick.values.map((value) => value + origin),
      vectors: { rows: n, columns: n, re: quick.vectors },
    };
  const matrix = im
    ? complexMatrix(
        n,
        n,
        new Float64Array(2 * n * n).map((_, i) => (i & 1 ? im : real)[i >> 1]),
      )
    : realMatrix(n, n, real);
  const vectors: Planes = { rows: n, columns: n };
  if (!withVectors)
    return { members, energies: algebra.eigenvaluesHermitian(matrix).map((value) => value + origin), vectors };
  const found = algebra.eigenHermitian(matrix);
  const { data } = found.vectors;
  [vectors.re, vectors.im] = im ? [0, 1].map((part) => im.map((_, i) => data[2 * i + part])) : [data];
  return { members, energies: found.values.map((value) => value + origin), vectors };
}

export function diagonalise(
  size: number,
  matrix: Combination,
  algebra: LinearAlgebra,
  withVectors = true,
): Eigenstates {
  const { pieceOf, placeOf, groups } = connect(size, matrix);
  const blocks = groups.map(({ length }): Planes => ({ rows: length, columns: length }));
  for (const [{ rows, columns, re, im }, factor] of matrix)
    for (let i = 0; i < rows.length; i++) {
      const block = blocks[pieceOf[rows[i]]];
      if (pieceOf[rows[i]] !== pieceOf[columns[i]]) continue;
      const at = placeOf[rows[i]] * block.rows + placeOf[columns[i]];
      (block.re ??= new Float64Array(block.rows ** 2))[at] += factor * re[i];
      if (im[i] !== 0) (block.im ??= new Float64Array(block.rows ** 2))[at] += factor * im[i];
    }
  return { pieceOf, placeOf, pieces: groups.map((members, i) => solve(members, blocks[i], algebra, withVectors)) };
}

/** Adds a·b, or a†·b, to `sum`. */
export function addProduct(sum: Planes, a: Planes, b: Planes, isAdjoint: boolean, algebra: LinearAlgebra): Planes {
  const add = (part: 're' | 'im', x: Float64Array | undefined, y: Float64Array | undefined, sign: number): void => {
    if (!x || !y) return;
    const { data } = algebra.multiply(realMatrix(a.rows, a.columns, x), realMatrix(b.rows, b.columns, y), {
      a: isAdjoint ? 'transpose' : 'none',
    });
    const own = sum[part];
    if (!own && sign > 0) return void (sum[part] = data);
    const all = (sum[part] = own ?? new Float64Array(data.length));
    for (let i = 0; i < data.length; i++) all[i] += sign * data[i];
  };
  const conjugate = isAdjoint ? -1 : 1;
  add('re', a.re, b.re, 1);
  add('re', a.im, b.im, -conjugate);
  add('im', a.re, b.im, 1);
  add('im', a.im, b.re, conjugate);
  return sum;
}

function addRow(
  sum: Planes,
  part: 're' | 'im',
  row: number,
  factor: number,
  source: Float64Array | undefined,
  from: number,
): void {
  if (factor === 0 || !source) return;
  const n = sum.columns;
  const target = (sum[part] ??= new Float64Array(sum.rows * n));
  for (let j = 0, to = row * n, at = from * n; j < n; j++) target[to + j] += factor * source[at + j];
}

/** Keyed by `left piece × number of right pieces + right piece`. */
export type Blocks = Map<number, Planes>;

/** The matrix times the eigenvectors on its right, for the pairs of pieces that `isWanted` takes. */
function timesVectors(
  left: Eigenstates,
  matrix: Combination,
  right: Eigenstates,
  isWanted?: (a: number, b: number) => boolean,
): Blocks {
  const blocks: Blocks = new Map();
  const unwanted = new Set<number>();
  for (const [{ rows, columns, re, im }, factor] of matrix)
    for (let i = 0; i < rows.length; i++) {
      const a = left.pieceOf[rows[i]];
      const b = right.pieceOf[columns[i]];
      const key = a * right.pieces.length + b;
      const { vectors } = right.pieces[b];
      let block = blocks.get(key);
      if (!block) {
        if (unwanted.has(key) || (isWanted && !isWanted(a, b) && unwanted.add(key))) continue;
        blocks.set(key, (block = { rows: left.pieces[a].members.length, columns: vectors.columns }));
      }
      const row = left.placeOf[rows[i]];
      const from = right.placeOf[columns[i]];
      if (re[i] !== 0) addRow(block, 're', row, factor * re[i], vectors.re, from);
      if (im[i] !== 0) addRow(block, 'im', row, factor * im[i], vectors.re, from);
      if (!vectors.im) continue;
      addRow(block, 're', row, -factor * im[i], vectors.im, from);
      addRow(block, 'im', row, factor * re[i], vectors.im, from);
    }
  return blocks;
}

/** U†·matrix·V */
export function transformed(
  left: Eigenstates,
  matrix: Combination,
  right: Eigenstates,
  algebra: LinearAlgebra,
  isWanted?: (a: number, b: number) => boolean,
): Blocks {
  const blocks = timesVectors(left, matrix, right, isWanted);
  for (const [key, block] of blocks) {
    const { vectors } = left.pieces[Math.floor(key / right.pieces.length)];
    if (vectors !== ONE)
      blocks.set(key, addProduct({ rows: block.rows, columns: block.columns }, vectors, block, true, algebra));
  }
  return blocks;
}

/** ⟨ψ|matrix|ψ⟩ of each level. */
export function expectations(states: Eigenstates, matrix: Combination): Float64Array {
  const values = new Float64Array(states.pieceOf.length);
  for (const [key, block] of timesVectors(states, matrix, states, (a, b) => a === b)) {
    const { members, vectors } = states.pieces[key % states.pieces.length];
    for (const part of ['re', 'im'] as const) {
      const [x, y] = [vectors[part], block[part]];
      if (x && y) for (let at = 0; at < x.length; at++) values[members[at % block.columns]] += x[at] * y[at];
    }
  }
  return values;
}

export const squareAt = ({ re, im }: Planes, at: number): number =>
  (re ? re[at] * re[at] : 0) + (im ? im[at] * im[at] : 0);

export function groupedBy<Key>(indices: Iterable<number>, keyOf: (index: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const index of indices) {
    const key = keyOf(index);
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  }
  return groups;
}

/**
 * Each group of functions in turn claims as many levels as it has members: of the unclaimed ones, those with the largest
 * weight in it (Western 2017, section 2.2). They come back as pairs of a level and that weight, by rising energy.
 */
export function claims(
  { pieces, pieceOf, placeOf }: Eigenstates,
  groups: readonly (readonly number[])[],
): [number, number][][] {
  const isClaimed = new Uint8Array(pieceOf.length);
  const energyOf = (level: number): number => pieces[pieceOf[level]].energies[placeOf[level]];
  return groups.map((group) => {
    const byPiece = groupedBy(group, (member) => pieceOf[member]);
    const claimed = [...byPiece].flatMap(([index, own]) => {
      const { members, vectors } = pieces[index];
      const weightOf = (column: number): number =>
        own.length === members.length
          ? 1
          : own.reduce((sum, member) => sum + squareAt(vectors, placeOf[member] * members.length + column), 0);
      const free = members.flatMap((level, column): [number, number][] =>
        isClaimed[level] ? [] : [[level, weightOf(column)]],
      );
      return free.sort((a, b) => b[1] - a[1]).slice(0, own.length);
    });
    for (const [level] of claimed) isClaimed[level] = 1;
    return claimed.sort((a, b) => energyOf(a[0]) - energyOf(b[0]));
  });
}
