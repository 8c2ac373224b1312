/** The two-electron integrals over the basis functions, packed, and their contractions with densities. */
import { packedPair } from '@spindrift/fermions';
import {
  addMultiple,
  address,
  realMatrix,
  realMatrixOf,
  splitKernels,
  withWorkspace,
  type Team,
  type Workspace,
} from '@spindrift/numerics';
import { entry, plus, transposed, type Matrix } from './algebra.js';
import { bytes, type Exports } from './generated/fields.js';

const split = splitKernels<Exports>(bytes);
const BLOCK = 12;
const NEGLIGIBLE = 1e-13;

const triangle = (n: number): number => (n * (n + 1)) / 2;
export const repulsionBytes = (functions: number): number => 8 * triangle(triangle(functions) + 1);

/** Adds the outputs of all pieces to the first, in their order. */
function summed(outputs: Float64Array, pieces: number): Float64Array {
  const size = outputs.length / pieces;
  const sum = outputs.subarray(0, size);
  for (let piece = 1; piece < pieces; piece++) addMultiple(sum, 1, outputs.subarray(piece * size));
  return sum;
}

export class Repulsion {
  /** As `assembly/fields.ts` has them, with a last row for the nuclear attraction. */
  readonly packed: Float64Array;
  readonly #pairs: number;
  readonly #pieces: number;

  constructor(
    readonly size: number,
    workspace: Workspace,
    readonly team: Team,
  ) {
    this.packed = workspace.float64(repulsionBytes(size) / 8);
    this.#pairs = triangle(size);
    this.#pieces = size > 150 ? 8 : size > 60 ? 4 : 1;
  }

  /** Assigns (ij|kl) and its seven equals. */
  set(i: number, j: number, k: number, l: number, value: number): void {
    const [a, b] = [packedPair(i, j), packedPair(k, l)];
    this.packed[packedPair(a, b)] = value / ((i === j ? 2 : 1) * (k === l ? 2 : 1) * (a === b ? 2 : 1));
  }

  #unpacked(values: Float64Array): Matrix {
    return realMatrixOf(this.size, this.size, (i, j) => (i === j ? 2 : 1) * values[packedPair(i, j)]);
  }

  attraction(): Matrix {
    return this.#unpacked(this.packed.subarray(triangle(this.#pairs)));
  }

  #sweep(density: Matrix): { coulomb: Matrix; half: Matrix } {
    const { size: n } = this;
    return withWorkspace((workspace) => {
      const folded = workspace.float64(this.#pairs);
      for (let i = 0, at = 0; i < n; i++)
        for (let j = 0; j <= i; j++) folded[at++] = entry(density, i, j) + entry(density, j, i);
      const outputs = workspace.float64(this.#pieces * (this.#pairs + n * n));
      const inputs = [address(this.packed), n, address(workspace.float64(density.data)), address(folded)] as const;
      split(this.team, 'coulombAndExchange', this.#pieces, this.#pieces, ...inputs, address(outputs));
      const sum = summed(outputs, this.#pieces);
      return { coulomb: this.#unpacked(sum), half: realMatrix(n, n, sum.slice(this.#pairs)) };
    });
  }

  /** J_ij = Σ (ij|kl) D_kl and K_ik = Σ (ij|kl) D_jl. */
  fields(density: Matrix, isSymmetric: boolean): { coulomb: Matrix; exchange: Matrix } {
    const { coulomb, half } = this.#sweep(density);
    return { coulomb, exchange: plus(half, 1, transposed(isSymmetric ? half : this.#sweep(transposed(density)).half)) };
  }

  /** (ij|uv) for the pairs u ≥ v of some orbitals, as the matrix [uv and i, j]. */
  coulombsOf({ rows, data }: Matrix): Matrix {
    const [n, pairs, count] = [this.size, this.#pairs, triangle(rows)];
    const blocks = Math.ceil(count / BLOCK);
    const startOf = (uv: number): number => Math.floor(uv / BLOCK) * pairs * BLOCK + (uv % BLOCK);
    return withWorkspace((workspace) => {
      const [densities, isUsed] = [workspace.float64(blocks * pairs * BLOCK), new Uint8Array(pairs + 1)];
      for (let u = 0, uv = 0; u < rows; u++) {
        for (let v = 0; v <= u; v++) {
          for (let i = 0, pair = 0, at = startOf(uv++); i < n; i++) {
            for (let j = 0; j <= i; j++, pair++, at += BLOCK) {
              densities[at] = data[u * n + i] * data[v * n + j] + data[u * n + j] * data[v * n + i];
              if (Math.abs(densities[at]) > NEGLIGIBLE) isUsed[pair] = 1;
            }
          }
        }
      }
      const used = workspace.int32([...isUsed.keys()].filter((pair) => isUsed[pair] || pair === pairs));
      const outputs = workspace.float64(this.#pieces * densities.length);
      const inputs = [address(this.packed), pairs, address(densities), blocks, address(used)] as const;
      const scratch = workspace.reserve(16 * this.team.seats * (pairs + 1));
      split(this.team, 'manyCoulombs', this.#pieces, this.#pieces, ...inputs, scratch, address(outputs));
      const [sum, result] = [summed(outputs, this.#pieces), new Float64Array(count * n * n)];
      for (let uv = 0; uv < count; uv++) {
        for (let i = 0, at = startOf(uv); i < n; i++) {
          for (let j = 0; j <= i; j++, at += BLOCK) {
            result[(uv * n + i) * n + j] += sum[at];
            result[(uv * n + j) * n + i] += sum[at];
          }
        }
      }
      return realMatrix(count * n, n, result);
    });
  }
}
