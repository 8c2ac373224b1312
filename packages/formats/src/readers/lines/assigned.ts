/** Assigned lines of molecular spectra: PGOPHER's `.csv` and `.lin`, and Pickett's `.lin`. */
import { constants, JobError, quoted, variable, type Data, type DataFile, type Reader } from '@spindrift/core';
import { parseNumber } from '../number.js';
import { textOf } from '../text-of.js';

/** In cm⁻¹. */
export const MEGAHERTZ = 1e4 / constants.speedOfLight;

export interface Assigned {
  readonly name: string;
  /** In cm⁻¹. */
  readonly position: number;
  readonly error?: number;
  readonly molecule?: string;
}

export const rowsOf = (file: DataFile): string[] =>
  textOf(file)
    .replace(/[−–]/g, '-')
    .split(/\r\n|\r|\n/);

export function assignedData(lines: readonly Assigned[]): Data {
  if (lines.length === 0) throw new JobError([], 'has no line');
  const isMixture = lines.some(({ molecule }) => molecule !== lines[0].molecule);
  const labels = lines.map(({ name, molecule }) => (isMixture ? `${molecule}: ${name}` : name));
  const along = { dims: ['line'], shape: [lines.length] };
  const error = lines.every((line) => line.error !== undefined) && Float64Array.from(lines, (line) => line.error ?? 0);
  return {
    variables: {
      line: variable({ ...along, unit: '1', values: Float64Array.from(lines.keys()), labels }),
      position: variable({
        ...along,
        unit: 'cm-1',
        values: Float64Array.from(lines, ({ position }) => position),
        ...(error && { error }),
      }),
    },
  };
}

/** The molecule; the manifold, J, symmetry and number of each level; the position. */
function pgopherLine(fields: readonly string[], scale: number): Assigned | undefined {
  const [molecule, position] = [fields[0], parseNumber(fields[9] ?? '')];
  const levels = [1, 5].map((at) => [
    fields[at],
    parseNumber(fields[at + 1] ?? ''),
    fields[at + 2],
    parseNumber(fields[at + 3] ?? ''),
  ]);
  if (!fields[3] || !fields[7] || [position, ...levels.flat()].some((field) => Number.isNaN(field))) return undefined;
  return { molecule, name: levels.map((level) => level.join(' ')).join(' - '), position: scale * position };
}

const HEADER = /Molecule"?\s*([,;\t])\s*"?Upper Manifold/i;

export const pgopherList: Reader = {
  name: 'pgopher-list',
  summary: "PGOPHER's line lists",
  extensions: ['csv', 'txt'],
  recognises: ({ bytes }) =>
    HEADER.test(new TextDecoder('latin1').decode(bytes.subarray(0, 4000)).replaceAll('\0', '')),
  read(file, { warn }) {
    const rows = rowsOf(file);
    const header = rows.findIndex((row) => HEADER.test(row));
    const separator = HEADER.exec(rows[header])?.[1];
    const field = new RegExp(`(?:^|${separator})[ ]*(?:"((?:[^"]|"")*)"[ ]*|([^${separator}]*))`, 'g');
    const fieldsOf = (row: string): string[] =>
      [...row.matchAll(field)].map((match) => (match.at(1) ?? match[2]).trim());
    const names = fieldsOf(rows[header]);
    if (names.at(9)?.toLowerCase() !== 'position')
      throw new JobError(
        [],
        `line ${header + 1}: the tenth column must be Position, but is ${quoted(names.at(9) ?? '')}`,
      );
    const last = rows.findLastIndex((row) => row.trim() !== '');
    const lines = rows.slice(header + 1).flatMap((row, i) => {
      const fields = fieldsOf(row);
      // PGOPHER ends with the count of the lines and their total intensity.
      if (fields.filter((own) => own !== '').length <= 2 || row.startsWith('#')) return [];
      const line = fields.length > 10 || names.length === 10 ? pgopherLine(fields, 1) : undefined;
      if (line) return [line];
      if (header + 1 + i !== last)
        throw new JobError([], `line ${header + 2 + i}: expected two levels and a position, but got ${quoted(row)}`);
      warn('the last row is unfinished, and is passed over');
      return [];
    });
    return assignedData(lines);
  },
};

