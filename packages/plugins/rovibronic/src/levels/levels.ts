/** The levels of a molecule without fields, solved and labelled as they are asked for. */
import type { LinearAlgebra } from '@spindrift/numerics';
import { statesIn, type Model, type Terms } from '../model/model.js';
import type { Quanta } from '../rotors/family.js';
import { rotorOf, type Rotor } from '../rotors/rotor.js';
import type { Shell } from '../rotors/shell.js';
import { termsOf } from '../rotors/terms.js';
import { claims, diagonalise, expectations, groupedBy, type Eigenstates } from './eigenstates.js';

export interface Level extends Quanta {
  readonly name: string;
  readonly energy: number;
  readonly degeneracy: number;
  readonly manifold: number;
  readonly f: number;
  readonly symmetry: string;
  /** Among all states of the model. */
  readonly state: number;
  readonly purity: number;
  /** F1, F2, … F, each after the total spin of its nuclei if they are equivalent. */
  readonly hyperfine: readonly number[];
}

/** Levels that share their F or, in a field, their M. Arrays are by the level's place in `states`. */
export interface Ladder {
  readonly manifold: number;
  readonly f: number;
  readonly states: Eigenstates;
  readonly energies: Float64Array;
  /** The spin weight. */
  readonly weights: Float64Array;
  /** 2F + 1, or 1 in a field. */
  readonly multiplicity: number;
  readonly species: Int32Array;
  stateOf(level: number): number;
  describe(level: number): Level;
}

export function energiesOf({ pieces, pieceOf, placeOf }: Eigenstates): Float64Array {
  const energies = new Float64Array(pieceOf.length);
  for (let i = 0; i < energies.length; i++) energies[i] = pieces[pieceOf[i]].energies[placeOf[i]];
  return energies;
}

/** A linear molecule without nuclei is named by e and f, where e has the parity (−1)^⌊J⌋. */
export const eOrF = (parity: string, j: number): string => ((parity === '+') === (Math.floor(j) % 2 === 0) ? 'e' : 'f');

export class SolvedShell implements Ladder {
  readonly manifold: number;
  readonly f: number;
  readonly energies: Float64Array;
  readonly weights: Float64Array;
  readonly multiplicity: number;
  readonly species: Int32Array;
  readonly #onlyState: number | undefined;
  #levels?: Level[];

  constructor(
    readonly owner: Levels,
    readonly shell: Shell,
    readonly states: Eigenstates,
  ) {
    const { manifold, f, functions } = shell;
    [this.manifold, this.f, this.multiplicity] = [manifold, f, 2 * f + 1];
    this.energies = energiesOf(states);
    this.weights = new Float64Array(functions.length).map((_, i) => functions[i].weight);
    this.species = new Int32Array(functions.length).map((_, i) => functions[i].species);
    const all = statesIn(owner.model, manifold);
    this.#onlyState = all.length === 1 ? all[0] : undefined;
  }

  stateOf(level: number): number {
    return this.#onlyState ?? this.levels[level].state;
  }

  describe(level: number): Level {
    return this.levels[level];
  }

  /** How each energy changes with the terms, to first order. */
  shifts(change: Terms): Float64Array {
    return expectations(this.states, this.owner.rotor.hamiltonian(this.shell, change));
  }

  get levels(): readonly Level[] {
    if (this.#levels) return this.#levels;
    const [{ functions }, { model, rotor }, { manifold, f, energies }] = [this.shell, this.owner, this];
    const numbers = new Int32Array(functions.length);
    const counts = rotor.family.symmetries.map(() => 0);
    for (const level of [...energies.keys()].sort((a, b) => energies[a] - energies[b]))
      numbers[level] = ++counts[functions[level].symmetry];
    const subBases = groupedBy(
      functions.keys(),
      (i) => `${functions[i].path.index} ${functions[i].symmetry} ${functions[i].subBasis}`,
    );
    const groups = [...subBases.values()];
    const levels: Level[] = new Array<Level>(functions.length);
    for (const [g, claimed] of claims(this.states, groups).entries()) {
      const own = groups[g].map((index) => functions[index]);
      const [{ path }, quanta] = [own[0], rotor.family.labels(model, own)];
      const symmetry = rotor.family.symmetries[own[0].symmetry];
      const shown = model.type === 'linear' && model.nuclei.length === 0 ? eOrF(symmetry, f) : symmetry;
      const hyperfine = path.members.flatMap(({ first, count }, m) =>
        first < 0 ? [] : [...(count > 1 ? [path.multiplets[m].spin] : []), path.totals[m + 1]],
      );
      for (const [i, [level, purity]] of claimed.entries())
        levels[level] = {
          name: `${model.manifolds[manifold].name} ${f} ${shown} ${numbers[level]}`,
          energy: energies[level],
          degeneracy: this.weights[level] * this.multiplicity,
          state: path.state,
          manifold,
          f,
          symmetry,
          purity,
          hyperfine,
          ...quanta[i],
        };
    }
    return (this.#levels = levels);
  }
}

export class Levels {
  readonly rotor: Rotor;
  readonly terms: Terms;
  readonly #solved = new Map<number, SolvedShell>();

  constructor(
    readonly model: Model,
    readonly algebra: LinearAlgebra,
  ) {
    this.rotor = rotorOf(model);
    this.terms = termsOf(model);
  }

  /** Without vectors it has energies, weights and species alone. */
  solve(manifold: number, f: number, withVectors: boolean): SolvedShell {
    const shell = this.rotor.shell(manifold, f);
    const matrix = this.rotor.hamiltonian(shell, this.terms);
    return new SolvedShell(this, shell, diagonalise(shell.dimension, matrix, this.algebra, withVectors));
  }

  at(manifold: number, f: number): SolvedShell {
    const key = 2 * f * this.model.manifolds.length + manifold;
    const solved = this.#solved.get(key) ?? this.solve(manifold, f, true);
    this.#solved.set(key, solved);
    return solved;
  }

  /** Frees the shells below an F. */
  forget(below: number): void {
    for (const [key, { f }] of this.#solved) if (f < below) this.#solved.delete(key);
  }
}
