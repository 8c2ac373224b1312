/** The product basis of nuclei without copies, in sectors of equal M for each isotope, and the Hamiltonian in it. */
import {
  raising,
  realMatrix,
  SparseBuilder,
  type DenseMatrix,
  type Eigensystem,
  type LinearAlgebra,
  type SparseMatrix,
} from '@spindrift/numerics';
import type { Molecule, Pair } from '../system/molecule.js';

export interface Sector {
  readonly index: number;
  /** M of each isotope. */
  readonly projections: readonly number[];
  readonly states: number[];
}

/** A product of I+ (1), Iz (0) and I− (−1) on some sites, the last acting first. */
export interface Product {
  readonly factor: number;
  readonly steps: readonly (readonly [site: number, change: number])[];
}

function addRow(sum: Float64Array, to: number, factor: number, rows: Float64Array, from: number, width: number): void {
  for (let j = 0; j < width; j++) sum[to + j] += factor * rows[from + j];
}

export class ProductBasis {
  readonly dimension: number;
  readonly strides: number[] = [];
  readonly sectors: Sector[] = [];
  /** Of each state: its sector, and its place there. */
  readonly sectorOf: Int32Array;
  readonly placeOf: Int32Array;
  /** m of each site in each state. */
  readonly #m: Float64Array[];
  readonly #bases: number[];
  readonly #byProjections = new Map<number, Sector>();

