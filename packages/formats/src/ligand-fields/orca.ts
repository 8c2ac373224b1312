/** The ab initio ligand field (AILFT) in an output of ORCA 5 or 6, which is read piece by piece. */
import { JobError, unitScale, type ReadFile } from '@spindrift/core';
import { utf16Order } from '../text.js';
import { rowsOf, type Row } from './rows.js';

/** Energies are in cm⁻¹. */
export interface Ailft {
  readonly method: 'casscf' | 'nevpt2';
  readonly electrons?: number;
  /** In the real orbitals 0, c1, s1, c2, s2, c3, s3, with the phases of Condon and Shortley. */
  readonly matrix: readonly (readonly number[])[];
  /** F², F⁴ and F⁶, as far as they are printed. */
  readonly slater: readonly (number | undefined)[];
  readonly zeta?: number;
}

const PIECE = 1 << 22;
const LONGEST_LINE = 1000;
/** The matrix and the repulsion parameters lie within so many lines of their title. */
const BLOCK_LINES = 60;
const MARKER = /AILFT MATRIX ELEMENTS \((CASSCF|NEVPT2)\)|ZETA_[DF]\s*=|Number\s+of\s+active\s+electrons/;
const ORBITALS = [
  ['dz2', 'dxz', 'dyz', 'dx2-y2', 'dxy'],
  ['f0', 'f+1', 'f-1', 'f+2', 'f-2', 'f+3', 'f-3'],
];
const HARTREE = unitScale('hartree', 'energy') / unitScale('cm-1', 'energy');

/** Pieces of whole lines. */
async function* piecesOf(readFile: ReadFile, path: string): AsyncGenerator<string, void, void> {
  let bytes = await readFile(path, { start: 0, length: PIECE });
  const decoder = new TextDecoder(utf16Order(bytes) ?? 'utf-8');
  for (let start = PIECE, rest = ''; ; start += PIECE) {
    const text = rest + decoder.decode(bytes, { stream: true });
    if (bytes.length < PIECE) return yield text;
    const end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'), text.length - LONGEST_LINE) + 1;
    rest = text.slice(end);
    yield text.slice(0, end);
    bytes = await readFile(path, { start, length: PIECE });
  }
}

function matrixOf(rows: readonly Row[], refuse: (reason: string) => never): number[][] {
  const header = rows.findIndex(({ fields }) => fields[0] === 'Orbital');
  if (header < 0) refuse('has no matrix; is the file cut short?');
  const labelsOf = ({ fields }: Row): string[] => fields.map((field) => field.replace('−', '-'));
  const columns = labelsOf(rows[header]);
  const orbitals =
    ORBITALS.find((names) => names.length === columns.length - 1 && names.every((name) => columns.includes(name))) ??
    refuse('is not that of one d or f shell');
  // ORCA's f+3 and f−3 are −c3 and −s3.
  const sign = (i: number): number => (i >= 5 ? -1 : 1);
  return orbitals.map((name, i) => {
    const numbers = rows.slice(header + 1, header + columns.length).find((row) => labelsOf(row)[0] === name)?.numbers;
    if (numbers?.length !== columns.length || !numbers.slice(1).every(Number.isFinite))
      return refuse(`lacks the row ${name}, or a part of it`);
    return orbitals.map((other, j) => sign(i) * sign(j) * HARTREE * numbers[columns.indexOf(other)]);
  });
}

/** All blocks of the file, in order. */
export async function readAilft(readFile: ReadFile, path: string): Promise<Ailft[]> {
  const blocks: { method: Ailft['method']; electrons?: number; zeta?: number; lines: string[] }[] = [];
  let electrons: number | undefined;
  let open: string[] | undefined;
  for await (const piece of piecesOf(readFile, path)) {
    if (!open && !MARKER.test(piece)) continue;
    for (const line of piece.split(/[\r\n]+/)) {
      if (open && open.push(line) >= BLOCK_LINES) open = undefined;
      const match = MARKER.exec(line);
      if (!match) continue;
      const value = rowsOf(line.slice(match.index + match[0].length))[0]?.numbers.find(Number.isFinite);
      if (match[1]) blocks.push({ method: match[1] === 'CASSCF' ? 'casscf' : 'nevpt2', electrons, lines: (open = []) });
      else if (match[0].startsWith('ZETA')) for (const block of blocks) block.zeta ??= value;
      else electrons = value;
    }
  }
  if (blocks.length === 0)
    throw new JobError([], `${path}: has no block "AILFT MATRIX ELEMENTS"; run ORCA with "actorbs dorbs" or "forbs"`);
  return blocks.map(({ lines, ...block }) => {
    const rows = rowsOf(lines.join('\n'));
    const refuse = (reason: string): never => {
      throw new JobError([], `${path}: its AILFT block of ${block.method.toUpperCase()} ${reason}`);
    };
    const matrix = matrixOf(rows, refuse);
    const slater = [2, 4, 6].slice(0, (matrix.length - 1) / 2).map((k) => {
      const row = rows.find(({ fields }) => [`F${k}dd`, `F${k}ff`].includes(fields[0]));
      if (!row) return undefined;
      const value = row.numbers[row.fields.indexOf('a.u.') - 1];
      return Number.isFinite(value) ? HARTREE * value : refuse(`has no value in hartree for ${row.fields[0]}`);
    });
    return { ...block, matrix, slater };
  });
}
