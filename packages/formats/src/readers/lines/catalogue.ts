/** The catalogues of JPL and CDMS, which are what SPCAT writes. */
import { JobError, quoted, variable, type Reader } from '@spindrift/core';
import { parseNumber } from '../number.js';
import { assignedData, MEGAHERTZ, rowsOf } from './assigned.js';

/** Energies are in cm⁻¹. */
export interface CatalogueLine {
  /** The upper quanta, and then the lower. */
  readonly name: string;
  readonly position: number;
  readonly error: number;
  /** In nm² MHz. */
  readonly intensity: number;
  /** The degrees of freedom in the rotational partition function. */
  readonly freedoms: number;
  readonly lowerEnergy: number;
  readonly upperDegeneracy: number;
}

/** A0 is 100 and a0 is −10; in three places A00 is 1000. */
function integerOf(field: string): number {
  const [, letter, digits] = /^([A-Za-z])(\d+)$/.exec(field) ?? [];
  if (!letter) return parseNumber(field.trim());
  const [place, rank] = [10 ** digits.length, letter.toUpperCase().charCodeAt(0) - 65];
  return letter >= 'a' ? -((rank + 1) * place + Number(digits)) : (rank + 10) * place + Number(digits);
}

/** One row of a `.cat` file. Six decimals, or a negative error, mean cm⁻¹ in place of MHz. */
export function parseCatalogueLine(row: string): CatalogueLine {
  const [position, error, log, freedoms, lowerEnergy] = [0, 13, 21, 29, 31].map((at, i, all) =>
    parseNumber(row.slice(at, all[i + 1] ?? 41).trim()),
  );
  const count = Number(row[54]) || 10;
  const quanta = [55, 55 + 2 * Math.max(6, count)].flatMap((start) =>
    Array.from({ length: count }, (_, i) => integerOf(row.slice(start + 2 * i, start + 2 * i + 2))),
  );
  const upperDegeneracy = integerOf(row.slice(41, 44));
  if (!Number.isFinite(position + error + log + freedoms + lowerEnergy + upperDegeneracy + quanta[0]))
    throw new JobError([], `expected the fixed columns of a .cat file, but got ${quoted(row)}`);
  const scale = row[6] === '.' || error < 0 ? 1 : MEGAHERTZ;
  return {
    ...{
      freedoms,
      lowerEnergy,
      upperDegeneracy,
      position: scale * position,
      error: scale * Math.abs(error),
      intensity: 10 ** log,
    },
    name: quanta.filter((own) => !Number.isNaN(own)).join(' '),
  };
}

export const catalogue: Reader = {
  name: 'cat',
  summary: 'Line catalogues of JPL and CDMS',
  extensions: ['cat'],
  read(file) {
    const lines = rowsOf(file).flatMap((row, i) => {
      try {
        return row.trim() === '' ? [] : [parseCatalogueLine(row)];
      } catch (error) {
        throw error instanceof JobError ? new JobError([], `line ${i + 1}: ${error.reason}`) : error;
      }
    });
    const column = (key: 'intensity' | 'lowerEnergy', unit: string): ReturnType<typeof variable> =>
      variable({ dims: ['line'], shape: [lines.length], unit, values: Float64Array.from(lines, (line) => line[key]) });
    return {
      variables: {
        ...assignedData(lines).variables,
        intensity: column('intensity', 'nm2 MHz'),
        lowerEnergy: column('lowerEnergy', 'cm-1'),
      },
      plots: [{ kind: 'sticks', x: 'position', y: ['intensity'] }],
    };
  },
};
