/** The spin-free rotor at each N, and the elements between two N, kept while neighbouring F need them. */
import { realMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { mapped, remembered, zeros } from '../arrays.js';
import type { Channel } from '../model/channel.js';
import { patternsOf, weighted, type Matrix, type Pattern } from '../model/elements.js';
import type { Model } from '../model/model.js';
import { totalSpin, type Family } from '../model/molecule.js';
import { Partition } from '../model/partition.js';
import { shellOf, type Shell } from '../model/shell.js';
import { eigenReal } from './eigen.js';

/** The functions of a shell that spin-free operators join. */
export interface Group {
  readonly index: number;
  readonly functions: readonly number[];
  /** The rotor's levels; the rows of `vectors` are their eigenvectors. */
  solution: { readonly values: readonly number[]; readonly vectors: Float64Array } | undefined;
}

export interface Rotor extends Shell {
  readonly groups: readonly Group[];
  /** By function: its group, and its place there. */
  readonly group: Int32Array;
  readonly place: Int32Array;
  /** The spin-free Hamiltonian, by its terms and in sum. */
  readonly patterns: readonly Pattern[];
  readonly hamiltonian: Matrix;
  /** With this rotor as the ket, by the bra: the couplings by their channel, and the matrices that they share. */
  readonly couplings: Map<number, { byChannel: Map<number, Coupling>; known: Map<string, Matrix> }>;
}

/** A block in the rotor's eigenbasis, by ket, with the sum of the magnitudes in each row. */
export interface Turned {
  readonly data: Float64Array;
  readonly sums: readonly number[];
}

/** One channel between two rotors. */
export interface Coupling {
  readonly bra: Rotor;
  readonly ket: Rotor;
  readonly patterns: readonly Pattern[];
  readonly matrix: Matrix;
  /** For each group of the ket, the groups that it reaches. */
  targets: number[][] | undefined;
  readonly turned: Map<number, Turned>;
}

/** A series that stops rising with K is cut only beyond this K. */
const LEAST_CUT = 5;
const ONE = Float64Array.of(1);

export class Rotors {
  /** The lowest N at which high K were cut off. */
  cutFrom = Infinity;
  readonly #rotors = new Map<number, Rotor>();

  constructor(
    readonly model: Model,
    readonly linearAlgebra: LinearAlgebra,
  ) {}

  at(family: Family, n: number): Rotor {
    return remembered(this.#rotors, n * this.model.families.length + family.index, () => this.#build(family, n));
  }

  /** Drops the rotors that no F from `f` − 1 on can need. */
  forgetFor(f: number): void {
    const n = f - 1 - Math.max(...this.model.families.map(({ spins }) => totalSpin(spins)));
    for (const [key, rotor] of this.#rotors) {
      if (rotor.n >= n) continue;
      rotor.couplings.clear();
      this.#rotors.delete(key);
    }
  }

  coupling(channel: Channel, bra: Rotor, ket: Rotor): Coupling {
    const { model } = this;
    const key = bra.n * model.families.length + bra.family.index;
    let between = ket.couplings.get(key);
    if (!between) ket.couplings.set(key, (between = { byChannel: new Map(), known: new Map() }));
    let coupling = between.byChannel.get(channel.id);
    if (coupling) return coupling;
    const patterns = channel.isRotor ? ket.patterns : patternsOf(model, channel, bra, ket, between.known);
    const matrix = channel.isRotor
      ? ket.hamiltonian
      : weighted(patterns, channel.isDipole ? model.moments : model.values, bra, ket);
    between.byChannel.set(
      channel.id,
      (coupling = { bra, ket, patterns, matrix, targets: undefined, turned: new Map() }),
    );
    return coupling;
  }

  #build(family: Family, n: number): Rotor {
    const { model } = this;
    const shell = shellOf(model.molecule, family, n);
    const channel = model.channels.find(({ isRotor }) => isRotor);
    const make = (): [Pattern[], Matrix] => {
      const patterns = channel ? patternsOf(model, channel, shell, shell) : [];
      return [patterns, weighted(patterns, model.values, shell, shell)];
    };
    let [patterns, matrix] = make();
    if (model.molecule.diag === 0 && this.#cutDivergent(shell, matrix)) [patterns, matrix] = make();
    const joined = new Partition(shell.size);
    for (let f = 0; f < shell.size; f++)
      for (let e = matrix.start[f]; e < matrix.start[f + 1]; e++)
        if (matrix.bra[e] < shell.size) joined.join(f, matrix.bra[e]);
    const groups = mapped(joined.sets(), (functions, index): Group => ({ index, functions, solution: undefined }));
    const [group, place] = [new Int32Array(shell.size), new Int32Array(shell.size)];
    for (const { index, functions } of groups)
      for (let i = 0; i < functions.length; i++) {
        group[functions[i]] = index;
        place[functions[i]] = i;
      }
    // A spread would give each rotor a hidden class of its own, and slow all that reads them.
    const { size, v, k, sign, odd, weights, subBlock, index, isCut } = shell;
    return {
      family,
      n,
      size,
      v,
      k,
      sign,
      odd,
      weights,
      subBlock,
      index,
      isCut,
      groups,
      group,
      place,
      patterns,
      hamiltonian: matrix,
      couplings: new Map(),
    };
  }

  /** Marks the K of each sub-block beyond the one at which its diagonal turns round, if they are coupled to others. */
  #cutDivergent(shell: Shell, { start, bra, value }: Matrix): boolean {
    const direction = this.model.molecule.isOblate ? -1 : 1;
    const [last, hasTurned]: [number[], boolean[]] = [[], []];
    let isCut = false;
    for (let f = 0; f < shell.size; f++) {
      const own = shell.subBlock[f];
      let energy = 0;
      let isCoupled = shell.family.spins.length > 0;
      for (let e = start[f]; e < start[f + 1]; e++) {
        if (bra[e] === f) energy = direction * value[e];
        else isCoupled = true;
      }
      if (shell.k[f] > LEAST_CUT && energy < last[own]) hasTurned[own] = true;
      last[own] = energy;
      if (!hasTurned[own] || !isCoupled) continue;
      shell.isCut[f] = 1;
      isCut = true;
    }
    if (isCut) this.cutFrom = Math.min(this.cutFrom, shell.n);
    return isCut;
  }

  solution({ hamiltonian: { start, bra, value }, place, size }: Rotor, group: Group): NonNullable<Group['solution']> {
    if (group.solution) return group.solution;
    const n = group.functions.length;
    const matrix = zeros(n * n);
    group.functions.forEach((f, i) => {
      for (let e = start[f]; e < start[f + 1]; e++) if (bra[e] < size) matrix[i * n + place[bra[e]]] = value[e];
    });
    const { values, vectors: columns } = eigenReal(matrix, n, this.linearAlgebra);
    const vectors = n === 1 ? ONE : new Float64Array(n * n);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) vectors[j * n + i] = columns[i * n + j];
    return (group.solution = { values: Array.from(values), vectors });
  }

  /** The real (0) or the imaginary (1) part of a coupling between the eigenvectors of two groups. */
  turned(coupling: Coupling, to: Group, from: Group, part = 0): Turned {
    const key = 2 * (from.index * coupling.bra.groups.length + to.index) + part;
    let turned = coupling.turned.get(key);
    if (!turned) coupling.turned.set(key, (turned = this.#turn(coupling, to, from, part)));
    return turned;
  }

  #turn({ bra, ket, matrix }: Coupling, to: Group, from: Group, part: number): Turned {
    const rows = from.functions.length;
    const columns = to.functions.length;
    const left = this.solution(ket, from).vectors;
    const right = this.solution(bra, to).vectors;
    const half = new Float64Array(rows * columns);
    for (let i = 0; i < rows; i++) {
      const f = from.functions[i];
      for (let e = matrix.start[f]; e < matrix.start[f + 1]; e++) {
        const g = matrix.bra[e] - part * bra.size;
        if (g < 0 || g >= bra.size || bra.group[g] !== to.index) continue;
        const at = bra.place[g];
        const element = matrix.value[e];
        for (let j = 0; j < columns; j++) half[i * columns + j] += element * right[j * columns + at];
      }
    }
    const { data } = this.linearAlgebra.multiply(realMatrix(rows, rows, left), realMatrix(rows, columns, half));
    const sums = zeros(rows);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) sums[i] += Math.abs(data[i * columns + j]);
    return { data, sums };
  }
}

export function targetsOf(coupling: Coupling): number[][] {
  const { bra, ket, matrix } = coupling;
  return (coupling.targets ??= mapped(ket.groups, ({ functions }) => {
    const reached: number[] = [];
    for (const f of functions)
      for (let e = matrix.start[f]; e < matrix.start[f + 1]; e++) {
        const target = bra.group[matrix.bra[e] % bra.size];
        if (!reached.includes(target)) reached.push(target);
      }
    return reached;
  }));
}
