/** The tables behind `assembly/operator.ts`. */
import {
  address,
  complexMatrix,
  largest,
  lazyKernels,
  range,
  realMatrix,
  splitKernels,
  total,
  type DenseMatrix,
  type HermitianOperator,
  type Team,
  type Workspace,
} from '@spindrift/numerics';
import type { SymmetricBasis } from './basis.js';
import { elementsOf } from './elements.js';
import { bytes, type Exports } from './generated/operator.js';
import { Sector, suitsSector, type Product } from './sector.js';
import { digitsOf, sizesOf, stridesOf, type Term } from './terms.js';

const kernels = lazyKernels<Exports>(bytes);
const split = splitKernels<Exports>(bytes);

const ORBITS_IN_PIECE = 2048;

/** Where the operators of one unit of work live. */
export interface Bench {
  readonly workspace: Workspace;
  readonly team: Team;
  /** Of all their vectors. */
  readonly isReal: boolean;
}

/**
 * A sum of terms, from the `columns` basis to the `rows` basis of the same group. It must take the one space into the
 * other, which between equal irreps means that the group keeps it. Rows are gathered, so threads never write to one place.
 */
export class BlockOperator implements HermitianOperator {
  readonly dimension: number;
  readonly isReal: boolean;
  readonly #address: number;
  readonly #stored: Int32Array;
  readonly #columns: Int32Array;
  readonly #values: Float64Array;
  #product: Product = (x, y) =>
    split(this.bench.team, 'apply', this.#stored.length, this.#address, address(x), address(y));

  constructor(
    private readonly terms: readonly Term[],
    private readonly bench: Bench,
    readonly rows: SymmetricBasis,
    readonly columns: SymmetricBasis = rows,
  ) {
    const { workspace, team, isReal } = bench;
    const { spins, action } = rows;
    this.dimension = rows.dimension;
    this.isReal = isReal;
    const packed = terms.map((term) => this.#pack(term));
    const list = terms.flatMap(({ sites }, t) => [
      sites.length,
      packed[t].address,
      ...sites.flatMap((site) => [site, 2 * spins[site] + 1]),
    ]);
    const d = rows.irrep.dimension;
    const most = total(packed.map(({ longest }) => longest));
    const entries = most * d + 1;
    const scratchBytes =
      64 * Math.ceil((8 * (action.width + spins.length + 1) + 24 * (most + 1 + entries) + 16 * d) / 64 + 1);
    this.#stored = workspace.int32(Math.ceil(rows.orbits / ORBITS_IN_PIECE));
    this.#columns = workspace.int32(entries);
    this.#values = workspace.float64(2 * entries);
    const fields = [rows.address, columns.address, address(workspace.int32(list)), terms.length, Number(!isReal)];
    const scratch = [workspace.reserve(team.seats * scratchBytes), scratchBytes];
    this.#address = address(workspace.int32([...fields, ORBITS_IN_PIECE, address(this.#stored), most, ...scratch]));
  }

  /**
   * Prepares many products, and gives the bytes used of `room`. A plain sector of m needs only its diagonal. Any other
   * block keeps as many rows as fit, and works out the others at each product.
   */
  store(room: number): number {
    const { workspace, team, isReal } = this.bench;
    const { spins, sizes, action, dimension } = this.rows;
    const { m } = this.rows.numbers;
    const isPlain = this.rows === this.columns && action.order === 1 && m !== undefined;
    if (isPlain && 8 * dimension <= room && suitsSector(sizes, dimension)) {
      const space = { sizes, strides: stridesOf(sizes) };
      const sector = new Sector(space, total(spins) - m, team, workspace);
      this.#product = sector.hermitianProduct(elementsOf(space, this.terms), isReal, workspace);
      return 8 * dimension;
    }
    const pieces = this.#stored.length;
    const bounds = workspace.float64(pieces);
    if (room > 0) split(team, 'measure', pieces, this.#address, address(bounds));
    let used = 0;
    for (let piece = 0; piece < pieces && room > 0; piece++) {
      const sizes = [
        4 * ORBITS_IN_PIECE * this.rows.irrep.dimension,
        4 * bounds[piece],
        (isReal ? 8 : 16) * bounds[piece],
      ];
      if (used + total(sizes) > room) break;
      used += total(sizes);
      this.#stored[piece] = address(workspace.int32(sizes.map((size) => workspace.reserve(size))));
    }
    split(team, 'keep', pieces, this.#address);
    return used;
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.#product(x, y);
    if (this.isReal) y.fill(0, this.dimension);
  }

  /** The entries of a row, valid until the next call. A column may come more than once. */
  row(state: number): { columns: Int32Array; values: Float64Array } {
    const orbit = this.rows.orbitOf(state);
    const [columns, values] = [this.#columns, this.#values];
    const count = kernels().row(
      this.#address,
      orbit,
      state - this.rows.start(orbit),
      address(columns),
      address(values),
    );
    return { columns: columns.subarray(0, count), values: values.subarray(0, this.isReal ? count : 2 * count) };
  }

  dense(): DenseMatrix {
    const matrix = (this.isReal ? realMatrix : complexMatrix)(this.dimension, this.columns.dimension);
    const step = this.isReal ? 1 : 2;
    for (let i = 0; i < matrix.rows; i++) {
      const { columns, values } = this.row(i);
      for (let k = 0; k < values.length; k++)
        matrix.data[step * (i * matrix.columns + columns[k >> (step - 1)]) + (k % step)] += values[k];
    }
    return matrix;
  }

  /** The `Row`s of a term and their `Element`s. */
  #pack({ sites, matrix: { rows: size, data } }: Term): { address: number; longest: number } {
    const { workspace } = this.bench;
    const { width, weights } = this.rows.action;
    const sizes = sizesOf(this.rows.spins, sites);
    const digits = range(size).map((index) => digitsOf(sizes, index));
    const isSquare = this.rows === this.columns;
    const targets = range(size).map((i) =>
      range(size).filter((j) => !(isSquare && i === j) && (data[2 * (i * size + j)] || data[2 * (i * size + j) + 1])),
    );
    const numbers = workspace.float64(2 * size + 3 * total(targets.map(({ length }) => length)));
    const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
    const changes = new Map<string, number>();
    let at = 2 * size;
    targets.forEach((row, i) => {
      words.set(
        [at, at + 3 * row.length].map((index) => address(numbers) + 8 * index),
        4 * i,
      );
      if (isSquare) numbers[2 * i + 1] = data[2 * i * (size + 1)];
      for (const j of row) {
        const steps = digits[j].map((digit, k) => digit - digits[i][k]);
        if (!changes.has(steps.join())) {
          const change = workspace.float64(width);
          sites.forEach((site, k) => change.forEach((_, g) => (change[g] += steps[k] * weights[site * width + g])));
          changes.set(steps.join(), address(change));
        }
        numbers.set(data.subarray(2 * (i * size + j), 2 * (i * size + j + 1)), at);
        words[2 * (at + 2)] = changes.get(steps.join()) ?? 0;
        at += 3;
      }
    });
    return { address: address(numbers), longest: largest(targets.map(({ length }) => length)) };
  }
}
