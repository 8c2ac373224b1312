/** Without relaxation: H is diagonalised sector by sector, and free evolution is a phase for each element. */
import { address, withWorkspace, type Complex, type Eigensystem, type LinearAlgebra } from '@spindrift/numerics';
import { memo } from '../memo.js';
import type { Molecule } from '../system/molecule.js';
import { Blocks, type Block } from './blocks.js';
import { Driven } from './driven.js';
import { lineSum } from './line-sum.js';
import { kernels, multiply, packedReal, Pool, type Packed } from './memory.js';
import type { Acquisition, Part, SignalVisitor, Space, Times } from './space.js';

interface Eigenbasis {
  readonly systems: readonly Eigensystem[];
  /** Vᵀ and V of each sector. */
  readonly into: readonly Packed[];
  readonly back: readonly Packed[];
}

export class HilbertSpace implements Space {
  readonly pool = new Pool();
  readonly relaxes = false;
  readonly blocks: Blocks;
  readonly equilibrium: number;
  readonly #eigenbases = new Map<string, Eigenbasis>();
  readonly #detectors = new Map<string, ReturnType<typeof lineSum>>();
  #driven?: Driven;
  /** exp(−iEt) for each level and time, for the last step: its parts share them. */
  #phases = { key: '', at: 0, starts: [0] };

  constructor(
    molecule: Molecule,
    public linearAlgebra: LinearAlgebra,
  ) {
    this.blocks = new Blocks(molecule, this.pool);
    this.equilibrium = this.blocks.equilibrium();
  }

  driven(): Driven {
    const { basis } = this.blocks;
    return (this.#driven ??= new Driven(
      {
        size: basis.dimension,
        sets: basis.sectors.map(({ projections }) => projections),
        setOf: basis.sectorOf,
        gammas: basis.molecule.gammas,
        rows(isotopes, decoupled) {
          const [sites, couplings] = [basis.sitesOf(isotopes), decoupled && basis.couplings(decoupled)];
          return (row, add) => {
            if (couplings) basis.hamiltonianRow(row, couplings, (other, value) => add(other, 0, -value, 0));
            for (const change of [1, -1])
              basis.ladderRow(row, sites, change, (other, value) => add(other, 0, 0, -value / 2));
          };
        },
      },
      this.pool,
    ));
  }

  #eigenbasis(decoupled: readonly number[]): Eigenbasis {
    return memo(this.#eigenbases, decoupled.join(), () => {
      const systems = this.blocks.basis.eigensystems(decoupled, this.linearAlgebra);
      const [into, back] = [true, false].map((transpose) =>
        systems.map(({ vectors }) => packedReal(this.pool, vectors, transpose)),
      );
      return { systems, into, back };
    });
  }

  #transform({ block, data, columns }: Part, factors: readonly Packed[]): void {
    withWorkspace((workspace) => {
      const half = workspace.reserve(16 * block.size * columns);
      for (const { ket, bra, start } of block.tiles) {
        if (ket.states.length * bra.states.length === 1 && ket === bra) continue;
        const tile = data + 16 * start * columns;
        multiply(half, factors[ket.index], tile, bra.states.length * columns, columns);
        multiply(tile, factors[bra.index], half, ket.states.length * columns, columns);
      }
    });
  }

  toProductBasis(part: Part): void {
    if (part.eigenbasis) this.#transform(part, this.#eigenbasis(part.eigenbasis).back);
    part.eigenbasis = undefined;
  }

  #toEigenbasis(part: Part, decoupled: readonly number[]): void {
    if (part.eigenbasis?.join() === decoupled.join()) return;
    this.toProductBasis(part);
    this.#transform(part, this.#eigenbasis(decoupled).into);
    part.eigenbasis = decoupled;
  }

  #phasesFor(
    { first, step }: Times,
    columns: number,
    decoupled: readonly number[],
  ): { key: string; at: number; starts: number[] } {
    const key = `${first} ${step} ${columns} ${decoupled.join()}`;
    if (key === this.#phases.key) return this.#phases;
    this.pool.free(this.#phases.at);
    const table = this.pool.view(2 * this.blocks.basis.dimension * columns);
    let at = 0;
    const starts = this.#eigenbasis(decoupled).systems.map(({ values }) => {
      const start = 8 * at;
      for (const energy of values)
        for (let j = 0; j < columns; j++) {
          table[at++] = Math.cos(energy * (first + j * step));
          table[at++] = -Math.sin(energy * (first + j * step));
        }
      return start;
    });
    return (this.#phases = { key, at: address(table), starts });
  }

  evolve(
    part: Part,
    times: Times,
    decoupled: readonly number[],
    _source: Complex | undefined,
    _calls: number,
    pool: Pool,
  ): void {
    this.#toEigenbasis(part, decoupled);
    const { block, data } = part;
    const columns = Math.max(part.columns, times.count);
    const { at, starts } = this.#phasesFor(times, columns, decoupled);
    const isSingle = columns > part.columns;
    const out = isSingle ? pool.take(block.size * columns) : data;
    for (const { ket, bra, start } of block.tiles)
      kernels().precess(
        out + 16 * start * columns,
        data + 16 * start * part.columns,
        isSingle,
        at + starts[ket.index],
        ket.states.length,
        at + starts[bra.index],
        bra.states.length,
        columns,
      );
    if (isSingle) pool.free(data);
    [part.data, part.columns] = [out, columns];
  }

  #detector(block: Block, { channel, decoupled, points, dwell }: Acquisition): ReturnType<typeof lineSum> {
    const { basis } = this.blocks;
    const { systems } = this.#eigenbasis(decoupled);
    const [row, angle, weight] = [
      new Int32Array(block.size),
      new Float64Array(block.size),
      new Float64Array(block.size),
    ];
    let count = 0;
    for (const { ket, bra, start } of block.tiles) {
      const { data } = basis.transitions(basis.sitesOf([channel]), -1, [ket, bra], systems, this.linearAlgebra);
      const [kets, bras] = [systems[ket.index].values, systems[bra.index].values];
      for (let at = 0; at < data.length; at++) {
        if (Math.abs(data[at]) < 1e-12) continue;
        row[count] = start + at;
        angle[count] = (bras[at % bras.length] - kets[Math.floor(at / bras.length)]) * dwell;
        weight[count++] = (4 * data[at]) / basis.dimension;
      }
    }
    return lineSum({ count, row, angle, weight }, points, this.pool);
  }

  acquire(parts: readonly Part[], acquisition: Acquisition, visit: SignalVisitor): void {
    parts.forEach((part, index) => {
      const signalOf = memo(this.#detectors, JSON.stringify(acquisition), () =>
        this.#detector(part.block, acquisition),
      );
      this.#toEigenbasis(part, acquisition.decoupled);
      for (let column = 0; column < part.columns; column++)
        visit(index, column, 0, signalOf(part.data + 16 * column, part.columns));
    });
  }
}