  constructor(readonly molecule: Molecule) {
    const { nuclei, gammas } = molecule;
    this.#bases = gammas.map((_, i) =>
      nuclei.reduce((base, { isotope, spin }) => base + (isotope === i ? 12 * spin : 0), 5),
    );
    this.dimension = nuclei.reduceRight((stride, { spin }, site) => (this.strides[site] = stride) * (2 * spin + 1), 1);
    this.#m = nuclei.map(({ spin }, site) => {
      const [m, stride] = [new Float64Array(this.dimension), this.strides[site]];
      for (let state = 0; state < m.length; state++) m[state] = spin - (Math.floor(state / stride) % (2 * spin + 1));
      return m;
    });
    [this.sectorOf, this.placeOf] = [new Int32Array(this.dimension), new Int32Array(this.dimension)];
    for (let state = 0; state < this.dimension; state++) {
      const projections = gammas.map(() => 0);
      for (let site = 0; site < nuclei.length; site++) projections[nuclei[site].isotope] += this.#m[site][state];
      const key = this.#keyOf(projections);
      let sector = this.#byProjections.get(key);
      if (!sector) {
        this.sectors.push((sector = { index: this.sectors.length, projections, states: [] }));
        this.#byProjections.set(key, sector);
      }
      this.sectorOf[state] = sector.index;
      this.placeOf[state] = sector.states.push(state) - 1;
    }
  }

  /** The digits 2M, in a base that no M less an order can overflow. */
  #keyOf(projections: readonly number[]): number {
    return projections.reduce((key, m, isotope) => key * this.#bases[isotope] + 2 * m, 0);
  }

  /** The sector whose M is lower by `orders`. */
  below({ projections }: Sector, orders: readonly number[]): Sector | undefined {
    return this.#byProjections.get(this.#keyOf(projections.map((m, isotope) => m - orders[isotope])));
  }

  sitesOf(isotopes: readonly number[]): number[] {
    return this.molecule.nuclei.flatMap(({ isotope }, site) => (isotopes.includes(isotope) ? [site] : []));
  }

  /** The couplings that are left when those between `decoupled` and the other isotopes are dropped. */
  couplings(decoupled: readonly number[]): Pair[] {
    const isOff = (site: number): boolean => decoupled.includes(this.molecule.nuclei[site].isotope);
    return this.molecule.couplings.filter(({ sites: [a, b] }) => isOff(a) === isOff(b));
  }

  /** Visits one row of H, which is real and symmetric. */
  hamiltonianRow(state: number, couplings: readonly Pair[], visit: (other: number, value: number) => void): void {
    const { nuclei } = this.molecule;
    let energy = 0;
    for (let site = 0; site < nuclei.length; site++) energy += nuclei[site].offset * this.#m[site][state];
    for (const { sites, strength } of couplings) {
      const a = sites[0];
      const b = sites[1];
      const ma = this.#m[a][state];
      const mb = this.#m[b][state];
      energy += strength * ma * mb;
      if (nuclei[a].isotope !== nuclei[b].isotope) continue;
      const sa = nuclei[a].spin;
      const sb = nuclei[b].spin;
      const jump = this.strides[b] - this.strides[a];
      if (ma < sa && mb > -sb) visit(state + jump, (strength / 2) * raising(sa, ma) * raising(sb, mb - 1));
      if (mb < sb && ma > -sa) visit(state - jump, (strength / 2) * raising(sb, mb) * raising(sa, ma - 1));
    }
    visit(state, energy);
  }

  /** Visits one row of Σ I+ (`change` 1) or Σ I− (−1) over some sites. */
  ladderRow(
    state: number,
    sites: readonly number[],
    change: number,
    visit: (other: number, value: number) => void,
  ): void {
    for (const site of sites) {
      const { spin } = this.molecule.nuclei[site];
      const m = change * this.#m[site][state];
      if (m > -spin) visit(state + change * this.strides[site], raising(spin, m - 1));
    }
  }

  eigensystems(decoupled: readonly number[], linearAlgebra: LinearAlgebra): Eigensystem[] {
    const couplings = this.couplings(decoupled);
    return this.sectors.map(({ states }) => {
      const { data } = realMatrix(states.length, states.length);
      let row = 0;
      const add = (other: number, value: number): void => void (data[row + this.placeOf[other]] += value);
      for (const state of states) {
        this.hamiltonianRow(state, couplings, add);
        row += states.length;
      }
      return linearAlgebra.eigenHermitian(realMatrix(states.length, states.length, data));
    });
  }

  /** ⟨a|Σ I±|b⟩ between the eigenstates of two sectors. */
  transitions(
    sites: readonly number[],
    change: number,
    [ket, bra]: readonly Sector[],
    eigen: readonly Eigensystem[],
    linearAlgebra: LinearAlgebra,
  ): DenseMatrix {
    const [width, vectors] = [bra.states.length, eigen[bra.index].vectors.data];
    const { data } = realMatrix(ket.states.length, width);
    let row = 0;
    const add = (other: number, value: number): void => {
      addRow(data, row, value, vectors, this.placeOf[other] * width, width);
    };
    for (const state of ket.states) {
      this.ladderRow(state, sites, change, add);
      row += width;
    }
    return linearAlgebra.multiply(eigen[ket.index].vectors, realMatrix(ket.states.length, width, data), {
      a: 'transpose',
    });
  }

  /** A sum of products, and its transpose. */
  operator(products: readonly Product[]): [SparseMatrix, SparseMatrix] {
    const [plain, transposed] = [0, 1].map(() => new SparseBuilder(this.dimension, this.dimension));
    for (let from = 0; from < this.dimension; from++)
      for (const { factor, steps } of products) {
        let [state, value] = [from, factor];
        for (let i = steps.length - 1; i >= 0 && value !== 0; i--) {
          const [site, change] = steps[i];
          const [{ spin }, m] = [this.molecule.nuclei[site], this.#m[site][state]];
          value *= change === 0 ? m : change * m < spin ? raising(spin, change * m) : 0;
          state -= change * this.strides[site];
        }
        plain.add(state, from, value);
        transposed.add(from, state, value);
      }
    return [plain.build(), transposed.build()];
  }

  /** The permutation that swaps two equal spins. */
  swap([a, b]: readonly [number, number]): SparseMatrix {
    const builder = new SparseBuilder(this.dimension, this.dimension);
    for (let state = 0; state < this.dimension; state++)
      builder.add(state, state + (this.#m[a][state] - this.#m[b][state]) * (this.strides[a] - this.strides[b]), 1);
    return builder.build();
  }
}
