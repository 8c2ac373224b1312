/** Solves the eigenproblems of one block, two at a time in SIMD lanes, and takes from the states all that a line needs. */
import {
  address,
  complexMatrix,
  lazyKernels,
  realMatrix,
  withWorkspace,
  type LinearAlgebra,
  type Workspace,
} from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/spins.js';
import type { Matrices, Operator, Probe, View } from '../model.js';
import { couplingOf } from '../nuclei/satellites.js';
import { Layout, Levels } from './levels.js';
import { Oriented } from './oriented.js';

export const spinKernels = lazyKernels<Exports>(bytes);

/** Above this, blocked algorithms beat the lanes. */
const MOST_LANE_STATES = 80;
/** A smaller w, and a smaller imaginary part in MHz, is rounding. */
const [FORBIDDEN, IMAGINARY] = [1e-13, 1e-11];
const CHUNK = 1024;

/** An operator in kernel memory, with room for one combination of its members in each lane. */
class Resident {
  readonly count: number;
  readonly members: number;
  readonly places: number;
  readonly values: number;
  readonly entries: number;

  constructor({ members, places, values }: Operator, workspace: Workspace) {
    this.count = places.length / 2;
    this.members = members;
    this.places = address(workspace.int32(places));
    this.values = address(workspace.float64(values));
    this.entries = workspace.reserve(32 * this.count);
  }
}

export class Diagonaliser {
  diagonalizations = 0;
  readonly layout: Layout;
  readonly #kernels = spinKernels();
  readonly #zero: Resident;
  readonly #moment: Resident;
  readonly #density?: Resident;
  readonly #strains: Resident[];
  readonly #spins: Resident[];
  readonly #isZeroComplex: boolean;
  readonly #largestCoupling: number;
  /** For each member: the real parts of both lanes, then the imaginary ones. */
  readonly #factors: Float64Array;
  /** The Hamiltonian, and later each operator between the eigenstates. */
  readonly #matrix: Float64Array;
  readonly #states: Float64Array;
  readonly #work: Float64Array;
  readonly #image: number;
  readonly #free: Float64Array[] = [];
  /** Of the pair at hand. */
  #isComplex = true;

  constructor(
    readonly matrices: Matrices,
    readonly probe: Probe,
    readonly algebra: LinearAlgebra,
    readonly workspace: Workspace,
  ) {
    const { states: n, zero, moment, strains, populations, spins, treatment } = matrices;
    const resident = (operator: Operator): Resident => new Resident(operator, workspace);
    this.layout = new Layout(matrices);
    this.#zero = resident(zero);
    this.#moment = resident(moment);
    if (populations && 'density' in populations) this.#density = resident(populations.density);
    this.#strains = strains?.parameters.map(resident) ?? [];
    this.#spins = spins.map(resident);
    this.#factors = workspace.float64(4 * 13);
    this.#matrix = workspace.float64(4 * n * n * Math.max(1, spins.length));
    this.#states = workspace.float64((treatment === 'perturbation' ? 8 : 4) * n * n);
    this.#work = workspace.float64(12 * n);
    this.#image = workspace.reserve(32 * n);
    this.#largestCoupling = matrices.satellites.reduce((most, each) => Math.max(most, couplingOf(each)), 1e-3);
    this.#setFactor(0, 1, 1);
    for (const each of this.#spins) this.#combine(each);
    this.#isZeroComplex = this.#combine(this.#zero) > IMAGINARY || treatment === 'perturbation';
  }

  orient(view: View): Oriented {
    return new Oriented(this.matrices, this.probe, view);
  }

  /** They are empty until `solve` gets them. */
  levelsAt(oriented: Oriented, field: number): Levels {
    const { length } = this.layout;
    if (this.#free.length === 0) {
      const chunk = this.workspace.float64(length * Math.ceil(CHUNK / length));
      for (let at = 0; at < chunk.length; at += length) this.#free.push(chunk.subarray(at, at + length));
    }
    return new Levels(this.layout, this.#free.pop() as Float64Array, oriented, field);
  }

  release({ data }: Levels): void {
    this.#free.push(data);
  }

  solve(all: readonly Levels[]): readonly Levels[] {
    this.diagonalizations += all.length;
    for (let i = 0; i < all.length; i += 2) {
      const a = all[i];
      const b = all[Math.min(i + 1, all.length - 1)];
      this.#diagonalise(a, b);
      this.#populate(a, b);
      if (this.matrices.strains) this.#strain(a, b);
      this.#transitions(a, b);
      if (this.#spins.length > 0) this.#respond(a, b);
    }
    return all;
  }

  #setFactor(member: number, first: number, second: number, firstImaginary = 0, secondImaginary = 0): void {
    this.#factors[4 * member] = first;
    this.#factors[4 * member + 1] = second;
    this.#factors[4 * member + 2] = firstImaginary;
    this.#factors[4 * member + 3] = secondImaginary;
  }

  /** Sets three factors to an axis of each view, times a number. */
  #setAxis(a: Levels, b: Levels, axis: number, first: number, second: number, member = 0): void {
    for (let i = 0; i < 3; i++)
      this.#setFactor(member + i, first * a.oriented.view[axis][i], second * b.oriented.view[axis][i]);
  }

  #combine({ entries, values, count, members }: Resident): number {
    return this.#kernels.combine(entries, values, count, members, this.#factors.byteOffset);
  }

