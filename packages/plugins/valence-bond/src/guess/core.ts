/** The doubly occupied orbitals that a guess leaves over, and the spaces of strictly atomic orbitals. */
import { JobError } from '@spindrift/core';
import { range, realMatrix } from '@spindrift/numerics';
import { picked, rowsFrom, stacked, unitRows, type Matrix } from '../algebra.js';
import { atomsOf } from '../gaussians/basis.js';
import type { Hamiltonian } from '../hamiltonian.js';
import type { Allowed } from '../optimise/moves.js';
import type { Scf } from '../scf.js';
import { sitesOf, type Source } from '../source.js';
import { minimalBasis, projectedFunctions } from './given.js';

const DEGENERATE = 1e-5;

/** The part of the doubly occupied space that projects least on the guess; if `isCanonical`, of whole canonical orbitals. */
export function leastProjecting(
  count: number,
  guess: Matrix,
  { closed }: Scf,
  isCanonical: boolean,
  { tools: { algebra } }: Hamiltonian,
): Matrix {
  const span = algebra.span(guess);
  const projector = algebra.outer(span, span);
  // Within a degenerate level any orbitals are canonical.
  const starts = range(closed.values.length).filter(
    (i) => i === 0 || (isCanonical && closed.values[i] - closed.values[i - 1] > DEGENERATE),
  );
  const levels = starts.map((start, k) => algebra.eigenWithin(rowsFrom(closed.rows, start, starts[k + 1]), projector));
  const shares = levels.flatMap(({ values }) => [...values]);
  const order = range(shares.length).sort((a, b) => shares[a] - shares[b]);
  return picked(stacked(realMatrix(0, guess.columns), ...levels.map(({ rows }) => rows)), order.slice(0, count));
}

export interface Confinement {
  /** The atoms of each active orbital. */
  readonly sites: readonly (readonly number[])[];
  /** Atoms, each with its number of core orbitals. */
  readonly corePairs: readonly (readonly [number, number])[];
}

/** The guess projected onto its atoms, the core orbitals that are confined, and the spaces of both. */
export function confined(
  { sites, corePairs }: Confinement,
  guess: Matrix,
  source: Source,
  scf: Scf,
  hamiltonian: Hamiltonian,
): { active: Matrix; core: Matrix; ofActive: Allowed; ofCore: Allowed } {
  const { algebra } = hamiltonian.tools;
  const [owners, spaces] = [sitesOf(source), new Map<string, Matrix>()];
  const spaceOf = (atoms: readonly number[]): Matrix => {
    const own = range(owners.length).filter((i) => atoms.includes(owners[i]));
    const space = spaces.get(atoms.join()) ?? algebra.span(picked(hamiltonian.functions, own));
    spaces.set(atoms.join(), space);
    return space;
  };
  const active = unitRows(stacked(...sites.map((atoms, q) => algebra.projected(picked(guess, [q]), spaceOf(atoms)))));
  const minimal = source.molecule && minimalBasis(source.molecule);
  const [functions, ofMinimal] = [
    projectedFunctions(minimal, source, hamiltonian),
    minimal ? atomsOf(minimal) : owners,
  ];
  const cores = corePairs.map(([atom, count]) => {
    const own = picked(
      functions,
      range(ofMinimal.length).filter((i) => ofMinimal[i] === atom),
    );
    const space = own.rows > 0 ? algebra.span(algebra.projected(own, spaceOf([atom]))) : spaceOf([atom]);
    const taken = algebra.projected(
      picked(
        active,
        range(sites.length).filter((q) => sites[q].includes(atom)),
      ),
      space,
    );
    const left = algebra.complement(space, taken);
    if (left.rows < count)
      throw new JobError(
        ['experiment', 'corePairs'],
        `the guess leaves ${left.rows} minimal functions on atom ${atom + 1}, too few for ${count} pairs`,
      );
    return rowsFrom(algebra.eigenWithin(left, scf.fock).rows, 0, count);
  });
  return {
    active,
    core: stacked(realMatrix(0, guess.columns), ...cores),
    ofActive: sites.map(spaceOf),
    ofCore: corePairs.flatMap(([atom, count]) => range(count).map(() => spaceOf([atom]))),
  };
}
