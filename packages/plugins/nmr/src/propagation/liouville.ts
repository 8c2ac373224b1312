/** With relaxation or exchange: dρ/dt = −i[H, ρ] − R·(ρ − ρ_eq), block by block. The generator is complex symmetric. */
import { address, type Complex } from '@spindrift/numerics';
import { memo } from '../memo.js';
import type { Pair, Molecule } from '../system/molecule.js';
import { relaxationOf, type RelaxationRow } from '../spins/relaxation.js';
import { Blocks, type Block } from './blocks.js';
import { Driven, type VectorSpace } from './driven.js';
import { Flow } from './flow.js';
import { kernels, multiply, packed, Pool, withPool } from './memory.js';
import type { Acquisition, Part, SignalVisitor, Space, Times } from './space.js';

const TIMES_AT_ONCE = 256;

export class LiouvilleSpace implements Space {
  readonly pool = new Pool();
  readonly relaxes = true;
  readonly blocks: Blocks;
  readonly equilibrium: number;
  readonly #relaxation: RelaxationRow;
  readonly #flows = new Map<string, Flow>();
  #driven?: Driven;

  constructor(molecule: Molecule) {
    this.blocks = new Blocks(molecule, this.pool);
    this.equilibrium = this.blocks.equilibrium();
    this.#relaxation = relaxationOf(this.blocks.basis);
  }

  #freeRow(
    element: number,
    couplings: readonly Pair[],
    visit: (c: number, d: number, re: number, im: number) => void,
  ): void {
    const { basis } = this.blocks;
    const [a, b] = [Math.floor(element / basis.dimension), element % basis.dimension];
    basis.hamiltonianRow(a, couplings, (c, value) => visit(c, b, 0, -value));
    basis.hamiltonianRow(b, couplings, (d, value) => visit(a, d, 0, value));
    this.#relaxation(a, b, (c, d, value) => visit(c, d, -value, 0));
  }

  #flow(block: Block, decoupled: readonly number[]): Flow {
    return memo(this.#flows, `${block.order} ${decoupled.join()}`, () => {
      const couplings = this.blocks.basis.couplings(decoupled);
      return new Flow(this.pool, block.size, (row, add) =>
        this.#freeRow(block.elements[row], couplings, (c, d, re, im) =>
          add(this.blocks.placeOf(block, c, d), re, im, 0),
        ),
      );
    });
  }

  /** The last component is a constant, whose column holds R·ρ_eq (Meresi et al. 1999, Appendix A). */
  #wholeSpace(): VectorSpace {
    const { basis, orders } = this.blocks;
    const [side, constant] = [basis.dimension, basis.dimension ** 2];
    const setOf = new Int32Array(constant + 1).fill(orders.all.length);
    orders.all.forEach((_, order) => this.blocks.of(order).elements.forEach((element) => (setOf[element] = order)));
    const rows: VectorSpace['rows'] = (isotopes, decoupled) => {
      const [sites, couplings] = [basis.sitesOf(isotopes), decoupled && basis.couplings(decoupled)];
      return (row, add) => {
        if (row === constant) return;
        if (couplings)
          this.#freeRow(row, couplings, (c, d, re, im) => {
            add(c * side + d, re, im, 0);
            if (c === d) add(constant, -re * this.blocks.polarisationOf(c), 0, 0);
          });
        const [a, b] = [Math.floor(row / side), row % side];
        for (const change of [1, -1]) {
          basis.ladderRow(a, sites, change, (c, value) => add(c * side + b, 0, 0, -value / 2));
          basis.ladderRow(b, sites, change, (d, value) => add(a * side + d, 0, 0, value / 2));
        }
      };
    };
    return { size: constant + 1, sets: [...orders.all, undefined], setOf, gammas: basis.molecule.gammas, rows };
  }

  driven(): Driven {
    return (this.#driven ??= new Driven(this.#wholeSpace(), this.pool));
  }

  toProductBasis(): void {
    // Parts never leave it.
  }

  evolve(
    part: Part,
    { first, step, count }: Times,
    decoupled: readonly number[],
    source: Complex | undefined,
    calls: number,
    pool: Pool,
  ): void {
    const { addStrided, scale } = kernels();
    const [flow, { size }] = [this.#flow(part.block, decoupled), part.block];
    const addEquilibrium = (sign: number): void => {
      for (let j = 0; source && j < part.columns; j++)
        addStrided(part.data + 16 * j, part.columns, this.equilibrium, 1, size, sign * source.re, sign * source.im);
    };
    addEquilibrium(-1);
    flow.advance(part.data, part.columns, first, step === 0 ? calls : 1);
    if (count > part.columns) {
      const out = pool.zeros(size * count);
      for (let j = 0; j < count; j++) {
        if (j > 0) flow.advance(part.data, 1, step, calls * count);
        addStrided(out + 16 * j, count, part.data, 1, size, 1, 0);
      }
      pool.free(part.data);
      [part.data, part.columns] = [out, count];
    } else
      // Column j takes j steps: for each binary digit, the columns that have it advance together.
      for (let digit = 1; digit < count; digit *= 2) {
        const chosen = Array.from({ length: count }, (_, j) => j).filter((j) => j & digit);
        const some = pool.zeros(size * chosen.length);
        chosen.forEach((j, i) => addStrided(some + 16 * i, chosen.length, part.data + 16 * j, count, size, 1, 0));
        flow.advance(some, chosen.length, digit * step, calls);
        chosen.forEach((j, i) => {
          scale(part.data + 16 * j, count, size, 0, 0);
          addStrided(part.data + 16 * j, count, some + 16 * i, chosen.length, size, 1, 0);
        });
        pool.free(some);
      }
    addEquilibrium(1);
  }

  /** The detector runs once through the acquisition, and the signals are then a matrix product. */
  acquire(parts: readonly Part[], { channel, decoupled, points, dwell }: Acquisition, visit: SignalVisitor): void {
    if (parts.length === 0) return;
    const [{ block }, { basis }] = [parts[0], this.blocks];
    const flow = this.#flow(block, decoupled);
    withPool((pool) => {
      const [detector, sites] = [pool.view(2 * block.size), basis.sitesOf([channel])];
      for (let a = 0; a < basis.dimension; a++)
        basis.ladderRow(
          a,
          sites,
          -1,
          (b, value) => (detector[2 * this.blocks.placeOf(block, a, b)] = (4 * value) / basis.dimension),
        );
      const history = pool.take(TIMES_AT_ONCE * block.size);
      const signals = pool.view(2 * TIMES_AT_ONCE * Math.max(...parts.map(({ columns }) => columns)));
      for (let first = 0; first < points; first += TIMES_AT_ONCE) {
        const count = Math.min(TIMES_AT_ONCE, points - first);
        for (let n = 0; n < count; n++) {
          if (first + n > 0) flow.advance(address(detector), 1, dwell, points);
          kernels().copy(history + 16 * n * block.size, address(detector), block.size);
        }
        const detectors = packed(pool, history, count, block.size);
        parts.forEach(({ data, columns }, index) => {
          multiply(address(signals), detectors, data, columns, 1);
          for (let column = 0; column < columns; column++)
            visit(index, column, first, signals.subarray(2 * column * count, 2 * (column + 1) * count));
        });
        pool.free(detectors.at);
      }
    });
  }
}