  #means({ places, count, entries }: Resident, a: Levels, b: Levels, at: number): void {
    const first = a.data.byteOffset + 8 * at;
    const second = b.data.byteOffset + 8 * at;
    this.#kernels.means(
      this.#isComplex,
      this.layout.states,
      this.#states.byteOffset,
      places,
      count,
      entries,
      first,
      second,
    );
  }

  #sandwich({ places, count, entries }: Resident, slot = 0): void {
    const n = this.layout.states;
    const out = this.#matrix.byteOffset + 32 * n * n * slot;
    this.#kernels.sandwich(this.#isComplex, n, this.#states.byteOffset, places, count, entries, this.#image, out);
  }

  #scatter({ places, count, entries }: Resident, first: number, second: number): void {
    this.#kernels.scatter(this.#matrix.byteOffset, this.layout.states, places, count, entries, first, second);
  }

  #diagonalise(a: Levels, b: Levels): void {
    const kernels = this.#kernels;
    const n = this.layout.states;
    const work = this.#work.byteOffset;
    const isPerturbed = this.matrices.treatment === 'perturbation';
    this.#setAxis(a, b, 2, 1, 1);
    this.#isComplex = this.#combine(this.#moment) * Math.max(a.field, b.field, 1) > IMAGINARY || this.#isZeroComplex;
    kernels.clear(this.#matrix.byteOffset, 2 * n * n);
    this.#scatter(this.#moment, a.field, b.field);
    if (!isPerturbed) this.#scatter(this.#zero, 1, 1);
    if (n <= MOST_LANE_STATES)
      kernels.diagonalise(this.#isComplex, n, this.#matrix.byteOffset, this.#states.byteOffset, work);
    else this.#diagonaliseLarge(a === b);
    if (isPerturbed) {
      this.#sandwich(this.#zero);
      kernels.correct(n, this.#states.byteOffset, this.#matrix.byteOffset, work, this.#states.byteOffset + 32 * n * n);
      this.#states.copyWithin(0, 4 * n * n);
      for (let u = n; u < 2 * n; u++) {
        a.data[u] = this.#work[2 * u] / a.field;
        b.data[u] = this.#work[2 * u + 1] / b.field;
      }
    } else this.#means(this.#moment, a, b, n);
    kernels.split(work, n, a.data.byteOffset, b.data.byteOffset);
  }

  #diagonaliseLarge(areAlike: boolean): void {
    const n = this.layout.states;
    const parts = this.#isComplex ? 2 : 1;
    const dense = (this.#isComplex ? complexMatrix : realMatrix)(n, n);
    for (let lane = 0; lane < (areAlike ? 1 : 2); lane++) {
      for (let at = 0; at < n * n; at++)
        for (let part = 0; part < parts; part++)
          dense.data[parts * at + part] = this.#matrix[2 * (part * n * n + at) + lane];
      const { values, vectors } = this.algebra.eigenHermitian(dense);
      for (let to = lane; to < 2; to++)
        for (let u = 0; u < n; u++) {
          this.#work[2 * u + to] = values[u];
          for (let i = 0; i < n; i++)
            for (let part = 0; part < parts; part++)
              this.#states[2 * ((part * n + u) * n + i) + to] = vectors.data[parts * (i * n + u) + part];
        }
    }
  }

  #populate(a: Levels, b: Levels): void {
    const density = this.#density;
    if (!density) {
      this.#populateInOrder(a.data);
      return this.#populateInOrder(b.data);
    }
    this.#setFactor(0, 1, 1);
    for (let i = 0; i < 3; i++) this.#setAxis(a, b, 2, a.oriented.view[2][i], b.oriented.view[2][i], 1 + 3 * i);
    this.#setAxis(a, b, 2, 1, 1, 10);
    this.#combine(density);
    this.#means(density, a, b, this.layout.populations);
  }

  #populateInOrder(data: Float64Array): void {
    const { states: n, populations, nuclearStates } = this.matrices;
    const { thermalEnergy } = this.probe;
    const at = this.layout.populations;
    if (populations && 'ascending' in populations)
      for (let u = 0; u < n; u++) data[at + u] = populations.ascending[Math.floor(u / nuclearStates)] / nuclearStates;
    else if (thermalEnergy !== undefined) {
      let lowest = data[0];
      let total = 0;
      for (let u = 1; u < n; u++) if (data[u] < lowest) lowest = data[u];
      for (let u = 0; u < n; u++) total += data[at + u] = Math.exp((lowest - data[u]) / thermalEnergy);
      for (let u = 0; u < n; u++) data[at + u] /= total;
    }
  }

  #strain(a: Levels, b: Levels): void {
    const { shifts, states: n, amplitudes } = this.layout;
    let at = shifts;
    this.#setAxis(a, b, 2, a.field, b.field);
    this.#setFactor(3, 1, 1);
    for (const derivative of this.#strains) {
      this.#combine(derivative);
      this.#means(derivative, a, b, at);
      at += n;
    }
    const mosaic = this.matrices.strains?.mosaic ?? 0;
    for (let axis = 0; at < amplitudes; axis++, at += n) {
      this.#setAxis(a, b, axis, mosaic * a.field, mosaic * b.field);
      this.#combine(this.#moment);
      this.#means(this.#moment, a, b, at);
    }
  }

  #transitions(a: Levels, b: Levels): void {
    const { states: n, amplitudes } = this.layout;
    const first = a.oriented.probes;
    const second = b.oriented.probes;
    for (let k = 0; k < Math.max(first.length, second.length); k++) {
      const p = first[k] ?? NO_PROBE;
      const q = second[k] ?? NO_PROBE;
      for (let i = 0; i < 3; i++) this.#setFactor(i, p[2 * i], q[2 * i], p[2 * i + 1], q[2 * i + 1]);
      this.#combine(this.#moment);
      this.#sandwich(this.#moment);
      this.#kernels.addSquares(
        n,
        this.#matrix.byteOffset,
        k === 0,
        a.data.byteOffset + 8 * amplitudes,
        b.data.byteOffset + 8 * amplitudes,
      );
    }
    this.#polarise(a.data);
    if (a !== b) this.#polarise(b.data);
  }

  /** Δp */
  polarisation(data: Float64Array, u: number, v: number): number {
    const at = this.layout.populations;
    return this.matrices.populations || this.probe.thermalEnergy !== undefined
      ? data[at + u] - data[at + v]
      : 1 / this.matrices.nuclearStates;
  }

  #polarise(data: Float64Array): void {
    for (let v = 1, at = this.layout.amplitudes; v < this.layout.states; v++)
      for (let u = 0; u < v; u++, at++) data[at] = data[at] < FORBIDDEN ? 0 : data[at] * this.polarisation(data, u, v);
  }

  #respond(a: Levels, b: Levels): void {
    const { states: n, responses } = this.layout;
    const count = this.#spins.length;
    for (let slot = 0; slot < count; slot++) this.#sandwich(this.#spins[slot], slot);
    const first = a.data.byteOffset + 8 * responses;
    const second = b.data.byteOffset + 8 * responses;
    this.#kernels.responses(
      n,
      count,
      this.#matrix.byteOffset,
      this.#work.byteOffset,
      this.#largestCoupling,
      first,
      second,
    );
  }
}

const NO_PROBE = [0, 0, 0, 0, 0, 0];

export function withDiagonaliser<T>(
  matrices: Matrices,
  probe: Probe,
  algebra: LinearAlgebra,
  work: (solver: Diagonaliser) => T,
): T {
  return withWorkspace((workspace) => work(new Diagonaliser(matrices, probe, algebra, workspace)));
}
