/** Orbitals in the format of Molden (Schaftenaar and Noordik 2000). */
import { JobError, quoted } from '@spindrift/core';
import { decodeText, parseNumber } from '@spindrift/formats';
import type { Molecule } from '@spindrift/molecules';
import { rowsOf } from '@spindrift/numerics';
import type { Matrix } from '../algebra.js';
import { atomsOf, LETTERS, normOf, type Shell } from '../gaussians/basis.js';

export interface MoldenOrbitals {
  readonly coefficients: Matrix;
  readonly names: readonly string[];
  readonly occupations: readonly number[];
}

export function writeMolden(molecule: Molecule, shells: readonly Shell[], orbitals: MoldenOrbitals): string {
  const real = (value: number): string => value.toExponential(12).padStart(21);
  const isSpherical = (l: number): boolean =>
    !shells.some((shell) => shell.l >= 2 && shell.l === l && shell.isCartesian);
  const shellLines = (shell: Shell): string[] => {
    const rows = shell.exponents.flatMap((a, k) =>
      shell.coefficients[k] ? real(a) + real(shell.coefficients[k] / normOf(shell)) : [],
    );
    return [` ${LETTERS[shell.l]} ${rows.length} 1.00`, ...rows];
  };
  const flags = isSpherical(2)
    ? isSpherical(3)
      ? ['[5D]', '[7F]']
      : ['[5D10F]']
    : isSpherical(3) && shells.some(({ l }) => l === 3)
      ? ['[7F]']
      : [];
  return [
    '[Molden Format]',
    '[Atoms] AU',
    ...molecule.map(
      ({ element, charge, position }, i) => `${element} ${i + 1} ${charge} ${position.map(real).join('')}`,
    ),
    '[GTO]',
    ...molecule.flatMap((_, i) => [`${i + 1} 0`, ...shells.filter(({ atom }) => atom === i).flatMap(shellLines), '']),
    ...flags,
    ...(shells.some(({ l }) => l === 4) && isSpherical(4) ? ['[9G]'] : []),
    '[MO]',
    ...rowsOf(orbitals.coefficients).flatMap((row, k) => [
      ` Sym= ${orbitals.names[k]}\n Ene= 0.0\n Spin= Alpha\n Occup= ${orbitals.occupations[k].toFixed(6)}`,
      ...Array.from(row, (value, i) => `${i + 1}`.padStart(5) + real(value)),
    ]),
    '',
  ].join('\n');
}

interface Line {
  readonly text: string;
  readonly words: string[];
  readonly numbers: number[];
  refusal(expected: string): JobError;
}

function sectionsOf(text: string, name: string): Map<string, Line[]> {
  const sections = new Map<string, Line[]>();
  let lines: Line[] = [];
  text.split('\n').forEach((line, row) => {
    const title = /^\s*\[([^\]]*)\]/.exec(line);
    const words = line
      .replace(/^\s*#.*/, '')
      .split(/[\s;]+/)
      .filter(Boolean);
    const refusal = (expected: string): JobError =>
      new JobError([], `${name}:${row + 1}: expected ${expected}, but got ${quoted(line.trim())}`);
    if (title) sections.set(title[1].trim().toUpperCase(), (lines = []));
    else if (words.length > 0) lines.push({ text: line, words, numbers: words.map(parseNumber), refusal });
  });
  return sections;
}

function shellsOf(lines: readonly Line[], atoms: number, isSpherical: readonly boolean[]): Shell[] {
  const shells: Shell[] = [];
  for (let at = 0, atom = -1; at < lines.length;) {
    const line = lines[at++];
    const [[first, count, scale], kind] = [line.numbers, line.words[0].toLowerCase()];
    if (Number.isInteger(first) && first >= 1 && first <= atoms && !count) {
      atom = first - 1;
      continue;
    }
    if (atom < 0 || !/^(?:sp|[spdfg])$/.test(kind) || !(count >= 1 && at + count <= lines.length))
      throw line.refusal("an atom's number, or a shell up to g with its number of primitives");
    const rows = lines.slice(at, (at += count));
    const wrong = rows.find(({ numbers }) => !(numbers[0] > 0 && Number.isFinite(numbers[kind.length])));
    if (wrong) throw wrong.refusal('an exponent and its coefficient');
    [...kind].forEach((letter, k) => {
      const [l, exponents] = [LETTERS.indexOf(letter), rows.map(({ numbers }) => numbers[0] * (scale || 1) ** 2)];
      shells.push({
        atom,
        l,
        exponents,
        coefficients: rows.map(({ numbers }) => numbers[k + 1]),
        isCartesian: !isSpherical[l],
      });
    });
  }
  return shells;
}

/** The atomic numbers, the basis and the orbitals. */
export function readMolden(
  bytes: Uint8Array,
  name: string,
): { charges: number[]; shells: Shell[]; orbitals: Float64Array[] } {
  const sections = sectionsOf(decodeText(bytes, name), name);
  const [atoms, basis, listed] = ['ATOMS', 'GTO', 'MO'].map((title) => {
    const lines = sections.get(title);
    if (!lines?.length) throw new JobError([], `${name}: is no whole Molden file: it lacks the section [${title}]`);
    return lines;
  });
  const has = (...flags: string[]): boolean => flags.some((flag) => sections.has(flag));
  const isSpherical = [
    true,
    true,
    has('5D', '5D7F', '5D10F'),
    has('5D7F', '7F') || (has('5D') && !has('10F')),
    has('9G'),
  ];
  const shells = shellsOf(basis, atoms.length, isSpherical);
  const [{ length: size }, orbitals] = [atomsOf(shells), [] as Float64Array[]];
  listed.forEach((line, k) => {
    if (line.text.includes('=')) {
      if (k === 0 || !listed[k - 1].text.includes('=')) orbitals.push(new Float64Array(size));
      return;
    }
    const [index, value] = line.numbers;
    if (
      k === 0 ||
      line.words.length !== 2 ||
      !Number.isInteger(index) ||
      index < 1 ||
      index > size ||
      !Number.isFinite(value)
    )
      throw line.refusal(`a function's number up to ${size} and its coefficient`);
    orbitals[orbitals.length - 1][index - 1] = value;
  });
  return { charges: atoms.map(({ numbers }) => numbers[2]), shells, orbitals };
}
