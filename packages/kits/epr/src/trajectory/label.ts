/** Finds a nitroxide among the atoms of a topology. */
import { JobError, type JobPath } from '@spindrift/core';
import type { Atom, Frame } from '@spindrift/formats/trajectories';
import { Cell, distance } from './geometry.js';
import type { TrajectoryKeys } from './keys.js';

/** Atoms count from 0. */
export interface Label {
  /** N, O, C1 and C2. */
  readonly atoms: readonly number[];
  /** The four atoms of each dihedral angle; none unless the label is a known one. */
  readonly dihedrals: readonly (readonly number[])[];
}

const R1_CHAIN = ['N', 'CA', 'CB', 'SG', 'S1L', 'C1L', 'C1R', 'C2R'];
const KNOWN = new Map([
  [
    'CYR1',
    { atoms: ['NN', 'ON', 'C1', 'C2'], dihedrals: [0, 1, 2, 3, 4].map((first) => R1_CHAIN.slice(first, first + 4)) },
  ],
  [
    'TOC',
    {
      atoms: ['ND', 'OE', 'CG1', 'CG2'],
      dihedrals: [
        ['CA', 'CB2', 'CG2', 'ND'],
        ['CA', 'CB1', 'CG1', 'ND'],
      ],
    },
  ],
]);
/** Between N and O or C: longer than any such bond, and shorter than any other contact. */
const LONGEST_BOND = 1.75e-10;
const MOST_LISTED = 10;

/** The atoms of each residue. */
function residuesOf(atoms: readonly Atom[]): number[][] {
  const residues: number[][] = [];
  atoms.forEach(({ residue, residueNumber, segment }, index) => {
    const last = atoms[index - 1] as Atom | undefined;
    if (residue !== last?.residue || residueNumber !== last.residueNumber || segment !== last.segment)
      residues.push([]);
    residues[residues.length - 1].push(index);
  });
  return residues;
}

function knownLabel(atoms: readonly Atom[], residue: readonly number[]): Label | undefined {
  const names = KNOWN.get(atoms[residue[0]].residue);
  const find = (list: readonly string[]): number[] =>
    list.map((name) => residue.find((atom) => atoms[atom].name === name) ?? -1);
  if (!names || find(names.atoms).includes(-1)) return undefined;
  const dihedrals = names.dihedrals.map(find);
  return { atoms: find(names.atoms), dihedrals: dihedrals.flat().includes(-1) ? [] : dihedrals };
}

/** Every N with bonds to one O and two C. */
function labelsByShape(
  atoms: readonly Atom[],
  residue: readonly number[],
  positions: Float64Array,
  cell: Cell,
): Label[] {
  const of = (element: string): number[] =>
    residue.filter((atom) => /[A-Z]/i.exec(atoms[atom].name)?.[0].toUpperCase() === element);
  return of('N').flatMap((N) => {
    const isBonded = (atom: number): boolean => (
      cell.bringNear(positions, atom, N),
      distance(positions, N, atom) < LONGEST_BOND
    );
    const [oxygens, carbons] = [of('O').filter(isBonded), of('C').filter(isBonded)];
    return oxygens.length === 1 && carbons.length === 2 ? [{ atoms: [N, ...oxygens, ...carbons], dihedrals: [] }] : [];
  });
}

/** `first` is a frame with all atoms. */
export function findLabel(
  atoms: readonly Atom[],
  first: Frame,
  wanted: TrajectoryKeys['label'] = {},
  path: JobPath,
): Label {
  const residues = residuesOf(atoms);
  if (wanted.atoms) {
    const given = wanted.atoms.map((number) => number - 1);
    if (wanted.residue !== undefined || wanted.segment !== undefined)
      throw new JobError(path, 'takes atoms or a residue, not both');
    if (given.some((atom) => atom >= atoms.length) || new Set(given).size < 4)
      throw new JobError([...path, 'atoms'], `needs four different atoms, from 1 to ${atoms.length}`);
    const known = knownLabel(atoms, residues.find((residue) => residue.includes(given[0])) ?? []);
    return { atoms: given, dihedrals: known?.atoms[0] === given[0] ? known.dihedrals : [] };
  }

  const cell = new Cell(first.box);
  const all = residues.flatMap(
    (residue) => knownLabel(atoms, residue) ?? labelsByShape(atoms, residue, first.positions, cell),
  );
  const matching = all.filter((label) => {
    const { residue, residueNumber, segment } = atoms[label.atoms[0]];
    const isNamed = wanted.residue === undefined || [residue, residueNumber].includes(String(wanted.residue));
    return isNamed && (wanted.segment ?? segment) === segment;
  });
  if (matching.length === 1) return matching[0];

  const candidates = matching.length > 0 ? matching : all;
  const listed = candidates.slice(0, MOST_LISTED).map((label) => {
    const { residue, residueNumber, segment } = atoms[label.atoms[0]];
    return `${residue} ${residueNumber}${segment && ` of segment ${segment}`} (atoms ${label.atoms.map((atom) => atom + 1).join(', ')})`;
  });
  const choice = `${listed.join('; ')}${candidates.length > MOST_LISTED ? '; …' : ''}`;
  if (all.length === 0)
    throw new JobError(path, 'no residue holds a nitroxide label; give {atoms: [N, O, C1, C2]}, numbered from 1');
  throw new JobError(
    path,
    matching.length > 0
      ? `is not unique; choose by residue, segment or atoms among ${choice}`
      : `there is no such label; the topology has ${choice}`,
  );
}
