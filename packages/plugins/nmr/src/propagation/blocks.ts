/** ρ in blocks of equal coherence orders. A block is a run of dense tiles, one for each pair of sectors. */
import { memo } from '../memo.js';
import { Orders } from '../sequence/orders.js';
import { ProductBasis, type Sector } from '../spins/basis.js';
import { PROTON_GAMMA } from '../system/sample.js';
import type { Molecule } from '../system/molecule.js';
import type { Pool } from './memory.js';

export interface Tile {
  readonly ket: Sector;
  readonly bra: Sector;
  readonly start: number;
}

export interface Block {
  /** Its number among the `Orders`. */
  readonly order: number;
  readonly size: number;
  readonly tiles: readonly Tile[];
  /** a·D + b of each element ρ_ab, and the address of that list. */
  readonly elements: Int32Array;
  readonly where: number;
  /** The start of the tile of each sector of kets. */
  readonly starts: Int32Array;
}

export class Blocks {
  readonly basis: ProductBasis;
  readonly orders: Orders;
  readonly #known = new Map<number, Block>();
  readonly #mirrors = new Map<number, number>();

  constructor(
    molecule: Molecule,
    readonly pool: Pool,
  ) {
    [this.basis, this.orders] = [new ProductBasis(molecule), new Orders(molecule)];
  }

  of(order: number): Block {
    return this.#known.get(order) ?? memo(this.#known, order, () => this.#make(order));
  }

  #make(order: number): Block {
    const { basis } = this;
    const starts = new Int32Array(basis.sectors.length);
    let size = 0;
    const tiles = basis.sectors.flatMap((ket) => {
      const bra = basis.below(ket, this.orders.all[order]);
      if (!bra) return [];
      starts[ket.index] = size;
      size += ket.states.length * bra.states.length;
      return { ket, bra, start: starts[ket.index] };
    });
    const elements = new Int32Array(size);
    let at = 0;
    for (const { ket, bra } of tiles)
      for (const a of ket.states) for (const b of bra.states) elements[at++] = a * basis.dimension + b;
    return { order, size, tiles, starts, elements, where: this.pool.integers(elements) };
  }

  placeOf({ starts }: Block, a: number, b: number): number {
    const { sectorOf, placeOf, sectors } = this.basis;
    return starts[sectorOf[a]] + placeOf[a] * sectors[sectorOf[b]].states.length + placeOf[b];
  }

  /** For each ρ_ab of a block, the place of ρ_ba in the opposite one. */
  mirrorOf({ order, elements }: Block): number {
    const [{ dimension }, opposite] = [this.basis, this.of(2 * this.orders.zero - order)];
    return memo(this.#mirrors, order, () =>
      this.pool.integers(
        elements.map((element) => this.placeOf(opposite, element % dimension, Math.floor(element / dimension))),
      ),
    );
  }

  /** The diagonal of ρ_eq = Σ (γ/γ_1H)·Iz. */
  polarisationOf(state: number): number {
    const { sectors, sectorOf, molecule } = this.basis;
    return (
      sectors[sectorOf[state]].projections.reduce((sum, m, isotope) => sum + m * molecule.gammas[isotope], 0) /
      PROTON_GAMMA
    );
  }

  /** ρ_eq, as the block of order zero. */
  equilibrium(): number {
    const block = this.of(this.orders.zero);
    const values = new Float64Array(2 * block.size);
    for (let state = 0; state < this.basis.dimension; state++)
      values[2 * this.placeOf(block, state, state)] = this.polarisationOf(state);
    return this.pool.reals(values);
  }
}
