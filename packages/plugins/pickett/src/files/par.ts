/** `.par` and `.var` files. */
import type { Molecule } from '../model/molecule.js';
import { readOptions } from './options.js';
import { asText, fixed, scientific, whole, wrapped } from './printf.js';
import {
  fieldsOf,
  headerRow,
  identifierOf,
  nextFilled,
  numbersOf,
  refusal,
  startsWithNumber,
  type Source,
} from './source.js';

export interface Parameter {
  readonly row: number;
  readonly digits: string;
  readonly value: number;
  /** NaN if the line gives none. */
  readonly error: number;
  readonly label: string;
  readonly isTied: boolean;
  /** Its place among the lines that are not tied, or that of the line it is tied to. */
  readonly free: number;
  /** Its value over that line's. */
  readonly ratio: number;
}

export interface ParameterFile {
  readonly source: Source;
  /** NLINE, NITR, NXPAR, THRESH, ERRTST, FRAC and CAL. */
  readonly lineLimit: number;
  readonly iterations: number;
  readonly excluded: number;
  readonly damping: number;
  readonly rejection: number;
  readonly errorScale: number;
  readonly calibration: number;
  readonly optionLines: readonly string[];
  readonly molecule: Molecule;
  /** Where SPCAT reads the option lines otherwise. */
  readonly caveats: readonly string[];
  readonly parameters: readonly Parameter[];
  /** The lines that are not tied. */
  readonly free: readonly Parameter[];
  /** The upper triangular V, column by column, if it is complete. */
  readonly triangle?: readonly number[];
  /** What follows the parameters, unless that is V. */
  readonly spare: readonly string[];
}

export const identifierText = ({ digits, isTied }: Parameter): string => (isTied ? `-${digits}` : digits);

const TRIANGLE_LINE = /^(\s*-?[01]?\.\d+)+\s*$/;

function triangleOf(lines: readonly string[], free: number): number[] | undefined {
  const rows = lines.filter((line) => line.trim() !== '');
  const end = rows.findIndex((line) => !TRIANGLE_LINE.test(line));
  const numbers =
    rows
      .slice(0, end < 0 ? undefined : end)
      .join(' ')
      .match(/-?[01]?\.\d+/g) ?? [];
  const count = (free * (free + 1)) / 2;
  return numbers.length >= count ? numbers.slice(0, count).map(Number) : undefined;
}

export function readParameters(source: Source): ParameterFile {
  const header = headerRow(source, 'NPAR, NLINE, NITR, …');
  const [most, lineLimit, iterations, excluded, damping, rejection, errorScale, calibration] = numbersOf(
    source,
    header,
    [100, 32767, 1, 0, 0, 1e6, 1, 1],
  );
  const firstOption = nextFilled(source, header + 1);
  const { molecule, caveats, end } = readOptions(source, firstOption, lineLimit < 0 ? 10 : 6);
  const parameters: Parameter[] = [];
  const free: Parameter[] = [];
  let row = nextFilled(source, end);
  for (; row < source.lines.length && parameters.length < most; row = nextFilled(source, row + 1)) {
    const line = source.lines[row];
    if (/^[ -][01]\.\d{6}/.test(line) && TRIANGLE_LINE.test(line)) break;
    if (!startsWithNumber(line)) {
      if (!source.lines.slice(row).some(startsWithNumber)) break;
      throw refusal(
        source,
        row,
        `expected parameter ${parameters.length + 1} of NPAR = ${most}: an identifier and a value`,
      );
    }
    const { digits, isNegative: isTied } = identifierOf(source, row, fieldsOf(source, row)[0] ?? '0');
    const [, value, error] = numbersOf(source, row, [0, 0, NaN]);
    const leader = isTied ? free.at(-1) : undefined;
    if (isTied && !leader) throw refusal(source, row, `-${digits} is tied, but no free parameter stands above it`);
    if (leader?.value === 0) throw refusal(source, row, `-${digits} is tied to ${leader.digits}, whose value is zero`);
    const label = line.includes('/') ? line.slice(line.indexOf('/') + 1).trimEnd() : '';
    const tie = leader ? { free: leader.free, ratio: value / leader.value } : { free: free.length, ratio: 1 };
    parameters.push({ row, digits, value, error: Math.abs(error), label, isTied, ...tie });
    if (!isTied) free.push(parameters[parameters.length - 1]);
  }
  if (parameters.length === 0) throw refusal(source, row, 'expected a parameter: an identifier and a value');
  const rest = source.lines.slice(row);
  const triangle = triangleOf(rest, free.length);
  return {
    source,
    lineLimit,
    iterations,
    excluded,
    damping,
    rejection,
    errorScale,
    calibration,
    molecule,
    caveats,
    parameters,
    free,
    triangle,
    optionLines: source.lines.slice(firstOption, end).filter((line) => line.trim() !== ''),
    spare: triangle ? rest.filter((line) => !TRIANGLE_LINE.test(line)) : rest,
  };
}

/** The title with the present time in its last 24 columns. */
export function datedTitle({ lines }: Source): string {
  const now = new Date();
  const [weekday, month, , year] = now.toDateString().split(' ');
  const date = `${weekday} ${month} ${whole(now.getDate(), 2)} ${now.toTimeString().slice(0, 8)} ${year}`;
  return lines[0].slice(0, 56).padEnd(56) + date;
}

export function triangleLines(triangle: readonly number[]): string[] {
  return wrapped(
    triangle.map((entry) => fixed(entry, 10, 7)),
    8,
  );
}

/** `values` and `errors` have one entry for each parameter line. */
export function writeParameters(
  file: ParameterFile,
  lineCount: number,
  values: ArrayLike<number>,
  errors: ArrayLike<number>,
  tail: readonly string[],
): string {
  const { parameters, molecule } = file;
  const counts = [parameters.length, Math.sign(file.lineLimit) * lineCount, file.iterations, file.excluded];
  const limits = [file.damping, file.rejection, file.errorScale].map((number) => scientific(number, 14, 4));
  const width = 11 + 2 * String(molecule.states.length).length;
  return asText([
    datedTitle(file.source),
    [...counts.map((count) => whole(count, 4)), ...limits, fixed(file.calibration, 12, 10)].join(' '),
    ...file.optionLines,
    ...parameters.map(
      (parameter, i) =>
        `${whole(identifierText(parameter), width)} ${scientific(values[i], 23, 15)} ${scientific(errors[i], 14, 8)} ${parameter.label && '/'}${parameter.label.slice(0, 10)}`,
    ),
    ...tail,
  ]);
}
