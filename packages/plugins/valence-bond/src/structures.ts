/** Valence bond structures: A[orbitals in ascending order · spin function], with αβ in a doubly occupied orbital. */
import { JobError, quoted } from '@spindrift/core';
import { binomial, bitsOf, ciSpace, signBelow, type CiSpace } from '@spindrift/fermions';
import { range, rowsOf } from '@spindrift/numerics';
import { functionCount, pairedProducts, SpinSpace, subsets, type SpinBasisName } from './spin/bases.js';

export interface Structure {
  readonly label: string;
  /** Masks of the doubly and the singly occupied orbitals. */
  readonly double: number;
  readonly single: number;
  /** The spin function of the singly occupied ones, over the primitives. */
  readonly spin: Float64Array;
}

export interface ActiveSpace {
  readonly electrons: number;
  readonly orbitals: number;
  readonly twiceSpin: number;
}

const spaces = new Map<string, SpinSpace>();

export function spinSpaceOf(electrons: number, twiceSpin: number): SpinSpace {
  const key = `${electrons} ${twiceSpin}`;
  const space = spaces.get(key) ?? new SpinSpace(electrons, twiceSpin);
  spaces.set(key, space);
  return space;
}

/** The numbers of doubly occupied orbitals; `covalent` has the fewest that are possible. */
function doubleCounts({ electrons, orbitals, twiceSpin }: ActiveSpace, kind: 'covalent' | 'all'): number[] {
  const counts = range((electrons - twiceSpin) / 2 + 1).filter((count) => electrons - count <= orbitals);
  return kind === 'all' ? counts : counts.slice(0, 1);
}

export function structureCount(active: ActiveSpace, kind: 'covalent' | 'all'): number {
  const { electrons, orbitals, twiceSpin } = active;
  return doubleCounts(active, kind).reduce((sum, doubles) => {
    const singles = electrons - 2 * doubles;
    return (
      sum + binomial(orbitals, doubles) * binomial(orbitals - doubles, singles) * functionCount(singles, twiceSpin)
    );
  }, 0);
}

/** By the number of doubly occupied orbitals, then by those, then by the singly occupied ones and the spin function. */
function generated(active: ActiveSpace, kind: 'covalent' | 'all', basis: SpinBasisName): Structure[] {
  const all = range(active.orbitals);
  return doubleCounts(active, kind).flatMap((doubles) => {
    const space = spinSpaceOf(active.electrons - 2 * doubles, active.twiceSpin);
    const spins = rowsOf(space.expansion(basis));
    return subsets(all, doubles).flatMap((double) =>
      subsets(
        all.filter((p) => !(double & (1 << p))),
        space.electrons,
      ).flatMap((single) => {
        const names = bitsOf(single).map((p) => p + 1);
        // With one function, every basis has the pairs of Rumer's.
        const style = spins.length === 1 ? 'rumer' : basis;
        const isPlain = style === 'rumer' || names.length === all.length;
        return space.labels(style, names).map((name, k) => {
          const words = [...bitsOf(double).map((p) => `${p + 1}:`), isPlain ? name : `${names.join(',')} (${name})`];
          return { label: words.join(' ').trim(), double, single, spin: spins[k] };
        });
      }),
    );
  });
}

