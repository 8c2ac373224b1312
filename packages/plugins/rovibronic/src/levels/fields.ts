/** Levels in static fields, in the basis of the levels without them: H = E − μ·E − m·B. */
import { minusOneTo, threeJ } from '@spindrift/rotor';
import { leastF } from '../model/model.js';
import { steps } from '../rotors/coupling.js';
import { Entries, type Combination } from '../rotors/entries.js';
import { STARK, ZEEMAN } from '../units.js';
import { claims, diagonalise, groupedBy, transformed, type Eigenstates } from './eigenstates.js';
import { energiesOf, type Ladder, type Level, type Levels, type SolvedShell } from './levels.js';

/** In V/m and tesla. */
export interface Fields {
  readonly electric: number;
  readonly magnetic: number;
}

/** The levels of one shell with one M, and where they begin in a basis. */
interface Part {
  readonly shell: SolvedShell;
  readonly m: number;
  readonly start: number;
}

/** A laboratory tensor between the basis functions of two shells. `key` names it. */
export interface Reduced {
  readonly key: string;
  readonly rank: number;
  between(this: void, to: SolvedShell, from: SolvedShell): Combination;
}

export class FieldBasis {
  readonly parts: Part[] = [];
  readonly size: number = 0;

  /** Without `m`, all M. */
  constructor(levels: Levels, manifolds: readonly number[], m: number | undefined, highestF: number) {
    for (const manifold of manifolds)
      for (const f of steps(leastF(levels.model, manifold), highestF))
        for (const own of steps(-f, f).filter((value) => m === undefined || value === m)) {
          const shell = levels.at(manifold, f);
          this.parts.push({ shell, m: own, start: this.size });
          this.size += shell.energies.length;
        }
  }

  get energies(): Entries {
    const diagonal = new Entries();
    for (const { shell, start } of this.parts)
      shell.energies.forEach((energy, i) => diagonal.add(start + i, start + i, energy, 0));
    return diagonal;
  }
}

/** Matrices of tensors between field bases. Their reduced elements between levels are found once, for all M and fields. */
export class FieldOperators {
  readonly electric: Reduced;
  readonly magnetic: Reduced;
  readonly #known = new Map<string, Entries>();

  constructor(readonly levels: Levels) {
    const { model, rotor } = levels;
    const permanent = [...model.moments.entries()].filter(
      ([, { bra, ket, rank, isMagnetic }]) => bra === ket && rank === 1 && !isMagnetic,
    );
    this.electric = {
      key: 'electric',
      rank: 1,
      between: (to, from) => permanent.map(([i, { strength }]) => [rotor.tensor(to.shell, from.shell, i), strength]),
    };
    this.magnetic = {
      key: 'magnetic',
      rank: 1,
      between: (to, from) =>
        to.manifold === from.manifold ? [[rotor.magneticMoment(to.shell, from.shell, model), 1]] : [],
    };
  }

  #reduced({ key, between }: Reduced, to: SolvedShell, from: SolvedShell): Entries {
    const place = `${key} ${to.manifold} ${to.f} ${from.manifold} ${from.f}`;
    let entries = this.#known.get(place);
    if (entries) return entries;
    this.#known.set(place, (entries = new Entries()));
    const count = from.states.pieces.length;
    for (const [pair, { re, im }] of transformed(to.states, between(to, from), from.states, this.levels.algebra)) {
      const [rows, columns] = [
        to.states.pieces[Math.floor(pair / count)].members,
        from.states.pieces[pair % count].members,
      ];
      for (let at = 0; at < rows.length * columns.length; at++)
        if (re?.[at] || im?.[at])
          entries.add(
            rows[Math.floor(at / columns.length)],
            columns[at % columns.length],
            re?.[at] ?? 0,
            im?.[at] ?? 0,
          );
    }
    return entries;
  }

  /** The component T_p, by the Wigner-Eckart theorem. */
  component(tensor: Reduced, p: number, to: FieldBasis, from: FieldBasis): Entries {
    const matrix = new Entries();
    for (const a of to.parts)
      for (const b of from.parts) {
        if (a.m !== b.m + p || Math.abs(a.shell.f - b.shell.f) > tensor.rank) continue;
        const factor = minusOneTo(a.shell.f - a.m) * threeJ(a.shell.f, tensor.rank, b.shell.f, -a.m, p, b.m);
        if (factor !== 0) matrix.include(this.#reduced(tensor, a.shell, b.shell), factor, a.start, b.start);
      }
    return matrix;
  }

  /** The moment along a direction at `angle` to z. */
  along(tensor: Reduced, basis: FieldBasis, angle = 0): Entries {
    const matrix = new Entries().include(this.component(tensor, 0, basis, basis), Math.cos(angle));
    if (angle !== 0)
      for (const p of [1, -1])
        matrix.include(this.component(tensor, p, basis, basis), -p * Math.SQRT1_2 * Math.sin(angle));
    return matrix;
  }

  solve(
    basis: FieldBasis,
    { electric, magnetic }: Fields,
    dipole: () => Entries,
    moment: () => Entries,
    withVectors = true,
  ): Eigenstates {
    const matrix: [Entries, number][] = [[basis.energies, 1]];
    if (electric !== 0) matrix.push([dipole(), -STARK * electric]);
    if (magnetic !== 0) matrix.push([moment(), -ZEEMAN * magnetic]);
    return diagonalise(basis.size, matrix, this.levels.algebra, withVectors);
  }
}

