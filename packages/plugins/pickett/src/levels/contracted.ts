/** A block as E + V in the eigenbasis of the spin-free rotor, where V holds the spin terms. Rows of V are made on demand. */
import { address, type Workspace } from '@spindrift/numerics';
import { mapped } from '../arrays.js';
import type { Level } from './level.js';
import { targetsOf, type Group, type Rotor, type Rotors, type Turned } from './rotor.js';
import type { Block, Space } from './space.js';

/** A part of the rows of one segment: `width` columns from `start`. */
interface Tile extends Turned {
  readonly start: number;
  readonly width: number;
  readonly factor: number;
}

/** A level of the spin-free rotor. */
export interface Origin {
  readonly rotor: Rotor;
  readonly group: Group;
  readonly place: number;
}

export class ContractedBlock {
  readonly size: number;
  /** The size, made even for the SIMD kernels. */
  readonly length: number;
  readonly energies: Float64Array;
  /** E + V_bb */
  readonly diagonal: Float64Array;
  /** Bounds on the sum of the magnitudes in each row of V. */
  readonly radii: Float64Array;
  readonly #tiles: Tile[][];
  readonly #segmentOf: Int32Array;
  readonly #rows: Int32Array;
  readonly #vectors: Float64Array[];
  readonly #scratch: Float64Array;

  constructor(
    rotors: Rotors,
    space: Space,
    readonly block: Block,
    readonly workspace: Workspace,
  ) {
    const size = (this.size = block.functions.length);
    const length = (this.length = size + (size & 1));
    [this.energies, this.diagonal, this.radii] = [
      workspace.float64(length),
      workspace.float64(length),
      workspace.float64(length),
    ];
    [this.#segmentOf, this.#rows, this.#scratch] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
    this.diagonal.fill(Infinity, size);
    this.#vectors = mapped(block.segments, ({ sheet, group }) => rotors.solution(sheet.rotor, group).vectors);
    this.#tiles = mapped(block.segments, ({ sheet, group, start }, s) => {
      const tiles: Tile[] = [];
      const count = group.functions.length;
      const { values } = rotors.solution(sheet.rotor, group);
      this.#segmentOf.fill(s, start, start + count);
      this.energies.set(values, start);
      this.diagonal.set(values, start);
      for (const { to, channel, factor, coupling } of space.bridges[sheet.index]) {
        if (channel.isRotor) continue;
        for (const target of targetsOf(coupling)[group.index]) {
          const other = to.rotor.groups[target];
          const first = to.offset + other.functions[0];
          if (space.blockOf[first] !== block.index) continue;
          const { data, sums } = rotors.turned(coupling, other, group);
          tiles.push({ data, sums, start: space.placeOf[first], width: other.functions.length, factor });
          for (let i = 0; i < count; i++) this.radii[start + i] += Math.abs(factor) * sums[i];
          if (space.placeOf[first] === start)
            for (let i = 0; i < count; i++) this.diagonal[start + i] += factor * data[i * (count + 1)];
        }
      }
      return tiles;
    });
  }

  originOf(b: number): Origin {
    const { sheet, group, start } = this.block.segments[this.#segmentOf[b]];
    return { rotor: sheet.rotor, group, place: b - start };
  }

  /** The address of a row of V. */
  row(b: number): number {
    if (this.#rows[b] !== 0) return this.#rows[b];
    const s = this.#segmentOf[b];
    const own = b - this.block.segments[s].start;
    const row = this.workspace.float64(this.length);
    for (const { data, start, width, factor } of this.#tiles[s])
      for (let j = 0, at = own * width; j < width; j++) row[start + j] += factor * data[at + j];
    return (this.#rows[b] = address(row));
  }

  /** E + V − shift among some states, which must be in rising order. */
  submatrix(states: readonly number[], shift: number): number[] {
    const m = states.length;
    const matrix: number[] = [];
    const first = new Map<number, number>();
    for (let j = m - 1; j >= 0; j--) first.set(this.block.segments[this.#segmentOf[states[j]]].start, j);
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < m; j++) matrix.push(i === j ? this.energies[states[i]] - shift : 0);
      const s = this.#segmentOf[states[i]];
      const own = states[i] - this.block.segments[s].start;
      for (const { data, start, width, factor } of this.#tiles[s])
        for (let j = first.get(start) ?? m; j < m && states[j] < start + width; j++)
          matrix[i * m + j] += factor * data[own * width + states[j] - start];
    }
    return matrix;
  }

  /** The level with `count` shares of the `states`, which rise. Shares of Wang functions below `least` are dropped. */
  level(
    energy: number,
    states: ArrayLike<number>,
    shares: ArrayLike<number>,
    count: number,
    least: number,
    cluster?: number,
  ): Level {
    const [functions, real]: number[][] = [[], []];
    const sums = this.#scratch;
    for (let i = 0; i < count;) {
      const s = this.#segmentOf[states[i]];
      const { start, group } = this.block.segments[s];
      const width = group.functions.length;
      const vectors = this.#vectors[s];
      let isEmpty = true;
      for (; i < count && states[i] < start + width; i++) {
        const share = shares[i];
        if (Math.abs(share) < least) continue;
        isEmpty = false;
        for (let j = 0, at = (states[i] - start) * width; j < width; j++) sums[j] += share * vectors[at + j];
      }
      if (isEmpty) continue;
      for (let j = 0; j < width; j++) {
        if (Math.abs(sums[j]) > least) {
          functions.push(this.block.functions[start + j]);
          real.push(sums[j]);
        }
        sums[j] = 0;
      }
    }
    return { block: this.block, energy, functions, real, imaginary: undefined, cluster, label: -1, mixing: 1 };
  }
}