function pgopherLines(rows: readonly string[]): Assigned[] {
  let scale = 1;
  return rows.flatMap((row, i) => {
    const fields = [...row.matchAll(/"([^"]*)"|\S+/g)].map((match) => match.at(1) ?? match[0]);
    if (fields.length === 0 || /^[#;/!]/.test(fields[0])) return [];
    const unit = /^\s*units\s+(MHz|cm-?1)\s*$/i.exec(row)?.[1];
    if (unit) scale = /MHz/i.test(unit) ? MEGAHERTZ : 1;
    if (unit) return [];
    const [line, error] = [pgopherLine(fields, scale), scale * parseNumber(fields[10] ?? '')];
    if (line) return [{ ...line, ...(!Number.isNaN(error) && { error }) }];
    throw new JobError(
      [],
      `line ${i + 1}: expected the molecule, the manifold, J, symmetry and number of each level, the position and σ, but got ${quoted(row)}`,
    );
  });
}

/**
 * Consecutive lines of one position and error are a blend. Each of its n rows gets the blend's name and √n times the
 * error, so that in a fit they count as the one observation that they are.
 */
function withBlends(lines: readonly (Required<Omit<Assigned, 'molecule'>> & { weight: number })[]): Assigned[] {
  const blends: (typeof lines)[number][][] = [];
  for (const [i, line] of lines.entries())
    if (i > 0 && line.position === lines[i - 1].position && line.error === lines[i - 1].error)
      blends[blends.length - 1].push(line);
    else blends.push([line]);
  return blends.flatMap((blend) => {
    const areEqual = blend.every(({ weight }) => weight === blend[0].weight);
    const name = blend.map((line) => (areEqual ? line.name : `${line.name} *${line.weight}`)).join(' | ');
    return blend.map(({ position, error }) => ({ name, position, error: Math.sqrt(blend.length) * error }));
  });
}

/** Quanta fill fields of three characters, at least twelve. A negative error means cm⁻¹ in place of MHz. */
function pickettLines(rows: readonly string[], warn: (message: string) => void): Assigned[] {
  const parsed = rows.flatMap((row, i) => {
    if (row.trim() === '') return [];
    const quanta: number[] = [];
    for (
      let at = 0;
      /^ *-?\d+$/.test(row.slice(at, at + 3)) && (at < 36 || /^[ -].\d[ -]/.test(row.slice(at)));
      at += 3
    )
      quanta.push(Number(row.slice(at, at + 3)));
    if (quanta.length === 0) return (void warn(`line ${i + 1} has no quanta, and is passed over`), []);
    const [position, error, weight = NaN] = row
      .slice(Math.max(36, 3 * quanta.length))
      .split('/')[0]
      .trim()
      .split(/[\s,]+/)
      .map(parseNumber);
    if (!Number.isFinite(position + error))
      throw new JobError(
        [],
        `line ${i + 1}: expected a frequency and its error after column 36, but got ${quoted(row)}`,
      );
    const scale = error < 0 ? 1 : MEGAHERTZ;
    return [
      {
        quanta,
        position: scale * position,
        error: scale * Math.abs(error),
        weight: Number.isFinite(weight) ? Math.abs(weight) : 1,
      },
    ];
  });
  // Some files fill the unused fields with zeros.
  const used = parsed.reduce((most, { quanta }) => Math.max(most, quanta.findLastIndex((own) => own !== 0) + 1), 0);
  const count = used + (used % 2);
  return withBlends(
    parsed.map(({ quanta, ...rest }) => ({
      ...rest,
      name: Array.from({ length: count }, (_, i) => quanta[i] ?? 0).join(' '),
    })),
  );
}

export const assignedLines: Reader = {
  name: 'lin',
  summary: "Assigned lines, in PGOPHER's or Pickett's layout",
  extensions: ['lin'],
  read(file, { warn }) {
    const rows = rowsOf(file);
    return assignedData(
      rows.some((row) => /^([ \d-]{2}\d){2}/.test(row)) ? pickettLines(rows, warn) : pgopherLines(rows),
    );
  },
};