/**
 * The levels of one manifold and M or, in crossed fields, of all M. Each is named after the level without fields, and the M
 * along the magnetic field, that it is most like.
 */
export class FieldLadder implements Ladder {
  readonly f = 0;
  readonly multiplicity = 1;
  readonly basis: FieldBasis;
  readonly states: Eigenstates;
  readonly energies: Float64Array;
  readonly weights: Float64Array;
  readonly species: Int32Array;
  /** For each level. */
  readonly parents: Level[] = [];
  readonly ms: number[] = [];

  constructor(
    operators: FieldOperators,
    readonly manifold: number,
    readonly m: number | undefined,
    highestF: number,
    fields: Fields & { readonly angle: number },
  ) {
    const basis = (this.basis = new FieldBasis(operators.levels, [manifold], m, highestF));
    this.states = operators.solve(
      basis,
      fields,
      () => operators.along(operators.electric, basis, fields.angle),
      () => operators.along(operators.magnetic, basis),
    );
    this.energies = energiesOf(this.states);
    const shells = basis.parts.map(({ shell }) => shell);
    this.weights = Float64Array.from(shells.flatMap(({ weights }) => [...weights]));
    this.species = Int32Array.from(shells.flatMap(({ species }) => [...species]));
    const plain = shells.flatMap(({ levels }) => levels);
    const ms = basis.parts.flatMap((part) => part.shell.levels.map(() => part.m));
    // The levels of one F and state keep their order of energies better than their identities.
    const groups = groupedBy(plain.keys(), (i) => `${plain[i].f} ${ms[i]} ${plain[i].state} ${this.states.pieceOf[i]}`);
    const ordered = [...groups.values()].map((group) => group.sort((a, b) => plain[a].energy - plain[b].energy));
    for (const [g, claimed] of claims(this.states, ordered).entries())
      for (const [i, [level]] of claimed.entries())
        [this.parents[level], this.ms[level]] = [plain[ordered[g][i]], ms[ordered[g][i]]];
  }

  stateOf(level: number): number {
    return this.parents[level].state;
  }

  describe(level: number): Level {
    const parent = this.parents[level];
    return {
      ...parent,
      name: `${parent.name} M=${this.ms[level]}`,
      energy: this.energies[level],
      degeneracy: this.weights[level],
    };
  }
}

/** In cm⁻¹. */
export const FIELD_TOLERANCE = 1e-9;

/** Raises the highest F, up to `limit`, until the wanted energies settle. */
export function converge(
  first: number,
  limit: (highestF: number) => boolean,
  energiesAt: (highestF: number) => readonly number[],
): { highestF: number; change: number } {
  let [highestF, before, change] = [first, energiesAt(first), Infinity];
  while (change >= FIELD_TOLERANCE) {
    const next = highestF + Math.max(2, Math.floor((highestF - first) / 3));
    if (limit(next)) break;
    const [now, earlier] = [energiesAt(next), before];
    const rounding = (energy: number): number => 1e-14 * Math.abs(energy);
    change =
      now.length === earlier.length
        ? now.reduce((most, energy, i) => Math.max(most, Math.abs(energy - earlier[i]) - rounding(energy)), 0)
        : Infinity;
    [highestF, before] = [next, now];
  }
  return { highestF, change };
}