/** From words such as `1-2 3: 5`. */
export function parseStructure(text: string, { electrons, orbitals, twiceSpin }: ActiveSpace): Structure {
  const [doubles, pairs, unpaired]: [number[], number[][], number[]] = [[], [], []];
  for (const word of text.trim().split(/[\s,]+/)) {
    const match = /^(\d+)(?:(:)|[-–](\d+))?$/.exec(word);
    if (!match)
      throw new JobError([], `${quoted(word)} is none of "1-2" (a pair), "1:" (two electrons) and "1" (unpaired)`);
    if (match[2]) doubles.push(Number(match[1]) - 1);
    else if (match[3]) pairs.push([Number(match[1]) - 1, Number(match[3]) - 1].sort((a, b) => a - b));
    else unpaired.push(Number(match[1]) - 1);
  }
  const singles = [...pairs.flat(), ...unpaired].sort((a, b) => a - b);
  const used = [...doubles, ...singles];
  if (used.some((p) => p < 0 || p >= orbitals))
    throw new JobError([], `the orbitals are numbered from 1 to ${orbitals}`);
  if (new Set(used).size < used.length) throw new JobError([], `${quoted(text)} names an orbital twice`);
  if (used.length + doubles.length !== electrons)
    throw new JobError(
      [],
      `${quoted(text)} has ${used.length + doubles.length} electrons, but ${electrons} are active`,
    );
  if (unpaired.length !== twiceSpin)
    throw new JobError(
      [],
      `${quoted(text)} has ${unpaired.length} unpaired electrons, but the multiplicity needs ${twiceSpin}`,
    );
  const space = spinSpaceOf(singles.length, twiceSpin);
  const spin = new Float64Array(space.primitives.length);
  for (const [mask, value] of pairedProducts(
    singles.length,
    pairs.map((pair) => pair.map((p) => singles.indexOf(p))),
  ))
    spin[space.indexOf[mask]] = value;
  const maskOf = (list: number[]): number => list.reduce((mask, p) => mask | (1 << p), 0);
  return { label: text.trim(), double: maskOf(doubles), single: maskOf(singles), spin };
}

/** A list of structures, expanded in determinants. */
export class Expansion {
  /** The determinants that occur, by their places in a CI vector. */
  readonly places: number[] = [];
  /** Of sorting the spin orbitals of each into α and then β. */
  readonly signs: number[] = [];
  /** For each structure, its determinants in `places` and their coefficients. */
  readonly terms: readonly { readonly determinants: Int32Array; readonly values: Float64Array }[];

  constructor(
    readonly space: CiSpace,
    readonly structures: readonly Structure[],
  ) {
    const { alpha, beta } = space;
    const configurations = new Map<number, Int32Array>();
    const configurationOf = ({ double, single }: Structure): Int32Array => {
      const orbitals = bitsOf(single);
      const { primitives } = spinSpaceOf(orbitals.length, alpha.electrons - beta.electrons);
      return Int32Array.from(primitives, (primitive) => {
        const up = bitsOf(primitive).reduce((mask, k) => mask | (1 << orbitals[k]), 0);
        const [a, b] = [double | up, double | (single ^ up)];
        this.signs.push(bitsOf(a).reduce((sign, p) => sign * signBelow(b, p), 1));
        return this.places.push(alpha.indexOf[a] * beta.count + beta.indexOf[b]) - 1;
      });
    };
    this.terms = structures.map((structure) => {
      const key = (structure.double << 14) | structure.single;
      const own = configurations.get(key) ?? configurationOf(structure);
      configurations.set(key, own);
      const { spin } = structure;
      return {
        determinants: own.filter((_, k) => spin[k] !== 0),
        values: spin.map((value, k) => value * this.signs[own[k]]).filter((value) => value !== 0),
      };
    });
  }

  /** Σ c_k Φ_k over `places`. */
  amplitudesOf(coefficients: ArrayLike<number>): Float64Array {
    const amplitudes = new Float64Array(this.places.length);
    this.terms.forEach(({ determinants, values }, k) => {
      for (let i = 0; i < values.length; i++) amplitudes[determinants[i]] += coefficients[k] * values[i];
    });
    return amplitudes;
  }

  /** The same as a CI vector. */
  vectorOf(coefficients: ArrayLike<number>): Float64Array {
    const vector = new Float64Array(this.space.dimension);
    this.amplitudesOf(coefficients).forEach((value, i) => (vector[this.places[i]] = value));
    return vector;
  }

  /** The transpose of `vectorOf`. */
  componentsOf(vector: Float64Array): Float64Array {
    return Float64Array.from(this.terms, ({ determinants, values }) =>
      values.reduce((sum, value, i) => sum + value * vector[this.places[determinants[i]]], 0),
    );
  }
}

export function expansionOf(
  active: ActiveSpace,
  structures: 'covalent' | 'all' | readonly Structure[],
  basis: SpinBasisName,
): Expansion {
  const { orbitals, electrons, twiceSpin } = active;
  const space = ciSpace(orbitals, (electrons + twiceSpin) / 2, (electrons - twiceSpin) / 2);
  return new Expansion(space, typeof structures === 'string' ? generated(active, structures, basis) : structures);
}
