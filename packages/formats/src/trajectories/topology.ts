/** The names of atoms, from PSF, GRO and PDB files. Atom numbers wrap in large systems, so only their order counts. */
import { JobError } from '@spindrift/core';
import { textOf } from '../readers/text-of.js';

export interface Atom {
  readonly name: string;
  readonly residue: string;
  /** As it is written, with any insertion code. */
  readonly residueNumber: string;
  /** Or the chain; empty if there is neither. */
  readonly segment: string;
}

/** `refuse` takes the index of a line. */
type Parser = (lines: readonly string[], refuse: (line: number, reason: string) => never) => Atom[];

const isResidueNumber = (text: string): boolean => /^-?\w+$/.test(text) && /\d/.test(text);

const psf: Parser = (lines, refuse) => {
  const start = lines.findIndex((line) => /^\s*\d+\s+!NATOM/.test(line));
  if (start < 0) refuse(0, 'there is no line "!NATOM", which begins the atoms of a PSF file');
  const count = parseInt(lines[start]);
  const atoms: Atom[] = [];
  for (let at = start + 1; atoms.length < count; at++) {
    if (at >= lines.length) refuse(start, `it announces ${count} atoms, but has ${atoms.length}`);
    const fields = lines[at].trim().split(/\s+/);
    if (fields[0] === '') continue;
    if (fields.length < 5 || !isResidueNumber(fields[2]))
      refuse(at, 'expected number, segment, residue number, residue and atom');
    atoms.push({ segment: fields[1], residueNumber: fields[2], residue: fields[3], name: fields[4] });
  }
  return atoms;
};

const gro: Parser = (lines, refuse) => {
  const start = lines.findIndex((line, at) => at > 0 && line.trim() !== '');
  if (!/^\s*\d+\s*$/.test(lines[start] ?? ''))
    refuse(Math.max(1, start), 'expected the number of atoms, after the title of a GRO file');
  const count = parseInt(lines[start]);
  const atoms: Atom[] = [];
  for (let at = start + 1; atoms.length < count; at++) {
    if (at >= lines.length) refuse(start, `it announces ${count} atoms, but has ${atoms.length}`);
    if (lines[at].trim() === '') continue;
    const [residueNumber, residue, name, number] = [0, 5, 10, 15].map((from) => lines[at].slice(from, from + 5).trim());
    if (!/^-?\d+$/.test(residueNumber) || !/^\d+$/.test(number) || name === '')
      refuse(at, 'expected residue number, residue, atom and number, in columns of five');
    atoms.push({ segment: '', residueNumber, residue, name });
  }
  return atoms;
};

const pdb: Parser = (lines, refuse) => {
  const atoms: Atom[] = [];
  for (const [at, line] of lines.entries()) {
    if (line.startsWith('ENDMDL')) break;
    if (!/^\s*(?:ATOM|HETATM)/.test(line)) continue;
    const column = (from: number, to: number): string => line.slice(from, to).trim();
    if (/^ |[^ -~]/.test(line.trimEnd()) || line[34] !== '.' || column(12, 16) === '')
      refuse(at, 'the fields are not in the fixed columns of a PDB file');
    atoms.push({
      name: column(12, 16),
      residue: column(17, 21),
      residueNumber: column(22, 27),
      segment: column(72, 76) || column(21, 22),
    });
  }
  return atoms.length > 0 ? atoms : refuse(0, 'there is no ATOM or HETATM record');
};

const PARSERS = new Map(Object.entries({ psf, gro, pdb }));

export function extensionOf(path: string): string {
  return /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
}

export function readTopology(path: string, bytes: Uint8Array): Atom[] {
  const extension = extensionOf(path);
  const parse = PARSERS.get(extension);
  if (!parse) throw new JobError([], `${path}: a topology must end in .psf, .gro or .pdb`);
  return parse(textOf({ path, extension, bytes }).split(/\r\n?|\n/), (line, reason) => {
    throw new JobError([], `${path}:${line + 1}: ${reason}`);
  });
}
