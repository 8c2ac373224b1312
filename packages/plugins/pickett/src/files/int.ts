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

export interface Dipole {
  readonly row: number;
  readonly digits: string;
  readonly value: number;
  /** From 0. A negative identifier shares the item of the line above. */
  readonly item: number;
}

/** Line 2 of an `.int` file. */
export interface Limits {
  readonly isInfrared: boolean;
  readonly strFlag: number;
  readonly egyFlag: number;
  readonly tag: number;
  readonly partition: number;
  readonly firstF: number;
  readonly lastF: number;
  /** STR0 and STR1. */
  readonly logCutoffs: readonly [number, number];
  /** In GHz, or in cm⁻¹ with IRFLG. */
  readonly highest: number;
  readonly temperature: number;
  readonly lastV: number;
}

export interface IntensityFile {
  readonly source: Source;
  readonly limits: Limits;
  readonly dipoles: readonly Dipole[];
}

export function readIntensities(source: Source): IntensityFile {
  const header = headerRow(source, 'FLAGS, TAG, QROT, …');
  const [flags, tag, partition, firstF, lastF, str0, str1, highest, temperature, lastV] = numbersOf(
    source,
    header,
    [0, 999, 1000, 0, 0, -100, -100, 9999.99, 300, 999],
  );
  if (!(temperature > 0)) throw refusal(source, header, `TEMP is ${temperature}, but must be positive`);
  if (firstF < 0 || lastF < firstF)
    throw refusal(source, header, `FBGN = ${firstF} and FEND = ${lastF} must rise from 0`);
  const dipoles: Dipole[] = [];
  for (let row = nextFilled(source, header + 1); row < source.lines.length; row = nextFilled(source, row + 1)) {
    if (!startsWithNumber(source.lines[row])) {
      if (!source.lines.slice(row).some(startsWithNumber)) break;
      throw refusal(source, row, 'expected a dipole: an identifier and a value');
    }
    const { digits, isNegative } = identifierOf(source, row, fieldsOf(source, row)[0] ?? '0');
    const item = Math.max(0, (dipoles.at(-1)?.item ?? -1) + (isNegative ? 0 : 1));
    dipoles.push({ row, digits, item, value: numbersOf(source, row, [0, 0])[1] });
  }
  const digit = (unit: number): number => Math.floor(Math.abs(flags) / unit) % 10;
  const limits: Limits = {
    isInfrared: digit(1000) > 0,
    strFlag: digit(10),
    egyFlag: digit(1),
    tag: Math.trunc(tag),
    partition: Math.max(1, partition),
    firstF: Math.trunc(firstF),
    lastF: Math.trunc(lastF),
    logCutoffs: [str0, str1],
    highest,
    temperature,
    lastV,
  };
  return { source, limits, dipoles };
}
