/** Breathing orbitals (Hiberty and others 1994): each structure has its own core and active orbitals. */
import { bitsOf } from '@spindrift/fermions';
import { addMultiple, inner, joined, multiple, range, realMatrix, rowsOf } from '@spindrift/numerics';
import { column, entry, picked, plus, transposed, type Matrix } from '../algebra.js';
import { rootsOf, type StructureMatrices } from '../matrix-elements.js';
import type { Expansion } from '../structures.js';
import type { Chart, Sample } from './chart.js';
import { aboutRoots } from './couplings.js';
import type { Model } from './energy.js';
import { termsBetween, type Term } from './lowdin.js';
import { displaced, gradientsAlong, hasFreeCore, separateMoves, tidied, type Allowed, type Move } from './moves.js';

export interface BreathingAnsatz {
  readonly model: Model;
  readonly expansion: Expansion;
  readonly allowed: Allowed;
  readonly fock: Matrix;
}

interface Member {
  readonly structure: number;
  readonly value: number;
  /** For each spin, its rows among the structure's orbitals. */
  readonly rows: readonly number[][];
}

/** A pair of determinants, with its coefficients; those on the diagonal count half. */
interface Element {
  readonly members: readonly Member[];
  readonly factor: number;
  readonly terms: readonly Term[];
}

function elementsOf({ model, expansion }: BreathingAnsatz, sets: readonly Matrix[]): Element[] {
  const { core, hamiltonian } = model;
  const { alpha, beta } = expansion.space;
  const members = expansion.terms.flatMap(({ determinants, values }, structure) =>
    Array.from(determinants, (k, at) => {
      const place = expansion.places[k];
      const masks = [alpha.masks[Math.floor(place / beta.count)], beta.masks[place % beta.count]];
      const rows = masks.map((mask) => [...range(core), ...bitsOf(mask).map((p) => core + p)]);
      return { structure, value: values[at], rows, orbitals: rows.map((own) => picked(sets[structure], own)) };
    }),
  );
  return members.flatMap((bra, i) =>
    members.slice(0, i + 1).map((ket) => ({
      members: [bra, ket],
      factor: bra.value * ket.value * (bra === ket ? 0.5 : 1),
      terms: termsBetween(hamiltonian, bra.orbitals, ket.orbitals),
    })),
  );
}

function matricesOf(elements: readonly Element[], count: number): StructureMatrices {
  const [hamiltonian, overlap] = [realMatrix(count, count), realMatrix(count, count)];
  for (const { members, factor, terms } of elements) {
    const [k, l] = members.map(({ structure }) => structure);
    for (const at of [k * count + l, l * count + k]) {
      for (const term of terms) {
        overlap.data[at] += factor * term.overlap;
        hamiltonian.data[at] += factor * term.overlap * term.energy;
      }
    }
  }
  return { hamiltonian, overlap };
}

export class Breathing implements Chart<Breathing> {
  /** For each structure the core and the active orbitals; those that it leaves empty stay as they started. */
  readonly sets: readonly Matrix[];
  readonly matrices: StructureMatrices;
  readonly roots: ReturnType<typeof aboutRoots>;
  readonly curvature: Float64Array;
  readonly isRedundant = true;
  readonly origin: Sample;
  readonly #elements: readonly Element[];
  readonly #moves: readonly Move[][];

  constructor(
    readonly ansatz: BreathingAnsatz,
    given: readonly Matrix[],
  ) {
    const { model, expansion, allowed, fock } = ansatz;
    const { core, frozen } = model;
    const { algebra } = model.hamiltonian.tools;
    this.sets = given.map((set) => tidied(set, core, allowed, algebra, fock));
    this.#elements = elementsOf(ansatz, this.sets);
    this.matrices = matricesOf(this.#elements, given.length);
    this.roots = aboutRoots(rootsOf(this.matrices, algebra), algebra);
    this.#moves = expansion.structures.map(({ double, single }, k) => {
      const weight = Math.max(1e-3, this.roots.coefficients[k] ** 2 * entry(this.matrices.overlap, k, k));
      const held = (q: number): number => (q < 0 ? (frozen ? 0 : 2) : 2 * ((double >> q) & 1) + ((single >> q) & 1));
      const electrons = range(given[k].rows).map((q) => Math.min(1, weight) * held(q - core));
      return separateMoves(this.sets[k], core, allowed, electrons, fock, algebra);
    });
    this.curvature = joined([...this.#moves.flat().map(({ curvature }) => curvature.data), this.roots.curvature]);
    this.origin = this.#sample(this.#elements, this.roots.coefficients);
  }

  #sample(elements: readonly Element[], c: Float64Array): Sample {
    const { hamiltonian } = this.ansatz.model;
    const { algebra } = hamiltonian.tools;
    const matrices = matricesOf(elements, c.length);
    const [image, metric] = [matrices.hamiltonian, matrices.overlap].map((own) => algebra.times(own, column(c)).data);
    const [norm, energy] = [inner(c, metric), inner(c, image) / inner(c, metric)];
    const gradients = this.sets.map(({ rows, columns }) => realMatrix(rows, columns));
    const targets = gradients.map(rowsOf);
    for (const { members, factor, terms } of elements) {
      const weight = (2 * factor * c[members[0].structure] * c[members[1].structure]) / norm;
      for (const term of terms) {
        for (const [spin, { duals, slopes }] of term.spins.entries()) {
          members.forEach(({ structure, rows }, side) => {
            const own = rowsOf(plus(slopes[side], term.energy - energy, duals[side]));
            rows[spin].forEach((q, k) => addMultiple(targets[structure][q], weight * term.overlap, own[k]));
          });
        }
      }
    }
    const ofOrbitals = this.#moves.flatMap((moves, k) => gradientsAlong(moves, gradients[k], algebra));
    const ofRoots = this.roots.along(multiple(2 / norm, addMultiple(image, -energy, metric)));
    return { value: hamiltonian.constant + energy, gradient: joined([...ofOrbitals, ofRoots]) };
  }

  #setsAt(x: Float64Array): Matrix[] {
    let end = 0;
    return this.#moves.map((moves, k) => {
      const own = x.subarray(end, (end += moves.reduce((sum, { curvature }) => sum + curvature.data.length, 0)));
      return displaced(this.sets[k], moves, own, this.ansatz.model.hamiltonian.tools.algebra);
    });
  }

  isCollapsing(): boolean {
    return hasFreeCore(this.ansatz.model, this.ansatz.allowed);
  }

  at(x: Float64Array): Sample {
    const c = this.roots.coefficientsAt(x.subarray(x.length - this.roots.curvature.length));
    return this.#sample(elementsOf(this.ansatz, this.#setsAt(x)), c);
  }

  moved(x: Float64Array): Breathing {
    return new Breathing(this.ansatz, this.#setsAt(x));
  }

  /** Of α and of β. */
  densities(): Matrix[] {
    const [{ size }, c] = [this.ansatz.model.hamiltonian, this.roots.coefficients];
    return range(2).map((spin) => {
      const half = realMatrix(size, size);
      for (const { members, factor, terms } of this.#elements)
        for (const { overlap, spins } of terms)
          addMultiple(
            half.data,
            factor * c[members[0].structure] * c[members[1].structure] * overlap,
            spins[spin].density.data,
          );
      return plus(half, 1, transposed(half));
    });
  }
}
