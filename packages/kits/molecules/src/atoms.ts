import { constants, JobError, quoted, suggest, vectorOf, type Vector } from '@spindrift/core';
import { chargeOf, ELEMENTS } from '@spindrift/fermions';
import { writeXyz, type XyzAtom } from '@spindrift/formats';

/** One bohr in ångström. */
export const BOHR = constants.bohrRadius * 1e10;

export interface Atom {
  readonly element: string;
  /** The atomic number. */
  readonly charge: number;
  /** The element and the place in the geometry, from 1: `C1`, `H7`. */
  readonly name: string;
  /** In bohr. */
  readonly position: Vector;
}

export type Molecule = readonly Atom[];

/** From atoms in ångström. An element is a symbol in any case, perhaps with a number after it, or an atomic number. */
export function moleculeOf(atoms: readonly XyzAtom[]): Molecule {
  return atoms.map(({ element: written, position }, i) => {
    const letters = written.replace(/\d+$/, '');
    const element = letters
      ? letters[0].toUpperCase() + letters.slice(1).toLowerCase()
      : (ELEMENTS[Number(written) - 1] ?? '');
    const charge = chargeOf(element);
    if (charge === 0)
      throw new JobError(
        [],
        `atom ${i + 1}: ${quoted(written)} is no element; ${suggest(element, ELEMENTS.slice(0, 36))}`,
      );
    return { element, charge, name: element + (i + 1), position: vectorOf((axis) => position[axis] / BOHR) };
  });
}

/** The place of an atom, from 0. */
export function atomNamed(molecule: Molecule, name: string): number {
  const index = molecule.findIndex((atom) => atom.name.toLowerCase() === name.toLowerCase());
  if (index >= 0) return index;
  const names = molecule.map((atom) => atom.name);
  throw new JobError([], `unknown atom ${quoted(name)}; ${suggest(name, names)}`);
}

/** In bohr. */
export function distance({ position: a }: Atom, { position: b }: Atom): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** Refuses atoms that are closer than `least` ångström. */
export function checkDistances(molecule: Molecule, least: number): void {
  molecule.forEach((a, i) => {
    const b = molecule.find((other, j) => j > i && distance(a, other) * BOHR < least);
    if (!b) return;
    const apart = (distance(a, b) * BOHR).toPrecision(2);
    throw new JobError(
      [],
      `the atoms ${a.name} and ${b.name} are coincident or too close: ${apart} angstrom apart, and the least is ${least}`,
    );
  });
}

/** One frame of an xyz file. */
export function xyzOf(molecule: Molecule, comment: string): string {
  const atoms = molecule.map(({ element, position }) => ({ element, position: vectorOf((k) => position[k] * BOHR) }));
  return writeXyz(atoms, comment);
}
